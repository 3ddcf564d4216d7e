package stats_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Only the first system gets each of eight utterances wrong.
func ExampleCompareResults() {
	eightTimes := func(words string) *transcript.Transcript {
		var trn strings.Builder
		for n := range 8 {
			fmt.Fprintf(&trn, "%s (a-%d)\n", words, n)
		}
		t, _ := format.Read(strings.NewReader(trn.String()), "words.trn", format.Options{})
		return t
	}
	ctx, ref := context.Background(), eightTimes("their notes")
	a, _ := score.Score(ctx, ref, eightTimes("there notes"), score.Options{})
	b, _ := score.Score(ctx, ref, eightTimes("their notes"), score.Options{})
	pairs, err := stats.CompareResults(ctx, []*score.Result{a, b}, stats.CompareOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("McNemar's p is %.4f\n", pairs[0].McNemar.P)
	// Output: McNemar's p is 0.0078
}
