package weighted

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
)

// Progressive alignment with iterative refinement (Barton and Sternberg, 1987). Each sequence
// is aligned with the columns of those before it. Then each is taken out and aligned again.
// The time grows with the number of sequences, and not exponentially as in an exact search.

// Column holds, for each sequence, the index of its word, or Gap.
type Column []int32

// Gap stands in a column for a sequence that has no word there.
const Gap = -1

// The costs of a word against one other entry of a column. A substitution costs
// more the less alike the spellings are.
const gapCost, leastSubstitution, mostSubstitution = 1, 0.6, 1.5

// Align returns columns that use up every sequence. Words are numbered as in v.
func (v *Vocabulary) Align(ctx context.Context, seqs [][]int32) ([]Column, error) {
	a := aligner{Vocabulary: v, seqs: seqs, placed: make([]bool, len(seqs))}
	order := centralFirst(seqs)
	for _, k := range slices.Concat(order, order[:len(order)-1]) {
		err := checkpoint.Reach(ctx)
		if err != nil {
			return nil, err
		}
		a.remove(k)
		a.add(k)
	}
	return a.columns, nil
}

// centralFirst orders sequences by how many of their words the others have too.
func centralFirst(seqs [][]int32) []int {
	counts := map[int32]int{}
	for _, seq := range seqs {
		for _, w := range slices.Compact(slices.Sorted(slices.Values(seq))) {
			counts[w]++
		}
	}
	order, shared := make([]int, len(seqs)), make([]int, len(seqs))
	for k, seq := range seqs {
		order[k] = k
		for _, w := range seq {
			shared[k] += 2*counts[w] - len(seqs)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return shared[b] - shared[a] })
	return order
}

type aligner struct {
	*Vocabulary
	seqs    [][]int32
	placed  []bool
	columns []Column
	costs   []float32
}

func (a *aligner) remove(k int) {
	a.placed[k] = false
	a.columns = slices.DeleteFunc(a.columns, func(c Column) bool {
		c[k] = Gap
		return slices.Max(c) == Gap
	})
}

// tally is a word of a column and the share of the placed sequences that have it.
type tally struct {
	word  int32
	share float32
}

// profile returns the words of each column, and the share of the sequences that have any.
func (a *aligner) profile() (words [][]tally, filled []float32) {
	placed := 0
	for _, is := range a.placed {
		placed += int(flag(is))
	}
	words, filled = make([][]tally, len(a.columns)), make([]float32, len(a.columns))
	for i, c := range a.columns {
		for k, at := range c {
			if at == Gap {
				continue
			}
			n := slices.IndexFunc(words[i], func(t tally) bool { return t.word == a.seqs[k][at] })
			if n < 0 {
				n, words[i] = len(words[i]), append(words[i], tally{word: a.seqs[k][at]})
			}
			words[i][n].share += 1 / float32(placed)
			filled[i] += 1 / float32(placed)
		}
	}
	return words, filled
}

// add aligns sequence k with the columns:
//
//	D[i][j] = min(D[i-1][j-1] + pair(i, j), D[i-1][j] + gap × filled(i), D[i][j-1] + gap)
func (a *aligner) add(k int) {
	seq, width := a.seqs[k], len(a.seqs[k])+1
	words, filled := a.profile()
	pair := func(i, j int) float32 {
		cost := gapCost * (1 - filled[i])
		for _, t := range words[i] {
			if t.word != seq[j] {
				cost += t.share * (mostSubstitution - (mostSubstitution-leastSubstitution)*a.likeness(t.word, seq[j]))
			}
		}
		return cost
	}
	d := slices.Grow(a.costs[:0], (len(words)+1)*width)[:(len(words)+1)*width]
	for j := range width {
		d[j] = gapCost * float32(j)
	}
	for i := range words {
		above, row := d[i*width:], d[(i+1)*width:]
		row[0] = above[0] + filled[i]
		for j := range seq {
			row[j+1] = min(above[j]+pair(i, j), above[j+1]+filled[i], row[j]+gapCost)
		}
	}
	var columns []Column
	for i, j := len(words), len(seq); i > 0 || j > 0; {
		switch here := d[i*width+j]; {
		case i > 0 && (j == 0 || here == d[(i-1)*width+j]+filled[i-1]):
			i--
			columns = append(columns, a.columns[i])
		case i == 0 || here == d[i*width+j-1]+gapCost:
			j--
			columns = append(columns, slices.Repeat(Column{Gap}, len(a.seqs)))
			columns[len(columns)-1][k] = int32(j)
		default:
			i, j = i-1, j-1
			a.columns[i][k], columns = int32(j), append(columns, a.columns[i])
		}
	}
	slices.Reverse(columns)
	a.columns, a.costs, a.placed[k] = columns, d, true
}
