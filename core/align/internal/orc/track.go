package orc

import (
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
)

// track is a hypothesis stream of a combination.
type track struct {
	dag.Stream
	cuts  []dag.CutNode
	isCut []bool
	// toInsert is the least cost of the words from each node on, unpaired.
	toInsert []dag.Cost
	// maxSaving is the most that each arc can save in the segments to come.
	maxSaving []dag.Cost
	// Every prefix is between nodes floor and top. Those before floor are of no
	// more use, and savingTo sums maxSaving from there to each node.
	floor, top int32
	savingTo   []dag.Cost
	// expectedTo sums in the same way what the arcs will probably save.
	expectedTo []dag.Cost
}

func newTrack(s dag.Stream, spans []dag.Span) track {
	t := track{
		Stream: s, cuts: s.CutNodes(spans), isCut: make([]bool, s.NumNodes),
		toInsert: make([]dag.Cost, s.NumNodes), maxSaving: make([]dag.Cost, len(s.Arcs)), savingTo: make([]dag.Cost, s.NumNodes),
		expectedTo: make([]dag.Cost, s.NumNodes),
	}
	s.ToEnd(s.Unpaired, t.toInsert)
	for _, st := range t.cuts {
		t.isCut[st.Node] = true
	}
	return t
}

// over returns the last cut node before which all words are over by a time.
func (t *track) over(time int64) int32 {
	return t.cuts[sort.Search(len(t.cuts)-1, func(n int) bool { return t.cuts[n+1].Past > time })].Node
}

// until returns the first cut node after which no word starts before a time.
func (t *track) until(time int64) int32 {
	return t.cuts[sort.Search(len(t.cuts)-1, func(n int) bool { return t.cuts[n].Future >= time })].Node
}

func (t *track) moveWindow(floor, top int32) {
	t.floor, t.top, t.savingTo[floor] = floor, max(t.top, top, floor), 0
	for n := floor; n < t.top; n++ {
		t.savingTo[n+1] = t.savingTo[n]
		for _, w := range t.maxSaving[t.Out[n]:t.Out[n+1]] {
			t.savingTo[n+1] += w
		}
	}
}

// expect fills the window of expectedTo for the time after a segment.
func (t *track) expect(hints []Hint, segment int) {
	t.expectedTo[t.floor] = 0
	for n := t.floor; n < t.top; n++ {
		t.expectedTo[n+1] = t.expectedTo[n]
		for k := t.Out[n]; k < t.Out[n+1]; k++ {
			if hints == nil {
				t.expectedTo[n+1] += t.maxSaving[k] / 2
			} else if hint := hints[t.Arcs[k].Word]; hint.Segment > segment {
				t.expectedTo[n+1] += hint.Saving
			}
		}
	}
}

// loss is combiner.loss for one track. Words can be inserted up to a later
// cut node at no loss, and those that are behind lose what they could have saved.
func (t *track) loss(from, other int32) dag.Cost {
	switch {
	case from == other:
		return 0
	case !t.isCut[max(from, other)]:
		return dag.Forbidden
	}
	return max(0, t.savingTo[from]-t.savingTo[other])
}

// undominated turns the costs of leaving a segment at each node from start on
// into the endings that no other dominates.
func (t *track) undominated(start int32, costs []dag.Cost) (ends []prefix) {
	least := dag.Forbidden
	for n, cost := range costs {
		end := prefix{cost: cost, node: max(start+int32(n), t.floor)}
		if cost >= dag.Forbidden || t.isCut[end.node] && cost >= least {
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
	open, spare  [][]dag.Cost
	pairs, lasts []dag.Cost
}

// cross aligns a segment with a track from node start. It returns, for each node
// up to end, the cost of finishing there over that of inserting the words.
func (r *rowSet) cross(costs dag.Costs, segment *dag.Stream, t *track, start, end int32, m *dag.Meter) []dag.Cost {
	r.open, r.lasts = append(r.open[:0], make([][]dag.Cost, end-start+1)...), r.lasts[:0]
	r.pairs = dag.Resize(r.pairs, len(segment.Arcs))
	r.row(0, segment.NumNodes)[0] = 0
	for j := start; j <= end && m.Spend(4*len(r.pairs)+20); j++ {
		row := r.row(j-start, segment.NumNodes)
		for i, arc := range segment.Arcs {
			row[arc.To] = min(row[arc.To], row[arc.From]+segment.Unpaired[i])
		}
		last := row[segment.Last()]
		if last < dag.Forbidden {
			last += t.toInsert[j] - t.toInsert[start]
		}
		r.lasts = append(r.lasts, last)
		for k := t.Out[j]; k < t.Out[j+1] && t.Arcs[k].To <= end; k++ {
			next := r.row(t.Arcs[k].To-start, segment.NumNodes)
			segment.PairRow(costs, t.Arcs[k].Word, 0, r.pairs)
			for i, d := range row {
				next[i] = min(next[i], d+t.Unpaired[k])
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
func (r *rowSet) row(n int32, width int) []dag.Cost {
	if r.open[n] == nil {
		if last := len(r.spare) - 1; last >= 0 {
			r.open[n], r.spare = r.spare[last], r.spare[:last]
		}
		r.open[n] = dag.Resize(r.open[n], width)
		dag.Fill(r.open[n], dag.Forbidden)
	}
	return r.open[n]
}
