package model

import (
	"cmp"
	"slices"
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Insertion is a word that only the hypothesis has, at its place in a reference segment.
type Insertion struct {
	*Link
	// After is the reference word that it follows, or nil at the start of the segment.
	After *Word
}

// orderText lists the reference's segments in the order in which a person reads them.
func (tl *Timeline) orderText(ref *transcript.Transcript) {
	timed := true
	for i := range ref.Segments {
		if s := tl.segments[ref.Segments[i].ID]; s != nil && !s.Ignore && s.Lattice == nil {
			tl.Text = append(tl.Text, s)
			timed = timed && s.Timed
		}
	}
	if timed {
		sorting.Stable(tl.Text, func(a, b *Segment) int { return cmp.Compare(a.Start, b.Start) })
	}
	for i, s := range tl.Text {
		s.Order = i
	}
}

// InText reports whether s is one of the segments of Text. s may be nil.
func (tl *Timeline) InText(s *Segment) bool {
	return s != nil && s.Order < len(tl.Text) && tl.Text[s.Order] == s
}

// placeInsertions gives each word that the active system inserted a place in the text.
func (tl *Timeline) placeInsertions(active int) {
	for _, lane := range tl.Lanes {
		if lane.System != active || len(tl.Text) == 0 {
			continue
		}
		var previous *Word
		var waiting []*Link
		place := func(next *Word) {
			for _, l := range waiting {
				s, after := tl.placeOf(l, previous, next)
				s.Insertions = append(s.Insertions, Insertion{l, after})
			}
			previous, waiting = next, waiting[:0]
		}
		for _, s := range lane.Segments {
			for _, w := range s.Path {
				if partner := w.Partner(); partner != nil {
					place(partner)
				} else if w.Link != nil && w.Link.Kind == score.Insertion {
					waiting = append(waiting, w.Link)
				}
			}
		}
		place(nil)
	}
}

// placeOf returns the place of an insertion. previous and next are the reference words
// that its neighbours in the hypothesis are aligned to, or nil. It goes beside one of
// those if it was heard in that word's segment, and otherwise by its time.
func (tl *Timeline) placeOf(l *Link, previous, next *Word) (s *Segment, after *Word) {
	at := l.Hyp.At.Mid()
	fits := func(w *Word) bool {
		return w != nil && w.Link != nil && w.Link.Group == l.Group && tl.InText(w.Segment) &&
			(!w.Segment.Timed || l.Hyp.Estimated || w.Segment.At.Holds(at))
	}
	switch {
	case fits(previous):
		return previous.Segment, previous
	case fits(next):
		if i := slices.Index(next.Segment.Path, next); i > 0 {
			after = next.Segment.Path[i-1]
		}
		return next.Segment, after
	}
	s = tl.TextAt(at)
	if id := l.Group.Utterance; id != "" {
		if i := slices.IndexFunc(tl.Text, func(s *Segment) bool { return cmp.Or(s.Utterance, s.Recording) == id }); i >= 0 && !s.Timed {
			s = tl.Text[i]
		}
	}
	for _, w := range s.Path {
		if w.At.Mid() <= at {
			after = w
		}
	}
	return s, after
}

// TextAt returns the segment of Text that is nearest to t. Text must not be empty.
func (tl *Timeline) TextAt(t transcript.Time) *Segment {
	// A long segment may hold t although several short ones start after it.
	const lookBack = 16
	next := sort.Search(len(tl.Text), func(i int) bool { return tl.Text[i].At.Start > t })
	around := tl.Text[max(0, next-lookBack):min(next+1, len(tl.Text))]
	return slices.MinFunc(around, func(a, b *Segment) int { return cmp.Compare(Distance(a.At, t), Distance(b.At, t)) })
}

// InsertionsByWord groups a segment's insertions by the word that they follow. Those at
// its start are under nil.
func (s *Segment) InsertionsByWord() map[*Word][]*Link {
	if len(s.Insertions) == 0 {
		return nil
	}
	byWord := map[*Word][]*Link{}
	for _, in := range s.Insertions {
		byWord[in.After] = append(byWord[in.After], in.Link)
	}
	return byWord
}

// PlaceInText returns where a word of either side is shown in the text: its segment, and
// the reference word that it is, is aligned to or follows. Either result may be nil.
func (tl *Timeline) PlaceInText(w *Word) (*Segment, *Word) {
	if !w.IsRef() && w.Partner() != nil {
		w = tl.Word(w.Partner().ID).Part(w.Partner().Number)
	}
	if tl.InText(w.Segment) {
		return w.Segment, w
	}
	for _, s := range tl.Text {
		for _, in := range s.Insertions {
			if in.Hyp == w {
				return s, in.After
			}
		}
	}
	return nil, nil
}
