package score_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// compoundDistance is the definition, by recursion.
func compoundDistance(ref, hyp []string) int {
	if len(ref) == 0 || len(hyp) == 0 {
		return len(ref) + len(hyp)
	}
	least := 1 + min(compoundDistance(ref[1:], hyp[1:]), compoundDistance(ref[1:], hyp), compoundDistance(ref, hyp[1:]))
	for r := 1; r <= len(ref); r++ {
		for h := 1; h <= len(hyp) && min(r, h) == 1; h++ {
			if strings.Join(ref[:r], "") == strings.Join(hyp[:h], "") {
				least = min(least, compoundDistance(ref[r:], hyp[h:]))
			}
		}
	}
	return least
}

func TestCompoundsEqualTheirDefinition(t *testing.T) {
	rng, words, freed := rand.New(rand.NewPCG(17, 18)), []string{"a", "b", "c", "ab", "bc", "abc", "aa"}, 0
	for range 2000 {
		ref, hyp := "a "+randomText(rng, words, 4), randomText(rng, words, 5)
		opt := score.Options{Cost: cost.Levenshtein()}
		plain := mustScore(t, parse(t, "trn: "+ref+" (u)"), parse(t, "trn: "+hyp+" (u)"), opt)
		opt.JoinCompounds = true
		r := mustScore(t, parse(t, "trn: "+ref+" (u)"), parse(t, "trn: "+hyp+" (u)"), opt)
		require.Equal(t, compoundDistance(strings.Fields(ref), strings.Fields(hyp)), r.Errors(), "%s | %s", ref, hyp)
		require.Equal(t, plain.RefWords, r.RefWords)
		freed += plain.Errors() - r.Errors()
	}
	assert.Greater(t, freed, 200)
}

func TestCompoundsUnderEveryMetric(t *testing.T) {
	ref := parse(t, "stm: r 1 A 0 4 the White paper|r 1 B 1 5 my notebook|r 1 A 9 10 on to")
	hyp := parse(t, "stm: r 1 x 0 4 the whitepaper|r 1 y 1 5 my note book|r 1 x 9 10 onto")
	for _, metric := range score.Metrics() {
		opt := under(metric)
		opt.JoinCompounds = true
		r := mustScore(t, ref, hyp, opt)
		assert.Equal(t, score.Counts{RefWords: 7, Correct: 7}, r.Counts, metric)
		for _, s := range r.Groups[0].Steps {
			if s.Ref.Text == "notebook" {
				assert.Equal(t, "note book", s.Hyp.String())
			}
		}
	}
	assert.Equal(t, "note", hyp.Segments[1].Items[1].Text, "the hypothesis must not change")
}

func TestCompoundsInALongText(t *testing.T) {
	ref, hyp := strings.Repeat("a b c d e f g white paper notebook ", 100), strings.Repeat("a b c d e f g whitepaper note book ", 100)
	r := mustScore(t, parse(t, "trn: "+ref+"(u)"), parse(t, "trn: "+hyp+"(u)"), score.Options{JoinCompounds: true})
	assert.Equal(t, score.Counts{RefWords: 1000, Correct: 1000}, r.Counts)
}
