package align

import (
	"context"
	"errors"
	"slices"
)

// maxCells caps the tables of one search, which take 20 bytes a cell.
var maxCells int64 = 12 << 20

// ErrTooLarge reports streams that fit in memory neither whole nor in parts.
var ErrTooLarge = errors.New("the word graphs are too large to align with several speakers at once")

// cells returns the size of the tables of the bound.
func (p *Problem) cells() int64 {
	size := func(graphs []Graph) (n int64) {
		for _, g := range graphs {
			n += int64(len(g.Arcs) + 1)
		}
		return n
	}
	return size(p.Ref) * size(p.Hyp)
}

// alignHalves aligns a problem whose tables would not fit in memory, as an
// earlier and a later half. The cut may lose the optimum, so the only bound
// that it proves is the one from the lengths of the two sides.
func (a *Aligner) alignHalves(ctx context.Context, p Problem) (Alignment, error) {
	var out Alignment
	halves, offsets := p.halves()
	for i, half := range halves {
		if half.cells() == p.cells() {
			return Alignment{}, ErrTooLarge
		}
		if i == 1 && p.Gaps != nil {
			half.Gaps = shiftedGaps{p.Gaps, offsets[:len(p.Ref)], offsets[len(p.Ref):]}
		}
		part, err := a.Align(ctx, half)
		if err != nil {
			return Alignment{}, err
		}
		out.Steps, out.Cost = append(out.Steps, part.Steps...), out.Cost+part.Cost
	}
	ref, hyp := a.totalExtent(p.Ref, p.Costs.Delete), a.totalExtent(p.Hyp, p.Costs.Insert)
	out.LowerBound = max(
		Cost(max(0, ref.fewest[0]-hyp.most[0]))*ref.leastAlone,
		Cost(max(0, hyp.fewest[0]-ref.most[0]))*hyp.leastAlone)
	return out, nil
}

// totalExtent returns the extent of all of one side from its start.
func (a *Aligner) totalExtent(graphs []Graph, alone func(int32) Cost) extent {
	total := extent{[]int32{0}, []int32{0}, Forbidden}
	for _, s := range a.streams(graphs, alone) {
		e := s.extent(&a.arena)
		total.fewest[0] += e.fewest[0]
		total.most[0] += e.most[0]
		total.leastAlone = min(total.leastAlone, e.leastAlone)
	}
	return total
}

// halves cuts every stream near the median time of all words. It returns the
// node at which each was cut, reference streams first.
func (p *Problem) halves() (halves [2]Problem, offsets []int32) {
	graphs := slices.Concat(p.Ref, p.Hyp)
	times := make([][]int64, len(graphs))
	for i, g := range graphs {
		when := p.RefTime
		if i >= len(p.Ref) {
			when = p.HypTime
		}
		times[i] = arcTimes(g, when)
	}
	all := slices.Concat(times...)
	slices.Sort(all)
	var early, late []Graph
	for i, g := range graphs {
		before, after := g.cut(times[i], all[len(all)/2])
		early, late, offsets = append(early, before), append(late, after), append(offsets, int32(before.Nodes()-1))
	}
	for i, part := range [][]Graph{early, late} {
		halves[i] = *p
		halves[i].Ref, halves[i].Hyp, halves[i].Budget = part[:len(p.Ref)], part[len(p.Ref):], p.Budget/2+1
	}
	return halves, offsets
}

// arcTimes returns when each arc is spoken, or how far along the graph it is.
func arcTimes(g Graph, when func(int32) int64) []int64 {
	times := make([]int64, len(g.Arcs))
	for k, arc := range g.Arcs {
		switch {
		case when == nil:
			times[k] = int64(k) << 20 / int64(len(g.Arcs))
		case arc.Word != Null:
			times[k] = when(arc.Word)
		case k > 0:
			times[k] = times[k-1]
		}
	}
	return times
}

// cut divides g at the first node that every path passes at or after a time.
func (g Graph) cut(times []int64, at int64) (before, after Graph) {
	var reach int32
	for k, arc := range g.Arcs {
		if arc.From == reach && times[k] >= at {
			after.Arcs = slices.Clone(g.Arcs[k:])
			for i := range after.Arcs {
				after.Arcs[i].From -= reach
				after.Arcs[i].To -= reach
			}
			return Graph{g.Arcs[:k]}, after
		}
		reach = max(reach, arc.To)
	}
	return g, after
}

// shiftedGaps gives a later half's nodes their numbers in the whole.
type shiftedGaps struct {
	whole    Gaps
	ref, hyp []int32
}

func (g shiftedGaps) DeleteAt(ref int32, stream int, node int32) Cost {
	return g.whole.DeleteAt(ref, stream, node+g.hyp[stream])
}

func (g shiftedGaps) InsertAt(hyp int32, stream int, node int32) Cost {
	return g.whole.InsertAt(hyp, stream, node+g.ref[stream])
}
