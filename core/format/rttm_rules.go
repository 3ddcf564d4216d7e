package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// This file holds what NIST's rttmValidator.pl asks of a file beyond its layout.

// numberChannel names a channel 1 or 2, if its recording has only A and B, or
// only 0 and 1.
func (out *output) numberChannel(seg *transcript.Segment) {
	has := func(channel string) bool { return out.channelsOf[seg.Recording+"\n"+channel] }
	var number string
	switch {
	case has("0") && !has("2") && !has("A") && !has("B"):
		number = map[string]string{"0": "1", "1": "2"}[seg.Channel]
	case !has("1") && !has("2") && !has("C"):
		number = map[string]string{"A": "1", "B": "2"}[seg.Channel]
	}
	if number != "" {
		out.warn(nil, "has only the channels 1 and 2, so the channels were renamed")
		seg.Channel = number
	}
}

// prefaceRTTM declares each speaker. An edited file gets only those that it
// lacks, and none if it declares none.
func prefaceRTTM(out *output, segments []transcript.Segment) string {
	declared := map[stream]bool{}
	if out.source == nil {
		out.warnOfInvalidRTTM(segments)
	} else {
		for f := range out.source.rows() {
			if len(f) > 7 && strings.EqualFold(f[0], "SPKR-INFO") {
				declared[stream{f[1], f[2], f[7]}] = true
			}
		}
		if len(declared) == 0 {
			return ""
		}
	}
	var lines []string
	for i := range segments {
		seg := &segments[i]
		if s := (stream{seg.Recording, seg.Channel, cmp.Or(seg.Speaker, notApplicable)}); !declared[s] && !seg.Ignore {
			declared[s] = true
			lines = append(lines, fmt.Sprintf("SPKR-INFO %s %s <NA> <NA> <NA> unknown %s <NA> <NA>\n", s.recording, s.channel, s.speaker))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

var validLexeme = lazy.Regexp(`^(?:%[A-Za-z.]+-?|[\[\]A-Za-z._'\-[:^ascii:]]+|\{_[\[\]A-Za-z._'/{}\-[:^ascii:]]+_\})$`)

// warnOfInvalidRTTM names what the validator refuses and only the user can change.
func (out *output) warnOfInvalidRTTM(segments []transcript.Segment) {
	const refused = "was written, but NIST's validator refuses "
	overlaps := func(end, start transcript.Time) bool { return end-start >= transcript.Millisecond }
	turnEnd, wordEnd := map[stream]transcript.Time{}, map[stream]transcript.Time{}
	for _, seg := range inOrderOfTime(segments) {
		s := streamOf(&seg)
		if seg.Channel != "1" && seg.Channel != "2" {
			out.warn(&seg, refused+"channels other than 1 and 2")
		}
		if seg.Ignore {
			continue
		}
		if overlaps(turnEnd[s], seg.Start) {
			out.warn(&seg, refused+"a speaker whose segments or words overlap, or start before zero")
		}
		turnEnd[s] = max(turnEnd[s], seg.End)
		for i := range seg.Items {
			w := lexemeOf(&seg.Items[i])
			if text, _ := spellLexeme(&seg.Items[i]); !validLexeme().MatchString(text) {
				out.warn(&seg, refused+"words with digits, punctuation or an empty alternative")
			}
			if overlaps(wordEnd[s], w.Start) {
				out.warn(&seg, refused+"a speaker whose segments or words overlap, or start before zero")
			}
			if overlaps(seg.Start, w.Start) || overlaps(w.End, seg.End) {
				out.warn(&seg, refused+"a word that lies outside its segment")
			}
			wordEnd[s] = w.End
		}
	}
}
