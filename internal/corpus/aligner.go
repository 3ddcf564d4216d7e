package corpus

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Aligner aligns two sequences of numbered tokens, such as words or characters,
// and reuses its memory. It is not safe for concurrent use.
//
// Short sequences get the dense matrix (Wagner and Fischer, 1974), which needs no
// preparation. Long ones go to package align. Both choose among ties as sclite does.
type Aligner struct {
	costs   tokenCosts
	cells   []align.Cost
	kinds   []score.Kind
	general align.Aligner
	arcs    [2][]align.Arc
}

// NewAligner returns an Aligner for a cost model.
func NewAligner(w cost.Weights) *Aligner {
	a := &Aligner{costs: tokenCosts{deletion: align.CostOf(w.Deletion), insertion: align.CostOf(w.Insertion)}}
	a.costs.Substitution = align.CostOf(w.Substitution)
	return a
}

// denseWidth is the number of cells for each token up to which the dense matrix is faster.
const denseWidth = 24

// Align returns the steps of a cheapest alignment, which are valid until the next
// call. Tokens are small positive numbers. It fails only if ctx does.
func (a *Aligner) Align(ctx context.Context, ref, hyp []int32) ([]score.Kind, error) {
	if len(ref)*len(hyp) > denseWidth*(len(ref)+len(hyp)) {
		return a.alignLong(ctx, ref, hyp)
	}
	a.fill(ref, hyp)
	a.traceBack(ref, hyp)
	return a.kinds, nil
}

// fill computes D[i][j] = min(D[i-1][j-1] + pair, D[i][j-1] + insertion, D[i-1][j] + deletion).
func (a *Aligner) fill(ref, hyp []int32) {
	width, c := len(hyp)+1, &a.costs
	a.cells = slices.Grow(a.cells[:0], width*(len(ref)+1))[:width*(len(ref)+1)]
	for j := range width {
		a.cells[j] = align.Cost(j) * c.insertion
	}
	for i, r := range ref {
		above, row := a.cells[i*width:][:width], a.cells[(i+1)*width:][:width]
		row[0] = above[0] + c.deletion
		for j, h := range hyp {
			row[j+1] = min(above[j]+c.pair(r, h), above[j+1]+c.deletion, row[j]+c.insertion)
		}
	}
}

// traceBack prefers a pair, then an insertion, then a deletion.
func (a *Aligner) traceBack(ref, hyp []int32) {
	width, c := len(hyp)+1, &a.costs
	a.kinds = a.kinds[:0]
	for i, j := len(ref), len(hyp); i > 0 || j > 0; {
		switch at := i*width + j; {
		case i > 0 && j > 0 && a.cells[at] == a.cells[at-width-1]+c.pair(ref[i-1], hyp[j-1]):
			i, j = i-1, j-1
			a.kinds = append(a.kinds, pairKind(ref[i], hyp[j]))
		case j > 0 && a.cells[at] == a.cells[at-1]+c.insertion:
			j--
			a.kinds = append(a.kinds, score.Insertion)
		default:
			i--
			a.kinds = append(a.kinds, score.Deletion)
		}
	}
	slices.Reverse(a.kinds)
}

func pairKind(ref, hyp int32) score.Kind {
	if ref == hyp {
		return score.Correct
	}
	return score.Substitution
}

func (a *Aligner) alignLong(ctx context.Context, ref, hyp []int32) ([]score.Kind, error) {
	c := &a.costs
	c.Ref, c.Hyp = append(append(c.Ref[:0], 0), ref...), append(append(c.Hyp[:0], 0), hyp...) // words count from 1
	alignment, err := a.general.Align(ctx, align.Problem{
		Ref: a.chain(0, len(ref)), Hyp: a.chain(1, len(hyp)), Costs: c, Classes: &c.Classes, ScliteTies: true,
	})
	a.kinds = a.kinds[:0]
	for _, step := range alignment.Steps {
		switch {
		case step.Hyp == align.Null:
			a.kinds = append(a.kinds, score.Deletion)
		case step.Ref == align.Null:
			a.kinds = append(a.kinds, score.Insertion)
		default:
			a.kinds = append(a.kinds, pairKind(c.Ref[step.Ref], c.Hyp[step.Hyp]))
		}
	}
	return a.kinds, err
}

// chain returns a stream of n words.
func (a *Aligner) chain(side, n int) []align.Graph {
	for i := int32(len(a.arcs[side])); int(i) < n; i++ {
		a.arcs[side] = append(a.arcs[side], align.Arc{From: i, To: i + 1, Word: i + 1})
	}
	return []align.Graph{{Arcs: a.arcs[side][:n]}}
}

// tokenCosts is a cost model in which only the kind of step matters.
type tokenCosts struct {
	align.Classes
	deletion, insertion align.Cost
}

func (c *tokenCosts) pair(ref, hyp int32) align.Cost {
	if ref == hyp {
		return 0
	}
	return c.Substitution
}

func (c *tokenCosts) Pair(hyp int32, ref []align.Arc, out []align.Cost) {
	for k, arc := range ref {
		out[k] = c.pair(c.Ref[arc.Word], c.Hyp[hyp])
	}
}

func (c *tokenCosts) Delete(int32) align.Cost { return c.deletion }
func (c *tokenCosts) Insert(int32) align.Cost { return c.insertion }
