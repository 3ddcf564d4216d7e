package doc

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

func TestBetween(t *testing.T) {
	items, err := format.ParseWords("a { b c / d { e f / g } } h")
	require.NoError(t, err)
	s := &transcript.Segment{Items: items}
	top := func(i int) Node { return Node{Index: i} }
	afterB, afterD, afterE := Node{Path{1, 0}, 1}, Node{Path{1, 1}, 1}, Node{Path{1, 1, 1, 0}, 1}
	for _, c := range []struct {
		from, to Node
		want     string
		err      error
	}{
		{from: top(0), to: top(1), want: "a"},
		{from: top(1), to: top(3), want: "{ b c / d { e f / g } } h"},
		{from: top(1), to: afterB, want: "b"},
		{from: afterB, to: top(2), want: "c"},
		{from: afterD, to: afterE, want: "e"},
		{from: afterE, to: top(2), want: "f"},
		{from: top(2), to: top(2), err: ErrCycle},
		{from: top(2), to: afterE, err: ErrCycle},
		{from: afterE, to: afterD, err: ErrCycle},
		{from: afterB, to: top(0), err: ErrCycle},
		{from: afterB, to: afterD, err: ErrCrossing},
		{from: top(0), to: afterB, err: ErrCrossing},
		{from: afterE, to: top(3), err: ErrCrossing},
	} {
		run, err := Between(s, c.from, c.to)
		require.ErrorIs(t, err, c.err, "%v to %v", c.from, c.to)
		require.Equal(t, c.want, format.FormatWords(run.In(items)))
	}
}
