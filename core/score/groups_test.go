package score_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/score"
)

// crowded returns three groups, in each of which three people talk at once.
func crowded(rng *rand.Rand) string {
	var text strings.Builder
	for n := range 9 {
		fmt.Fprintf(&text, "|m 1 s%d %d %d", n%3, n/3*100, n/3*100+20)
		for range 20 {
			fmt.Fprintf(&text, " w%d", rng.IntN(12))
		}
	}
	return "stm: " + text.String()
}

func TestInterimScoresLeadToTheSameResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	ref, hyp := parse(t, crowded(rng)), parse(t, crowded(rng))
	for _, metric := range []score.Metric{score.WER, score.SAWER} {
		opt := score.Options{Metric: metric, Budget: 1_000_000}
		want := mustScore(t, ref, hyp, opt)
		var seen []score.Interim
		opt.Interim = func(now score.Interim) { seen = append(seen, now) }
		got := mustScore(t, ref, hyp, opt)
		assert.Equal(t, spell(want), spell(got))
		assert.Equal(t, want.BySpeaker, got.BySpeaker)
		assert.False(t, got.Provisional)
		require.Greater(t, len(seen), 1)
		for i, now := range seen {
			assert.Equal(t, len(seen)-1-i, now.Open)
			assert.True(t, now.LowerBound <= want.Cost && want.Cost <= now.Cost && now.RefWords == want.RefWords, "%+v", now)
		}
		assert.Equal(t, score.Interim{Counts: want.Counts, LowerBound: want.LowerBound}, seen[len(seen)-1])
	}
	mustScore(t, ref, ref, score.Options{Interim: func(score.Interim) { t.Error("nothing is left to prove") }})
}
