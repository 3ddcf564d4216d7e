package align

import "sort"

// track is a hypothesis stream of a combination.
type track struct {
	stream
	stations  []station
	isStation []bool
	// toInsert is the least cost of the words from each node on, unpaired.
	toInsert []Cost
	// worth is the most that each arc can save in the segments to come.
	worth []Cost
	// Every prefix is between nodes floor and top. Those before floor are of no
	// more use, and worthTo sums the worth from there to each node.
	floor, top int32
	worthTo    []Cost
}

func newTrack(s stream, spans []Span) track {
	t := track{
		stream: s, stations: s.stations(spans), isStation: make([]bool, s.nodes),
		toInsert: make([]Cost, s.nodes), worth: make([]Cost, len(s.Arcs)), worthTo: make([]Cost, s.nodes),
	}
	s.toEnd(s.alone, t.toInsert)
	for _, st := range t.stations {
		t.isStation[st.node] = true
	}
	return t
}

// over returns the last station before which all words are over by a time.
func (t *track) over(time int64) int32 {
	return t.stations[sort.Search(len(t.stations)-1, func(n int) bool { return t.stations[n+1].past > time })].node
}

// until returns the first station after which no word starts before a time.
func (t *track) until(time int64) int32 {
	return t.stations[sort.Search(len(t.stations)-1, func(n int) bool { return t.stations[n].future >= time })].node
}

func (t *track) moveWindow(floor, top int32) {
	t.floor, t.top, t.worthTo[floor] = floor, max(t.top, top, floor), 0
	for n := floor; n < t.top; n++ {
		t.worthTo[n+1] = t.worthTo[n]
		for _, w := range t.worth[t.out[n]:t.out[n+1]] {
			t.worthTo[n+1] += w
		}
	}
}

// loss is combiner.loss for one track. Words can be inserted up to a later
// station at no loss, and those that are behind lose what they were worth.
func (t *track) loss(from, other int32) Cost {
	switch {
	case from == other:
		return 0
	case !t.isStation[max(from, other)]:
		return Forbidden
	}
	return max(0, t.worthTo[from]-t.worthTo[other])
}

// worthwhile turns the costs of leaving a segment at each node from start on
// into the endings that no other dominates.
func (t *track) worthwhile(start int32, costs []Cost) (ends []prefix) {
	least := Forbidden
	for n, cost := range costs {
		end := prefix{cost: cost, node: max(start+int32(n), t.floor)}
		if cost >= Forbidden || t.isStation[end.node] && cost >= least {
			continue
		}
		for len(ends) > 0 && cost+t.loss(end.node, ends[len(ends)-1].node) <= ends[len(ends)-1].cost {
			ends = ends[:len(ends)-1]
		}
		ends, least = append(ends, end), min(least, cost)
	}
	return ends
}

// rowSet is the memory of cross.
type rowSet struct {
	open, spare  [][]Cost
	pairs, lasts []Cost
}

// cross aligns a segment with a track from node start. It returns, for each node
// up to end, the cost of finishing there over that of inserting the words.
func (r *rowSet) cross(costs Costs, segment *stream, t *track, start, end int32, m *meter) []Cost {
	r.open, r.lasts = append(r.open[:0], make([][]Cost, end-start+1)...), r.lasts[:0]
	r.pairs = resized(r.pairs, len(segment.Arcs))
	r.row(0, segment.nodes)[0] = 0
	for j := start; j <= end && m.spend(4*len(r.pairs)+20); j++ {
		row := r.row(j-start, segment.nodes)
		for i, arc := range segment.Arcs {
			row[arc.To] = min(row[arc.To], row[arc.From]+segment.alone[i])
		}
		last := row[segment.last()]
		if last < Forbidden {
			last += t.toInsert[j] - t.toInsert[start]
		}
		r.lasts = append(r.lasts, last)
		for k := t.out[j]; k < t.out[j+1] && t.Arcs[k].To <= end; k++ {
			next := r.row(t.Arcs[k].To-start, segment.nodes)
			segment.pairRow(costs, t.Arcs[k].Word, 0, r.pairs)
			for i, d := range row {
				next[i] = min(next[i], d+t.alone[k])
			}
			for i, arc := range segment.Arcs {
				next[arc.To] = min(next[arc.To], row[arc.From]+r.pairs[i])
			}
		}
		r.spare = append(r.spare, row)
	}
	return r.lasts
}

// row returns row n, which starts as Forbidden.
func (r *rowSet) row(n int32, width int) []Cost {
	if r.open[n] == nil {
		if last := len(r.spare) - 1; last >= 0 {
			r.open[n], r.spare = r.spare[last], r.spare[:last]
		}
		r.open[n] = resized(r.open[n], width)
		fill(r.open[n], Forbidden)
	}
	return r.open[n]
}
