package format

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
)

func TestWindows1252IsThatOfCharmap(t *testing.T) {
	for b := range 256 {
		want := charmap.Windows1252.DecodeByte(byte(b))
		if want == utf8.RuneError {
			want = rune(b)
		}
		require.Equal(t, want, fromWindows1252(byte(b)))
		again, ok := windows1252.encode(string(want))
		require.True(t, ok)
		require.Equal(t, []byte{byte(b)}, again)
	}
}
