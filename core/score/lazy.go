package score

import (
	"context"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
)

// lazyCosts presents a cost.BoundedModel to the search, for lazy evaluation: a
// pair that has not been evaluated costs its lower bound.
type lazyCosts struct {
	align.Costs
	*worker
	model cost.BoundedModel
	// evaluated holds, for each hypothesis word, its pairs by reference word.
	evaluated []map[int32]align.Cost
	// reach is, for each hypothesis word, how far in time from it pairs have
	// been evaluated.
	reach []transcript.Time
}

const (
	// firstReach takes in the words that overlap a word or nearly do.
	firstReach = 100 * transcript.Millisecond
	// After this many searches, every word's reach grows.
	roundsPerWidening = 4
)

// align solves a problem. Under a model with bounds it evaluates only the pairs
// that can matter. It aligns with the bounds, evaluates the pairs that were taken
// and their neighbours, and aligns again until it takes only evaluated pairs. That
// alignment's cost is true, and no other is cheaper even at its bounds.
func (w *worker) align(ctx context.Context, p align.Problem) (align.Alignment, error) {
	model, ok := w.costs.model.(cost.BoundedModel)
	if !ok {
		return w.aligner.Align(ctx, p)
	}
	n := len(w.hyp.words)
	lazy := &lazyCosts{p.Costs, w, model, make([]map[int32]align.Cost, n), make([]transcript.Time, n)}
	p.Costs = &polledCosts{Costs: lazy, ctx: ctx, every: pairsPerPoll}
	p.SkipProof, p.Preview = true, false // or every round would have its proof
	lazy.share()
	reach := firstReach
	if w.hyp.lattice && w.several() {
		reach = forever // one such search takes as long as evaluating every pair
	}
	for round := 0; ; round++ {
		// A long run of errors would otherwise take a search for each word of it.
		if round%roundsPerWidening == 0 {
			for hyp := int32(1); int(hyp) < n && checkpoint.Reach(ctx) == nil; hyp++ {
				lazy.evaluateWithin(hyp, reach)
			}
			reach = min(reach, transcript.Hour) * 4
		}
		alignment, err := w.aligner.Align(ctx, p)
		if err != nil {
			return align.Alignment{}, err
		}
		verified := lazy.verify(alignment.Steps)
		if verified {
			alignment.Provisional = false // no proof is to follow
			return alignment, nil
		}
		if err := checkpoint.Reach(ctx); err != nil {
			return align.Alignment{}, err
		}
	}
}

// share gives equal tokens, of which a lattice has many, the same table of costs.
func (l *lazyCosts) share() {
	type spoken struct {
		cost.Token
		stream int16 // which a metric may charge for
	}
	known := map[spoken]map[int32]align.Cost{}
	for hyp := range l.evaluated {
		token := spoken{l.costs.hyp.list[hyp], l.hyp.words[hyp].stream}
		if known[token] == nil {
			known[token] = map[int32]align.Cost{}
		}
		l.evaluated[hyp] = known[token]
	}
}

// verify reports whether the steps had their true costs. If not, it evaluates
// them and the pairs that are likeliest to take their place.
func (l *lazyCosts) verify(steps []align.Step) bool {
	exact := true
	for i, s := range steps {
		if s.Ref == align.Null || s.Hyp == align.Null || l.evaluate(s.Ref, s.Hyp) == s.Cost {
			continue
		}
		exact = false
		l.reach[s.Hyp] = min(2*max(l.reach[s.Hyp], l.between(s.Ref, s.Hyp), firstReach), transcript.Minute)
		for _, near := range steps[max(0, i-1):min(i+2, len(steps))] {
			if near.Hyp != align.Null {
				l.evaluateWithin(near.Hyp, l.reach[s.Hyp])
			}
		}
	}
	return exact
}

// evaluateWithin evaluates the pairs of a hypothesis word with the words near it.
func (l *lazyCosts) evaluateWithin(hyp int32, reach transcript.Time) {
	for ref := int32(1); int(ref) < len(l.ref.words); ref++ {
		if l.between(ref, hyp) <= reach {
			l.evaluate(ref, hyp)
		}
	}
}

// between returns the silence between two words.
func (l *lazyCosts) between(ref, hyp int32) transcript.Time {
	r, h := l.ref.words[ref].when, l.hyp.words[hyp].when
	return max(0, r.Start-h.End, h.Start-r.End)
}

func (l *lazyCosts) evaluate(ref, hyp int32) align.Cost {
	c, ok := l.evaluated[hyp][ref]
	if !ok {
		var out [1]align.Cost
		l.Costs.Pair(hyp, []align.Arc{{Word: ref}}, out[:])
		c, l.evaluated[hyp][ref] = out[0], out[0]
	}
	return c
}

func (l *lazyCosts) Pair(hyp int32, ref []align.Arc, out []align.Cost) {
	evaluated := l.evaluated[hyp]
	for k, arc := range ref {
		var ok bool
		out[k], ok = evaluated[arc.Word]
		if !ok && arc.Word != align.Null {
			out[k] = align.CostOf(l.model.AtLeast(&l.costs.ref.list[arc.Word], &l.costs.hyp.list[hyp]))
		}
	}
}
