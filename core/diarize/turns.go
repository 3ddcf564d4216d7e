package diarize

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// The smoothing and padding that gave Tranter et al. their lowest word error rate.
const (
	DefaultSmooth = 600 * transcript.Millisecond
	DefaultPad    = 200 * transcript.Millisecond
)

// Refine returns spans in order, with every pause shorter than smooth filled
// and then pad added at each end, but not before time zero. Spans that touch
// become one, and empty ones are dropped. The argument is not changed.
func Refine(spans []transcript.Span, smooth, pad transcript.Time) []transcript.Span {
	out := join(slices.Clone(spans), smooth)
	if pad == 0 {
		return out
	}
	for i, s := range out {
		out[i] = transcript.Span{Start: max(s.Start-pad, min(s.Start, 0)), End: s.End + pad}
	}
	return join(out, 0)
}

// join sorts spans in place and fills the pauses shorter than smooth.
func join(spans []transcript.Span, smooth transcript.Time) []transcript.Span {
	sorting.Sort(spans, func(a, b transcript.Span) int { return cmp.Compare(a.Start, b.Start) })
	out := spans[:0]
	for _, s := range spans {
		switch last := len(out) - 1; {
		case s.Duration() <= 0:
		case last >= 0 && s.Start-out[last].End < max(smooth, 1):
			out[last].End = max(out[last].End, s.End)
		default:
			out = append(out, s)
		}
	}
	return out
}

// Speech is the time in which anyone speaks on one channel.
type Speech struct {
	Recording, Channel string
	// Spans are in order and apart.
	Spans []transcript.Span
}

// FromWords returns the speech on each channel of t by the times of its words.
// A segment whose words have no times counts whole.
func FromWords(t *transcript.Transcript) ([]Speech, error) {
	tracks, err := tracksOf(t, true)
	speech := make([]Speech, len(tracks))
	for i, tr := range tracks {
		speech[i] = Speech{tr.recording, tr.channel, join(tr.all(), 0)}
	}
	return speech, err
}

// track is one side's turns on one channel of a recording.
type track struct {
	recording, channel string
	voices             []voice
	index              map[string]int
	ignored            []transcript.Span
	// fromWords reports that some turns are the times of words.
	fromWords bool
}

// voice is a speaker's turns, which may overlap and be in any order.
type voice struct {
	name         string
	turns, words []transcript.Span
}

// tracksOf gathers the turns of t. Words stand for their segment if the file
// states none or if byWords is set, and those that touch make one turn.
func tracksOf(t *transcript.Transcript, byWords bool) ([]*track, error) {
	var tracks []*track
	var tr *track
	index := map[[2]string]*track{}
	for i := range t.Segments {
		seg := &t.Segments[i]
		if err := checkTimes(t, seg); err != nil {
			return nil, err
		}
		if tr == nil || tr.recording != seg.Recording || tr.channel != seg.Channel {
			key := [2]string{seg.Recording, seg.Channel}
			tr = index[key]
			if tr == nil {
				tr = &track{recording: seg.Recording, channel: seg.Channel, index: map[string]int{}}
				tracks, index[key] = append(tracks, tr), tr
			}
		}
		tr.add(seg, byWords)
	}
	for _, tr := range tracks {
		for i := range tr.voices {
			v := &tr.voices[i]
			tr.fromWords = tr.fromWords || len(v.words) > 0
			v.turns, v.words = append(v.turns, join(v.words, 0)...), nil
		}
		// Ties between mappings must not depend on the order of the file.
		sorting.Sort(tr.voices, func(a, b voice) int { return cmp.Compare(a.name, b.name) })
		tr.index = nil
	}
	return tracks, nil
}

func checkTimes(t *transcript.Transcript, seg *transcript.Segment) error {
	if seg.Timed && !seg.Approximate && seg.Duration() >= 0 {
		return nil
	}
	place := t.Name
	if seg.Line > 0 {
		place += fmt.Sprintf(":%d", seg.Line)
	}
	if !seg.Timed {
		return fmt.Errorf("%s: the speech has no times; use a format that has them, such as RTTM, STM or CTM", place)
	}
	if seg.Approximate {
		return fmt.Errorf("%s: the turn has no exact start and end, and an estimate would count as an error; use a format that has them, such as RTTM, STM or CTM", place)
	}
	return fmt.Errorf("%s: a turn has a negative duration, from %v to %v; correct its times", place, seg.Start, seg.End)
}

func (tr *track) add(seg *transcript.Segment, byWords bool) {
	if seg.Ignore {
		tr.ignored = append(tr.ignored, seg.Span)
		return
	}
	n, ok := tr.index[seg.Speaker]
	if !ok {
		n, tr.index[seg.Speaker] = len(tr.voices), len(tr.voices)
		tr.voices = append(tr.voices, voice{name: seg.Speaker})
	}
	v := &tr.voices[n]
	if (seg.Implied || byWords) && hasWordTimes(seg) {
		for w := range seg.Words() {
			v.words = append(v.words, w.Span)
		}
	} else {
		v.turns = append(v.turns, seg.Span)
	}
}

// hasWordTimes reports that a segment has words and that all have times.
func hasWordTimes(seg *transcript.Segment) (timed bool) {
	for w := range seg.Words() {
		timed = w.Timed
		if !timed {
			break
		}
	}
	return timed
}

// all returns a copy of every speaker's turns.
func (tr *track) all() []transcript.Span {
	var spans []transcript.Span
	for _, v := range tr.voices {
		spans = append(spans, v.turns...)
	}
	return spans
}

// prepared returns the voices as they are to be scored.
func (tr *track) prepared(opt *Options) []voice {
	if opt.SpeechOnly {
		return []voice{{name: Anyone, turns: Refine(tr.all(), opt.Smooth, opt.Pad)}}
	}
	voices := slices.Clone(tr.voices)
	if opt.Smooth > 0 || opt.Pad > 0 {
		for i := range voices {
			voices[i].turns = Refine(voices[i].turns, opt.Smooth, opt.Pad)
		}
	}
	return voices
}

// Anyone is the speaker of turns that say only that someone speaks.
const Anyone = "speech"

// Segments returns the speech as turns of Anyone.
func (s Speech) Segments() []transcript.Segment {
	segments := make([]transcript.Segment, len(s.Spans))
	for i, span := range s.Spans {
		segments[i] = transcript.Segment{Recording: s.Recording, Channel: s.Channel, Speaker: Anyone, Span: span, Timed: true}
	}
	return segments
}
