package align

// team is the words of some streams, as two chains.
type team struct {
	ref, hyp  []Arc
	deletions []Cost
	path      []corner
	// places are the cells of a band around the path, in order. The index after
	// the last stands for all the cells outside it.
	places []place
}

// corner is where a team is after a step, and whether that step was a match.
type corner struct {
	ref, hyp int
	match    bool
}

// place is a cell of a team's band.
type place struct {
	ref, hyp int32 // the next words
	// The places that follow when the reference word, the hypothesis word or both
	// are consumed, and what pairing the two saves.
	pastRef, pastHyp, pastBoth int32
	saving                     Cost
}

func (t *team) reset() {
	t.ref, t.hyp, t.deletions, t.path = t.ref[:0], t.hyp[:0], t.deletions[:0], append(t.path[:0], corner{match: true})
}

// add takes in a step, less any word that is not the team's.
func (t *team) add(s Step, costs Costs) {
	if s.Ref != Null {
		t.ref, t.deletions = append(t.ref, Arc{Word: s.Ref}), append(t.deletions, costs.Delete(s.Ref))
	}
	if s.Hyp != Null {
		t.hyp = append(t.hyp, Arc{Word: s.Hyp})
	}
	if s.Ref != Null || s.Hyp != Null {
		t.path = append(t.path, corner{len(t.ref), len(t.hyp), isMatch(s, costs)})
	}
}

// band returns the first and last hypothesis node for each reference node. It
// is margin wide, and up to reach wider in a run of errors.
func (t *team) band(margin, reach int) (first, last []int) {
	first, last = make([]int, len(t.ref)+1), make([]int, len(t.ref)+1)
	fill(first, len(t.hyp))
	for k, c := range t.path {
		from, to := k, k
		for !t.path[from].match && c.hyp-t.path[from-1].hyp <= reach {
			from--
		}
		for to+1 < len(t.path) && !t.path[to+1].match && t.path[to+1].hyp-c.hyp <= reach {
			to++
		}
		first[c.ref] = min(first[c.ref], max(t.path[from].hyp-margin, 0))
		last[c.ref] = max(last[c.ref], min(t.path[to].hyp+margin, len(t.hyp)))
	}
	return first, last
}

func (t *team) size(margin, reach int) (places int) {
	first, last := t.band(margin, reach)
	for i := range first {
		places += last[i] - first[i] + 1
	}
	return places
}

// layOut makes the places.
func (t *team) layOut(first, last []int, saving func(ref, hyp int) Cost) {
	starts := make([]int, len(first)+1)
	for i := range first {
		starts[i+1] = starts[i] + last[i] - first[i] + 1
	}
	index := func(i, j int) int32 {
		if i == len(first) || j < first[i] || j > last[i] {
			return int32(starts[len(first)])
		}
		return int32(starts[i] + j - first[i])
	}
	t.places = t.places[:0]
	for i := range first {
		for j := first[i]; j <= last[i]; j++ {
			p := place{int32(i), int32(j), index(i+1, j), index(i, j+1), index(i+1, j+1), 0}
			if i < len(t.ref) && j < len(t.hyp) {
				p.saving = saving(i, j)
			}
			t.places = append(t.places, p)
		}
	}
}
