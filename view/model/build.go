package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// System is a hypothesis and its latest score, which may be nil, or that of an
// earlier reference. Steps whose words are gone are then left out.
type System struct {
	Transcript *transcript.Transcript
	Result     *score.Result
}

// Source is what a Timeline is made from. Every word and segment has an ID.
type Source struct {
	Recording string
	Ref       *transcript.Transcript
	Systems   []System
	Active    int
	LastID    int32
	// Speech, unless it is empty, is the time to spread the words over if they have no times.
	Speech transcript.Span
	// Found holds, by ID, the times that forced alignment found for words of the reference.
	Found map[int32]transcript.Span
}

// Build lays out a recording.
func Build(src Source) *Timeline {
	tl := &Timeline{
		words:    newWordIndex(src.LastID),
		segments: map[int32]*Segment{},
		Links:    make([][]Link, len(src.Systems)),
		Untimed:  true,
	}
	tl.addLanes(Reference, src.Ref, func(s *transcript.Segment) bool { return s.Recording == src.Recording })
	for _, i := range activeFirst(len(src.Systems), src.Active) {
		system := src.Systems[i]
		tl.addLanes(i, system.Transcript, pairedWith(src.Recording, system))
		tl.link(i, src.Recording, system.Result, i == src.Active)
	}
	for _, lane := range tl.Lanes {
		for _, s := range lane.Segments {
			s.choosePath(tl)
		}
	}
	heard := tl.useFound(src.Found)
	tl.Untimed = tl.Untimed && !heard
	if tl.Untimed {
		tl.placeInOrder(src.Active)
	}
	for _, lane := range tl.Lanes {
		var reached transcript.Time
		for _, s := range lane.Segments {
			s.place(reached)
			reached = s.At.End
			tl.End = max(tl.End, s.At.End)
		}
		lane.index()
	}
	if tl.Untimed && src.Speech.Duration() > 0 {
		tl.fitTo(src.Speech, src.Active)
	}
	tl.findOverlaps()
	tl.orderText(src.Ref)
	tl.placeInsertions(src.Active)
	return tl
}

func activeFirst(n, active int) []int {
	order := make([]int, 0, n)
	for i := range n {
		order = append(order, i)
		if i == active {
			copy(order[1:], order)
			order[0] = i
		}
	}
	return order
}

// pairedWith says which of a system's segments were scored against a recording
// of the reference. The alignment knows, even where the names differ.
func pairedWith(recording string, system System) func(*transcript.Segment) bool {
	names := map[string]bool{}
	if system.Result != nil {
		firsts := map[int32]bool{}
		for i := range system.Result.Groups {
			g := &system.Result.Groups[i]
			if at := slices.IndexFunc(g.Steps, func(s score.Step) bool { return s.Hyp != nil }); at >= 0 && g.Recording == recording {
				firsts[g.Steps[at].Hyp.ID] = true
				if g.Utterance == "" {
					break // by time, one word tells the recording
				}
			}
		}
		segments := system.Transcript.Segments
		for i := 0; len(firsts) > 0 && i < len(segments); i++ {
			for w := range segments[i].Words() {
				if firsts[w.ID] {
					names[nameOf(&segments[i])] = true
					delete(firsts, w.ID)
				}
			}
		}
	}
	return func(s *transcript.Segment) bool { return names[nameOf(s)] || strings.EqualFold(s.Recording, recording) }
}

func nameOf(s *transcript.Segment) string { return cmp.Or(s.Recording, s.Utterance) }

func (tl *Timeline) addLanes(system int, t *transcript.Transcript, wanted func(*transcript.Segment) bool) {
	first := len(tl.Lanes)
	lanes := map[[2]string]*Lane{}
	for i := range t.Segments {
		source := &t.Segments[i]
		if !wanted(source) {
			continue
		}
		s := &Segment{Segment: source, At: source.Span}
		tl.segments[s.ID] = s
		tl.Untimed = tl.Untimed && !s.Timed
		if s.Ignore {
			s.Lane = &Lane{System: system, Channel: s.Channel, Speaker: s.Speaker}
			tl.Ignored = append(tl.Ignored, s)
			continue
		}
		var key [2]string // utterances without times follow each other in one lane
		if s.Timed {
			key = [2]string{s.Channel, s.Speaker}
		}
		if lanes[key] == nil {
			lanes[key] = &Lane{System: system, Channel: key[0], Speaker: key[1]}
			tl.Lanes = append(tl.Lanes, lanes[key])
		}
		s.Lane = lanes[key]
		s.Lane.Segments = append(s.Lane.Segments, s)
		tl.addWords(s)
	}
	sorting.Sort(tl.Lanes[first:], func(x, y *Lane) int {
		return cmp.Or(cmp.Compare(x.Channel, y.Channel), cmp.Compare(x.Speaker, y.Speaker))
	})
}

func (tl *Timeline) addWords(s *Segment) {
	s.words = make([]Word, 0, len(s.Items))
	for w := range s.Words() {
		s.words = append(s.words, Word{Word: w, Segment: s, At: w.Span, Estimated: !w.Timed, placed: w.Timed})
	}
	for i := range s.words {
		tl.words.add(&s.words[i])
	}
}

func (tl *Timeline) link(system int, recording string, result *score.Result, active bool) {
	if result == nil {
		return
	}
	steps := 0
	for g := range result.Groups {
		if result.Groups[g].Recording == recording {
			steps += len(result.Groups[g].Steps)
		}
	}
	links := make([]Link, 0, steps)
	for g := range result.Groups {
		if group := &result.Groups[g]; group.Recording == recording {
			links = tl.appendLinks(links, group, active)
		}
	}
	for i := range links {
		l := &links[i]
		if l.Hyp != nil {
			l.Hyp.attach(l)
		}
		if l.Ref != nil && active {
			l.Ref.attach(l)
		}
	}
	tl.Links[system] = links
}

func (tl *Timeline) appendLinks(links []Link, group *score.Group, active bool) []Link {
	for i, step := range group.Steps {
		if step.Ref == nil || tl.Word(step.Ref.ID) != nil {
			l := Link{Ref: tl.wordFor(step.Ref, active), Hyp: tl.wordFor(step.Hyp, true), Group: group, Step: i, Kind: step.Kind}
			if (l.Hyp == nil) == (step.Hyp == nil) && (l.Ref != nil || l.Hyp != nil) {
				links = append(links, l)
			}
		}
	}
	return links
}

// choosePath picks the words to show: those that the alignment took, and the
// first alternative with words wherever it took none.
func (s *Segment) choosePath(tl *Timeline) {
	s.Path = make([]*Word, 0, len(s.Items))
	if s.Lattice == nil {
		s.follow(tl, s.Items, false)
		return
	}
	for i := range s.words { // arcs are in topological order
		if w := &s.words[i]; w.Link != nil {
			s.show(w, false)
		}
	}
}

func (s *Segment) follow(tl *Timeline, seq transcript.Sequence, choice bool) {
	for i := range seq {
		if it := &seq[i]; it.IsAlternation() {
			alt := tl.Taken(it)
			if alt < 0 {
				alt = max(0, slices.IndexFunc(it.Alts, func(s transcript.Sequence) bool { return len(s) > 0 }))
			}
			s.follow(tl, it.Alts[alt], true)
		} else if w := tl.Word(it.ID); w.Lead == nil || w.IsRef() {
			s.show(w, choice)
		}
	}
}

// Taken returns the alternative that has a word in the alignment, or -1.
func (tl *Timeline) Taken(alternation *transcript.Item) int {
	for i, alt := range alternation.Alts {
		for w := range alt.Words() {
			if tl.Word(w.ID).Link != nil {
				return i
			}
		}
	}
	return -1
}

func (l *Lane) index() {
	sorting.Stable(l.Segments, func(a, b *Segment) int { return cmp.Compare(a.At.Start, b.At.Start) })
	n := 0
	for _, s := range l.Segments {
		n += len(s.Path)
	}
	l.Words = make([]*Word, 0, n)
	for _, s := range l.Segments {
		l.Words = append(l.Words, s.Path...)
	}
	byStart := func(a, b *Word) int { return cmp.Compare(a.At.Start, b.At.Start) }
	if !slices.IsSortedFunc(l.Words, byStart) {
		sorting.Stable(l.Words, byStart)
	}
	for _, w := range l.Words {
		l.longest = max(l.longest, w.At.Duration())
	}
}

func (tl *Timeline) findOverlaps() {
	type edge struct {
		at   transcript.Time
		step int
	}
	var edges []edge
	for _, lane := range tl.RefLanes() {
		var end transcript.Time // a speaker who overlaps themself counts once
		for _, s := range lane.Segments {
			if start := max(s.At.Start, end); s.At.End > start {
				edges, end = append(edges, edge{start, 1}, edge{s.At.End, -1}), s.At.End
			}
		}
	}
	sorting.Sort(edges, func(x, y edge) int { return cmp.Compare(x.at, y.at) })
	depth := 0
	for i, e := range edges {
		depth += e.step
		if depth >= 2 && edges[i+1].at > e.at {
			tl.Overlaps = append(tl.Overlaps, Overlap{transcript.Span{Start: e.at, End: edges[i+1].at}, depth})
		}
	}
}
