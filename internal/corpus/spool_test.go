package corpus

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
)

func TestSpoolGivesBackWhatWasPut(t *testing.T) {
	defer func(old int) { spoolBytes = old }(spoolBytes)
	spoolBytes = 300
	text := rapid.Custom(func(t *rapid.T) format.Text {
		n := rapid.IntRange(0, 1200).Draw(t, "words")
		return format.Text{Words: strings.Repeat(strconv.Itoa(n), n), Count: int32(n), Markup: n%2 == 1}
	})
	seeded.Check(t, func(t *rapid.T) {
		var s spool
		defer s.close()
		want := map[int][]format.Text{}
		for _, n := range rapid.SliceOfN(rapid.IntRange(0, 5), 30, 60).Draw(t, "numbers") {
			number, id := n*pageSize/2, strconv.Itoa(n)
			require.Equal(t, want[n] != nil, s.has(number))
			if want[n] == nil {
				want[n] = rapid.SliceOfN(text, 1, 2).Draw(t, "texts")
				require.NoError(t, s.put(number, &format.Utterance{ID: id, Texts: want[n]}))
				continue
			}
			gotID, got, err := s.take(number, nil)
			require.NoError(t, err)
			require.Equal(t, []any{id, want[n]}, []any{gotID, got})
			delete(want, n)
		}
	})
}

func TestIndexKeepsItsNumbersAsItGrows(t *testing.T) {
	x := newIndex()
	for range 2 {
		for i := range 50_000 {
			if got := x.number(strconv.Itoa(i)); got != i {
				t.Fatalf("id %d has the number %d", i, got)
			}
		}
	}
}
