// Package align finds the cheapest alignment of any number of reference
// streams with any number of hypothesis streams, as defined by Fiscus et al.,
// "Multiple Dimension Levenshtein Edit Distance Calculations" (LREC 2006).
//
// A stream is a directed acyclic graph of numbered words. A step consumes one
// reference word, one hypothesis word, or one of each. The package knows
// nothing of text, time or speakers.
//
// An [Aligner] chooses among methods, each of which is an internal package:
//
//	pairwise     edit distance, for two streams
//	lagrange     a lower bound by Lagrangian relaxation, for three or more
//	beam         beam search under that bound
//	localsearch  iterative refinement, for several hypothesis streams
//	exact        iterative deepening, if those leave a gap between cost and bound
//	orc          assignment of segments to streams, for [Aligner.Combine]
//
// docs/search.md explains them.
package align

import (
	"context"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/beam"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/exact"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/lagrange"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/localsearch"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/pairwise"
)

// Budgets count work, of which one core does about 300 million units a second.
const (
	// defaultBudget is forty times what the hardest meetings need against one
	// hypothesis stream.
	defaultBudget = 2_000_000_000
	// defaultBudgetSeveral is for several hypothesis streams. Nearly all of it is for
	// the proof, and few groups need a tenth.
	defaultBudgetSeveral = 10_000_000_000
)

var (
	// firstBudget is what a problem with several hypothesis streams gets before the proof.
	// It keeps a result with SkipProof under a second.
	firstBudget int64 = 200_000_000
	// previewWork is the part of firstBudget after which a preview is returned.
	previewWork int64 = 40_000_000
)

// Aligner solves problems one after another, reusing its memory. The zero
// value is ready. It is not safe for concurrent use.
type Aligner struct {
	// Progress, if not nil, is told now and then what share of its budget a
	// search has spent.
	Progress func(share float64)

	converter converter
	work      dag.Workspace
	pairwise  pairwise.Aligner
	beam      beam.Searcher
	// multipliers is not nil while a problem is aligned in halves.
	multipliers *lagrange.WordMultipliers
}

// Align returns the cheapest alignment that it finds within the budget. The
// result depends on the problem alone. It calls ctx.Err about once a
// millisecond and stops with that error.
func (a *Aligner) Align(ctx context.Context, p Problem) (Alignment, error) {
	problem := a.converter.problem(&p)
	if problem.Budget <= 0 {
		problem.Budget = budgetFor(&problem)
	}
	var progress func(float64)
	if len(p.Ref)*len(p.Hyp) > 1 {
		progress = a.Progress
	}
	a.work.Meter.Start(ctx, problem.Budget, progress)

	hard := len(p.Hyp) > 1 && problem.Cells() <= maxCells
	if hard && p.Preview {
		problem.StopAt = previewWork
	}
	var proofBudget int64
	if hard && problem.Budget > firstBudget {
		problem.Budget, proofBudget = firstBudget, problem.Budget-firstBudget
	}
	best, bound := a.align(problem)
	var provisional bool
	switch open := best.LowerBound < best.Cost; {
	case problem.StopAt > 0:
		// Even if the gap has closed, the whole search may end at another alignment of that cost.
		provisional = open || problem.StopsBefore(a.work.Meter.Work)
	case p.SkipProof || p.Hasty:
		provisional = open && proofBudget > 0
	case open && proofBudget > 0 && a.work.Meter.Err == nil:
		best = a.prove(problem, bound, best, proofBudget)
	}
	if err := a.work.Meter.Err; err != nil {
		return Alignment{}, err
	}
	return publicAlignment(best, provisional), nil
}

func budgetFor(p *dag.Problem) int64 {
	switch {
	case len(p.Hyp) < 2:
		return defaultBudget
	case p.Cells() > maxCells:
		return firstBudget // it is aligned in halves, which have no proof
	}
	return defaultBudgetSeveral
}

// align chooses the method. It also returns the Lagrangian bound of p, if the method
// has one. Neither is valid if the meter has an error.
func (a *Aligner) align(p dag.Problem) (dag.Alignment, *lagrange.Bound) {
	if len(p.Ref)*len(p.Hyp) <= 1 {
		return a.alignSimple(&p), nil
	}
	if p.Cells() > maxCells {
		if halves, ok := cutInHalves(p); ok {
			return a.alignHalves(p, halves), nil
		}
	}
	return a.alignMany(p)
}

// restart begins a problem or a part of one, and frees the memory of the last.
func (a *Aligner) restart() {
	a.work.Meter.Restart()
	a.work.Arena.Reset()
}

// alignSimple aligns one stream with one, or any number with none. It is always exact.
func (a *Aligner) alignSimple(p *dag.Problem) dag.Alignment {
	a.restart()
	ref, hyp := a.work.Arena.Streams(p.Ref, p.Costs.Delete), a.work.Arena.Streams(p.Hyp, p.Costs.Insert)
	if len(ref) == 0 || len(hyp) == 0 {
		return dag.Unpaired(ref, hyp)
	}
	return a.pairwise.Align(p, &ref[0], &hyp[0], &a.work)
}

// alignMany aligns three or more streams by beam search.
func (a *Aligner) alignMany(p dag.Problem) (dag.Alignment, *lagrange.Bound) {
	meter, known := &a.work.Meter, dag.Alignment{Cost: dag.Forbidden}
	if len(p.Hyp) > 1 && p.Gaps == nil {
		easier := interleaved(p)
		easier.Budget, easier.StopAt = p.Budget/4+1, 0
		known, _ = a.align(easier)
		known.LowerBound = 0 // it holds only for the easier problem
		p.Budget -= min(meter.Work, easier.Budget)
	}
	a.restart()
	bound := lagrange.New(&p, &a.work)
	if meter.Err != nil {
		return dag.Alignment{}, nil
	}
	// The beam alone solves problems with one hypothesis stream, and short ones. In
	// the others, the local search gains more than wider passes do.
	const shortSteps = 180
	improve := func(best dag.Alignment) dag.Alignment {
		if len(p.Hyp) < 2 || len(best.Steps) <= shortSteps {
			return best
		}
		return localsearch.Improve(&p, best, p.Budget-(p.Budget-meter.Work)/4, meter)
	}
	best := a.beam.Search(&p, bound, known, p.Budget, improve, &a.work)
	if a.multipliers != nil {
		a.multipliers.Add(bound)
	}
	return best, bound
}

// prove tries to close the gap that alignMany left among several hypothesis streams.
func (a *Aligner) prove(p dag.Problem, bound *lagrange.Bound, best dag.Alignment, budget int64) dag.Alignment {
	if exact.Accepts(&p, bound, budget) {
		return exact.Search(&p, bound, best, budget, &a.work)
	}
	// Wider beam passes close only small gaps, so they do not get the whole budget.
	// If they fail, the local search may still lower the cost.
	const beamShare, localShare = 6, 20
	meter := &a.work.Meter
	best = a.beam.Search(&p, bound, best, meter.Work+budget/beamShare, nil, &a.work)
	return localsearch.Improve(&p, best, meter.Work+budget/localShare, meter)
}
