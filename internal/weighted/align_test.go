package weighted

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestColumnsHoldEveryWordOnceAndInOrder(t *testing.T) {
	texts := rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "an", "and", "hand", "é"}), 0, 8), 1, 15)
	rapid.Check(t, func(rt *rapid.T) {
		v := Vocabulary{Spell: strings.ToLower}
		var seqs [][]int32
		for _, text := range texts.Draw(rt, "texts") {
			var seq []int32
			for _, word := range text {
				seq = append(seq, v.Number(word))
			}
			seqs = append(seqs, seq)
		}
		columns, err := v.Align(t.Context(), seqs)
		require.NoError(rt, err)
		for k, seq := range seqs {
			next := int32(0)
			for _, column := range columns {
				require.NotEqual(rt, int32(Gap), slices.Max(column))
				if column[k] != Gap {
					require.Equal(rt, next, column[k])
					next++
				}
			}
			require.Len(rt, seq, int(next))
		}
	})
}

func TestWordsThatLookAlikeShareAColumn(t *testing.T) {
	v := Vocabulary{Spell: strings.ToLower}
	columns, err := v.Align(t.Context(), [][]int32{{v.Number("big"), v.Number("houses"), v.Number("too")}, {v.Number("house")}})
	require.NoError(t, err)
	require.Equal(t, []Column{{0, Gap}, {1, 0}, {2, Gap}}, columns)
}
