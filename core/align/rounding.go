package align

import (
	"math"
	"slices"
)

// sclite charges 0.001 for an empty alternative and adds costs as 32-bit
// floats. Two paths that each pass one then differ by how their sums were
// rounded, and that decides its ties. Nothing but the same sums gives the same
// choice, so streams with null arcs are aligned again that way.

const (
	scliteNullCost = 0.001
	// maxRoundedCells caps the matrix of floats.
	maxRoundedCells = 16 << 20
)

// rounded is sclite's matrix, with a row and a column for each arc after those
// for the start.
type rounded struct {
	costs    Costs
	ref, hyp arcAxis
	cells    []float32
}

type arcAxis struct {
	*stream
	// into lists, for each node, the rows of the arcs that enter it, in written
	// order. Row 0 enters the first node.
	into [][]int
}

func newArcAxis(s *stream, mem *arena) arcAxis {
	x := arcAxis{s, make([][]int, s.nodes)}
	x.into[0] = []int{0}
	start, _ := s.arcsInto(mem)
	// Depth first, going on from a node once every arc into it has been seen.
	var stack []int32
	leave := func(node int32) {
		for k := s.out[node+1] - 1; k >= s.out[node]; k-- {
			stack = append(stack, k)
		}
	}
	for leave(0); len(stack) > 0; {
		k := stack[len(stack)-1]
		to := s.Arcs[k].To
		stack, x.into[to] = stack[:len(stack)-1], append(x.into[to], int(k)+1)
		if len(x.into[to]) == int(start[to+1]-start[to]) {
			leave(to)
		}
	}
	return x
}

func (x *arcAxis) before(row int) []int { return x.into[x.Arcs[row-1].From] }

func (x *arcAxis) aloneCost(row int) float32 {
	if x.Arcs[row-1].Word == Null {
		return scliteNullCost
	}
	return float32(x.alone[row-1].Float())
}

func hasNull(s *stream) bool {
	return !s.chain && slices.ContainsFunc(s.Arcs, func(a Arc) bool { return a.Word == Null })
}

// roundAsSclite returns the alignment that sclite would choose, provided that
// it is as cheap as the optimal one given.
func (a *Aligner) roundAsSclite(costs Costs, ref, hyp *stream, optimal Alignment) Alignment {
	width, height := len(ref.Arcs)+1, len(hyp.Arcs)+1
	if !hasNull(ref) && !hasNull(hyp) || int64(width)*int64(height) > maxRoundedCells {
		return optimal
	}
	m := rounded{costs, newArcAxis(ref, &a.arena), newArcAxis(hyp, &a.arena), make([]float32, width*height)}
	pairs := a.arena.costs.take(width)
	for j := range height {
		if j > 0 {
			ref.pairRow(costs, hyp.Arcs[j-1].Word, 0, pairs[1:])
		}
		for i := max(0, 1-j); i < width; i++ {
			m.cells[j*width+i], _, _ = m.cell(i, j, pairs[i])
		}
		if !a.meter.spend(10 * width) {
			return optimal
		}
	}
	if chosen := m.back(); chosen.Cost == optimal.Cost {
		return chosen
	}
	return optimal
}

// least returns the first of the cheapest cells in some columns and rows.
func (m *rounded) least(columns, rows []int) (d float32, i, j int) {
	d = math.MaxFloat32
	for _, column := range columns {
		for _, row := range rows {
			if c := m.cells[row*(len(m.ref.Arcs)+1)+column]; c < d {
				d, i, j = c, column, row
			}
		}
	}
	return d, i, j
}

// cell returns the value of a cell and the cell that it comes from. Ties go to
// a pair, then an insertion, then a deletion.
func (m *rounded) cell(i, j int, pair Cost) (d float32, fromI, fromJ int) {
	d = math.MaxFloat32
	try := func(columns, rows []int, cost float32) {
		if c, column, row := m.least(columns, rows); float32(c+cost) < d {
			d, fromI, fromJ = c+cost, column, row
		}
	}
	if i > 0 && j > 0 && pair < Forbidden {
		try(m.ref.before(i), m.hyp.before(j), float32(pair.Float()))
	}
	if j > 0 {
		try([]int{i}, m.hyp.before(j), m.hyp.aloneCost(j))
	}
	if i > 0 {
		try(m.ref.before(i), []int{j}, m.ref.aloneCost(i))
	}
	return d, fromI, fromJ
}

func (m *rounded) back() (out Alignment) {
	pair := make([]Cost, 1)
	for _, i, j := m.least(m.ref.into[m.ref.last()], m.hyp.into[m.hyp.last()]); i > 0 || j > 0; {
		if i > 0 && j > 0 {
			m.ref.pairRow(m.costs, m.hyp.Arcs[j-1].Word, int32(i-1), pair)
		}
		_, fromI, fromJ := m.cell(i, j, pair[0])
		switch {
		case fromI == i:
			out.add(Step{Hyp: m.hyp.Arcs[j-1].Word, Cost: m.hyp.alone[j-1]})
		case fromJ == j:
			out.add(Step{Ref: m.ref.Arcs[i-1].Word, Cost: m.ref.alone[i-1]})
		default:
			out.add(Step{m.ref.Arcs[i-1].Word, m.hyp.Arcs[j-1].Word, pair[0]})
		}
		i, j = fromI, fromJ
	}
	slices.Reverse(out.Steps)
	out.LowerBound = out.Cost
	return out
}
