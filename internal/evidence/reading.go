package evidence

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// change is what a system has in place of one unit, or in one gap.
type change struct {
	stretch
	steps []score.Step
	// heard holds the system's tokens, and terms their terms.
	heard []*transcript.Word
	terms []term
}

// reading is one system's version of the reference.
type reading struct {
	// changes is in the order of the units.
	changes []change
	// votes is true for each segment that the system has heard.
	votes []bool
}

// placed is a step with its place in the reference.
type placed struct {
	stretch
	score.Step
}

// reader turns alignments into readings.
type reader struct {
	ref   *reference
	terms *vocabulary
	// byName holds the segments of each utterance and recording.
	byName map[string][]int32
}

func (r *reader) read(ctx context.Context, result *score.Result) (*reading, error) {
	out := &reading{votes: make([]bool, len(r.ref.Segments))}
	var all, steps []placed
	for i := range result.Groups {
		err := poll(ctx, i)
		if err != nil {
			return nil, err
		}
		g := &result.Groups[i]
		if g.Utterance != "" && !slices.ContainsFunc(g.Steps, func(s score.Step) bool { return s.Hyp != nil }) {
			continue // a system that lacks an utterance says nothing about its words
		}
		steps = r.place(g, steps[:0])
		for _, p := range steps {
			out.votes[r.ref.units[p.from].segment] = true
		}
		all = r.keepWrong(all, steps)
	}
	for steps := range byPlace(all) {
		c := change{stretch: steps[0].stretch}
		for _, p := range steps {
			c.steps = append(c.steps, p.Step)
			if p.Hyp != nil && r.terms.termOf(p.Hyp.Text) != noTerm {
				c.heard, c.terms = append(c.heard, p.Hyp), append(c.terms, r.terms.termOf(p.Hyp.Text))
			}
		}
		if (c.size() == 0 || r.ref.units[c.from].editable()) && !slices.Equal(c.terms, r.ref.terms(c.from, c.to)) {
			out.changes = append(out.changes, c)
		}
	}
	return out, nil
}

// byPlace sorts steps, and yields those of each unit and each gap.
func byPlace(steps []placed) iter.Seq[[]placed] {
	sorting.Stable(steps, func(a, b placed) int { return int(a.from + a.to - b.from - b.to) })
	return func(yield func([]placed) bool) {
		for len(steps) > 0 {
			n := 1
			for n < len(steps) && steps[n].stretch == steps[0].stretch {
				n++
			}
			if !yield(steps[:n]) {
				return
			}
			steps = steps[n:]
		}
	}
}

// keepWrong adds the steps of the places that have an error.
func (r *reader) keepWrong(kept, steps []placed) []placed {
	for own := range byPlace(steps) {
		if slices.ContainsFunc(own, func(p placed) bool { return p.Kind != score.Correct }) {
			kept = append(kept, own...)
		}
	}
	return kept
}

// none is the unit of a step that has no place yet.
const none = -1

// place gives each step of a group its unit or its gap.
func (r *reader) place(g *score.Group, steps []placed) []placed {
	// last holds the latest unit of each reference stream.
	last := slices.Repeat([]int32{none}, len(g.RefStreams)+1)
	for _, step := range g.Steps {
		p := placed{stretch{none, none}, step}
		if step.Ref != nil {
			p.stretch = r.unitOf(step.Ref, &last[step.RefStream+1])
		}
		if r.isApart(p) {
			steps = append(steps, placed{p.stretch, score.Step{Ref: p.Ref, Kind: score.Deletion}})
			p = placed{stretch{none, none}, score.Step{Hyp: p.Hyp, Kind: score.Insertion}}
		}
		steps = append(steps, p)
	}
	before := int32(none)
	for rest := steps; len(rest) > 0; {
		n, after := slices.IndexFunc(rest, func(p placed) bool { return p.from != none && p.Hyp != nil }), int32(none)
		if n < 0 {
			n = len(rest)
		} else {
			after = rest[n].from
		}
		for i := range rest[:n] {
			if p := &rest[i]; p.Ref == nil && p.Hyp != nil {
				p.stretch = r.gapOf(g, p.Hyp, before, after)
			}
		}
		before, rest = after, rest[min(n+1, len(rest)):]
	}
	return slices.DeleteFunc(steps, func(p placed) bool { return p.from == none })
}

// isApart reports a substitution of words that cannot be the same speech. They share a step
// only because that is cheaper than a deletion and an insertion.
func (r *reader) isApart(p placed) bool {
	const nearby = 700 * transcript.Millisecond
	if p.Kind != score.Substitution || p.from == none || !p.Hyp.Timed {
		return false
	}
	said := r.ref.Segments[r.ref.units[p.from].segment]
	if p.Ref.Timed {
		said.Span = p.Ref.Span
	}
	return distance(&said, p.Hyp) > nearby+p.Hyp.Duration()/2
}

// unitOf returns the unit of a token. last is the unit of the token before it, which it moves on.
func (r *reader) unitOf(token *transcript.Word, last *int32) stretch {
	word, units := typed(token), r.ref.units
	u, ok := *last+1, true
	if int(u) >= len(units) || units[u].word != word {
		u, ok = r.ref.unitOf[word]
	}
	if !ok {
		return stretch{none, none}
	}
	*last = u
	return stretch{u, u + 1}
}

// Farthest is how far outside a segment a missing word may lie and still belong to it.
const Farthest = transcript.Second

// gapOf returns the place of an inserted word, given the units that are paired before and after it.
func (r *reader) gapOf(g *score.Group, w *transcript.Word, before, after int32) stretch {
	away := func(u int32) transcript.Time { return distance(&r.ref.Segments[r.ref.units[u].segment], w) }
	u := after
	switch {
	case before != none && before == after: // between the tokens of one word
		return stretch{before, before + 1}
	case before != none && (after == none || away(before) <= away(after)):
		u = before + 1
	}
	if u != none && away(u) <= Farthest {
		return stretch{u, u}
	}
	nearest := r.nearestSegment(g, w)
	if nearest == none {
		return stretch{none, none}
	}
	s, end := &r.ref.Segments[nearest], r.ref.first[nearest+1]-1
	switch u = r.ref.first[nearest]; {
	case distance(s, w) > Farthest:
		u = end
	case s.Timed && w.Timed && w.Mid() > s.Mid():
		u = end - 1
	}
	return stretch{u, u}
}

// nearestSegment finds a segment for a word that has no paired word near it, or returns none.
func (r *reader) nearestSegment(g *score.Group, w *transcript.Word) int32 {
	if r.byName == nil {
		r.byName = map[string][]int32{}
		for i := range r.ref.Segments {
			if s := &r.ref.Segments[i]; !s.Ignore && s.Lattice == nil {
				for _, name := range []string{s.Utterance, s.Recording, s.Recording + "\n" + s.Channel} {
					r.byName[name] = append(r.byName[name], int32(i))
				}
			}
		}
	}
	own := r.byName[cmp.Or(g.Utterance, g.Recording+"\n"+g.Channel)]
	if len(own) == 0 || g.Utterance == "" && !w.Timed {
		return none
	}
	return slices.MinFunc(own, func(a, b int32) int {
		return cmp.Compare(distance(&r.ref.Segments[a], w), distance(&r.ref.Segments[b], w))
	})
}

// distance returns how far a word lies outside a segment, as far as their times tell.
func distance(s *transcript.Segment, w *transcript.Word) transcript.Time {
	if !s.Timed || s.Approximate || !w.Timed {
		return 0
	}
	return max(0, s.Start-w.Mid(), w.Mid()-s.End)
}

// longestRun is the most changes that one candidate makes.
const longestRun = 40

// runs yields the runs of changes that follow each other without a word between them.
func (rd *reading) runs() iter.Seq[[]change] {
	return func(yield func([]change) bool) {
		for rest := rd.changes; len(rest) > 0; {
			n := 1
			for n < min(len(rest), longestRun) && rest[n].from == rest[n-1].to {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// near returns the changes that touch a stretch, with those that follow them directly.
func (rd *reading) near(s stretch) []change {
	all := rd.changes
	first, _ := slices.BinarySearchFunc(all, s.from, func(c change, from int32) int { return int(c.to - from) })
	end := first
	for end < len(all) && all[end].touches(s) {
		end++
	}
	if first == end {
		return nil
	}
	const reach = 4
	for n := 0; n < reach && first > 0 && all[first-1].to == all[first].from; n++ {
		first--
	}
	for n := 0; n < reach && end < len(all) && all[end].from == all[end-1].to; n++ {
		end++
	}
	return all[first:end]
}

// rewrite returns the terms of a stretch, with changes that lie inside it.
func (r *reference) rewrite(s stretch, changes []change) (terms []term) {
	for _, c := range changes {
		terms = append(append(terms, r.terms(s.from, c.from)...), c.terms...)
		s.from = c.to
	}
	return append(terms, r.terms(s.from, s.to)...)
}
