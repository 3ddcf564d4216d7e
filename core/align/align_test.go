package align

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/aligntest"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
)

func TestAlignEqualsOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var aligner Aligner
	longest := []int{1: 30, 30, 14, 9, 6, 5, 4} // by number of streams
	for refs := range 5 {
		for hyps := 1; hyps <= 3; hyps++ {
			for range aligntest.Trials(60) {
				p := aligntest.RandomProblem(rng, refs, hyps, longest[refs+hyps])
				if refs == 0 {
					p.Gaps = nil
				}
				got := mustAlign(t, &aligner, public(p))
				require.True(t, requireBounds(t, p, got), "%+v", p)
				require.Equal(t, mustAlign(t, new(Aligner), public(p)), got, "an Aligner's past changed its result")
			}
		}
	}
}

func TestSpansForbidPairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(26, 26))
	for n := range aligntest.Trials(60) {
		p := aligntest.RandomProblem(rng, 1+n%2, 1, 12)
		p.Gaps, p.Spans = nil, aligntest.RandomSpans(rng, p)
		got := mustAlign(t, new(Aligner), public(p))
		p.Costs = dag.TimedCosts{Costs: p.Costs, Spans: p.Spans}
		require.True(t, requireBounds(t, p, got))
	}
}

func TestSpentBudgetLeavesTrueBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	trials, open := aligntest.Trials(200), 0
	for range trials {
		p := aligntest.RandomProblem(rng, 2+rng.IntN(2), 1+rng.IntN(2), 8)
		p.Budget = 1 + rng.Int64N(20_000)
		if !requireBounds(t, p, mustAlign(t, new(Aligner), public(p))) {
			open++
		}
	}
	require.Greater(t, open, trials/20)
}

func TestHalvesLeaveTrueBounds(t *testing.T) {
	aligntest.Set(t, &maxCells, 100)
	rng := rand.New(rand.NewPCG(4, 4))
	trials, open := aligntest.Trials(100), 0
	for range trials {
		p := aligntest.RandomProblem(rng, 2, 1, 24)
		if !requireBounds(t, p, mustAlign(t, new(Aligner), public(p))) {
			open++
		}
	}
	require.Greater(t, open, trials/10)
}

// The meetings are proved by package exact, and most other problems by wider beams.
func TestProofEqualsOracle(t *testing.T) {
	aligntest.Set(t, &firstBudget, 1)
	rng := rand.New(rand.NewPCG(13, 13))
	var aligner Aligner
	trials, needed := aligntest.Trials(90), 0
	for n := range trials {
		p := []dag.Problem{aligntest.RandomMeeting(rng, 2, 14), aligntest.RandomMeeting(rng, 3, 5), aligntest.RandomProblem(rng, 2, 2, 12)}[n%3]
		got := mustAlign(t, &aligner, public(p))
		require.True(t, requireBounds(t, p, got))
		require.False(t, got.Provisional)

		skipping, hasty := public(p), public(p)
		skipping.SkipProof, hasty.Hasty = true, true
		quick := mustAlign(t, &aligner, skipping)
		require.Equal(t, quick, mustAlign(t, &aligner, hasty), "the deprecated name")
		require.Equal(t, quick.Cost > quick.LowerBound, quick.Provisional)
		if quick.Provisional {
			needed++
		} else {
			require.Equal(t, got, quick)
		}
	}
	require.Greater(t, needed, trials/3)
}

func TestPreviewIsProvisionalOrFinal(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	var aligner Aligner
	trials, interrupted := aligntest.Trials(60), 0
	for n := range trials {
		aligntest.Set(t, &previewWork, 1<<(12+n%12))
		p := public(aligntest.RandomMeeting(rng, 2+n%2, []int{8, 30, 100, 120, 15}[n%5]))
		p.Budget = 1 << 22
		whole := mustAlign(t, &aligner, p)
		wholeWork := aligner.work.Meter.Work
		p.Preview = true
		preview := mustAlign(t, &aligner, p)
		if !preview.Provisional {
			require.Equal(t, whole, preview)
			continue
		}
		require.GreaterOrEqual(t, preview.Cost, whole.Cost)
		require.LessOrEqual(t, preview.LowerBound, whole.Cost)
		if aligner.work.Meter.Work < wholeWork/2 {
			interrupted++
		}
	}
	require.Greater(t, interrupted, trials/10)
	require.Less(t, interrupted, trials*9/10)
}

// countdown is a context that is cancelled at a given call of Err.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledSearchStopsAndRecovers(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	var aligner Aligner
	trials, stopped := aligntest.Trials(60), 0
	for n := range trials {
		p := aligntest.RandomProblem(rng, 1+n%3, 1+n%2, 400)
		p.Budget = 3 * dag.PollWork
		ctx := &countdown{t.Context(), rng.IntN(8)}
		_, err := aligner.Align(ctx, public(p))
		if ctx.left < 0 {
			require.ErrorIs(t, err, context.Canceled)
			require.Equal(t, -1, ctx.left, "the search went on")
			stopped++
		}
		small := aligntest.RandomProblem(rng, 1+n%3, 1, 6)
		require.True(t, requireBounds(t, small, mustAlign(t, &aligner, public(small))))
	}
	require.Greater(t, stopped, trials/3)
}

func TestProofStopsWhereverItIsCancelled(t *testing.T) {
	aligntest.Set(t, &firstBudget, 1)
	p := public(aligntest.RandomMeeting(rand.New(rand.NewPCG(22, 22)), 3, 24))
	p.Budget = 30_000_000
	var a Aligner
	const never = 1 << 30
	whole := &countdown{t.Context(), never}
	want, err := a.Align(whole, p)
	require.NoError(t, err)
	polls, places := never-whole.left, aligntest.Trials(16)
	require.Greater(t, polls, places)
	for n := range places {
		_, err = a.Align(&countdown{t.Context(), n * polls / places}, p)
		require.ErrorIs(t, err, context.Canceled)
	}
	require.Equal(t, want, mustAlign(t, &a, p))
}

func TestProgressRises(t *testing.T) {
	var shares []float64
	a := Aligner{Progress: func(share float64) { shares = append(shares, share) }}
	p := aligntest.RandomMeeting(rand.New(rand.NewPCG(27, 27)), 4, 30)
	p.Budget = 20 * dag.PollWork
	mustAlign(t, &a, public(p))
	require.Greater(t, len(shares), 5)
	require.IsNonDecreasing(t, shares)
	require.Greater(t, shares[len(shares)-1], shares[0])
	require.LessOrEqual(t, shares[len(shares)-1], 1.0)
}

func TestCombineNamesWhatIsMissing(t *testing.T) {
	rng := rand.New(rand.NewPCG(28, 28))
	p := aligntest.RandomMeeting(rng, 2, 6)
	var a Aligner
	_, err := a.Combine(t.Context(), public(p))
	require.ErrorContains(t, err, "Problem.Spans")

	p.Spans = aligntest.RandomSpans(rng, p)
	got, err := a.Combine(t.Context(), public(p))
	require.NoError(t, err)
	require.Equal(t, Combination{Stream: []int{0, 1}}, got)

	p.Hyp = nil
	_, err = a.Combine(t.Context(), public(p))
	require.ErrorContains(t, err, "hypothesis stream")
}

func TestMatrixHoldsTheChosenPath(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range aligntest.Trials(300) {
		p := public(aligntest.RandomProblem(rng, 1, 1, 10))
		p.Gaps = nil
		m, err := NewMatrix(t.Context(), p)
		require.NoError(t, err)
		require.Positive(t, m.Paths.Sign())
		var row, column int
		var sum Cost
		for _, s := range mustAlign(t, new(Aligner), p).Steps {
			row, column = max(row, slices.Index(m.Ref, s.Ref)), max(column, slices.Index(m.Hyp, s.Hyp))
			sum += s.Cost
			require.Equal(t, sum, m.Costs[row*len(m.Hyp)+column])
			require.True(t, m.Cheapest[row*len(m.Hyp)+column])
		}
	}
}
