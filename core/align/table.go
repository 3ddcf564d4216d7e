package align

import "slices"

// table is the part of the bound that one reference and one hypothesis stream
// contribute. Its cells count in the bound's quantum, so that they fit 32 bits,
// and are rounded down, so that the bound stays one.
type table struct {
	ref, hyp *priced
	// width is the length of a row in all four matrices: a multiple of lanes.
	width  int
	pair   []Cost  // [hypothesis arc][reference arc]
	coarse []int32 // pair, in quanta
	toEnd  []int32 // [hypothesis node][reference node]
	// better, laid out as pair, is the next arc of a chain that saves more by
	// being paired than this one.
	better []int32
	spare  []int32 // one more row
	// prospects is kept for each arc of a chain.
	prospects []prospect
}

const (
	// lanes is the number of cells that vector instructions fill at once.
	lanes = 8
	// No path is worth more than mostQuanta, and no pair costs more than twice
	// that, so no sum in a table overflows.
	mostQuanta = 1 << 28
)

func rowWidth(ref *stream) int { return (len(ref.Arcs) + lanes) / lanes * lanes }

func (t *table) pairs(arc int32) []Cost { return t.pair[int(arc)*t.width:][:len(t.ref.Arcs)] }

func (t *table) row(node int32) []int32 { return t.toEnd[int(node)*t.width:][:t.width] }

func (b *bound) newTable(costs Costs, ref, hyp *priced, mem *arena) table {
	t := table{ref: ref, hyp: hyp, width: rowWidth(ref.stream)}
	n, cells := len(ref.Arcs), t.width*len(hyp.Arcs)
	t.pair, t.coarse = mem.costs.take(cells), mem.indexes.take(cells)
	t.toEnd, t.spare = mem.indexes.take(t.width*hyp.nodes), mem.indexes.take(t.width)
	if ref.chain {
		t.better, t.prospects = mem.indexes.take(cells), mem.prospects.filled(n, prospect{})
	}
	for k, arc := range hyp.Arcs {
		if !b.meter.spend(4 * n) {
			break
		}
		pairs := t.pairs(int32(k))
		ref.pairRow(costs, arc.Word, 0, pairs)
		b.coarsen(pairs, ref.alone, hyp.alone[k], t.coarse[k*t.width:][:t.width])
		if ref.chain {
			linkBetter(pairs, ref.alone, t.better[k*t.width:][:n])
			noteProspects(t.prospects, pairs, ref.alone, hyp.alone[k], arc.From)
		}
	}
	return t
}

// coarsen turns a row of pair costs into quanta, and lowers the grain to suit.
func (b *bound) coarsen(pairs, deletions []Cost, insertion Cost, out []int32) {
	pair, deletion, quanta := Forbidden, Cost(0), int32(2*mostQuanta)
	fill(out[len(pairs):], quanta)
	for i, c := range pairs {
		if c != pair || deletions[i] != deletion {
			pair, deletion, quanta = c, deletions[i], int32(min(c/b.quantum, 2*mostQuanta))
			if pair < Forbidden {
				b.divide(deletion + insertion - pair)
			}
		}
		out[i] = quanta
	}
}

func linkBetter(pairs, alone []Cost, better []int32) {
	n := len(pairs)
	for i := n - 1; i >= 0; i-- {
		next := i + 1
		for next < n && pairs[next]-alone[next] >= pairs[i]-alone[i] {
			next = int(better[next])
		}
		better[i] = int32(next)
	}
}

// fill computes, for every reference arc i→i' and hypothesis arc j→j',
//
//	T[j][i] = min(T[j'][i'] + pair - both credits, T[j'][i], T[j][i'] + skip)
func (t *table) fill(m *meter) {
	hyp, w := t.hyp, t.width
	clear(t.row(hyp.last()))
	if t.ref.chain && hyp.chain {
		rows := max(1, pollWork/w)
		for end := len(hyp.Arcs); end > 0 && m.err == nil; end -= rows {
			first := max(0, end-rows)
			fillRows(t.toEnd[first*w:end*w], t.row(int32(end)), t.coarse[first*w:end*w], t.ref.quanta, hyp.quanta[first:end])
			m.spend((end - first) * chainWork(w))
		}
		return
	}
	for k, arc := range slices.Backward(hyp.Arcs) {
		// A node's last arc fills its row, and any others lower it.
		row, lowers := t.row(arc.From), int(hyp.out[arc.From+1]) > k+1
		out := row
		if lowers {
			out = t.spare
		}
		work := t.ref.fillRow(out, t.row(arc.To), t.coarse[k*w:][:w], hyp.quanta[k:k+1])
		if lowers {
			for i, d := range out {
				row[i] = min(row[i], d)
			}
			work += w / 2
		}
		if !m.spend(work + 4) {
			return
		}
	}
}

func chainWork(width int) int { return width/lanes + 1 }

// fillRow computes a row by way of one hypothesis arc, and returns the work.
func (s *priced) fillRow(row, below, pairs, hypCredit []int32) int {
	if s.chain {
		fillRows(row, below, pairs, s.quanta, hypCredit)
		return chainWork(len(row))
	}
	copy(row, below)
	for k, arc := range slices.Backward(s.Arcs) {
		row[arc.From] = min(row[arc.From], below[arc.To]+pairs[k]-s.quanta[k]-hypCredit[0], row[arc.To]+s.skip[k])
	}
	return len(row)
}

// fillRowsPlain fills a row for each hypothesis credit, the last first, for a
// reference without alternatives. Skipping a word is free there, so a row is a
// running minimum. All rows are as long as below, which follows the last. The
// vector version relies on below being such a minimum too.
func fillRowsPlain(rows, below, pairs, refCredit, hypCredit []int32) {
	w := len(below)
	refCredit = refCredit[:w]
	for k, credit := range slices.Backward(hypCredit) {
		row, pairs, above := rows[k*w:][:w], pairs[k*w:][:w], below[:w]
		var right, diagonal int32
		for i := w - 1; i >= 0; i-- {
			right = min(right, min(diagonal+pairs[i]-refCredit[i]-credit, above[i]))
			row[i], diagonal = right, above[i]
		}
		below = row
	}
}

// countPairs adds to excess the words that the table's cheapest path pairs.
func (t *table) countPairs() {
	if t.ref.chain && t.hyp.chain {
		t.countChainPairs()
		return
	}
	for i, j := int32(0), int32(0); i < t.ref.last() && j < t.hyp.last(); {
		i, j = t.follow(i, j)
	}
}

func (t *table) countChainPairs() {
	ref, hyp, cells, w := t.ref, t.hyp, t.toEnd, t.width
	for i, j, at, d := 0, 0, 0, cells[0]; d < 0; j, at = j+1, at+w {
		if cells[at+w] == d {
			continue
		}
		for cells[at+w+1]+t.coarse[at]-ref.quanta[i]-hyp.quanta[j] != d {
			i, at = i+1, at+1
		}
		ref.excess[i]++
		hyp.excess[j]++
		i, at = i+1, at+1
		d = cells[at+w]
	}
}

// follow takes one step of a cheapest path, and counts it if it is a pair.
func (t *table) follow(i, j int32) (nextI, nextJ int32) {
	ref, hyp, d := t.ref, t.hyp, t.row(j)[i]
	for h := hyp.out[j]; h < hyp.out[j+1]; h++ {
		below := t.row(hyp.Arcs[h].To)
		if below[i] == d {
			return i, hyp.Arcs[h].To
		}
		for r := ref.out[i]; r < ref.out[i+1]; r++ {
			if below[ref.Arcs[r].To]+t.coarse[int(h)*t.width+int(r)]-ref.quanta[r]-hyp.quanta[h] == d {
				ref.excess[r]++
				hyp.excess[h]++
				return ref.Arcs[r].To, hyp.Arcs[h].To
			}
		}
	}
	r := ref.out[i]
	for t.row(j)[ref.Arcs[r].To]+ref.skip[r] != d {
		r++
	}
	return ref.Arcs[r].To, j
}
