// Package stats derives statistics from alignments.
package stats

import (
	"cmp"
	"iter"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Null is the symbol across from a deleted or an inserted word.
const Null = ""

// Confusion is a confusion matrix: how often each reference symbol was aligned
// with each hypothesis symbol. It holds only the cells that are not zero.
type Confusion struct {
	// Symbols are those of either side, the commonest first, and Null last if
	// it occurs. Rows and columns have the same numbers.
	Symbols []string
	// Cells are sorted by row and then by column.
	Cells []Cell
}

// Cell is the count of a reference symbol against a hypothesis symbol.
type Cell struct{ Ref, Hyp, Count int }

// NewConfusion counts pairs of a reference and a hypothesis symbol, such as
// those of score.Result.Pairs.
func NewConfusion(pairs iter.Seq2[string, string]) *Confusion {
	c, counts, uses := &Confusion{}, map[[2]string]int{}, map[string]int{}
	for ref, hyp := range pairs {
		counts[[2]string{ref, hyp}]++
	}
	for pair, n := range counts {
		uses[pair[0]] += n
		uses[pair[1]] += n
	}
	type symbol struct {
		text string
		uses int
	}
	symbols := make([]symbol, 0, len(uses))
	for text, n := range uses {
		if text == Null {
			n = 0
		}
		symbols = append(symbols, symbol{text, n})
	}
	sorting.Sort(symbols, func(a, b symbol) int { return cmp.Or(b.uses-a.uses, cmp.Compare(a.text, b.text)) })
	index := make(map[string]int, len(symbols))
	for i, s := range symbols {
		c.Symbols, index[s.text] = append(c.Symbols, s.text), i
	}
	for pair, n := range counts {
		c.Cells = append(c.Cells, Cell{index[pair[0]], index[pair[1]], n})
	}
	sorting.Sort(c.Cells, func(a, b Cell) int { return cmp.Or(a.Ref-b.Ref, a.Hyp-b.Hyp) })
	return c
}

// Commonest returns up to n cells off the diagonal, the largest first.
func (c *Confusion) Commonest(n int) []Cell {
	cells := slices.DeleteFunc(slices.Clone(c.Cells), func(cell Cell) bool { return cell.Ref == cell.Hyp })
	sorting.Stable(cells, func(a, b Cell) int { return b.Count - a.Count })
	return cells[:min(n, len(cells))]
}
