package align

// ascent is the state of the subgradient method that raises the bound.
type ascent struct {
	// value is the bound at the present prices, and highest the best so far.
	value, highest Cost
	// pace scales the steps. It shrinks when the bound stalls.
	pace    float64
	stalled int
}

var (
	Pace0         = 1.0
	Patience      = 8
	Slowing       = 0.7
	Memory   Cost = 70
	MinPace       = 0.02
)

// driftScale is the drift of a word that is used once too often for good.
const driftScale = 1 << 12

// openingPrices charges for each word what its worst pairing saves, since any
// stream with a word to spare would otherwise take it.
func (b *bound) openingPrices() {
	for h := range b.hyp {
		s := &b.hyp[h]
		for k := range s.Arcs {
			s.credit[k] = s.alone[k] - b.leastSaving(h, int32(k))/Cost(min(2, len(b.hyp)))
		}
	}
	if len(b.hyp) > 1 {
		var sum, words Cost
		for _, s := range b.hyp {
			for k := range s.Arcs {
				sum, words = sum+s.alone[k]-s.credit[k], words+1
			}
		}
		for _, s := range b.ref {
			for k, alone := range s.alone {
				s.credit[k] = alone - min(alone, sum/max(words, 1))
			}
		}
	}
	b.ascent = ascent{value: b.evaluate(), pace: Pace0}
	b.keepPrices()
}

// leastSaving returns the least that pairing a hypothesis arc saves over
// inserting it and deleting its partner.
func (b *bound) leastSaving(h int, arc int32) Cost {
	least := b.hyp[h].alone[arc]
	for r := range b.ref {
		for i, pair := range b.tables[r*len(b.hyp)+h].pairs(arc) {
			if pair < Forbidden {
				least = min(least, b.hyp[h].alone[arc]+b.ref[r].alone[i]-pair)
			}
		}
		b.meter.spend(len(b.ref[r].Arcs))
	}
	return max(least, 0)
}

func (b *bound) keepPrices() {
	b.highest, b.stalled = b.value, 0
	for _, s := range b.prices {
		copy(s.best, s.credit)
	}
}

// raise moves the prices until the bound proves the cost known optimal or the
// meter reaches until. It leaves the tables at the best prices seen.
func (b *bound) raise(known Cost, until int64) {
	for b.meter.work < until && b.meter.err == nil && b.roundUp(b.highest) < known && b.step(known) {
		if b.value = b.evaluate(); b.value > b.highest {
			b.keepPrices()
		} else if b.stalled++; b.stalled >= Patience {
			b.pace, b.stalled = max(b.pace*Slowing, MinPace), 0
		}
	}
	if b.value < b.highest {
		for _, s := range b.prices {
			copy(s.credit, s.best)
		}
		b.value = b.evaluate()
	}
}

// step makes words dearer where several tables take them and cheaper where
// none does. The direction is a running mean of subgradients, which damps
// their zigzag, and the length is Polyak's. It reports whether a price moved.
func (b *bound) step(known Cost) bool {
	for _, s := range b.prices {
		s.countOwnPath()
	}
	for i := range b.tables {
		b.tables[i].countPairs()
		b.meter.spend(4 * (b.tables[i].ref.nodes + b.tables[i].hyp.nodes))
	}
	var norm Cost
	for _, s := range b.prices {
		for k, excess := range s.excess {
			s.drift[k] = (Memory*s.drift[k] + (100-Memory)*driftScale*Cost(excess)) / 100
			if s.drift[k] > 0 || s.credit[k] < s.alone[k] {
				norm += s.drift[k] * s.drift[k]
			}
		}
	}
	if norm == 0 {
		return false
	}
	length := Cost(b.pace * float64(known-b.value) * driftScale * driftScale / float64(max(norm, driftScale*driftScale)) * float64(100-Memory) / 100)
	for _, s := range b.prices {
		for k, drift := range s.drift {
			s.credit[k] = min(s.credit[k]-length*drift/driftScale, s.alone[k])
		}
	}
	return true
}

// countOwnPath starts excess at -1 on the stream's cheapest path.
func (s *priced) countOwnPath() {
	clear(s.excess)
	for n := int32(0); n < s.last(); {
		k := s.out[n]
		for s.credit[k]+s.rest[s.Arcs[k].To] != s.rest[n] {
			k++
		}
		s.excess[k], n = -1, s.Arcs[k].To
	}
}

// countPairs adds to excess the words that the table's cheapest path pairs.
func (t *table) countPairs() {
	for i, j := int32(0), int32(0); i < t.ref.last() && j < t.hyp.last(); {
		i, j = t.follow(i, j)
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
			if below[ref.Arcs[r].To]+t.pairs(h)[r]-ref.credit[r]-hyp.credit[h] == d {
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
