package align

import "slices"

// blockRows is the number of rows of a band that are held at once.
const blockRows = 256

// band aligns two streams with the Levenshtein matrix, of which it fills only
// the cells that can lie on a path within a cost limit. A row is a hypothesis
// node and a column a reference node. Of each block of rows only those that
// later blocks read are kept; the way back computes the others again.
type band struct {
	*Problem
	meter          *meter
	ref, hyp       *stream
	refLen, hypLen extent
	// The arcs into each node, as arcsInto gives them.
	refStart, refInto, hypStart, hypInto []int32

	limit Cost
	// The excess of either stream after the goal.
	refExcess, hypExcess int32

	rows  []row
	block int32 // the block whose rows are all present
	cells pool[Cost]
	// line is the row being filled, at full width, and Forbidden between rows.
	line, pairs []Cost
}

// row holds the cells from column first on. All others are Forbidden.
type row struct {
	first int32
	cells []Cost
}

func (r row) end() int32 { return r.first + int32(len(r.cells)) }

func (r row) at(i int32) Cost {
	if i < r.first || i >= r.end() {
		return Forbidden
	}
	return r.cells[i-r.first]
}

func (b *band) align(p *Problem, ref, hyp *stream, a *Aligner) Alignment {
	mem := &a.arena
	b.Problem, b.meter, b.ref, b.hyp = p, &a.meter, ref, hyp
	b.refLen, b.hypLen = ref.extent(mem), hyp.extent(mem)
	b.refStart, b.refInto = ref.arcsInto(mem)
	b.hypStart, b.hypInto = hyp.arcsInto(mem)
	b.line, b.pairs = mem.costs.filled(ref.nodes, Forbidden), mem.costs.take(len(ref.Arcs))
	b.rows = slices.Grow(b.rows[:0], hyp.nodes)[:hyp.nodes]

	b.aim(ref.last(), hyp.last(), 0)
	// Ukkonen's doubling: any path that is found within the limit is optimal.
	for slack := Unit * Cost(8+hyp.nodes/2); ; slack *= 2 {
		b.limit = b.atLeast(0, 0) + slack
		found := b.forward()
		if b.meter.err != nil {
			return Alignment{}
		}
		if found {
			return b.back()
		}
	}
}

// aim makes a cell the goal, to be reached within a limit.
func (b *band) aim(i, j int32, limit Cost) {
	b.limit = limit
	b.refExcess, b.hypExcess = b.refLen.fewest[i]-b.hypLen.most[j], b.hypLen.fewest[j]-b.refLen.most[i]
}

// atLeast bounds the cost from a cell to the goal by the words that one stream
// has in excess of the other.
func (b *band) atLeast(i, j int32) Cost {
	if excess := b.refLen.fewest[i] - b.hypLen.most[j] - b.refExcess; excess > 0 {
		return Cost(excess) * b.refLen.leastAlone
	}
	return Cost(max(0, b.hypLen.fewest[j]-b.refLen.most[i]-b.hypExcess)) * b.hypLen.leastAlone
}

func (b *band) alive(i, j int32) bool { return b.line[i]+b.atLeast(i, j) <= b.limit }

// forward fills the band and reports whether it reaches the last cell.
func (b *band) forward() bool {
	for block := int32(0); ; block++ {
		b.fillBlock(block)
		end := (block + 1) * blockRows
		if end > b.hyp.last() {
			return b.rows[b.hyp.last()].at(b.ref.last()) <= b.limit
		}
		for j := end - blockRows; j < end; j++ {
			if slices.ContainsFunc(b.hyp.Arcs[b.hyp.out[j]:b.hyp.out[j+1]], func(a Arc) bool { return a.To >= end }) {
				b.rows[j].cells = slices.Clone(b.rows[j].cells)
			} else {
				b.rows[j] = row{}
			}
		}
	}
}

func (b *band) fillBlock(block int32) {
	b.block, b.cells.used = block, 0
	for j := block * blockRows; j < min((block+1)*blockRows, int32(b.hyp.nodes)); j++ {
		b.rows[j] = row{}
		if b.meter.err == nil {
			b.fillRow(j)
		}
	}
}

// fillRow applies equation 1 of the paper, for every reference arc i'→i and
// hypothesis arc j'→j:
//
//	d[j][i] = min(d[j'][i'] + pair, d[j'][i] + insert, d[j][i'] + delete)
func (b *band) fillRow(j int32) {
	first, end := int32(b.ref.nodes), int32(0)
	if j == 0 {
		first, end, b.line[0] = 0, 1, 0
	}
	for _, k := range b.hypInto[b.hypStart[j]:b.hypStart[j+1]] {
		if above := b.rows[b.hyp.Arcs[k].From]; len(above.cells) > 0 {
			first, end = min(first, above.first), max(end, b.enter(k, above))
			b.meter.spend(3*len(above.cells) + 30)
		}
	}
	if first >= end {
		return
	}
	end = b.deleteAlong(j, first, end)
	touched := b.line[first:end]
	for first < end && !b.alive(first, j) {
		first++
	}
	for first < end && !b.alive(end-1, j) {
		end--
	}
	b.rows[j] = row{first, b.cells.take(int(end - first))}
	copy(b.rows[j].cells, b.line[first:end])
	fill(touched, Forbidden)
}

// enter takes hypothesis arc k from the row above into line, inserted or
// paired. It returns the end of the columns that it reached.
func (b *band) enter(k int32, above row) (end int32) {
	firstArc, endArc := b.ref.out[above.first], b.ref.out[above.end()]
	pairs := b.pairs[:endArc-firstArc]
	b.ref.pairRow(b.Costs, b.hyp.Arcs[k].Word, firstArc, pairs)
	line, insert := b.line[above.first:], b.hyp.alone[k]
	if b.ref.chain && b.Gaps == nil {
		diagonal := Forbidden
		for i, pair := range pairs {
			line[i] = min(line[i], diagonal, above.cells[i]+insert)
			diagonal = above.cells[i] + pair
		}
		n := len(pairs)
		line[n] = min(line[n], diagonal, above.at(endArc)+insert)
		return endArc + 1
	}
	for i, d := range above.cells {
		line[i] = min(line[i], d+b.insertion(k, above.first+int32(i)))
	}
	end = above.end()
	for n, arc := range b.ref.Arcs[firstArc:endArc] {
		b.line[arc.To] = min(b.line[arc.To], above.cells[arc.From-above.first]+pairs[n])
		end = max(end, arc.To+1)
	}
	return end
}

// deleteAlong applies the deletions within line, and returns its new end.
func (b *band) deleteAlong(j, first, end int32) int32 {
	if b.ref.chain && b.Gaps == nil {
		line, d := b.line[first+1:end], b.line[first]
		for i, alone := range b.ref.alone[first : end-1] {
			d = min(line[i], d+alone)
			line[i] = d
		}
		first = end - 1
	}
	for k := b.ref.out[first]; k < b.ref.out[end]; k++ {
		if arc := b.ref.Arcs[k]; b.alive(arc.From, j) {
			b.line[arc.To] = min(b.line[arc.To], b.line[arc.From]+b.deletion(k, j))
			end = max(end, arc.To+1)
		}
	}
	return end
}

func (b *band) insertion(k, i int32) Cost {
	if word := b.hyp.Arcs[k].Word; b.Gaps != nil && word != Null {
		return b.hyp.alone[k] + b.Gaps.InsertAt(word, 0, i)
	}
	return b.hyp.alone[k]
}

func (b *band) deletion(k, j int32) Cost {
	if word := b.ref.Arcs[k].Word; b.Gaps != nil && word != Null {
		return b.ref.alone[k] + b.Gaps.DeleteAt(word, 0, j)
	}
	return b.ref.alone[k]
}
