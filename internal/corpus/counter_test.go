package corpus

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
)

func oneUtterance(words []string) *transcript.Transcript {
	seg := transcript.Segment{Utterance: "u"}
	for _, word := range words {
		seg.Items = append(seg.Items, transcript.Item{Word: transcript.Word{Text: word}})
	}
	return &transcript.Transcript{Segments: []transcript.Segment{seg}}
}

func TestCounterAgreesWithScore(t *testing.T) {
	word := rapid.SampledFrom([]string{"a", "b", "ab", "ba", "A", "é", "e\u0301", "É"})
	seeded.Check(t, func(r *rapid.T) {
		weights := rapid.SampledFrom([]cost.Weights{cost.NIST(), cost.Levenshtein()}).Draw(r, "weights")
		caseSensitive := rapid.Bool().Draw(r, "case")
		counter := NewCounter(weights, caseSensitive)
		for _, least := range []int{0, 0, 0, 0, 0, 0, 60} { // the last is too long for the dense matrix
			words := rapid.SliceOfN(word, least, 2*least+8)
			ref, hyp := words.Draw(r, "ref"), words.Draw(r, "hyp")
			want, err := score.Score(t.Context(), oneUtterance(ref), oneUtterance(hyp), score.Options{Cost: weights, CaseSensitive: caseSensitive})
			require.NoError(r, err)
			got, err := counter.Count(t.Context(), strings.Join(ref, " "), strings.Join(hyp, " "))
			require.NoError(r, err)
			require.Equal(r, want.Counts, got)
		}
	})
}
