package lexicon_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lexicon/cmudict"
)

func said(l *lexicon.Lexicon, word string) string {
	var ways []string
	for _, e := range l.Find(word) {
		ways = append(ways, e.Phones)
	}
	return strings.Join(ways, "|")
}

func TestLayouts(t *testing.T) {
	for _, c := range [][3]string{
		{"\ufeff;;; comment\r\nREAD  R IY1 D\r\nA AH0\r\nREAD(1)  R EH1 D # past\r\n", "read", "r iy d|r eh d"},
		{"read\t1.0\t0.2\tr iy d\n\n<unk> spn", "READ", "r iy d"},
		{"Jerzy j e Z 1\nzupa z u p a", "jerzy", "j e Z 1"},
		{"(paren p er\nÉté e t e", "e\u0301te\u0301", "e t e"},
	} {
		l, err := lexicon.Read(t.Context(), strings.NewReader(c[0]), "f")
		require.NoError(t, err)
		assert.Equal(t, c[2], said(l, c[1]))
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"\n":              "f: the lexicon is empty",
		"a ah\nword\n":    `f:2: "word" has no phones`,
		"caf\xe9 k ae f":  "f:1: the line is not UTF-8",
		"\x1f\x8b\x08cut": "f: cannot be read",
	} {
		_, err := lexicon.Read(t.Context(), strings.NewReader(text), "f")
		assert.ErrorContains(t, err, want)
	}
}

func TestCMUdict(t *testing.T) {
	l, err := cmudict.Load()
	require.NoError(t, err)
	assert.Greater(t, len(l.Entries()), 130_000)
	assert.Equal(t, "t ah m ey t ow|t ah m aa t ow", said(l, "Tomato"))
}
