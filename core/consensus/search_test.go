package consensus

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// plainTransition is equation 3 for the words of a column, of n in all.
func plainTransition(words []int32, n int) int {
	counts, commonest := map[int32]int{}, 0
	for _, w := range words {
		counts[w]++
		commonest = max(commonest, counts[w])
	}
	return 3*(n-len(words)) + 4*(len(words)-commonest)
}

// wholeMatrix is equation 2 as it stands.
func wholeMatrix(seqs [][]int32, at cell, known map[cell]int) int {
	if cost, ok := known[at]; ok || at == (cell{}) {
		return cost
	}
	least := math.MaxInt
	for by := 1; by < 1<<len(seqs); by++ {
		from, words, possible := at, []int32(nil), true
		for k := range seqs {
			from[k] -= int32(by >> k & 1)
			if from[k] < 0 {
				possible = false
			} else if from[k] < at[k] {
				words = append(words, seqs[k][from[k]])
			}
		}
		if possible {
			least = min(least, plainTransition(words, len(seqs))+wholeMatrix(seqs, from, known))
		}
	}
	known[at] = least
	return least
}

func requireWhole(t *testing.T, seqs [][]int32, got alignment) (end cell) {
	cost := 0
	for _, by := range got.columns {
		cost, end = cost+transition(seqs, &end, by), end.after(by)
	}
	require.Equal(t, cost, got.cost)
	for k, seq := range seqs {
		require.Len(t, seq, int(end[k]))
	}
	return end
}

func TestSearchEqualsWholeMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		seqs := make([][]int32, 1+rng.IntN(5))
		for k := range seqs {
			for range rng.IntN([]int{1: 5, 20, 10, 7, 5}[len(seqs)]) {
				seqs[k] = append(seqs[k], 1+rng.Int32N(3))
			}
		}
		got, err := alignSequences(t.Context(), seqs)
		require.NoError(t, err)
		require.Equal(t, wholeMatrix(seqs, requireWhole(t, seqs, got), map[cell]int{}), got.cost, seqs)
		require.Equal(t, got.cost, got.lowerBound)
	}
}

func TestThePapersColumn(t *testing.T) {
	// ("the", "the", "one", *, *) has one substitution and two InDels.
	require.Equal(t, 4+2*3, transition([][]int32{{1}, {1}, {2}, {}, {}}, new(cell), 0b111))
}

func TestCutsCostNothingWhereTranscriptsAreAlike(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	seqs := make([][]int32, 3)
	for range 250 {
		word := 1 + rng.Int32N(500)
		for k := range seqs {
			seqs[k] = append(seqs[k], [][]int32{0: {}, 1: {word + 1}, 2: {word, 7}, 3: {word}}[min(3, rng.IntN(30))]...)
		}
	}
	whole, err := alignSequences(t.Context(), seqs)
	require.NoError(t, err)
	var pieces alignment
	cut, err := inPieces(t.Context(), seqs, func(piece [][]int32, _ []int32) error {
		part, err := alignSequences(t.Context(), piece)
		pieces = alignment{append(pieces.columns, part.columns...), pieces.cost + part.cost, pieces.lowerBound + part.lowerBound}
		return err
	})
	require.NoError(t, err)
	require.True(t, cut)
	requireWhole(t, seqs, pieces)
	require.Equal(t, whole.cost, pieces.cost)
}
