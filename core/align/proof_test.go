package align

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomMeeting gives each speaker a hypothesis stream with many substitutions,
// from so few words that the errors often match another speaker's.
func randomMeeting(rng *rand.Rand, speakers, length int) Problem {
	costs := &classCosts{Classes{Ref: []int32{0}, Substitution: 4 * Unit}, 3 * Unit, 3 * Unit}
	p, vocabulary := Problem{Costs: costs, Classes: &costs.Classes}, int32(3+rng.IntN(6))
	say := func(g *Graph, class int32) {
		n := int32(len(g.Arcs))
		g.Arcs, costs.Ref = append(g.Arcs, Arc{n, n + 1, int32(len(costs.Ref))}), append(costs.Ref, class)
	}
	for range speakers {
		var ref, hyp Graph
		for n := range length {
			if class := 10 + int32(len(costs.Ref)); n%2 == 1 && rng.IntN(5) > 0 {
				say(&ref, class)
				say(&hyp, class)
				continue
			}
			say(&ref, 1+rng.Int32N(vocabulary))
			if n == 0 || rng.IntN(8) > 0 {
				say(&hyp, 1+rng.Int32N(vocabulary))
			}
		}
		p.Ref, p.Hyp = append(p.Ref, ref), append(p.Hyp, hyp)
	}
	costs.Hyp = costs.Ref
	return p
}

// eachProof runs a test on both proofs. That by sweeps is otherwise left to the
// problems that fit no grid.
func eachProof(t *testing.T, test func(*testing.T)) {
	t.Run("censuses", test)
	set(t, &mostGridCells, 0)
	t.Run("sweeps", test)
}

func TestProofEqualsOracle(t *testing.T) { eachProof(t, proofEqualsOracle) }

func proofEqualsOracle(t *testing.T) {
	set(t, &beamBudget, 1)
	set(t, &trailGrowth, 5)
	rng := rand.New(rand.NewPCG(13, 13))
	var aligner Aligner
	needed := 0
	for n := range 90 {
		p := []Problem{randomMeeting(rng, 2, 14), randomMeeting(rng, 3, 5), randomProblem(rng, 2, 2, 12)}[n%3]
		p.Hasty = true
		hasty, err := aligner.Align(t.Context(), p)
		require.NoError(t, err)
		p.Hasty = false
		got, err := aligner.Align(t.Context(), p)
		require.NoError(t, err)
		require.Equal(t, oracle(p), got.Cost)
		require.Equal(t, got.Cost, got.LowerBound)
		requireValid(t, p, got)
		require.Equal(t, hasty.Cost > hasty.LowerBound, hasty.Provisional)
		require.False(t, got.Provisional)
		if hasty.Cost > hasty.LowerBound {
			needed++
		} else {
			require.Equal(t, hasty, got)
		}
	}
	require.Greater(t, needed, 40)
}

func TestProofOutOfMemoryLeavesTrueBounds(t *testing.T) { eachProof(t, proofOutOfMemory) }

func proofOutOfMemory(t *testing.T) {
	set(t, &maxTier, 0)
	set(t, &beamBudget, 1)
	set(t, &maxLayer, 1)
	rng := rand.New(rand.NewPCG(14, 14))
	inexact := 0
	for range 40 {
		if !requireBounds(t, randomMeeting(rng, 2, 16)) {
			inexact++
		}
	}
	require.Positive(t, inexact)
}

// rest returns what is left of a problem of chains at a state.
func rest(p Problem, nodes []int32) Problem {
	graphs := slices.Concat(p.Ref, p.Hyp)
	for n, g := range graphs {
		graphs[n], _ = g.Between(nodes[n], int32(len(g.Arcs)))
	}
	p.Ref, p.Hyp = graphs[:len(p.Ref)], graphs[len(p.Ref):]
	return p
}

func TestCyclesRaiseTheBoundButNeverAboveTheCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 15))
	raised := 0
	for range 25 {
		p := randomMeeting(rng, 2, 18)
		var a Aligner
		best, err := a.Align(t.Context(), p)
		require.NoError(t, err)
		b := &a.search.bound
		b.startAscent(forWitnesses)
		b.raise(best.Cost+b.grain, 1<<40)
		c := newCycles(b, &p, best.Steps)
		bound, w := c.raise(Unit), c.witness()
		require.LessOrEqual(t, bound, best.Cost)
		require.Equal(t, bound, w.at(b, make([]int32, 4)))
		if bound > b.highest+Unit/2 {
			raised++
		}
		for range 8 {
			nodes := []int32{rng.Int32N(19), rng.Int32N(19), 0, 0}
			for h, g := range p.Hyp {
				nodes[2+h] = min(max(nodes[h]-rng.Int32N(3), 0), int32(len(g.Arcs)))
			}
			require.LessOrEqual(t, w.at(b, nodes), oracle(rest(p, nodes)))
		}
	}
	require.Greater(t, raised, 3)
}
