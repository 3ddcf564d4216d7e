package workspace

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Selector changes the selection.
type Selector struct {
	ws *Workspace
	// rangeStart is where the user began a range by key.
	rangeStart transcript.Time
}

func (sl *Selector) set(s Selection) {
	s.model = sl.ws.Model
	sl.ws.Selection = s
	if !sl.ws.Typing.selecting { // typing leaves the place where the sound was paused
		sl.ws.Player.selectionChanged()
		sl.ws.Typing.selectionChanged()
	}
	sl.ws.Review.selectionChanged()
	sl.ws.notify(SelectionChanged{})
}

// Word selects one word.
func (sl *Selector) Word(w *model.Word) {
	w = w.Focus()
	s := Selection{word: w.ID, part: w.Number, Cursor: w.At.Start, lane: sl.ws.Selection.lane}
	if w.IsRef() {
		s.lane = keyOf(w.Segment.Lane)
	}
	sl.set(s)
}

// GoToWord selects a word and brings it into sight. It does nothing if w is nil.
func (sl *Selector) GoToWord(w *model.Word) {
	if w != nil {
		sl.Word(w)
		sl.ws.Reveal(w.At)
	}
}

// ExtendTo selects the words from the selected one to w, if they share a segment.
func (sl *Selector) ExtendTo(w *model.Word) {
	from := sl.ws.Model.Word(sl.ws.Selection.from)
	if from == nil {
		from = sl.ws.Selection.Word()
	}
	sl.Word(w)
	if from != nil && from.ID != w.ID && from.Segment == w.Segment {
		sl.ws.Selection.from = from.ID
	}
}

// item selects all reference words of an item of the review list.
func (sl *Selector) item(it review.Item) {
	sl.Word(it.Word())
	sl.ws.Selection.wholeItem = true
	for _, l := range it.Links() {
		if l.Ref != nil && l.Ref.ID != it.Word().ID {
			sl.ws.Selection.from = l.Ref.ID
		}
	}
}

func (sl *Selector) run(run doc.Run) {
	first := true
	for w := range run.In(sl.ws.Model.Segment(run.Segment).Items).Words() {
		if first {
			sl.Word(sl.ws.Model.Word(w.ID))
		}
		sl.ExtendTo(sl.ws.Model.Word(w.ID))
		first = false
	}
}

// Segment selects a segment as a whole.
func (sl *Selector) Segment(s *model.Segment) {
	next := Selection{segment: s.ID, Cursor: s.At.Start, lane: sl.ws.Selection.lane}
	if s.Lane.System == model.Reference && !s.Ignore {
		next.lane = keyOf(s.Lane)
	}
	sl.set(next)
}

// Range selects the time between a and b, in either order.
func (sl *Selector) Range(a, b transcript.Time) {
	sl.set(Selection{Range: transcript.Span{Start: min(a, b), End: max(a, b)}, Cursor: min(a, b), lane: sl.ws.Selection.lane})
}

// Lane makes a reference lane the one that gets a new segment.
func (sl *Selector) Lane(lane *model.Lane) { sl.ws.Selection.lane = keyOf(lane) }

// MarkRange moves the start or the end of the range to the playhead, or else
// to that edge of the selection.
func (sl *Selector) MarkRange(end bool) {
	at := sl.ws.Selection.Cursor
	if span, ok := sl.ws.Selection.Span(); ok && end {
		at = span.End
	}
	if p := sl.ws.Player.State(); p.Playing() {
		at = p.At - p.At%transcript.Millisecond
	}
	if !end {
		sl.rangeStart = at
		sl.ws.Status.Say("The range starts at %s; press } where it ends.", wording.Clock(at, 2))
		return
	}
	sl.Range(sl.rangeStart, at)
	sl.ws.Player.Stop()
}

// Clear stops the sound, ends the search and selects nothing.
func (sl *Selector) Clear() {
	sl.ws.Player.Stop()
	sl.ws.Search.clear()
	sl.set(Selection{Cursor: sl.ws.Selection.Cursor, lane: sl.ws.Selection.lane})
}

// StepSegment selects the next or previous reference segment. That includes ignored
// regions and segments without words.
func (sl *Selector) StepSegment(by int) {
	all := slices.Clone(sl.ws.Model.Ignored)
	for _, lane := range sl.ws.Model.RefLanes() {
		all = append(all, lane.Segments...)
	}
	sorting.Stable(all, func(a, b *model.Segment) int { return int(max(-1, min(1, a.At.Start-b.At.Start))) })
	i := StepFrom(len(all), slices.Index(all, sl.ws.Selection.Segment()), by, func(i int) bool { return all[i].At.Start >= sl.ws.Selection.Cursor })
	if i >= 0 {
		sl.Segment(all[i])
		sl.ws.Reveal(all[i].At)
	}
}

// StepAlternative selects another alternative at the selected word.
func (sl *Selector) StepAlternative(by int) {
	run, _ := sl.ws.Selection.Run()
	if len(run.Path) == 0 {
		sl.ws.Status.Say("This word has no alternatives; press a to add one.")
		return
	}
	before, alt := run.Path.Split()
	alts := (*before.Path.In(&sl.ws.Selection.Segment().Items))[before.Index].Alts
	for i := 1; i < len(alts); i++ {
		for w := range alts[(alt+len(alts)+i*by)%len(alts)].Words() {
			sl.Word(sl.ws.Model.Word(w.ID))
			return
		}
	}
}

// StepOverlap selects and plays the next or previous time in which people talk at
// once.
func (sl *Selector) StepOverlap(by int) {
	var regions []transcript.Span
	for _, o := range sl.ws.Model.Overlaps {
		if n := len(regions) - 1; n >= 0 && regions[n].End == o.Start {
			regions[n].End = o.End
		} else {
			regions = append(regions, o.Span)
		}
	}
	i := StepFrom(len(regions), slices.Index(regions, sl.ws.Selection.Range), by, func(i int) bool { return regions[i].Start >= sl.ws.Selection.Cursor })
	if i < 0 {
		sl.ws.Status.Say("There is no more overlap in this direction.")
		return
	}
	sl.ws.Status.Say("Overlap %d of %d.", i+1, len(regions))
	sl.Range(regions[i].Start, regions[i].End)
	sl.ws.Reveal(regions[i])
	sl.ws.Player.PlayAround(regions[i])
}

// StepFrom returns the index that is by places from current in a list of n, or -1
// past either end. If current is -1, it starts from the first item for which ahead
// holds.
func StepFrom(n, current, by int, ahead func(int) bool) int {
	if current < 0 {
		for current = 0; current < n && !ahead(current); {
			current++
		}
		by = min(by, 0)
	}
	current += by
	if current >= n {
		return -1
	}
	return current
}

// PromptTime asks for a time to go to.
func (sl *Selector) PromptTime() {
	sl.ws.Prompts.Start("Go to time", wording.Clock(sl.ws.Selection.Cursor, 1), "Type seconds (83.5) or minutes:seconds (1:23.5).").Accept = func(text string) error {
		t, err := wording.ParseClock(text)
		if err == nil {
			sl.ws.GoTo(t)
		}
		return err
	}
}
