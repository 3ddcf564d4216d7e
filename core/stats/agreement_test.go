package stats_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/stats"
)

func confusionOf(symbols []string, counts [][]int) *stats.Confusion {
	return stats.NewConfusion(func(yield func(string, string) bool) {
		for i, row := range counts {
			for j, n := range row {
				for range n {
					yield(symbols[i], symbols[j])
				}
			}
		}
	})
}

// The values come from a separate program in Python that applies the textbook
// formulas to the dense table, and counts the 2×2 decisions one by one.
func TestAgreementMatchesIndependentValues(t *testing.T) {
	c := confusionOf([]string{"a", "b", "c", stats.Null}, [][]int{{10, 2, 0, 1}, {1, 7, 3, 2}, {0, 1, 12, 0}, {3, 0, 1, 0}})
	assert.Equal(t, []string{"c", "a", "b", stats.Null}, c.Symbols)
	assert.Equal(t, []stats.Cell{{Ref: 2, Hyp: 0, Count: 3}, {Ref: 3, Hyp: 1, Count: 3}}, c.Commonest(2))
	want := []float64{0.542901, 0.580359, 0.596491, 0.441773, 48.707714, 0.674419, 0.508772, 0.565891, 0.609753}
	require.Len(t, c.Agreement().Measures(), len(want))
	for i, m := range c.Agreement().Measures() {
		assert.InDelta(t, want[i], m.Value, 1e-6, m.Name)
	}
}

// shifted has n symbols, each right so many times in 1,000 and otherwise taken
// for the next.
func shifted(n, right int) *stats.Confusion {
	c := &stats.Confusion{}
	for i := range n {
		c.Symbols = append(c.Symbols, strconv.Itoa(i))
		c.Cells = append(c.Cells, stats.Cell{Ref: i, Hyp: i, Count: right}, stats.Cell{Ref: i, Hyp: (i + 1) % n, Count: 1000 - right})
	}
	return c
}

// The second group of measures depends only on the share of right steps and the
// number of symbols. With 48 phones and the null symbol it gives the first
// column of the paper's Table 1.
func TestSecondGroupIsThePapers(t *testing.T) {
	a := shifted(49, 664).Agreement()
	assert.InDeltaSlice(t, []float64{0.664, 0.497, 0.657, 0.887}, []float64{a.FowlkesMallows, a.Jaccard, a.AdjustedRand, a.YulesY}, 0.0005)
}

func TestAgreementAtTheEdges(t *testing.T) {
	for _, m := range confusionOf([]string{"a", "b"}, [][]int{{3, 0}, {0, 5}}).Agreement().Measures() {
		if m.Name != "G" {
			assert.InDelta(t, 1, m.Value, 1e-12, m.Name)
		}
	}
	for _, m := range confusionOf(nil, nil).Agreement().Measures() {
		assert.True(t, m.Name == "G" || math.IsNaN(m.Value), m.Name)
	}
	assert.True(t, math.IsNaN(confusionOf([]string{"a"}, [][]int{{3}}).Agreement().Kappa))
}

func largeVocabulary() *stats.Confusion {
	const words = 50_000
	return stats.NewConfusion(func(yield func(string, string) bool) {
		for i := range words {
			yield(strconv.Itoa(i), strconv.Itoa(i))
			yield(strconv.Itoa(i), strconv.Itoa((i+1)%words))
		}
	})
}

func TestLargeVocabularyStaysSparse(t *testing.T) {
	c := largeVocabulary()
	assert.Len(t, c.Cells, 100_000)
	assert.InDelta(t, 1-math.Ln2/math.Log(50_000), c.Agreement().NMI, 1e-9)
}

func BenchmarkAgreement(b *testing.B) {
	for b.Loop() {
		largeVocabulary().Agreement()
	}
}
