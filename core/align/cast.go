package align

import (
	"cmp"
	"maps"
	"slices"
)

// cast says whose each word of a problem is. Streams are numbered through both
// sides, the reference first.
type cast struct {
	graphs []Graph
	// owner and arc are [0] for the reference and [1] for the hypothesis.
	owner [2]map[int32]int
	arc   [2]map[int32]Arc
}

func newCast(p *Problem) cast {
	c := cast{graphs: slices.Concat(p.Ref, p.Hyp)}
	for side := range c.owner {
		c.owner[side], c.arc[side] = map[int32]int{}, map[int32]Arc{}
	}
	for n, g := range c.graphs {
		side := min(n/len(p.Ref), 1)
		for _, arc := range g.Arcs {
			c.owner[side][arc.Word], c.arc[side][arc.Word] = n, arc
		}
	}
	return c
}

// streamsOf returns the streams of a step's words, or -1.
func (c *cast) streamsOf(s Step) [2]int {
	streams := [2]int{-1, -1}
	for side, word := range [2]int32{s.Ref, s.Hyp} {
		if word != Null {
			streams[side] = c.owner[side][word]
		}
	}
	return streams
}

// speakers returns the reference and hypothesis streams that seem to be one
// speaker's, since an alignment pairs them most. No stream comes twice.
func (c *cast) speakers(steps []Step) (speakers [][2]int) {
	pairs := map[[2]int]int{}
	for _, s := range steps {
		if s.Ref != Null && s.Hyp != Null {
			pairs[c.streamsOf(s)]++
		}
	}
	mostFirst := func(a, b [2]int) int { return cmp.Or(pairs[b]-pairs[a], a[0]-b[0], a[1]-b[1]) }
	for _, two := range slices.SortedFunc(maps.Keys(pairs), mostFirst) {
		if !slices.ContainsFunc(speakers, func(s [2]int) bool { return s[0] == two[0] || s[1] == two[1] }) {
			speakers = append(speakers, two)
		}
	}
	return speakers
}

// isMatch reports whether a step pairs words that are much alike.
func isMatch(s Step, costs Costs) bool {
	if relaxed, ok := costs.(dearer); ok {
		s.Cost -= relaxed.by
	}
	return s.Ref != Null && s.Hyp != Null && 2*s.Cost < costs.Delete(s.Ref)+costs.Insert(s.Hyp)
}
