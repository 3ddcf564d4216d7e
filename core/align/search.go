package align

import "slices"

// search aligns three or more streams. It sweeps a beam over the states, which
// gives an alignment and so an upper bound, then raises the lower bound, then
// sweeps a wider beam, until the two bounds meet or the budget is spent.
type search struct {
	*Problem
	bound
	frontier
	// ceiling is the highest estimate that can still improve on the best
	// alignment.
	ceiling Cost
	// trail holds the move that led to each expanded state of this sweep.
	trail []move

	// The state being expanded: its nodes, reference streams first, and so on.
	at     []int32
	from   state
	key    []uint64
	layer  int
	parent int32
	rows   [][]int32 // of each table, at the state
	shares []Cost    // refShare of each stream, at the state
	dist   []Cost    // scratch for pairInGraph
}

// move is a step between states. Arcs are -1 if absent. It implies the
// cheapest deletions that lead up to its reference arc.
type move struct {
	parent         int32
	refArc, hypArc int32
	ref, hyp       int16
}

const (
	// The beam starts at firstWidth states a layer and grows by widening.
	firstWidth, widening = 4, 4
	// Between sweeps the prices get at least leastSteps steps. Given an alignment
	// to aim at, they get openingSteps before the first.
	leastSteps, openingSteps = 10, 100
	// After the sweep of polishWidth, polishing gets this percentage of the budget.
	polishWidth, polishShare = 16, 75
	// stateWork is the work of handling a state, for each table.
	stateWork = 25
	// maxTrail caps the states of one sweep, and maxOffers those that one
	// layer leads to. They bound its memory.
	maxTrail, maxOffers = 4 << 20, 1 << 20
)

// align improves on best, which may be no more than a Forbidden cost.
func (s *search) align(p *Problem, ref, hyp []stream, best Alignment, a *Aligner) Alignment {
	s.Problem = p
	if s.bound.init(p, ref, hyp, a); s.meter.err != nil {
		return Alignment{}
	}
	s.frontier.init(ref, hyp, p.Gaps != nil)
	s.at = a.arena.indexes.take(len(ref) + len(hyp))
	s.rows, s.shares = slices.Grow(s.rows[:0], len(s.tables))[:len(s.tables)], a.arena.costs.take(len(ref))
	longest := slices.MaxFunc(ref, func(a, b stream) int { return a.nodes - b.nodes })
	s.dist = a.arena.costs.filled(longest.nodes, Forbidden)

	proven := s.roundUp(s.floor)
	cells := p.cells() / 4 // about the work of one step of the prices
	widest := max(firstWidth, min(maxTrail/len(s.layers), maxOffers/(2*len(s.tables)+len(hyp))))
	if best.Cost <= proven {
		best.LowerBound = best.Cost
		return best
	}
	if best.Cost < Forbidden {
		s.raise(best.Cost, s.meter.work+min(p.Budget/2, openingSteps*cells))
	}
	for width := firstWidth; ; {
		before := s.meter.work
		proven = max(proven, s.roundUp(s.sweep(width, &best)))
		swept := s.meter.work - before
		left := p.Budget - s.meter.work
		if proven >= best.Cost || left <= 0 || s.meter.err != nil {
			break
		}
		if width == polishWidth && worthPolishing(p, best) {
			best = a.polish(p, best, proven, s.meter.work+left/100*polishShare)
			left = p.Budget - s.meter.work
		}
		s.raise(best.Cost, s.meter.work+min(left/2, max(s.share*swept, leastSteps*cells)))
		if proven = max(proven, s.roundUp(s.highest)); proven >= best.Cost || s.meter.err != nil {
			break
		}
		// The next sweep must fit what is left of the budget and of memory.
		affordable := (p.Budget - s.meter.work) / (swept/int64(width) + 1)
		next := int(min(int64(width*widening), affordable, int64(widest)))
		if next < width {
			break
		}
		width = next
	}
	best.LowerBound = min(proven, best.Cost)
	return best
}

// sweep visits the layers in order and expands the width most promising states
// of each. It replaces best if it finds a cheaper alignment, and returns the
// lowest estimate among the states that it had no room for: no alignment that
// it missed costs less.
func (s *search) sweep(width int, best *Alignment) (missed Cost) {
	s.ceiling, s.trail, missed = best.Cost-s.grain, s.trail[:0], Forbidden
	s.start(state{estimate: s.value, move: move{parent: -1, refArc: -1, hypArc: -1}})
	last, lastCost := int32(-1), best.Cost
	for s.layer = range s.layers {
		states, keys, dropped := s.take(s.layer, width, s.meter)
		missed = min(missed, dropped)
		for n, st := range states {
			if !s.meter.spend(stateWork * len(s.tables)) {
				break
			}
			s.from, s.key, s.parent = st, keys[n*s.stride:][:s.stride], int32(len(s.trail))
			s.trail = append(s.trail, st.move)
			s.unpack(s.key, s.at)
			if s.layer < len(s.layers)-1 {
				s.expand()
			} else if total := st.cost + s.deleteRest(); total < lastCost {
				last, lastCost = s.parent, total
			}
		}
	}
	if last >= 0 {
		*best = s.replay(last)
	}
	return missed
}

func (s *search) deleteRest() (total Cost) {
	for r := range s.ref {
		total += s.ref[r].toDelete[s.at[r]]
	}
	return total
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
