package diarize

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestViterbiAgainstEveryPath(t *testing.T) {
	unit := func(mean float32) mixture { return mixture{{mean: []float32{mean, 0}, precision: []float32{1, 0}}} } // blind to the change
	m, random := &Model{speech: unit(1), other: unit(-1)}, rand.New(rand.NewPCG(1, 1))
	const n = 10
	for range 100 {
		frames, penalty := make([][]float32, n), 4*random.Float64()
		for i := range frames {
			frames[i] = []float32{float32(random.NormFloat64())}
		}
		worth := func(speaks func(int) bool) (sum float64) {
			for i, x := range frames {
				if speaks(i) {
					sum += 2 * float64(x[0]) // the log of the ratio of the two densities
				}
				if i > 0 && speaks(i) != speaks(i-1) {
					sum -= penalty
				}
			}
			return sum
		}
		best := math.Inf(-1)
		for path := range 1 << n {
			best = max(best, worth(func(i int) bool { return path>>i&1 == 1 }))
		}
		spans, err := m.Detect(t.Context(), frames, penalty)
		require.NoError(t, err)
		marked := framesOf(spans, n)
		require.InDelta(t, best, worth(func(i int) bool { return marked[i] }), 1e-4)
	}
}

func TestMixtureFindsItsComponents(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	frames := make([][]float32, 4000)
	for i := range frames {
		frames[i] = []float32{float32(random.NormFloat64() + float64(8*min(i%4, 1)))}
	}
	m, err := trainMixture(t.Context(), frames, 8)
	require.NoError(t, err)
	for x, want := range map[float32]float64{0: 0.25, 8: 0.75, 4: 0} {
		density := math.Exp(float64(m.logDensity([]float32{x}, make([]float32, len(m)))))
		assert.InDelta(t, want, density*math.Sqrt(2*math.Pi), 0.08, "at %g", x)
	}
}
