// Package orc finds the optimal reference combination (ORC): it assigns each
// reference segment to one hypothesis stream so that the total edit distance is
// least. The problem is that of von Neumann et al., "On Word Error Rate Definitions
// and their Efficient Computation for Multi-Speaker Speech Recognition Systems"
// (ICASSP 2023).
//
// The method is dynamic programming over the segments, with dominance pruning. If
// too many states survive, it continues as a beam search and bounds what it lost.
//
// Given hints from an earlier assignment, it is a narrow beam search instead. It then
// ranks a state by its cost if the remaining segments keep their pairs, which is a
// rollout (Bertsekas, Tsitsiklis and Wu, 1997). The result is never worse than that assignment.
//
// It runs only for Aligner.Combine. It differs from the other methods in that a
// segment must stay whole in one stream.
package orc

import (
	"cmp"
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
)

// At most mostPrefixes states are kept after a segment, and fewestPrefixes once the
// budget is spent.
var mostPrefixes, fewestPrefixes = 2048, 16

// With hints, at most hintedPrefixes states are kept, within hintedBeam of the best.
const (
	hintedPrefixes = 128
	hintedBeam     = 8 * dag.Unit
)

// combiner finds an optimal reference combination. A state is a node in every
// hypothesis stream after some segments. Of the full product of nodes it keeps
// the states that no other dominates.
type combiner struct {
	*dag.Problem
	meter    *dag.Meter
	segments []dag.Stream
	tracks   []track
	// future holds, for each segment, the earliest start of it and all later ones.
	future []int64
	// undo holds, for each segment, what words can still save once it has passed.
	undo [][]arcSaving

	hints    []Hint
	room     int
	prefixes []prefix
	nodes    []int32 // of each prefix in turn
	history  [][]prefix
	// active lists the tracks in which prefixes can differ.
	active []int
	offers []prefix
	rows   rowSet
}

// prefix is a state: an assignment of the segments so far.
type prefix struct {
	// cost includes that of inserting all the words that are left.
	cost dag.Cost
	// rank adds what the words that it has used would probably have saved: their hints,
	// or else half of the most. A prefix that dominates another has no higher rank.
	rank dag.Cost
	// The latest segment took track from where prefix parent had it to node.
	parent, track, node int32
}

// arcSaving is the most that a hypothesis arc can save by being paired.
type arcSaving struct {
	track, arc int32
	saving     dag.Cost
}

// Hint says which segment a hypothesis word was paired with, and what that saved
// over leaving both words unpaired.
type Hint struct {
	Segment int
	Saving  dag.Cost
}

// Assign takes p.Ref to be the segments in order, and returns the hypothesis stream
// of each. No other assignment is cheaper by more than gap. p needs Spans and a
// hypothesis stream. hints is nil, or indexed by hypothesis word. The result is not valid
// if the meter has an error.
//
// With C[s][x] the least cost of the first s segments that leaves the streams at nodes x:
//
//	C[s+1][x with x[h] = j] = min over h and x[h] of C[s][x] + distance(segment s, stream h from x[h] to j)
func Assign(p *dag.Problem, hints []Hint, w *dag.Workspace) (streams []int, gap dag.Cost) {
	c := combiner{Problem: p, meter: &w.Meter, hints: hints, room: mostPrefixes, segments: w.Arena.Streams(p.Ref, p.Costs.Delete)}
	if hints != nil {
		c.room = hintedPrefixes
	}
	for _, s := range w.Arena.Streams(p.Hyp, p.Costs.Insert) {
		c.tracks = append(c.tracks, newTrack(s, p.Spans.Hyp))
	}
	c.findSavings()
	c.prefixes, c.nodes = []prefix{{}}, make([]int32, len(c.tracks))
	for s := 0; s < len(c.segments) && w.Meter.Err == nil; s++ {
		c.extend(s)
		gap = min(gap+c.prune(), dag.Forbidden)
		if gap > 0 {
			c.room = min(c.room, mostPrefixes/8) // the result can no longer be proved optimal
		}
	}
	if w.Meter.Err != nil {
		return nil, 0
	}
	streams = make([]int, len(p.Ref))
	var best int32
	for s, prefixes := range slices.Backward(c.history) {
		streams[s], best = int(prefixes[best].track), prefixes[best].parent
	}
	if hints != nil {
		gap = dag.Forbidden // what the beam drops is not measured
	}
	return streams, gap
}

// extentOf returns the time of a segment's words.
func (c *combiner) extentOf(s int) dag.Span {
	extent := dag.Span{Start: math.MaxInt64, End: math.MinInt64}
	for _, arc := range c.segments[s].Arcs {
		if span := c.Spans.Ref[arc.Word]; arc.Word != dag.Null {
			extent = dag.Span{Start: min(extent.Start, span.Start), End: max(extent.End, span.End)}
		}
	}
	return extent
}

// findSavings finds the most that each hypothesis word can save by being paired.
func (c *combiner) findSavings() {
	n := len(c.segments)
	c.future, c.undo = slices.Repeat([]int64{math.MaxInt64}, n+1), make([][]arcSaving, n)
	var pairs []dag.Cost
	for s := n - 1; s >= 0 && c.meter.Spend(20*len(c.tracks)); s-- {
		segment, extent := &c.segments[s], c.extentOf(s)
		c.future[s] = min(c.future[s+1], extent.Start)
		pairs = dag.Resize(pairs, len(segment.Arcs))
		for h := range c.tracks {
			t := &c.tracks[h]
			for k, end := t.Out[t.over(extent.Start)], t.Out[t.until(extent.End)]; k < end && c.meter.Spend(3*len(pairs)); k++ {
				segment.PairRow(c.Costs, t.Arcs[k].Word, 0, pairs)
				most := t.maxSaving[k]
				for i, pair := range pairs {
					most = max(most, segment.Unpaired[i]+t.Unpaired[k]-pair)
				}
				if most > t.maxSaving[k] {
					c.undo[s], t.maxSaving[k] = append(c.undo[s], arcSaving{int32(h), k, t.maxSaving[k]}), most
				}
			}
		}
	}
}

func (c *combiner) nodesOf(prefix int32) []int32 {
	return c.nodes[int(prefix)*len(c.tracks):][:len(c.tracks)]
}

// extend offers every prefix with segment s on every track that is near it.
func (c *combiner) extend(s int) {
	for _, w := range c.undo[s] {
		c.tracks[w.track].maxSaving[w.arc] = w.saving
	}
	extent := c.extentOf(s)
	c.active, c.offers = c.active[:0], c.offers[:0]
	for h := range c.tracks {
		t := &c.tracks[h]
		end := t.until(extent.End)
		// A segment that is near no track is deleted on the last one.
		near := t.over(extent.Start) < end || h == len(c.tracks)-1 && len(c.offers) == 0
		t.moveWindow(t.over(c.future[s+1]), end)
		t.expect(c.hints, s)
		if t.floor < t.top {
			c.active = append(c.active, h)
		}
		if near {
			c.offerTrack(&c.segments[s], int32(h), end)
		}
	}
}

func (c *combiner) offerTrack(segment *dag.Stream, h, end int32) {
	t, ends := &c.tracks[h], map[int32][]prefix{}
	for n, p := range c.prefixes {
		start := c.nodesOf(int32(n))[h]
		if ends[start] == nil {
			ends[start] = t.undominated(start, c.rows.cross(c.Costs, segment, t, start, max(start, end), c.meter))
		}
		for _, e := range ends[start] {
			c.offers = append(c.offers, prefix{cost: p.cost + e.cost, parent: int32(n), track: h, node: e.node})
		}
		c.meter.Spend(30 * len(ends[start]))
	}
}

func (c *combiner) rankOffers() {
	least := dag.Forbidden
	for i := range c.offers {
		offer, used := &c.offers[i], dag.Cost(0)
		for _, h := range c.active {
			t, node := &c.tracks[h], c.nodesOf(offer.parent)[h]
			if h == int(offer.track) {
				node = offer.node
			}
			used += t.expectedTo[max(node, t.floor)]
		}
		offer.rank = offer.cost + used
		least = min(least, offer.rank)
	}
	if c.hints != nil {
		c.offers = slices.DeleteFunc(c.offers, func(p prefix) bool { return p.rank > least+hintedBeam })
	}
	slices.SortFunc(c.offers, func(a, b prefix) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return int(cmp.Or(a.parent-b.parent, a.track-b.track, a.node-b.node))
	})
}

// prune keeps the offers that no earlier one dominates, and returns the most
// that was lost by dropping others for lack of room.
func (c *combiner) prune() (gap dag.Cost) {
	c.rankOffers()
	var kept []prefix
	width := len(c.tracks)
	nodes := make([]int32, 0, 4*width)
	for _, offer := range c.offers {
		nodes = append(nodes[:len(kept)*width], c.nodesOf(offer.parent)...)
		own := nodes[len(kept)*width:]
		own[offer.track] = offer.node
		for h := range own {
			own[h] = max(own[h], c.tracks[h].floor)
		}
		room := len(kept) < fewestPrefixes || len(kept) < c.room && c.meter.Work < c.Budget
		if !room && c.hints != nil {
			break
		}
		// advantage is the most by which the offer can end up cheaper than a kept prefix.
		advantage, n := dag.Forbidden, 0
		for ; n < len(kept) && advantage > 0 && (room || n < fewestPrefixes); n++ {
			advantage = min(advantage, kept[n].cost+c.loss(nodes[n*width:], own)-offer.cost)
		}
		if !c.meter.Spend(width + 2*n*(len(c.active)+1)) {
			break
		}
		if advantage > 0 && room {
			kept = append(kept, offer)
		} else {
			gap = max(gap, advantage)
		}
	}
	c.prefixes, c.nodes, c.history = kept, nodes, append(c.history, kept)
	return gap
}

// loss returns the most by which going on from some nodes can cost more than
// going on from others.
func (c *combiner) loss(from, others []int32) (total dag.Cost) {
	for _, h := range c.active {
		total = min(total+c.tracks[h].loss(from[h], others[h]), dag.Forbidden)
	}
	return total
}
