package stats

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
)

// leastSentences is the least from which a bootstrap interval can be trusted.
const leastSentences = 20

// tally is a sentence's reference words and errors for two systems. The words
// differ only where the systems took different alternatives.
type tally struct{ wordsA, wordsB, errorsA, errorsB int }

func (t tally) add(o tally) tally {
	return tally{t.wordsA + o.wordsA, t.wordsB + o.wordsB, t.errorsA + o.errorsA, t.errorsB + o.errorsB}
}

func (t tally) rates() (a, b float64) {
	return float64(t.errorsA) / float64(max(t.wordsA, 1)), float64(t.errorsB) / float64(max(t.wordsB, 1))
}

// Interval is a range for an error rate, or for the first system's less the second's.
type Interval struct {
	Low, High float64
	// Enough is false if there are too few sentences to trust it.
	Enough bool
}

// bootstrap returns the percentile interval from drawing sentences with
// replacement, the same ones for both systems.
func bootstrap(ctx context.Context, sentences []tally, opt *CompareOptions) (Interval, error) {
	random, n := rand.NewPCG(opt.Seed, 0), uint64(len(sentences))
	differences := make([]float64, opt.Resamples)
	for i := range differences {
		if i%64 == 0 && checkpoint.Reach(ctx) != nil {
			return Interval{}, ctx.Err()
		}
		var sum tally
		for range sentences {
			sum = sum.add(sentences[random.Uint64()>>32*n>>32])
		}
		a, b := sum.rates()
		differences[i] = a - b
	}
	slices.Sort(differences)
	tail := int(opt.Alpha / 2 * float64(len(differences)))
	return Interval{differences[tail], differences[len(differences)-1-tail], len(sentences) >= leastSentences}, nil
}

// RateInterval returns the percentile interval of one system's error rate, from drawing
// units such as speakers with replacement. It uses Alpha, Resamples and Seed.
func RateInterval(ctx context.Context, units []score.Counts, opt CompareOptions) (Interval, error) {
	tallies := make([]tally, len(units))
	for i, c := range units {
		tallies[i] = tally{wordsA: c.RefWords, errorsA: c.Errors()}
	}
	return bootstrap(ctx, tallies, new(opt.WithDefaults()))
}
