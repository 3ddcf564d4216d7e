package timing

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// pace returns the median time that a letter takes, in the first segments that
// have a length. A turn without words counts as 50 letters, which take about
// four seconds.
func pace(segments []transcript.Segment) (perLetter transcript.Time, line int32, ok bool) {
	const sample, wordless = 500, 50
	var paces, turns []transcript.Time
	for i := 0; i < len(segments) && i < sample; i++ {
		s := &segments[i]
		if !s.Timed || s.Ignore || s.Lattice != nil || s.Duration() <= 0 {
			continue
		}
		line = cmp.Or(line, s.Line)
		if len(s.Items) == 0 {
			turns = append(turns, s.Duration()/wordless)
		} else {
			line = cmp.Or(line, s.Items[0].Line)
			paces = append(paces, s.Duration()/transcript.Time(max(s.Items.Characters(), 4)))
		}
	}
	if paces == nil {
		paces = turns
	}
	if paces == nil {
		return 0, 0, false
	}
	slices.Sort(paces)
	return paces[(len(paces)-1)/2], line, true
}

// Speech takes about 0.07 s for a letter. These limits are far from that, so that
// only a wrong unit passes them.
const (
	slowestPace = 5 * transcript.Second
	fastestPace = 2 * transcript.Millisecond
)

// LookLikeMilliseconds reports times that are whole numbers, and that are too
// slow for speech if they are seconds.
func LookLikeMilliseconds(segments []transcript.Segment) bool {
	perLetter, _, ok := pace(segments)
	return ok && perLetter > slowestPace && !slices.ContainsFunc(segments, func(s transcript.Segment) bool {
		return s.Start%transcript.Second != 0 || s.End%transcript.Second != 0 && !s.Approximate
	})
}

// CheckUnit warns of times that are far too slow or too fast for speech.
func CheckUnit(segments []transcript.Segment, notes *diag.Notes) {
	perLetter, line, ok := pace(segments)
	switch {
	case ok && perLetter > slowestPace:
		notes.Warn(int(line), "its times are far too long for speech; if they count milliseconds, frames or samples, convert them to seconds")
	case ok && perLetter < fastestPace:
		notes.Warn(int(line), "its times are far too short for speech; if they count minutes or days, convert them to seconds")
	}
}

// Restart returns the line on which the times start again: a speaker's segment
// goes back into time that the speaker has used already. That is no mere change
// of order. It returns zero if there is none.
func Restart(segments []transcript.Segment) (line int) {
	type stream struct{ recording, speaker string }
	streams := map[stream][]*transcript.Segment{}
	for i := range segments {
		if s := &segments[i]; s.Timed && !s.Ignore {
			key := stream{s.Recording, s.Speaker}
			streams[key] = append(streams[key], s)
		}
	}
	for _, own := range streams {
		if s := restartIn(own); s != nil && (line == 0 || int(s.Line) < line) {
			line = max(int(s.Line), 1)
		}
	}
	return line
}

func restartIn(stream []*transcript.Segment) *transcript.Segment {
	const slack = transcript.Second
	var back *transcript.Segment
	together := 0
	for i := 1; i < len(stream) && back == nil; i++ {
		if stream[i].Start < stream[i-1].Start-slack {
			back = stream[i]
		} else if stream[i].Start == 0 && stream[i-1].Start == 0 && !stream[i].Approximate {
			together++
		}
	}
	if 2*together >= len(stream) { // each counts from the start of its own clip
		return stream[1]
	}
	if back == nil || back.Approximate {
		return back
	}
	sorted := sorting.Sorted(slices.Values(stream), func(a, b *transcript.Segment) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(sorted); i++ {
		if min(sorted[i-1].End, sorted[i].End)-sorted[i].Start > min(slack, sorted[i].Duration()/2) {
			return back
		}
	}
	return nil
}

// Settle is Complete, after which it drops times that cannot be those of a
// recording, with a warning: times that start again, and times of day.
func Settle(segments []transcript.Segment, notes *diag.Notes) {
	Complete(segments)
	const remedy = "so no times were read and the words are taken in the order of the file"
	if line := Restart(segments); line > 0 {
		notes.Warn(line, "its times run backwards, "+remedy)
		Drop(segments)
	} else if len(segments) > 0 && segments[0].Approximate && segments[0].Start >= transcript.Hour {
		notes.Warn(int(segments[0].Line), "its time stamps look like times of day, "+remedy)
		Drop(segments)
	}
}
