package workspace

import (
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// Selection is one of: words, a segment, a range of time, or only the cursor. It holds
// IDs, so it stays valid when the model is rebuilt. Its methods only read.
type Selection struct {
	// Range is the selected range of time. It is empty if words or a segment are selected.
	Range  transcript.Span
	Cursor transcript.Time

	model *model.Timeline
	// word has the focus. If from is set, the words back to it are selected too.
	word, from int32
	// part says which part of that word has the focus, if it was divided for scoring.
	part    int
	segment int32
	// wholeItem reports that the word stands for all errors of its item in the review list.
	wholeItem bool
	// stretch tells apart the items of the review list that have the same range.
	stretch project.Mark
	// spot is the row of the ranked review list that the user went to.
	spot *review.Spot
	// lane is the reference speaker who was last pointed at, and who gets a new segment.
	lane laneKey
}

type laneKey struct{ channel, speaker string }

func keyOf(l *model.Lane) laneKey { return laneKey{l.Channel, l.Speaker} }

// WordID returns the ID of the word with the focus, or 0.
func (sel Selection) WordID() int32 { return sel.word }

// SegmentID returns the ID of the segment that is selected as a whole, or 0.
func (sel Selection) SegmentID() int32 { return sel.segment }

// Word returns the word with the focus, or nil.
func (sel Selection) Word() *model.Word {
	w := sel.model.Word(sel.word).Part(sel.part)
	if w == nil {
		return nil
	}
	return w.Focus()
}

// Segment returns the selected segment or that of the selected word, or nil.
func (sel Selection) Segment() *model.Segment {
	if w := sel.Word(); w != nil {
		return w.Segment
	}
	return sel.model.Segment(sel.segment)
}

// Link returns the selected word's step in the alignment, or nil.
func (sel Selection) Link() *model.Link {
	if w := sel.Word(); w != nil {
		return w.Link
	}
	return nil
}

// Run returns the selected words as a run of their segment.
func (sel Selection) Run() (doc.Run, bool) {
	w := sel.Word()
	if w == nil {
		return doc.Run{}, false
	}
	if run, ok := doc.Cover(w.Segment.Segment, sel.from, w.ID); ok {
		return run, true
	}
	return doc.Cover(w.Segment.Segment, w.ID, w.ID)
}

// Words returns all the selected words.
func (sel Selection) Words() []*model.Word {
	w := sel.Word()
	if w == nil {
		return nil
	}
	if sel.from == 0 {
		return []*model.Word{w}
	}
	run, ok := sel.Run()
	if !ok {
		return []*model.Word{w}
	}
	var words []*model.Word
	for w := range run.In(sel.Segment().Items).Words() {
		words = append(words, sel.model.Word(w.ID))
	}
	return words
}

// Span returns the time of whatever is selected: words, a segment or a range.
func (sel Selection) Span() (transcript.Span, bool) {
	if words := sel.Words(); len(words) > 0 {
		span := words[0].At
		for _, w := range words {
			span = span.Union(w.At)
		}
		return span, true
	}
	if s := sel.Segment(); s != nil {
		return s.At, true
	}
	return sel.Range, sel.Range.Duration() > 0
}

// Text returns the selected words with their markup.
func (sel Selection) Text() string {
	run, ok := sel.Run()
	if !ok {
		return ""
	}
	return format.FormatWords(run.In(sel.Segment().Items))
}

// IsStretch reports whether a stretch is the selection.
func (sel Selection) IsStretch(s *review.Stretch) bool {
	visited := sel.stretch
	return s.Span == sel.Range && (visited == project.Mark{} || visited == review.Item{Stretch: s}.Mark())
}
