package score

import (
	"cmp"
	"slices"
	"sort"

	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// regroup shares the steps of a session's stream alignments among its segment groups. A
// step goes with its reference word. One that has none goes by its time, but
// stays between its neighbours.
func (s *session) regroup(alignments []*streamAlignment, gap float64, opt *Options) {
	steps := make([][]*streamStep, len(s.slots))
	for _, t := range alignments {
		s.spread(t, steps, opt.Metric)
	}
	s.groups = make([]Group, 0, len(s.slots))
	for n := range s.slots {
		p := &s.slots[n]
		if p.ignored || p.ref == nil && steps[n] == nil {
			s.silence += p.silence()
			continue
		}
		sorting.Stable(steps[n], func(a, b *streamStep) int { return cmp.Compare(a.rank, b.rank) })
		p.hyp = s.heardIn(steps[n])
		p.trim()
		g, inserted := s.group(p, steps[n], opt)
		// Only the sum of the bounds means anything.
		g.Exact, g.LowerBound = gap == 0, g.Cost
		s.groups, s.inserted = append(s.groups, g), append(s.inserted, inserted)
	}
	for i := range s.groups {
		lower := min(gap, s.groups[i].Cost)
		s.groups[i].LowerBound, gap = s.groups[i].Cost-lower, gap-lower
	}
}

// spread adds an alignment's steps to their slots, ranked so that every stream
// keeps its order.
func (s *session) spread(t *streamAlignment, steps [][]*streamStep, metric Metric) {
	rankOf := func(step *streamStep) int64 {
		if metric.assignsReference() {
			return int64(step.refPiece)
		}
		return int64(step.said)
	}
	slot, rank := -1, int64(-forever)
	for i, next := 0, 0; i < len(t.steps); i++ {
		for next = max(next, i); next < len(t.steps) && t.steps[next].Ref == nil; {
			next++
		}
		step, lastSlot, lastRank := &t.steps[i], len(s.slots)-1, int64(forever)
		if next < len(t.steps) {
			lastSlot, lastRank = s.slotOf[t.steps[next].refPiece], rankOf(&t.steps[next])
		}
		if step.Ref == nil {
			lastSlot = min(lastSlot, s.slotNear(step))
			if metric.assignsReference() {
				lastRank = min(lastRank, int64(sort.Search(len(s.ref), func(i int) bool { return s.ref[i].Start > step.heard.Start }))-1)
			} else {
				lastRank = min(lastRank, int64(step.heard.Start))
			}
		}
		slot, rank = max(slot, lastSlot), max(rank, lastRank)
		step.rank, steps[slot] = rank, append(steps[slot], step)
	}
}

// slotNear returns the scored slot that holds a hypothesis word or, for a word
// without a time, any scored slot.
func (s *session) slotNear(step *streamStep) int {
	n := sort.Search(len(s.slots)-1, func(i int) bool { return s.slots[i].End > step.heard.Mid() })
	for far := range s.slots {
		for _, near := range []int{n - far, n + far} {
			if near >= 0 && near < len(s.slots) && !s.slots[near].ignored {
				return near
			}
		}
	}
	return n
}

// heardIn returns the parts of the hypothesis that steps take.
func (s *session) heardIn(steps []*streamStep) []piece {
	var pieces []piece
	var indexes []int32
	for _, step := range steps {
		if step.Hyp == nil {
			continue
		}
		source, n := &s.hyp[step.hypPiece], len(indexes)-1
		for n >= 0 && indexes[n] != step.hypPiece {
			n--
		}
		if n < 0 {
			n, indexes, pieces = len(indexes), append(indexes, step.hypPiece), append(pieces, *source)
			pieces[n].from, pieces[n].Span = int(step.item), step.heard
			if lattice := source.seg.Lattice; lattice != nil {
				pieces[n].from = lattice.Arcs[step.item].From
			}
		}
		p := &pieces[n]
		p.Span = p.Union(step.heard)
		if source.seg.Lattice != nil {
			p.to = source.seg.Lattice.Arcs[step.item].To
		} else {
			p.items = source.items[p.from : step.item+1]
		}
	}
	return pieces
}

func (s *session) group(p *plan, steps []*streamStep, opt *Options) (g Group, inserted []float64) {
	g = newGroup(p, opt)
	g.Steps = make([]Step, len(steps))
	for i, step := range steps {
		if step.Ref != nil {
			step.RefStream = int16(slices.Index(g.RefStreams, s.ref[step.refPiece].seg.Speaker))
		}
		if step.Hyp != nil {
			step.HypStream = int16(slices.Index(g.HypStreams, s.hyp[step.hypPiece].seg.Speaker))
		}
		g.Steps[i], g.Cost = step.Step, g.Cost+step.Cost
		g.count(step.Kind)
		if step.Kind == Insertion && g.Overlap > 0 {
			inserted = g.shareInsertion(inserted, step.heard.Mid())
		}
	}
	return g, inserted
}
