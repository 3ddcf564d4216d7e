package align

import "slices"

// move is a step between states. Arcs are -1 if absent. It implies the
// cheapest deletions that lead up to its reference arc.
type move struct {
	parent         int32
	refArc, hypArc int32
	ref, hyp       int16
}

// forget drops from the trail the moves that lead to no waiting state.
func (s *search) forget() {
	s.kept = resized(s.kept, len(s.trail))
	clear(s.kept)
	waiting := func(visit func(parent *int32)) {
		for _, l := range s.layers[s.layer:] {
			for n := range l.states {
				visit(&l.states[n].move.parent)
			}
		}
	}
	waiting(func(parent *int32) {
		for n := *parent; n >= 0 && s.kept[n] == 0; n = s.trail[n].parent {
			s.kept[n] = 1
		}
	})
	var count int32
	for n, m := range s.trail {
		if s.kept[n] == 0 {
			continue
		}
		if m.parent >= 0 {
			m.parent = s.kept[m.parent]
		}
		s.trail[count], s.kept[n] = m, count
		count++
	}
	waiting(func(parent *int32) { *parent = s.kept[*parent] })
	s.meter.spend(len(s.trail))
	s.trail = s.trail[:count]
}

// replay turns the moves that led to a state of the last layer into steps.
func (s *search) replay(last int32) Alignment {
	var moves []move
	for n := last; n > 0; n = s.trail[n].parent {
		moves = append(moves, s.trail[n])
	}
	out := Alignment{Steps: make([]Step, 0, 2*len(moves))}
	clear(s.at)
	deleteUpTo := func(r int, node int32) {
		for _, k := range s.ref[r].cheapestPath(s.at[r], node) {
			out.add(Step{Ref: s.ref[r].Arcs[k].Word, Cost: s.ref[r].alone[k]})
		}
	}
	for _, m := range slices.Backward(moves) {
		var step Step
		r, h := int(m.ref), int(m.hyp)
		switch {
		case m.refArc < 0:
			step.Cost = s.insertion(h, m.hypArc)
		case m.hypArc < 0:
			step.Cost = s.deletion(r, m.refArc)
		default:
			step.Cost = s.table(r, h).pairs(m.hypArc)[m.refArc]
		}
		if m.refArc >= 0 {
			arc := s.ref[r].Arcs[m.refArc]
			deleteUpTo(r, arc.From)
			step.Ref, s.at[r] = arc.Word, arc.To
		}
		if m.hypArc >= 0 {
			arc := s.hyp[h].Arcs[m.hypArc]
			step.Hyp, s.at[len(s.ref)+h] = arc.Word, arc.To
		}
		out.add(step)
	}
	for r := range s.ref {
		deleteUpTo(r, s.ref[r].last())
	}
	return out
}
