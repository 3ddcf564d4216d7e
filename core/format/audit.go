package format

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/dialogue"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// check looks at what any reader has made of a file, and warns of the signs of a
// misreading. literal is for text that the user wants word for word.
func (in *input) check(c *codec, segments []transcript.Segment, literal bool) error {
	switch {
	case holdsSpeech(segments):
	case c == &plain || strings.TrimFunc(in.text, isSpace) == "":
		in.notes.Warnings.Add("holds no speech", "")
	default:
		in.notes.Warnings.Add("holds no speech: it has text, but no words were found in it as "+c.title(), "")
	}
	timing.CheckUnit(segments, &in.notes)
	if !literal {
		first := segments[:min(len(segments), auditedSegments)]
		in.warnOfStructure(c, first, len(first))
		in.warnOfLikeNames(first)
	}
	return in.checkSpeakers(segments)
}

// holdsSpeech reports whether there are words, or turns that say who spoke when.
func holdsSpeech(segments []transcript.Segment) bool {
	for i := range segments {
		if s := &segments[i]; len(s.Items) > 0 || s.Lattice != nil || s.Timed && (s.Speaker != "" || s.Ignore) {
			return true
		}
	}
	return false
}

// auditedSegments bounds the search for structure, which shows near the top if at all.
const auditedSegments = 2000

var (
	// stampWord matches a time that nobody says aloud, and shortClock one that may be said.
	stampWord  = lazy.Regexp(`^[\[(#]?\d+:\d+:\d\d|^[\[(]\d+:\d\d|^\d+:\d\d[.,]\d`)
	shortClock = lazy.Regexp(`^\d+:\d\d$`)
)

// warnOfStructure warns of time stamps, speaker labels and a header row among the words.
// The segments are the first of a number of them, and any others that may show such things.
func (in *input) warnOfStructure(c *codec, segments []transcript.Segment, count int) {
	remedy := "remove them if they are not speech"
	if c == &plain {
		remedy = "if the file is a dialogue, name its format: --ref-format dialogue or --hyp-format dialogue"
	}
	var found structure
	for i := range segments {
		found.add(&segments[i])
	}
	if p := found.stamps(); p != nil {
		in.notes.Warnings.Add("clock times were read as words; "+remedy, p.String())
	}
	if 2*len(found.spans) > count && len(found.spans) > 1 {
		in.notes.Warnings.Add("what may be start and end times were read as words; put them in a format that has times, such as STM", found.spans[0].String())
	}
	if p := found.labels(count); p != nil {
		in.notes.Warnings.Add("what may be speakers' names were read as words; "+remedy, p.String())
	}
	if count > 1 && len(segments[0].Items) < 20 {
		row := plainText(segments[0].Items)
		if segments[0].Utterance != stemOf(in.name) {
			row = segments[0].Utterance + " " + row
		}
		cells := strings.FieldsFunc(row, func(r rune) bool { return strings.ContainsRune(" ,;|", r) })
		if known := table.KnownNames(cells); known >= 2 && 3*known >= 2*len(cells) && !segments[0].Timed {
			in.notes.Warnings.Add("a header row may have been read as words; if the file is a table, name its format: csv", sighting{row, segments[0].Line}.String())
		}
	}
}

// sighting is some words and their line.
type sighting struct {
	text string
	line int32
}

func (p sighting) String() string { return fmt.Sprintf("%s on line %d", quote(p.text), p.line) }

// structure collects the words that look like stamps and labels.
type structure struct {
	// evident holds stamps that cannot be speech, and outer the times that start or end a segment.
	evident, outer []sighting
	// spans holds the pairs of rising decimal numbers that start a segment.
	spans []sighting
	// names holds each name before a colon, and opening counts those that start a segment.
	names   []sighting
	opening int
}

func startsWithSpan(words transcript.Sequence) bool {
	if len(words) < 2 || !strings.Contains(words[0].Text, ".") || !strings.Contains(words[1].Text, ".") {
		return false
	}
	start, okStart := parseNumber(words[0].Text)
	end, okEnd := parseNumber(words[1].Text)
	return okStart && okEnd && start < end
}

func (s *structure) add(seg *transcript.Segment) {
	if startsWithSpan(seg.Items) {
		s.spans = append(s.spans, sighting{plainText(seg.Items[:2]), seg.Line})
	}
	for i := range seg.Items {
		w := &seg.Items[i].Word
		if strings.HasPrefix(w.Text, "SPEAKER_") || strings.HasPrefix(w.Text, "speaker_") {
			s.names = append(s.names, sighting{w.Text, max(w.Line, seg.Line)})
		}
		if !strings.Contains(w.Text, ":") && w.Text != "-->" {
			continue
		}
		at := sighting{w.Text, max(w.Line, seg.Line)}
		switch name, _, _ := strings.Cut(w.Text, ":"); {
		case w.Text == "-->" || stampWord().MatchString(w.Text):
			s.evident = append(s.evident, at)
		case shortClock().MatchString(w.Text) && (i == 0 || i == len(seg.Items)-1 && i < 4):
			s.outer = append(s.outer, at)
		case strings.HasSuffix(w.Text, ":") || i == 0:
			name = strings.Trim(name, "[]()*")
			if i > 0 && dialogue.IsNumberedSpeaker(seg.Items[i-1].Text+" "+name) {
				name = seg.Items[i-1].Text + " " + name
			}
			if dialogue.IsName(name) || i == 0 && dialogue.IsName(strings.ToUpper(name)) {
				s.names = append(s.names, sighting{name + ":", at.line})
				if i < 3 {
					s.opening++
				}
			}
		}
	}
}

func (s *structure) stamps() *sighting {
	switch {
	case len(s.evident) > 0:
		return &s.evident[0]
	case len(s.outer) > 1:
		return &s.outer[0]
	}
	return nil
}

// labels returns a name that is repeated or numbered, or the first if half the segments start with one.
func (s *structure) labels(segments int) *sighting {
	first := map[string]int{}
	for i, p := range s.names {
		if earlier, ok := first[p.text]; ok {
			return &s.names[earlier]
		}
		if dialogue.IsNumberedSpeaker(strings.TrimSuffix(p.text, ":")) {
			return &s.names[i]
		}
		first[p.text] = i
	}
	if s.opening > 0 && 2*s.opening >= segments {
		return &s.names[0]
	}
	return nil
}

// warnOfLikeNames warns of speakers in a recording whose names are typed in two
// ways, such as "Ana" and "ANA.". Single letters may well be different speakers.
func (in *input) warnOfLikeNames(segments []transcript.Segment) {
	spelling := map[[2]string]string{}
	for i := range segments {
		seg := &segments[i]
		if len(seg.Speaker) < 2 || i > 0 && seg.Speaker == segments[i-1].Speaker {
			continue
		}
		key := [2]string{seg.Recording, strings.ToLower(norm.NFKC.String(strings.TrimRight(seg.Speaker, ".")))}
		if other, seen := spelling[key]; !seen {
			spelling[key] = seg.Speaker
		} else if other != seg.Speaker {
			in.notes.Warn(int(seg.Line), quote(other)+" and "+quote(seg.Speaker)+" count as two speakers; if they are one, type the name in one way")
		}
	}
}

// maxSpeakers limits the streams of a recording, and so those of a group.
const maxSpeakers = 1000

func (in *input) checkSpeakers(segments []transcript.Segment) error {
	names := map[string]bool{}
	for i := 0; i < len(segments) && len(names) <= maxSpeakers; i++ {
		names[segments[i].Speaker] = true
	}
	if len(names) <= maxSpeakers {
		return nil
	}
	seen, speakers := map[[3]string]bool{}, map[[2]string]int{}
	for i := range segments {
		s := &segments[i]
		key := [3]string{s.Recording, s.Utterance, s.Speaker}
		if s.Speaker == "" || seen[key] {
			continue
		}
		seen[key] = true
		speakers[[2]string(key[:2])]++
		if speakers[[2]string(key[:2])] > maxSpeakers {
			in.line = int(s.Line)
			return in.fail(fmt.Sprintf("the recording has more than the limit of %d speakers", maxSpeakers), "check that this column holds the speaker")
		}
	}
	return nil
}
