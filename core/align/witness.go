package align

import "slices"

// witness is a copy of the bound at other prices. Many prices give about the same
// bound at the start but differ further on, so each rules out states that the
// others pass.
type witness struct {
	toEnd [][]int32 // of each table
	rest  [][]Cost  // of each stream
	ties  []tie
}

// callWitnesses keeps the bound as it is, then as it becomes from prices that start
// all on the reference, with cycles and without. It leaves the bound at prices that
// start all on the hypothesis. length is that of the cycles' first step.
func (s *search) callWitnesses(best *Alignment, length Cost, mem *arena) {
	first := s.witness(mem)
	s.startOneSided(s.ref, best)
	second, cycles := s.witness(mem), newCycles(&s.bound, s.Problem, best.Steps)
	s.witnesses = []witness{second, first}
	if len(cycles.links) > 0 {
		best.LowerBound = max(best.LowerBound, s.roundUp(cycles.raise(length)))
		s.witnesses = slices.Insert(s.witnesses, 0, cycles.witness(mem))
	}
	s.startOneSided(s.hyp, best)
}

// startOneSided raises the bound again from prices at which only one side's
// words are dear.
func (s *search) startOneSided(dear []priced, best *Alignment) {
	for _, p := range s.prices {
		copy(p.credit, p.alone)
		clear(p.drift)
	}
	for _, p := range dear {
		for k, alone := range p.alone {
			p.credit[k] = -alone * 2 / 3
		}
	}
	s.startAscent(forWitnesses)
	s.raise(best.Cost, s.meter.work+witnessSteps*s.cells()/4)
	best.LowerBound = max(best.LowerBound, s.roundUp(s.highest))
}

func (b *bound) witness(mem *arena) (w witness) {
	for _, t := range b.tables {
		w.toEnd = append(w.toEnd, append(mem.indexes.take(len(t.toEnd))[:0], t.toEnd...))
	}
	for _, s := range slices.Concat(b.ref, b.hyp) {
		w.rest = append(w.rest, slices.Clone(s.rest))
	}
	return w
}

// at returns a witness's bound from a state to the end.
func (w *witness) at(b *bound, nodes []int32) (rest Cost) {
	var quanta Cost
	for n, node := range nodes {
		rest += w.rest[n][node]
	}
	for r, i := range nodes[:len(b.ref)] {
		for h, j := range nodes[len(b.ref):] {
			n := r*len(b.hyp) + h
			quanta += Cost(w.toEnd[n][int(j)*b.tables[n].width+int(i)])
		}
	}
	for n := range w.ties {
		quanta += Cost(w.ties[n].at(nodes))
	}
	return rest + quanta*b.quantum
}

// refuted reports whether a witness puts the present state above the ceiling.
func (s *search) refuted(cost Cost) bool {
	for n := range s.witnesses {
		if s.meter.spend(2 * len(s.tables)); cost+s.witnesses[n].at(&s.bound, s.at) > s.ceiling {
			return true
		}
	}
	return false
}
