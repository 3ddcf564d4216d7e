// Package compound finds the words that one text writes apart and another together.
//
// It is the Levenshtein distance with two more free steps, as in the option
// merge_compounds of kaldialign, which the Open ASR Leaderboard uses.
package compound

import (
	"slices"
	"strings"
)

// Match is a word of one text that equals several adjacent words of the other.
// It holds the ranges of both, each from an index up to another.
type Match struct{ Ref, Hyp [2]int }

// Find returns the matches of a cheapest alignment, from the last to the first. No word is empty.
//
//	D[i][j] = min(D[i-1][j-1] + (ref[i] ≠ hyp[j]), D[i-1][j] + 1, D[i][j-1] + 1,
//	              D[i-k][j-1] if the last k of ref spell hyp[j], D[i-1][j-k] if the last k of hyp spell ref[i])
func Find(ref, hyp []string) (matches []Match) {
	width := len(hyp) + 1
	d := make([]int32, (len(ref)+1)*width)
	// free returns the lengths of the free step that ends at a cell, or zeros.
	free := func(i, j int) (r, h int) {
		if k := spell(ref[:i], hyp[j-1]); k > 0 {
			return k, 1
		}
		if k := spell(hyp[:j], ref[i-1]); k > 0 {
			return 1, k
		}
		return 0, 0
	}
	for at := range d {
		i, j := at/width, at%width
		if i == 0 || j == 0 {
			d[at] = int32(i + j)
			continue
		}
		d[at] = 1 + min(d[at-width-1], d[at-width], d[at-1])
		if r, h := free(i, j); r > 0 {
			d[at] = min(d[at], d[at-r*width-h])
		}
	}
	for i, j := len(ref), len(hyp); i > 0 && j > 0; {
		at := i*width + j
		r, h := free(i, j)
		switch {
		case r > 0 && d[at] == d[at-r*width-h]:
			if r != h {
				matches = append(matches, Match{[2]int{i - r, i}, [2]int{j - h, j}})
			}
			i, j = i-r, j-h
		case d[at] == d[at-width-1]+1:
			i, j = i-1, j-1
		case d[at] == d[at-width]+1:
			i--
		default:
			j--
		}
	}
	return matches
}

// spell returns how many of the last parts make up a word, or zero.
func spell(parts []string, word string) int {
	for i, part := range slices.Backward(parts) {
		rest, ok := strings.CutSuffix(word, part)
		if !ok {
			break
		}
		if rest == "" {
			return len(parts) - i
		}
		word = rest
	}
	return 0
}
