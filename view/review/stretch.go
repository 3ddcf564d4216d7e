package review

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// Stretch is time to listen to that is not a step of an alignment: detected speech
// that the reference lacks, or a diarization error.
type Stretch struct {
	transcript.Span
	Recording, Channel string
	// Mistake is nil for detected speech.
	Mistake *diarize.Mistake
}

// Start returns when an item begins.
func (it Item) Start() transcript.Time {
	if it.Stretch != nil {
		return it.Stretch.Start
	}
	return it.Word().At.Start
}

// Mark names an item for a review mark.
func (it Item) Mark() project.Mark {
	s := it.Stretch
	if s == nil {
		return MarkOf(it.Link)
	}
	m := project.Mark{Recording: s.Recording, At: s.Mid(), What: "speech on " + s.Channel}
	if s.Mistake != nil {
		m.What = s.Mistake.Ref + " as " + s.Mistake.Hyp
	}
	return m
}

// Merge puts stretches among items, by time.
func Merge(items []Item, stretches []Stretch) []Item {
	if len(stretches) == 0 {
		return items
	}
	more := make([]Item, len(stretches))
	for i := range stretches {
		more[i].Stretch = &stretches[i]
	}
	byStart := func(a, b Item) int { return cmp.Compare(a.Start(), b.Start()) }
	sorting.Stable(more, byStart)
	merged := make([]Item, 0, len(items)+len(more))
	for _, it := range items {
		for len(more) > 0 && byStart(more[0], it) <= 0 {
			merged, more = append(merged, more[0]), more[1:]
		}
		merged = append(merged, it)
	}
	return append(merged, more...)
}

const (
	// coverTolerance is how far speech may reach beyond a segment that covers it.
	coverTolerance = 300 * transcript.Millisecond
	// leastUncovered is the length of the shortest speech that is worth a look.
	leastUncovered = 300 * transcript.Millisecond
)

// Uncovered returns the detected speech that lies in no reference segment or
// ignored region, and in a region of uem if that is not nil. Channels are kept
// apart if both the sound and the reference have several, or it has none yet.
func Uncovered(tl *model.Timeline, detected []diarize.Speech, uem []transcript.Span) (stretches []Stretch) {
	segments := slices.DeleteFunc(slices.Clone(tl.Ignored), func(s *model.Segment) bool { return s.Lane.System != model.Reference })
	for _, lane := range tl.RefLanes() {
		segments = append(segments, lane.Segments...)
	}
	apart := len(detected) > 1 && (len(segments) == 0 ||
		slices.ContainsFunc(segments, func(s *model.Segment) bool { return !diarize.SameChannel(s.Channel, segments[0].Channel) }))
	if !apart && len(detected) > 1 {
		mixed := diarize.Speech{Recording: detected[0].Recording, Channel: segments[0].Channel}
		for _, d := range detected {
			mixed.Spans = append(mixed.Spans, d.Spans...)
		}
		detected = []diarize.Speech{mixed}
	}
	for _, d := range detected {
		var covered []transcript.Span
		for _, s := range segments {
			if !apart || diarize.SameChannel(s.Channel, d.Channel) {
				covered, d.Channel = append(covered, s.At), s.Channel
			}
		}
		spans := without(diarize.Refine(d.Spans, 0, 0), diarize.Refine(covered, 0, coverTolerance))
		if uem != nil {
			spans = without(spans, without(spans, diarize.Refine(uem, 0, 0)))
		}
		for _, span := range spans {
			if span.Duration() >= leastUncovered {
				stretches = append(stretches, Stretch{Span: span, Recording: d.Recording, Channel: d.Channel})
			}
		}
	}
	return stretches
}

// without returns what holes leave of spans. Both are in order and apart.
func without(spans, holes []transcript.Span) (left []transcript.Span) {
	for _, s := range spans {
		for len(holes) > 0 && holes[0].End <= s.Start {
			holes = holes[1:]
		}
		for i := 0; i < len(holes) && holes[i].Start < s.End; i++ {
			if holes[i].Start > s.Start {
				left = append(left, transcript.Span{Start: s.Start, End: holes[i].Start})
			}
			s.Start = holes[i].End
		}
		if s.Duration() > 0 {
			left = append(left, s)
		}
	}
	return left
}
