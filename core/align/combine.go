package align

import (
	"cmp"
	"context"
	"errors"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/orc"
)

// Combination gives each reference segment to one hypothesis stream.
type Combination struct {
	// Stream is indexed by segment.
	Stream []int
	// OptimalityGap is the most by which another combination can be cheaper. It is zero
	// unless the search ran out of budget or room.
	OptimalityGap Cost
	// Regret equals OptimalityGap.
	//
	// Deprecated: Use OptimalityGap.
	Regret Cost
}

// Combine takes p.Ref to be segments in order, and shares them among the
// hypothesis streams so that aligning each stream with its segments, end to
// end, costs the least in all. It returns an error unless p has Spans and a
// hypothesis stream.
func (a *Aligner) Combine(ctx context.Context, p Problem) (Combination, error) {
	return a.Recombine(ctx, p, nil)
}

// Hint says which segment a hypothesis word was paired with in an earlier combination,
// and what that saved over leaving both words unpaired. It is zero for an unpaired word.
type Hint struct {
	Segment int
	Saving  Cost
}

// Recombine is a quick Combine for problems that are too large to solve. It looks near an
// earlier combination, and finds one that is no worse, but gives no bound. hints is indexed
// by hypothesis word. If it is nil, Recombine is Combine.
func (a *Aligner) Recombine(ctx context.Context, p Problem, hints []Hint) (Combination, error) {
	if p.Spans == nil {
		return Combination{}, errors.New("align: Combine needs the time of each word in Problem.Spans")
	}
	if len(p.Hyp) == 0 && len(p.Ref) > 0 {
		return Combination{}, errors.New("align: Combine needs at least one hypothesis stream")
	}
	problem := a.converter.problem(&p)
	problem.Budget = cmp.Or(p.Budget, defaultBudget)
	a.work.Meter.Start(ctx, problem.Budget, nil)
	a.work.Arena.Reset()
	var guide []orc.Hint
	for _, hint := range hints {
		guide = append(guide, orc.Hint{Segment: hint.Segment, Saving: dag.Cost(hint.Saving)})
	}
	streams, gap := orc.Assign(&problem, guide, &a.work)
	if err := a.work.Meter.Err; err != nil {
		return Combination{}, err
	}
	return Combination{Stream: streams, OptimalityGap: Cost(gap), Regret: Cost(gap)}, nil
}
