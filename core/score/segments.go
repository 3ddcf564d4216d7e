package score

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Counts returns what the step adds to a total.
func (s Step) Counts() Counts {
	c := Counts{Cost: s.Cost}
	c.count(s.Kind)
	return c
}

// Segments returns the reference segment of each step, as it was scored. An inserted word
// has the segment that holds it in time, or else that of the reference word before it.
// Where the reference has no segment, the entries are nil.
func (g *Group) Segments() []*transcript.Segment {
	segments := make([]*transcript.Segment, len(g.Steps))
	if g.plan == nil || len(g.plan.ref) == 0 {
		return segments
	}
	pieces, of := g.plan.ref, map[*transcript.Word]*transcript.Segment{}
	for i := 1; i < len(pieces); i++ {
		for w := range pieces[i].seg.Words() {
			of[w] = pieces[i].seg
		}
	}
	last := pieces[0].seg
	for i, s := range g.Steps {
		if s.Ref != nil {
			last = cmp.Or(of[s.Ref], pieces[0].seg)
		}
		segments[i] = last
		if s.Ref != nil || !s.Hyp.Timed || last.Holds(s.Hyp.Mid()) {
			continue
		}
		if n := slices.IndexFunc(pieces, func(p piece) bool { return p.Holds(s.Hyp.Mid()) }); n >= 0 {
			segments[i] = pieces[n].seg
		}
	}
	return segments
}
