package cost_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

func at(text string, start, end float64) *cost.Token {
	return &cost.Token{Text: text, Recording: "r", Span: transcript.Span{Start: transcript.Seconds(start), End: transcript.Seconds(end)}}
}

func hearing(frames [][]float32) cost.SoundSource {
	sound := cost.NewSound(frames)
	return func(context.Context, string, string) (*cost.Sound, error) { return sound, nil }
}

func TestDTWByHand(t *testing.T) {
	// The local distances, a quarter of the squares, and their cheapest sums:
	//
	//	       (0,0) (0,2) (4,2)
	//	(0,0)    0     1     5       0     1     6
	//	(0,1)  0.25  0.25  4.25    0.25  0.25  4.5
	//	(2,2)    2     1     1     2.25  1.25  1.25
	//	(3,4)  6.25  3.25  1.25    8.5   4.5   2.5
	ref, hyp := at("a", 0, 0.04), at("a", 0.04, 0.07)
	sound := hearing([][]float32{{0, 0}, {0, 1}, {2, 2}, {3, 4}, {0, 0}, {0, 2}, {4, 2}, {-0.1, 0}})
	ready, err := cost.Acoustic(sound).Prepare(t.Context(), []cost.Token{*ref}, []cost.Token{*hyp})
	require.NoError(t, err)
	m := ready.Model
	const c = 2.5 / (5 * 4.472136 * 4)
	assert.InDelta(t, 3*c, m.Pair(ref, hyp), 1e-6)
	assert.InDelta(t, 3+c, m.Pair(ref, at("b", 0.04, 0.07)), 1e-6)
	assert.Zero(t, m.Pair(ref, ref))
	assert.Equal(t, 4.0, m.Pair(at("a", 0.03, 0.04), at("b", 0.07, 0.07)), "clamped, and a word has one frame at least")
	assert.Equal(t, [2]float64{3, 3}, [2]float64{m.Delete(ref), m.Insert(hyp)})

	w := cost.Explain(m, ref, hyp, 3*c).Warping
	assert.Equal(t, [][]float64{{0, 1, 5}, {0.25, 0.25, 4.25}, {2, 1, 1}, {6.25, 3.25, 1.25}}, w.Local)
	assert.Equal(t, [][2]int{{0, 0}, {1, 0}, {2, 1}, {3, 2}}, w.Path)
	assert.Equal(t, 2.5, w.Total)
}

func TestThirteenCoefficientsAllCount(t *testing.T) {
	x, y := make([]float32, 13), make([]float32, 13)
	for i := range x {
		x[i], y[i] = float32(2*i+2), float32(i+1)
	}
	ref, hyp := at("a", 0, 0.01), at("a", 0.01, 0.02)
	ready, err := cost.Acoustic(hearing([][]float32{x, y})).Prepare(t.Context(), []cost.Token{*ref}, nil)
	require.NoError(t, err)
	assert.Equal(t, 819.0/4, cost.Explain(ready.Model, ref, hyp, 0).Warping.Total, "1 + 4 + ... + 169")
}

func noise(random *rand.Rand, seconds int) cost.SoundSource {
	frames := make([][]float32, 100*seconds)
	for i := range frames {
		frames[i] = []float32{float32(random.NormFloat64()), float32(random.NormFloat64()), float32(i / 70 % 3)}
	}
	return hearing(frames)
}

// chatter makes STM in which some speakers talk at once, with alternatives.
func chatter(t *testing.T, random *rand.Rand, speakers int) *transcript.Transcript {
	var lines string
	for speaker := range speakers {
		lines += fmt.Sprintf("r 1 s%d %.2f %.2f", speaker, random.Float64(), 3+random.Float64())
		for range 1 + random.IntN(9) {
			lines += " " + []string{"pat", "bat", "cat", "dog", "(uh)", "pa-", "{ cat / the dog / @ }"}[random.IntN(7)]
		}
		lines += "|"
	}
	return parse(t, "stm", lines)
}

// eager hides a model's bounds, so that every pair is priced.
type eager struct{ cost.DataModel }

func (e eager) Prepare(ctx context.Context, ref, hyp []cost.Token) (cost.Prepared, error) {
	ready, err := e.DataModel.Prepare(ctx, ref, hyp)
	ready.Model = struct{ cost.Model }{ready.Model}
	return ready, err
}

func TestPricingFewPairsKeepsTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	model := cost.Acoustic(noise(random, 5))
	for range 60 {
		ref, hyp := chatter(t, random, 1+random.IntN(3)), chatter(t, random, 1+random.IntN(2))
		lazy, full := mustScore(t, ref, hyp, model), mustScore(t, ref, hyp, eager{model})
		require.True(t, lazy.Exact && full.Exact)
		require.Equal(t, full.Cost, lazy.Cost)
	}
}

// counted counts the pairs that are priced.
type counted struct {
	cost.BoundedModel
	pairs *atomic.Int64
}

func (c counted) Pair(ref, hyp *cost.Token) float64 {
	c.pairs.Add(1)
	return c.BoundedModel.Pair(ref, hyp)
}

func TestFewPairsArePriced(t *testing.T) {
	ready, err := cost.Acoustic(noise(rand.New(rand.NewPCG(1, 1)), 60)).Prepare(t.Context(), []cost.Token{{Recording: "r", Channel: "1"}}, nil)
	require.NoError(t, err)
	model := counted{ready.Model.(cost.BoundedModel), new(atomic.Int64)}
	mustScore(t, parse(t, "stm", "r 1 A 0 60"+strings.Repeat(" a b c d e", 40)), parse(t, "stm", "r 1 A 0 60"+strings.Repeat(" a x c e", 40)), model)
	assert.Less(t, model.pairs.Load(), int64(200*160/5), "of 200 by 160")
}

func TestPartsAddUpAndCachesHoldUnderEveryModel(t *testing.T) {
	random, cache := rand.New(rand.NewPCG(7, 7)), score.NewCache()
	for range 12 {
		ref, hyp := chatter(t, random, 1+random.IntN(3)), chatter(t, random, 1+random.IntN(2))
		for range 2 { // the same words with another sound, weight and times
			config := cost.Config{Sounds: noise(random, 5), TimeWeight: new(random.Float64())}
			for _, name := range append(cost.Names(), "time+0.5*acoustic+2*phonetic") {
				model, err := cost.New(name, config)
				require.NoError(t, err)
				r, err := score.Score(t.Context(), ref, hyp, score.Options{Cost: model, Cache: cache})
				require.NoError(t, err)
				require.Equal(t, mustScore(t, ref, hyp, model).Counts, r.Counts, name)
				for _, g := range r.Groups {
					for i, step := range g.Steps {
						var total float64
						for _, part := range g.Explain(i).Parts {
							total += part.Cost
						}
						require.InDelta(t, step.Cost, total, 1e-4, name)
					}
				}
			}
			ref.Segments[0].End += transcript.Time(random.IntN(2)) * 100 * transcript.Millisecond
		}
	}
}

func TestMissingAndShortAudioNameTheRecording(t *testing.T) {
	ref := parse(t, "stm", "talk 1 A 0 3 a b")
	_, err := score.Score(t.Context(), ref, ref, score.Options{Cost: cost.Acoustic(nil)})
	require.ErrorContains(t, err, "recording talk has no audio")
	_, err = score.Score(t.Context(), ref, ref, score.Options{Cost: cost.Acoustic(noise(rand.New(rand.NewPCG(1, 1)), 2))})
	require.ErrorContains(t, err, "recording talk is too short: it ends at 2.00 s and the words at 3.00 s")
	require.NoError(t, score.Check(ref, ref, score.Options{Cost: cost.Acoustic(nil)}), "the files still belong together")
}
