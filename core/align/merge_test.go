package align

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// twoTeams makes a team of each of two speakers, with no words paired.
func twoTeams(p Problem) *merger {
	var m merger
	for n := range m.teams {
		m.teams[n].reset()
		for _, arc := range p.Ref[n].Arcs {
			m.teams[n].add(Step{Ref: arc.Word}, p.Costs)
		}
		for _, arc := range p.Hyp[n].Arcs {
			m.teams[n].add(Step{Hyp: arc.Word}, p.Costs)
		}
	}
	return &m
}

func TestMergingTwoSpeakersInWideBandsIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for range 20 {
		p := randomMeeting(rng, 2, 9)
		got, _ := twoTeams(p).merge(p.Costs, 9, 0, noise{seed: rng.Uint64()})
		require.Equal(t, oracle(p), got.Cost)
		requireValid(t, p, got)
	}
}

func TestHotMergesStrayButGiveTrueCosts(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 17))
	dearer := 0
	for range 40 {
		p := randomMeeting(rng, 2, 14)
		got, _ := twoTeams(p).merge(p.Costs, 14, 0, noise{seed: rng.Uint64(), hot: true})
		requireValid(t, p, got)
		if got.Cost > oracle(p) {
			dearer++
		}
	}
	require.Positive(t, dearer)
	require.Less(t, dearer, 20)
}
