package orc

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/aligntest"
	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
)

func TestCombinationEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	for range aligntest.Trials(300) {
		p := aligntest.RandomProblem(rng, 1+rng.IntN(4), 1+rng.IntN(3), 7)
		p.Gaps, p.Spans = nil, aligntest.RandomSpans(rng, p)
		p.Costs, p.Budget = dag.TimedCosts{Costs: p.Costs, Spans: p.Spans}, 1<<40
		costOf := func(streamOf []int) (total dag.Cost) {
			for h := range p.Hyp {
				var joined dag.Graph
				for s, g := range p.Ref {
					shift := int32(joined.Nodes() - 1)
					for _, arc := range g.Arcs {
						if streamOf[s] == h {
							joined.Arcs = append(joined.Arcs, dag.Arc{From: arc.From + shift, To: arc.To + shift, Word: arc.Word})
						}
					}
				}
				total += aligntest.Oracle(dag.Problem{Ref: []dag.Graph{joined}, Hyp: p.Hyp[h : h+1], Costs: p.Costs})
			}
			return total
		}
		least, streamOf := dag.Forbidden, make([]int, len(p.Ref))
		for carry := 0; carry < len(streamOf); {
			least = min(least, costOf(streamOf))
			for carry = 0; carry < len(streamOf); carry++ {
				streamOf[carry] = (streamOf[carry] + 1) % len(p.Hyp)
				if streamOf[carry] > 0 {
					break
				}
			}
		}
		got, gap := Assign(&p, nil, aligntest.Workspace(t))
		require.Zero(t, gap)
		require.Equal(t, least, costOf(got))

		kept := fewestPrefixes
		fewestPrefixes, p.Budget = 1, 1
		got, gap = Assign(&p, nil, aligntest.Workspace(t))
		fewestPrefixes = kept
		require.LessOrEqual(t, costOf(got)-gap, least)
	}
}
