package align

import "slices"

// bound is a lower bound on the cost from any state to the end. It drops the
// rule that a word is paired at most once and charges a price for each use
// instead, so that the streams come apart into independent pairs:
//
//	h = Σ table[r][h] at (node of h, node of r) + Σ rest of each priced stream
//
// Hypothesis words are always priced. Reference words are priced only if there
// are several hypothesis streams; otherwise their one table deletes them.
type bound struct {
	meter    *meter
	ref, hyp []priced
	tables   []table // [r*len(hyp) + h]
	// prices lists the streams whose words are priced.
	prices []*priced
	// grain divides every cost, so a bound can be rounded up to a multiple.
	grain Cost
	ascent
}

// priced is a stream with a price on each word.
type priced struct {
	*stream
	// credit is what the stream's own path pays for an arc: its cost alone
	// less its price. A table that pairs the word takes the credit back.
	credit []Cost
	// rest is the least sum of credits from each node to the end.
	rest []Cost
	// skip is what a table pays to pass a reference arc without pairing it.
	skip []Cost
	// toDelete is the least cost of the words from each node on, unpaired.
	toDelete []Cost

	best   []Cost  // the credits that gave the highest bound
	excess []int32 // uses by tables, less uses by the stream's own path
	drift  []Cost  // the direction in which the prices move
}

// table belongs to one reference and one hypothesis stream.
type table struct {
	ref, hyp *priced
	pair     []Cost // [hypothesis arc][reference arc]
	toEnd    []Cost // [hypothesis node][reference node]
	spare    []Cost // one more row
	// better, laid out as pair, is the next arc of a chain that saves more by
	// being paired than this one.
	better []int32
}

func (t *table) pairs(arc int32) []Cost {
	return t.pair[int(arc)*len(t.ref.Arcs):][:len(t.ref.Arcs)]
}

func (t *table) row(node int32) []Cost { return t.toEnd[int(node)*t.ref.nodes:][:t.ref.nodes] }

func (b *bound) init(p *Problem, ref, hyp []stream, a *Aligner) {
	mem := &a.arena
	*b = bound{meter: &a.meter, ref: b.ref[:0], hyp: b.hyp[:0], tables: b.tables[:0], prices: b.prices[:0]}
	b.ref, b.hyp = b.addStreams(b.ref, ref, mem), b.addStreams(b.hyp, hyp, mem)
	for h := range b.hyp {
		b.prices = append(b.prices, &b.hyp[h])
	}
	for r := range b.ref {
		if s := &b.ref[r]; len(hyp) > 1 {
			b.prices = append(b.prices, s)
		} else {
			s.skip = s.alone
		}
		for h := range b.hyp {
			b.tables = append(b.tables, b.newTable(p.Costs, &b.ref[r], &b.hyp[h], mem))
		}
	}
	if p.Gaps != nil || b.grain == 0 {
		b.grain = 1
	}
	b.openingPrices()
}

func (b *bound) addStreams(list []priced, streams []stream, mem *arena) []priced {
	for i := range streams {
		s, n := &streams[i], len(streams[i].Arcs)
		list = append(list, priced{
			stream: s, credit: mem.costs.filled(n, 0), rest: mem.costs.filled(s.nodes, 0), skip: mem.costs.filled(n, 0),
			best: mem.costs.take(n), excess: mem.indexes.take(n), drift: mem.costs.filled(n, 0),
			toDelete: mem.costs.take(s.nodes),
		})
		s.toEnd(s.alone, list[i].toDelete)
		b.divide(s.alone)
	}
	return list
}

// divide lowers grain until it divides the costs.
func (b *bound) divide(costs []Cost) {
	var previous Cost
	for _, c := range costs {
		if c == previous || c >= Forbidden {
			continue
		}
		for previous = c; c != 0; {
			b.grain, c = c, b.grain%c
		}
	}
}

func (b *bound) roundUp(c Cost) Cost { return (max(c, 0) + b.grain - 1) / b.grain * b.grain }

func (b *bound) newTable(costs Costs, ref, hyp *priced, mem *arena) table {
	n := len(ref.Arcs)
	t := table{ref: ref, hyp: hyp, pair: mem.costs.take(n * len(hyp.Arcs)), toEnd: mem.costs.take(ref.nodes * hyp.nodes)}
	t.spare = mem.costs.take(ref.nodes)
	if ref.chain {
		t.better = mem.indexes.take(len(t.pair))
	}
	for k, arc := range hyp.Arcs {
		if !b.meter.spend(5 * n) {
			break
		}
		pairs := t.pairs(int32(k))
		ref.pairRow(costs, arc.Word, 0, pairs)
		b.divide(pairs)
		if !ref.chain {
			continue
		}
		better := t.better[k*n:][:n]
		for i := n - 1; i >= 0; i-- {
			next := i + 1
			for next < n && pairs[next]-ref.alone[next] >= pairs[i]-ref.alone[i] {
				next = int(better[next])
			}
			better[i] = int32(next)
		}
	}
	return t
}

// evaluate fills the tables at the present prices and returns the bound at
// the start.
func (b *bound) evaluate() (h Cost) {
	for _, s := range b.prices {
		s.toEnd(s.credit, s.rest)
		h += s.rest[0]
	}
	for i := range b.tables {
		b.tables[i].fill(b.meter)
		h += b.tables[i].toEnd[0]
	}
	return h
}

// fill computes, for every reference arc i→i' and hypothesis arc j→j',
//
//	T[j][i] = min(T[j'][i'] + pair - both credits, T[j'][i], T[j][i'] + skip)
func (t *table) fill(m *meter) {
	ref, hyp := t.ref, t.hyp
	n, arcs := ref.nodes, len(ref.Arcs)
	ref.toEnd(ref.skip, t.row(hyp.last()))
	for k, arc := range slices.Backward(hyp.Arcs) {
		// A node's last arc fills its row, and any others lower it.
		row, below := t.toEnd[int(arc.From)*n:][:n], t.toEnd[int(arc.To)*n:][:n]
		out, lowers := row, int(hyp.out[arc.From+1]) > k+1
		if lowers {
			out = t.spare
		}
		switch pairs := t.pair[k*arcs:][:arcs]; {
		case arc.Word == Null && lowers:
			out = below
		case arc.Word == Null:
			copy(out, below)
		case ref.chain:
			fillChain(out, below, pairs, ref.credit, ref.skip, hyp.credit[k])
		default:
			fillGraph(out, below, pairs, ref, hyp.credit[k])
		}
		if lowers {
			for i, d := range out {
				row[i] = min(row[i], d)
			}
		}
		if !m.spend(arcs + 9) {
			return
		}
	}
}

// fillChain is fillGraph for the usual case, a reference without alternatives.
func fillChain(row, below, pairs, refCredit, skip []Cost, hypCredit Cost) {
	n := len(pairs)
	right := below[n]
	diagonal := right
	row[n] = right
	row, below, refCredit, skip = row[:n], below[:n], refCredit[:n], skip[:n]
	for i := n - 1; i >= 0; i-- {
		right = min(diagonal+pairs[i]-refCredit[i]-hypCredit, below[i], right+skip[i])
		row[i], diagonal = right, below[i]
	}
}

// fillGraph computes a row by way of one hypothesis arc.
func fillGraph(row, below, pairs []Cost, ref *priced, hypCredit Cost) {
	copy(row, below)
	for k, arc := range slices.Backward(ref.Arcs) {
		row[arc.From] = min(row[arc.From], below[arc.To]+pairs[k]-ref.credit[k]-hypCredit, row[arc.To]+ref.skip[k])
	}
}
