// Package beam aligns three or more streams by beam search with iterative widening
// (Zhang, "Complete Anytime Beam Search", 1998). The heuristic is the lower bound of
// package lagrange, and dominance rules remove most states.
//
// It runs for every problem of three or more streams, with any graphs and any costs.
// With one hypothesis stream it is the only search, and nearly always ends with a
// proof. With several, packages localsearch and exact continue from its result.
package beam

import (
	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/lagrange"
)

// Searcher keeps its memory from one problem to the next. The zero value is ready.
type Searcher struct {
	problem *dag.Problem
	bound   *lagrange.Bound
	meter   *dag.Meter
	tables  []table
	savings dag.Pool[savingBound]
	frontier
	// threshold is the pruning threshold: the highest estimate that can still
	// improve on the best alignment.
	threshold dag.Cost
	// trail holds the move that led to each expanded state of this pass.
	trail []move
	probe []uint64 // scratch for dropDominated

	// The state being expanded.
	at         []int32 // its nodes, reference streams first
	from       state
	key        []uint64
	layer      int
	parent     int32
	rows       [][]int32  // of each table, at the state
	terms      []dag.Cost // refTerms of each stream, at the state
	maxSavings []dag.Cost // maxSavingOfNext of each stream, at the state
	dist       []dag.Cost // scratch for pairInGraph
}

const (
	// The first pass keeps firstWidth states in a layer, and each later pass widening
	// times as many. So all earlier passes together cost a third of the last.
	firstWidth, widening = 4, 4
	// Between two passes the multipliers get at least leastSteps subgradient steps.
	// If an alignment is known at the start, they get openingSteps before the first.
	leastSteps, openingSteps = 10, 100
	// The Improver is called after the pass of this width. Easy problems are solved
	// by then, and in hard ones wider passes gain little.
	improveWidth = 16
	// stateWork is the work of handling a state, for each table.
	stateWork = 25
	// To bound its memory, a pass expands at most maxTrail states in all, and a layer
	// receives about maxLayer.
	maxTrail, maxLayer = 4 << 20, 1 << 20
)

// Improver returns an alignment that costs no more than best. It may stop at
// best.LowerBound.
type Improver func(best dag.Alignment) dag.Alignment

// Search improves best, whose Cost is Forbidden if no alignment is known yet. It
// alternates beam passes, which lower the cost, with subgradient steps, which raise
// the bound, until the two meet or the meter reaches until. It always makes one pass.
// improve may be nil. The result is not valid if the meter has an error.
func (s *Searcher) Search(p *dag.Problem, b *lagrange.Bound, best dag.Alignment, until int64, improve Improver, w *dag.Workspace) dag.Alignment {
	proven := max(best.LowerBound, b.Proven())
	done := func() bool { return proven >= best.Cost || w.Meter.Err != nil }
	if done() {
		best.LowerBound = best.Cost
		return best
	}
	s.prepare(p, b, w)
	if w.Meter.Err != nil {
		return best
	}
	stepWork := lagrange.StepWork(p)
	widest := max(firstWidth, min(maxTrail/len(s.layers), maxLayer/(2*len(s.tables)+len(p.Hyp))))
	if best.Cost < dag.Forbidden {
		b.Raise(best.Cost, w.Meter.Work+min(until/2, openingSteps*stepWork))
	}
	for width := firstWidth; ; {
		before := w.Meter.Work
		missed := s.pass(width, &best)
		proven = max(proven, b.RoundUp(missed))
		passWork := w.Meter.Work - before
		if done() || w.Meter.Work >= until {
			break
		}
		if width == improveWidth && improve != nil {
			best.LowerBound = proven
			best = improve(best)
		}
		b.Raise(best.Cost, w.Meter.Work+min((until-w.Meter.Work)/2, max(ascentRatio(p)*passWork, leastSteps*stepWork)))
		proven = max(proven, b.Proven())
		// The next pass must fit what is left of the budget and of memory.
		workPerState := passWork/int64(width) + 1
		next := int(min(int64(width*widening), (until-w.Meter.Work)/workPerState, int64(widest)))
		if done() || next < width || p.StopsBefore(w.Meter.Work+int64(next)*workPerState) {
			break
		}
		width = next
	}
	best.LowerBound = min(proven, best.Cost)
	return best
}

// ascentRatio returns the work that the subgradient steps get after a pass, as a
// multiple of that pass's. With several hypothesis streams there are twice as many
// multipliers, and they converge more slowly.
func ascentRatio(p *dag.Problem) int64 {
	if len(p.Hyp) > 1 {
		return 3
	}
	return 2
}

func (s *Searcher) prepare(p *dag.Problem, b *lagrange.Bound, w *dag.Workspace) {
	s.problem, s.bound, s.meter, s.tables = p, b, &w.Meter, s.tables[:0]
	s.savings.Reset()
	for n := range b.Tables {
		s.tables = append(s.tables, s.newTable(&b.Tables[n], &w.Arena))
	}
	s.init(b.Ref, b.Hyp, p.Gaps != nil)
	s.at, s.rows = w.Arena.Indexes.Take(len(b.Ref)+len(b.Hyp)), dag.Resize(s.rows, len(s.tables))
	s.terms, s.maxSavings = w.Arena.Costs.Take(len(b.Ref)), w.Arena.Costs.Take(len(b.Ref))
	longest := 0
	for _, ref := range b.Ref {
		longest = max(longest, ref.NumNodes)
	}
	s.dist = w.Arena.Costs.Filled(longest, dag.Forbidden)
}
