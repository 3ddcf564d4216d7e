package hallucination_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

func find(t *testing.T, formatName, ref, hyp string, opt score.Options) (*score.Result, []hallucination.Stretch) {
	t.Helper()
	said, err := format.Read(strings.NewReader(ref), "ref", format.Options{Format: formatName})
	require.NoError(t, err)
	heard, err := format.Read(strings.NewReader(hyp), "hyp", format.Options{Format: formatName})
	require.NoError(t, err)
	r, err := score.Score(t.Context(), said, heard, opt)
	require.NoError(t, err)
	return r, hallucination.Find(r)
}

func describe(found []hallucination.Stretch) (texts []string) {
	for _, s := range found {
		texts = append(texts, fmt.Sprintf("%s: from %d, %d words, %d errors, %d times", s.Text, s.Index, s.Length, s.Errors, s.Repeats))
	}
	return texts
}

func TestFind(t *testing.T) {
	for _, c := range []struct {
		ref, hyp string
		want     []string
	}{
		{"so that is all", "so that is all thanks for watching and subscribe", []string{"thanks for watching and subscribe: from 4, 5 words, 5 errors, 0 times"}},
		{"so that is all", "so that is all thanks for watching everyone", nil},
		{"thank you all", "thank you thank you thank you thank you all", []string{"thank you: from 0, 8 words, 6 errors, 4 times"}},
		{"we a b c d e f end", "we go on go on go on end", []string{"go on: from 1, 6 words, 6 errors, 3 times"}},
		{"no no no no no no no", "no no no no no no no no", nil},
		{"a b c d e f g h", "s t u v w x y z", nil},
	} {
		_, found := find(t, "trn", c.ref+" (u)", c.hyp+" (u)", score.Options{})
		assert.Equal(t, c.want, describe(found), c.hyp)
	}
}

func TestLoopCrossesSegmentGroups(t *testing.T) {
	_, found := find(t, "stm", "r 1 A 0 2 a b\nr 1 B 3 5 c d\nr 1 A 6 8 e f\n", "r 1 x 0 2 go on\nr 1 x 3 5 go on\nr 1 x 6 8 go on\n", score.Options{})
	require.Equal(t, []string{"go on: from 0, 6 words, 6 errors, 3 times"}, describe(found))
	assert.Equal(t, []any{"r", "x", 8.0}, []any{found[0].Recording, found[0].Speaker, found[0].End.Seconds()})
}

func TestWrongSpeakerIsNoHallucination(t *testing.T) {
	r, found := find(t, "stm", "r 1 A 0 9 a b c d e f g h i j k l m\n", "r 1 x 0 5 a b c d e f g\nr 1 y 5 9 h i j k l m\n", score.Options{Metric: score.CPWER})
	assert.Equal(t, 6, r.Insertions)
	assert.Empty(t, found)
}

func TestPossibleMissesNothing(t *testing.T) {
	rng, finds, rejections := rand.New(rand.NewPCG(1, 2)), 0, 0
	random := func(kinds int) (text string, tokens []int32) {
		for range 8 + rng.IntN(6) {
			tokens = append(tokens, int32(rng.IntN(kinds)))
		}
		return strings.Trim(fmt.Sprint(tokens), "[]") + " (u)", tokens
	}
	for range 500 {
		ref, _ := random(9)
		hyp, tokens := random(2 + rng.IntN(2))
		r, found := find(t, "trn", ref, hyp, score.Options{})
		if !hallucination.Possible(r.Counts, "word", func() []int32 { return tokens }) {
			rejections++
			require.Empty(t, found, hyp)
		}
		finds += len(found)
	}
	assert.Greater(t, min(finds, rejections), 50)
}

func TestSummaryKeepsTheLargest(t *testing.T) {
	var s hallucination.Summary
	for n := range 5000 {
		s.Add(hallucination.Stretch{Index: n, Errors: n % 2500})
	}
	largest := s.Largest()
	assert.Equal(t, []int{5000, 2499 * 2500, 1000, 2499, 4999, 2000}, []int{s.Count, s.Errors, len(largest), largest[0].Index, largest[1].Index, largest[999].Errors})
}
