package logistic

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFitFindsTheWeightsThatMadeTheChoices(t *testing.T) {
	want, random := []float64{1.5, -0.7, 0}, rand.New(rand.NewPCG(1, 2))
	var examples []Example
	for range 5000 {
		e, scores := Example{Options: [][]float32{nil}, Weight: 1}, []float64{0}
		for range 1 + random.IntN(3) {
			values := []float32{float32(random.NormFloat64()), float32(random.NormFloat64()), 1}
			e.Options, scores = append(e.Options, values), append(scores, Dot(want, values))
		}
		Softmax(scores)
		for left := random.Float64() - scores[0]; left > 0; left -= scores[e.Chosen] {
			e.Chosen++
		}
		examples = append(examples, e)
	}
	// From a start this far off, a whole Newton step overshoots.
	require.InDeltaSlice(t, want, Fit(examples, []float64{-5, 5, 5}, []float64{0.01, 0.01, 0.01}), 0.1)
}
