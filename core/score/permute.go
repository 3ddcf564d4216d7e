package score

import (
	"cmp"
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assign"
)

// thread is the alignment of some of a session's reference pieces, end to end,
// with some of its hypothesis pieces.
type thread struct {
	steps []threadStep
	cost  align.Cost
}

// threadStep is a step with the places of its words.
type threadStep struct {
	Step
	// refPiece and hypPiece index the session's pieces, or are -1.
	refPiece, hypPiece int32
	// item is the hypothesis word's place in its piece.
	item int32
	// said is when the reference word starts.
	said  transcript.Time
	heard transcript.Span
	// rank orders the steps of a group.
	rank int64
}

// bySpeaker returns the speakers of pieces by name, and the indexes of each one's.
func bySpeaker(pieces []piece) (names []string, indexes [][]int32) {
	names = speakers(nil, pieces)
	slices.Sort(names)
	indexes = make([][]int32, len(names))
	for i := range pieces {
		n, _ := slices.BinarySearch(names, pieces[i].seg.Speaker)
		indexes[n] = append(indexes[n], int32(i))
	}
	return names, indexes
}

// buildFrom makes a stream of each list of pieces.
func (s *side) buildFrom(pieces []piece, streams ...[]int32) {
	s.reset()
	for n, indexes := range streams {
		first := s.startStream(n)
		for _, i := range indexes {
			s.piece = i
			s.addPiece(&pieces[i])
		}
		s.endStream(first, n)
	}
}

// weave aligns the listed pieces of each side.
func (w *worker) weave(ctx context.Context, s *session, ref, hyp []int32) (*thread, error) {
	w.ref.buildFrom(s.ref, ref)
	w.hyp.buildFrom(s.hyp, hyp)
	found, err := w.recall(ctx, &Group{plan: &s.plan})
	t := &thread{make([]threadStep, len(found.Steps)), found.Cost}
	for i, step := range found.Steps {
		r, h := &w.ref.words[step.Ref], &w.hyp.words[step.Hyp]
		t.steps[i] = threadStep{
			Step:     Step{Ref: r.Word, Hyp: h.Word, RefStream: -1, HypStream: -1, Cost: step.Cost.Float(), Kind: found.kinds[i]},
			refPiece: r.piece, hypPiece: h.piece, item: h.place, said: r.when.Start, heard: h.when,
		}
	}
	return t, cmp.Or(err, ctx.Err())
}

// bag is a speaker's words without their order.
type bag struct {
	// ids are sorted, and leave out the fragments, which are only counted.
	ids       []int32
	fragments int
	// needed is the errors of having no partner.
	needed int
}

func (w *worker) bags(pieces []piece, speakers [][]int32) []bag {
	bags := make([]bag, len(speakers))
	for n, indexes := range speakers {
		b, tokens := &bags[n], &w.costs.ref
		w.ref.buildFrom(pieces, indexes)
		tokens.load(&w.ref, &w.lexicon)
		b.ids = slices.Clone(tokens.ids[1:])
		slices.Sort(b.ids)
		b.fragments, _ = slices.BinarySearch(b.ids, 0)
		b.ids = b.ids[b.fragments:]
		for _, g := range w.ref.graphs {
			b.needed = fewestWords(g, func(word int32) bool { return word != align.Null && !tokens.list[word].Optional })
		}
	}
	return bags
}

// fewestWords returns the least number of arcs that count on a path through g.
func fewestWords(g align.Graph, counts func(word int32) bool) int {
	fewest := slices.Repeat([]int{len(g.Arcs)}, g.Nodes())
	fewest[0] = 0
	for _, arc := range g.Arcs {
		n := fewest[arc.From]
		if counts(arc.Word) {
			n++
		}
		fewest[arc.To] = min(fewest[arc.To], n)
	}
	return fewest[len(fewest)-1]
}

// fewestErrors returns a number of errors that no alignment with o is below.
func (b *bag) fewestErrors(o *bag) int {
	common := b.fragments + o.fragments
	for x, y := b.ids, o.ids; len(x) > 0 && len(y) > 0; {
		switch {
		case x[0] < y[0]:
			x = x[1:]
		case x[0] > y[0]:
			y = y[1:]
		default:
			x, y, common = x[1:], y[1:], common+1
		}
	}
	return max(0, max(b.needed, o.needed)-common)
}

// permute maps speakers one to one at the least cost. It starts from bounds on
// the cost of each pair, and aligns only the pairs that the cheapest mapping
// takes, until that takes none but those aligned.
func (w *worker) permute(ctx context.Context, s *session) ([]*thread, align.Cost, error) {
	refNames, ref := bySpeaker(s.ref)
	hypNames, hyp := bySpeaker(s.hyp)
	refBags, hypBags := w.bags(s.ref, ref), w.bags(s.hyp, hyp)
	errors, aligned := make([]float64, len(ref)*len(hyp)), make([]*thread, len(ref)*len(hyp))
	for n := 0; n < len(errors) && ctx.Err() == nil; n++ {
		errors[n] = float64(refBags[n/len(hyp)].fewestErrors(&hypBags[n%len(hyp)]))
	}
	var partner []int
	for settled := false; !settled; {
		settled, partner = true, assign.Cheapest(len(ref), len(hyp), func(r, h int) float64 {
			return errors[r*len(hyp)+h] - float64(refBags[r].needed+hypBags[h].needed)
		})
		for r, h := range partner {
			if n := r*len(hyp) + h; h >= 0 && aligned[n] == nil {
				t, err := w.weave(ctx, s, ref[r], hyp[h])
				if err != nil {
					return nil, 0, err
				}
				settled, aligned[n], errors[n] = false, t, t.cost.Float()
			}
		}
	}
	s.mapping = pairsOf(cmp.Or(s.utterance, s.recording), refNames, hypNames, partner)

	var threads []*thread
	var err error
	addAlone := func(ref, hyp []int32) {
		t, failed := w.weave(ctx, s, ref, hyp)
		threads, err = append(threads, t), cmp.Or(err, failed)
	}
	for r, h := range partner {
		if h < 0 {
			addAlone(ref[r], nil)
		} else {
			threads = append(threads, aligned[r*len(hyp)+h])
		}
	}
	for h := range hyp {
		if !slices.Contains(partner, h) {
			addAlone(nil, hyp[h])
		}
	}
	return threads, 0, err
}

// combine gives each reference segment to the hypothesis stream where it costs
// the least in all. It returns the most by which that may have failed.
func (w *worker) combine(ctx context.Context, s *session) (threads []*thread, regret align.Cost, err error) {
	_, hyp := bySpeaker(s.hyp)
	if len(hyp) == 0 {
		hyp = [][]int32{nil}
	}
	segments := make([][]int32, len(s.ref))
	for i := range segments {
		segments[i] = []int32{int32(i)}
	}
	w.ref.buildFrom(s.ref, segments...)
	w.hyp.buildFrom(s.hyp, hyp...)
	streamOf := make([]int16, len(s.ref))
	if len(w.hyp.graphs) > 0 {
		found, err := w.aligner.Combine(ctx, w.problem(ctx, &s.plan))
		if err != nil {
			return nil, 0, err
		}
		// Graphs are only made of what has words.
		for n, stream := range found.Stream {
			streamOf[w.ref.graphOf[n]] = int16(w.hyp.graphOf[stream])
		}
		regret = found.Regret
	}
	ref := make([][]int32, len(hyp))
	for i, h := range streamOf {
		ref[h] = append(ref[h], int32(i))
	}
	threads = make([]*thread, len(hyp))
	for h := 0; h < len(hyp) && err == nil; h++ {
		threads[h], err = w.weave(ctx, s, ref[h], hyp[h])
	}
	if regret == 0 || err != nil {
		return threads, 0, err
	}
	// The search ran out of room. A mapping of speakers is a combination too.
	mapped, _, err := w.permute(ctx, s)
	if s.mapping = nil; err == nil && costOf(mapped) < costOf(threads) {
		return mapped, max(0, regret-costOf(threads)+costOf(mapped)), nil
	}
	return threads, regret, err
}

func costOf(threads []*thread) (total align.Cost) {
	for _, t := range threads {
		total += t.cost
	}
	return total
}
