// Package model is the timeline model: one recording laid out for display. Every
// word has a lane, a place in time and its step in the alignment.
package model

import (
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Reference is the System of a reference lane.
const Reference = -1

// Word is a word in its place.
type Word struct {
	*transcript.Word
	Segment *Segment
	// At is the word's own time or, if Estimated, a guess.
	At transcript.Span
	// Link is the word's step, or nil if it has none. For a reference word it
	// is that of the active system.
	Link *Link
	// Parts holds the tokens of a word that was divided for scoring. Each of
	// those has the word as its Whole, and a Number from 1.
	Parts  []*Word
	Whole  *Word
	Number int
	// Lead is the first of the typed words that make one token with this one, if this is a later one.
	Lead *Word
	rest []*Word

	Estimated bool
	// Shown is false for a word on a path that the alignment did not take.
	Shown bool
	// Choice marks a word inside an alternation.
	Choice bool

	placed bool
}

// IsRef reports whether w belongs to the reference.
func (w *Word) IsRef() bool { return w.Segment.Lane.System == Reference }

// Wrong reports whether w is part of an error.
func (w *Word) Wrong() bool { return w.Link != nil && w.Link.Kind != score.Correct }

// Partner returns the word that w is aligned to, or nil.
func (w *Word) Partner() *Word {
	switch {
	case w.Link == nil:
		return nil
	case w.IsRef():
		return w.Link.Hyp
	}
	return w.Link.Ref
}

// Link is a step of an alignment between placed words.
type Link struct {
	Ref, Hyp *Word
	Group    *score.Group
	// Step indexes Group.Steps.
	Step int
	Kind score.Kind
}

// Word returns the reference word if there is one, else the hypothesis word.
func (l *Link) Word() *Word {
	if l.Ref != nil {
		return l.Ref
	}
	return l.Hyp
}

// Segment is a segment in its place.
type Segment struct {
	*transcript.Segment
	Lane *Lane
	At   transcript.Span
	// Path holds the shown words in spoken order.
	Path []*Word
	// Order is the index of a reference segment in the timeline's Text.
	Order int
	// Insertions holds the words that the active system has here and the reference lacks.
	Insertions []Insertion

	words []Word
}

// Lane is a stream: one speaker of the reference or of a system.
type Lane struct {
	System           int
	Channel, Speaker string
	// Segments and the shown Words are sorted by their start.
	Segments []*Segment
	Words    []*Word

	longest transcript.Time
}

// Within returns the words that may touch span: all that do, and a few more.
func (l *Lane) Within(span transcript.Span) []*Word {
	from := sort.Search(len(l.Words), func(i int) bool { return l.Words[i].At.Start >= span.Start-l.longest })
	to := sort.Search(len(l.Words), func(i int) bool { return l.Words[i].At.Start > span.End })
	return l.Words[from:max(from, to)]
}

// Nearest returns the word closest to t and how far away it is, or nil.
func (l *Lane) Nearest(t transcript.Time) (best *Word, away transcript.Time) {
	next := sort.Search(len(l.Words), func(i int) bool { return l.Words[i].At.Start > t })
	for i := min(next, len(l.Words)-1); i >= 0; i-- {
		w := l.Words[i]
		if d := Distance(w.At, t); best == nil || d < away {
			best, away = w, d
		}
		if w.At.Start+l.longest < t-away {
			break
		}
	}
	return best, away
}

// SegmentAt returns the last segment that holds t, or nil.
func (l *Lane) SegmentAt(t transcript.Time) *Segment {
	var found *Segment
	for _, s := range l.Segments {
		if s.At.Holds(t) {
			found = s
		}
	}
	return found
}

// Distance returns how far t lies outside span.
func Distance(span transcript.Span, t transcript.Time) transcript.Time {
	return max(0, span.Start-t, t-span.End)
}

// Overlap is a time in which the same number of speakers, two or more, talk.
type Overlap struct {
	transcript.Span
	Depth int
}

// Timeline is the model of one recording.
type Timeline struct {
	// Lanes holds the reference's, then the active system's, then the others.
	Lanes []*Lane
	// Text holds the reference's segments that can have words, in reading order.
	Text []*Segment
	// Ignored holds the regions left out of scoring.
	Ignored  []*Segment
	Overlaps []Overlap
	// Links holds each system's steps in the order of its alignment.
	Links [][]Link
	// End is where the last word or segment ends.
	End transcript.Time
	// Untimed reports that the files have no times, so that places only give
	// the order of the words.
	Untimed bool

	words    wordIndex
	segments map[int32]*Segment
}

// Word returns the word with the given ID, or nil if it is not in the model.
func (tl *Timeline) Word(id int32) *Word { return tl.words.find(id) }

// Segment returns the segment with the given ID, or nil.
func (tl *Timeline) Segment(id int32) *Segment { return tl.segments[id] }

// RefLanes returns the lanes of the reference.
func (tl *Timeline) RefLanes() []*Lane {
	n := sort.Search(len(tl.Lanes), func(i int) bool { return tl.Lanes[i].System != Reference })
	return tl.Lanes[:n]
}
