package align

import "slices"

// forecast returns a witness that is no bound, but about what the rest will cost.
// It mixes a bound with the cost of aligning each speaker alone, so that at the
// start it gives the cost known.
func (b *bound) forecast(w witness, speakers [][2]int, known Cost) witness {
	apart := b.apart(speakers)
	low, high := w.atStart(b), apart.atStart(b)
	const whole = 1 << 10
	share := min(max(known-low, 0)*whole/max(high-low, 1), whole/2)
	mix := func(bound, apart Cost) Cost { return bound + (apart-bound)*share/whole }
	for n, rest := range apart.rest {
		for node := range rest {
			rest[node] = mix(w.rest[n][node], rest[node])
		}
	}
	for n, cells := range apart.toEnd {
		for k := range cells {
			cells[k] = int32(mix(Cost(w.toEnd[n][k]), Cost(cells[k])))
		}
	}
	for _, t := range w.ties {
		quanta := matrix[int32](len(t.quanta), len(t.quanta[0]))
		for p, row := range t.quanta {
			for q := range row {
				quanta[p][q] = int32(mix(Cost(row[q]), 0))
			}
		}
		t.quanta = quanta
		apart.ties = append(apart.ties, t)
	}
	return apart
}

// apart returns the cost from each state on if words pair only within a speaker.
func (b *bound) apart(speakers [][2]int) (w witness) {
	for _, side := range [][]priced{b.ref, b.hyp} {
		for _, s := range side {
			w.rest = append(w.rest, slices.Clone(s.toDelete))
		}
	}
	for _, t := range b.tables {
		w.toEnd = append(w.toEnd, make([]int32, len(t.toEnd)))
	}
	for _, two := range speakers {
		n := two[0]*len(b.hyp) + two[1] - len(b.ref)
		t := &b.tables[n]
		quanta := func(s *priced, size int) []int32 {
			out := make([]int32, size)
			for k, alone := range s.alone {
				out[k] = int32(alone / b.quantum)
			}
			return out
		}
		cells := len(t.hyp.Arcs) * t.width
		fillRows(w.toEnd[n][:cells], w.toEnd[n][cells:], t.coarse, quanta(t.ref, t.width), quanta(t.hyp, len(t.hyp.Arcs)))
	}
	return w
}
