package score

import (
	"context"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
)

// worker aligns groups one after another, reusing its memory.
type worker struct {
	opt      *Options
	lexicon  lexicon
	ref, hyp side
	costs    costs
	spans    align.Spans
	aligner  align.Aligner
	// key starts with settingsLen bytes that stand for the options.
	key         []byte
	settingsLen int
}

var idleWorkers = sync.Pool{New: func() any { return new(worker) }}

func newWorker(opt *Options) *worker {
	w := idleWorkers.Get().(*worker)
	w.opt, w.costs.model, w.settingsLen = opt, opt.Cost, 0
	if !w.lexicon.suits(opt) {
		w.lexicon = newLexicon(opt)
	}
	w.ref.byCharacters, w.hyp.byCharacters = opt.Metric.UnitCosts(), opt.Metric.UnitCosts()
	return w
}

func (w *worker) release() { idleWorkers.Put(w) }

// solution is a group's alignment in terms of word numbers.
type solution struct {
	align.Alignment
	kinds []Kind
}

func newGroup(p *plan, opt *Options) Group {
	ref := speakers(nil, p.ref)
	return Group{
		Recording: p.recording, Channel: p.channel, Utterance: p.utterance, Span: p.Span,
		RefStreams: ref, HypStreams: speakers(nil, p.hyp), Overlap: len(ref), plan: p, opt: opt,
	}
}

// score fills in a group. It returns each reference stream's share of the
// insertions, or nil if there are none to share.
func (w *worker) score(ctx context.Context, p *plan, g *Group) (inserted []float64, err error) {
	*g = newGroup(p, w.opt)
	w.ref.build(g.RefStreams, p.ref)
	w.hyp.build(g.HypStreams, p.hyp)
	s, err := w.recall(ctx, g)
	if err != nil {
		return nil, err
	}
	g.Exact, g.LowerBound, g.Cost = s.LowerBound == s.Cost, s.LowerBound.Float(), s.Cost.Float()
	g.Steps, g.provisional = make([]Step, 0, len(s.Steps)), s.Provisional
	for i, step := range s.Steps {
		ref, hyp := &w.ref.words[step.Ref], &w.hyp.words[step.Hyp]
		g.Steps = append(g.Steps, Step{
			Ref: ref.Word, Hyp: hyp.Word, RefStream: ref.stream, HypStream: hyp.stream,
			Cost: step.Cost.Float(), Kind: s.kinds[i],
		})
		g.count(s.kinds[i])
		if s.kinds[i] == Insertion && g.Overlap > 0 {
			inserted = g.shareInsertion(inserted, hyp.when.Mid())
		}
	}
	return inserted, nil
}

// recall is solve through the cache.
func (w *worker) recall(ctx context.Context, g *Group) (solution, error) {
	if w.opt.Cache == nil || w.isQuick() {
		return w.solve(ctx, g)
	}
	key := w.contentKey(g.plan)
	s, ok := w.opt.Cache.get(key)
	if ok && (w.opt.SkipProof || !s.Provisional) {
		return s, nil
	}
	s, err := w.solve(ctx, g)
	if err == nil {
		w.opt.Cache.put(key, s)
	}
	return s, err
}

// isQuick reports a group that takes no longer to align than to find in the cache.
func (w *worker) isQuick() bool {
	const mostCells = 1024
	_, uniform := w.opt.Cost.(cost.Weights)
	return uniform && !w.several() && len(w.ref.words)*len(w.hyp.words) <= mostCells
}

func (w *worker) solve(ctx context.Context, g *Group) (solution, error) {
	problem := w.problem(ctx, g.plan)
	alignment, err := w.align(ctx, problem)
	if err != nil {
		return solution{}, err
	}
	if w.several() {
		steps := alignment.Steps
		if len(problem.Hyp) > 1 {
			steps = w.inOrderOfTime(steps, g)
		}
		alignment.Steps = w.inOrderOfTime(w.relink(ctx, steps, problem.Costs, g.Overlap), g)
	}
	s := solution{alignment, make([]Kind, len(alignment.Steps))}
	speakers, attributed := problem.Costs.(speakerCosts)
	for i, step := range s.Steps {
		switch {
		case step.Hyp == align.Null:
			if !w.costs.ref.list[step.Ref].Optional {
				s.kinds[i] = Deletion
			}
		case step.Ref == align.Null:
			if !w.costs.hyp.list[step.Hyp].Optional {
				s.kinds[i] = Insertion
			}
		case !w.costs.matches(step.Ref, step.Hyp):
			s.kinds[i] = Substitution
		case attributed && speakers.misattributes(step.Ref, step.Hyp):
			s.kinds[i] = SpeakerError
		}
	}
	if w.opt.Ties == NearestTies {
		w.pairNearest(s, &problem)
	}
	return s, checkpoint.Reach(ctx)
}

// modelProblem is problem without what the metric adds.
func (w *worker) modelProblem(ctx context.Context, p *plan) align.Problem {
	c := &w.costs
	c.ref.load(&w.ref, &w.lexicon)
	c.hyp.load(&w.hyp, &w.lexicon)
	problem := align.Problem{Ref: w.ref.graphs, Hyp: w.hyp.graphs, Costs: c, Budget: w.opt.Budget, Preview: w.opt.SkipProof}
	if c.model.Timed() {
		c.ref.locate(&w.ref, p)
		c.hyp.locate(&w.hyp, p)
	}
	if w.several() {
		problem.RefTime, problem.HypTime = w.ref.startOf, w.hyp.startOf
	}
	switch model := c.model.(type) {
	case cost.Weights:
		problem.Costs = weightCosts{
			c, align.CostOf(model.Substitution), align.CostOf(model.Deletion), align.CostOf(model.Insertion), align.CostOf(model.Optional),
		}
		problem.Classes = &align.Classes{
			Ref: c.ref.ids, Hyp: c.hyp.ids, Substitution: align.CostOf(model.Substitution), Rough: c.ref.fragments || c.hyp.fragments,
		}
		problem.ScliteTies = !w.ref.lattice && !w.hyp.lattice
		return problem
	case cost.GapModel:
		if gaps := (&gapCosts{model, c, w.ref.gaps(p.edges()), w.hyp.gaps(p.edges())}); w.several() {
			problem.Costs = gaps.nearest(ctx)
		} else {
			problem.Gaps = gaps
		}
	}
	problem.Costs = c.memoised(polled(ctx, problem.Costs, c.model))
	return problem
}

// several reports that a side has more than one stream. Time then guides the
// search and settles its ties.
func (w *worker) several() bool { return len(w.ref.graphs) > 1 || len(w.hyp.graphs) > 1 }

func (s *side) startOf(word int32) int64 { return int64(s.words[word].when.Start) }

// shareInsertion divides an insertion equally among the speakers whose
// segments hold its midpoint (section 2.3.2 of the paper), or else are nearest.
func (g *Group) shareInsertion(shares []float64, mid transcript.Time) []float64 {
	if shares == nil {
		shares = make([]float64, g.Overlap)
	}
	nearest := forever
	var few [8]string
	names := few[:0]
	for i := range g.plan.ref {
		p := g.plan.ref[i : i+1]
		far := max(0, p[0].Start-mid, mid+1-p[0].End)
		if g.Utterance != "" {
			far = 0
		}
		if far < nearest {
			nearest, names = far, names[:0]
		}
		if far == nearest {
			names = speakers(names, p)
		}
	}
	for stream, speaker := range g.RefStreams {
		for _, name := range names {
			if name == speaker {
				shares[stream] += 1 / float64(len(names))
			}
		}
	}
	return shares
}
