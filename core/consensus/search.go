package consensus

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/weighted"
)

// The costs of equation 3 of the paper, at NIST's values.
const indelCost, substitutionCost = 3, 4

// budget is the work after which a piece's beam grows no wider.
const budget = 30_000_000

// cell is a position in every sequence.
type cell [MostTranscripts]int32

// column has a bit for each sequence that has a word in it.
type column uint16

// alignment is columns that use up every sequence.
type alignment struct {
	columns          []column
	cost, lowerBound int
}

// indices returns the columns of n sequences with the index of each word.
func (a alignment) indices(n int) []weighted.Column {
	var at cell
	columns := make([]weighted.Column, len(a.columns))
	for i, by := range a.columns {
		columns[i] = slices.Clone(at[:n])
		for k := range n {
			if by>>k&1 == 0 {
				columns[i][k] = weighted.Gap
			}
		}
		at = at.after(by)
	}
	return columns
}

// search solves equation 2 of the paper,
//
//	LDM(A) = min over B in pred(A) of Trans(B, A) + LDM(B),
//
// by iterative beam search. A layer is the cells whose positions have the same sum.
// Each pass is wider than the last, until no cell that was dropped can lead to a
// cheaper alignment.
type search struct {
	ctx   context.Context
	seqs  [][]int32
	pairs []pairTable
	nodes []node
	work  int
}

type node struct {
	at             cell
	cost, estimate int
	parent         int32
	by             column
}

// pairTable holds the Levenshtein distance between all suffixes of two sequences.
type pairTable struct {
	a, b, width int
	toEnd       []int32
}

func alignSequences(ctx context.Context, seqs [][]int32) (alignment, error) {
	s := search{ctx: ctx, seqs: seqs}
	for a := range seqs {
		for b := range a {
			s.pairs = append(s.pairs, newPairTable(seqs, a, b))
			if err := checkpoint.Reach(ctx); err != nil {
				return alignment{}, err
			}
		}
	}
	best, proven := alignment{cost: math.MaxInt}, 0
	for width := 1; proven < best.cost && 4*s.work < budget; width *= 4 {
		missed, err := s.pass(width, &best)
		if err != nil {
			return alignment{}, err
		}
		proven = max(proven, missed)
	}
	best.lowerBound = min(proven, best.cost)
	return best, nil
}

func newPairTable(seqs [][]int32, a, b int) pairTable {
	x, y := seqs[a], seqs[b]
	t := pairTable{a, b, len(y) + 1, make([]int32, (len(x)+1)*(len(y)+1))}
	for i := len(x); i >= 0; i-- {
		for j := len(y); j >= 0; j-- {
			n, d := i*t.width+j, int32(indelCost*(len(x)-i+len(y)-j))
			if i < len(x) && j < len(y) {
				d = t.toEnd[n+t.width+1]
				if x[i] != y[j] {
					d = min(d+substitutionCost, t.toEnd[n+1]+indelCost, t.toEnd[n+t.width]+indelCost)
				}
			}
			t.toEnd[n] = d
		}
	}
	return t
}

// atLeast returns a lower bound on the cost from a cell to the end: the larger of
// two. The first is a sum of pairs, since a column of n sequences costs, pair by
// pair, at most n-1 times what it costs as a whole. The second counts the gaps
// that the shorter sequences need to match the longest.
func (s *search) atLeast(at *cell) int {
	n, sum, longest, words := len(s.seqs), 0, 0, 0
	for i := range s.pairs {
		t := &s.pairs[i]
		sum += int(t.toEnd[int(at[t.a])*t.width+int(at[t.b])])
	}
	for k, seq := range s.seqs {
		left := len(seq) - int(at[k])
		longest, words = max(longest, left), words+left
	}
	return max((sum+n-2)/max(1, n-1), indelCost*(n*longest-words))
}

// transition is equation 3: every gap in a column is an InDel, and every word
// but the commonest a substitution.
func transition(seqs [][]int32, at *cell, by column) int {
	var buffer [MostTranscripts]int32
	words, commonest := buffer[:0], 0
	for k, seq := range seqs {
		if by>>k&1 == 0 {
			continue
		}
		word, equal := seq[at[k]], 1
		for _, other := range words {
			if other == word {
				equal++
			}
		}
		words, commonest = append(words, word), max(commonest, equal)
	}
	return indelCost*(len(seqs)-len(words)) + substitutionCost*(len(words)-commonest)
}

func (c cell) after(by column) cell {
	for ; by != 0; by &= by - 1 {
		c[bits.TrailingZeros16(uint16(by))]++
	}
	return c
}

// pass expands the width most promising cells of each layer. It replaces best
// if it finds a cheaper alignment, and returns the lowest estimate among the
// cells that it had no room for.
func (s *search) pass(width int, best *alignment) (missed int, err error) {
	total := 0
	for _, seq := range s.seqs {
		total += len(seq)
	}
	layers := make([][]node, total+1)
	layers[0], s.nodes, missed = []node{{estimate: s.atLeast(new(cell))}}, s.nodes[:0], math.MaxInt
	for n := range layers {
		first := len(s.nodes)
		missed, layers[n] = min(missed, s.keep(layers[n], width)), nil
		for i := first; i < len(s.nodes) && n < total; i++ {
			if err := checkpoint.Reach(s.ctx); err != nil {
				return 0, err
			}
			s.expand(int32(i), layers[n:], best.cost)
		}
		if n == total && first < len(s.nodes) {
			*best = s.replay(first)
		}
	}
	return missed, nil
}

// keep adds the best of a layer to the nodes, each cell once, and returns the
// estimate of the next best.
func (s *search) keep(layer []node, width int) int {
	slices.SortStableFunc(layer, func(a, b node) int { return cmp.Compare(a.estimate, b.estimate) })
	seen := map[cell]bool{}
	for _, n := range layer {
		if seen[n.at] {
			continue
		}
		if len(seen) == width {
			return n.estimate
		}
		seen[n.at], s.nodes = true, append(s.nodes, n)
	}
	return math.MaxInt
}

// expand offers a node's successors that can cost less than limit.
func (s *search) expand(parent int32, layers [][]node, limit int) {
	from := s.nodes[parent]
	var open column
	for k, seq := range s.seqs {
		if int(from.at[k]) < len(seq) {
			open |= 1 << k
		}
	}
	for by := open; by != 0; by = (by - 1) & open {
		step := transition(s.seqs, &from.at, by)
		next := node{at: from.at.after(by), cost: from.cost + step, parent: parent, by: by}
		next.estimate = next.cost + s.atLeast(&next.at)
		if next.estimate < limit {
			words := bits.OnesCount16(uint16(by))
			layers[words] = append(layers[words], next)
		}
		s.work += 10 + len(s.pairs)
		if step == 0 {
			// Some cheapest alignment takes a column in which all agree: to move
			// its words out of other columns saves as many gaps as it makes.
			return
		}
	}
}

func (s *search) replay(last int) alignment {
	out := alignment{cost: s.nodes[last].cost}
	for n := last; n > 0; n = int(s.nodes[n].parent) {
		out.columns = append(out.columns, s.nodes[n].by)
	}
	slices.Reverse(out.columns)
	return out
}
