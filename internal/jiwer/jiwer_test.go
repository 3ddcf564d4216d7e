package jiwer

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
)

// The tests of the Python package compare whole results with jiwer's.

// plainAlign is the dense matrix with the same ties. It also returns its last column.
func plainAlign(ref, hyp []int32) (steps []byte, last []int) {
	d := make([][]int, len(ref)+1)
	differ := func(i, j int) int { return int(min((ref[i-1]-hyp[j-1])*(ref[i-1]-hyp[j-1]), 1)) }
	for i := range d {
		d[i] = make([]int, len(hyp)+1)
		for j := range d[i] {
			d[i][j] = i + j
			if i > 0 && j > 0 {
				d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, d[i-1][j-1]+differ(i, j))
			}
		}
		last = append(last, d[i][len(hyp)])
	}
	for i, j := len(ref), len(hyp); i+j > 0; {
		switch {
		case i > 0 && d[i][j] == d[i-1][j]+1:
			steps, i = append(steps, Deletion), i-1
		case i > 0 && differ(i, j) == 1 && d[i][j] == d[i-1][j-1]+1:
			steps, i, j = append(steps, Substitution), i-1, j-1
		case d[i][j] == d[i][j-1]+1:
			steps, j = append(steps, Insertion), j-1
		default:
			steps, i, j = append(steps, Correct), i-1, j-1
		}
	}
	slices.Reverse(steps)
	return steps, last
}

func TestTheBandedMatrixEqualsTheDenseOne(t *testing.T) {
	var m matrix
	seeded.Check(t, func(t *rapid.T) {
		symbol := rapid.Int32Range(0, 3)
		length := rapid.IntRange(0, 300).Draw(t, "length")
		ref := rapid.SliceOfN(symbol, length, length).Draw(t, "ref")
		hyp := slices.Clone(ref)
		for range rapid.IntRange(0, 30).Draw(t, "edits") {
			from := rapid.IntRange(0, len(hyp)).Draw(t, "from")
			to := min(from+rapid.IntRange(0, 9).Draw(t, "removed"), len(hyp))
			hyp = slices.Replace(hyp, from, to, rapid.SliceOfN(symbol, 0, 9).Draw(t, "added")...)
		}
		steps, last := plainAlign(ref, hyp)
		limit := last[len(ref)] + rapid.IntRange(0, 100).Draw(t, "slack")
		require.Equal(t, string(steps), string(m.traceBack(nil, ref, hyp, limit)))
		for i, cost := range m.lastColumn(ref, hyp, limit) {
			require.Equal(t, min(last[i], limit+1), min(cost, limit+1), "row %d", i)
		}
		divided := m.divide(nil, ref, hyp, limit)
		require.Equal(t, last[len(ref)], len(divided)-strings.Count(string(divided), "C"))
	})
}

func TestWordsEqualThoseOfARegularExpression(t *testing.T) {
	const spaces = " \t\n\x1c\u0085\u00a0\u3000"
	separator := regexp.MustCompile("[" + spaces + "]{2,}| ")
	seeded.Check(t, func(t *rapid.T) {
		length := rapid.IntRange(0, 200).Draw(t, "length")
		text := rapid.StringOfN(rapid.RuneFrom([]rune("a!\x00\x7féà語😀 "+spaces)), length, length, -1).Draw(t, "text")
		want := slices.DeleteFunc(separator.Split(strings.Trim(text, spaces), -1), func(word string) bool { return word == "" })
		require.Equal(t, want, appendWords([]string{}, text))
	})
}

func TestWhiteSpace(t *testing.T) {
	assert.Equal(t, []string{"a\tb", "é", "c\u00a0d", "e"}, appendWords(nil, "\n a\tb é\u3000\x1fc\u00a0d  e\u0085"))
	assert.Empty(t, appendWords(nil, " \t"))
	assert.Equal(t, "CCDC", string(new(Aligner).AppendCharacters(nil, " é  b\n", "é b")))
}
