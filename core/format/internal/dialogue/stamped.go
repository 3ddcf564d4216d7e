package dialogue

import (
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// stampedTurns starts a turn at each header, and then looks for the speakers
// that the headers do not name.
func stampedTurns(lines []Line, headers []*header, notes *diag.Notes) []Turn {
	unpadded := false
	for i, h := range headers {
		unpadded = unpadded || h != nil && timing.IsUnpadded(h.start.Of(lines[i].Text))
	}
	var turns []Turn
	var title []Line
	for i, line := range lines {
		switch h := headers[i]; {
		case h != nil:
			turns = append(turns, h.turn(line, unpadded))
			turns[len(turns)-1].add(line.after(h.length), Label{})
		case turns == nil:
			title = append(title, line)
		case headers[i-1] != nil && len(turns[len(turns)-1].Body) == 0 && saysTime(line.Text, turns[len(turns)-1].Start):
			notes.Skip(line.Number, "time stamps that are repeated in words", line.Text)
			turns[len(turns)-1].Header.To = line.end()
		default:
			turns[len(turns)-1].add(line, Label{})
		}
	}
	if countNamed(headers) == 0 {
		turns, title = findSpeakers(turns, title)
		warnOfHeadings(turns, notes)
	}
	for _, line := range title {
		notes.Skip(line.Number, titleLines, line.Text)
	}
	return turns
}

var spelledTime = lazy.Regexp(`^(?:(\d+) hours?,? ?)?(?:(\d+) minutes?,? ?)?(?:(\d+) seconds?)?$`)

// saysTime reports a text such as "1 minute, 7 seconds" that gives this time.
// YouTube has it after each stamp, for screen readers.
func saysTime(text string, at transcript.Time) bool {
	m := spelledTime().FindStringSubmatch(text)
	seconds := 0
	for i := 1; i < len(m); i++ {
		n, _ := strconv.Atoi(m[i])
		seconds = 60*seconds + n
	}
	return m != nil && transcript.Time(seconds)*transcript.Second == at
}

// turn returns a turn that has only this header.
func (h *header) turn(line Line, unpadded bool) Turn {
	t := Turn{
		Line: line.Number, Speaker: strings.TrimSpace(h.name.Of(line.Text)), Span: timing.NoSpan, Header: Range{line.At, line.At + h.length},
		NameAt: h.name.shifted(line.At), StartAt: h.start.shifted(line.At), EndAt: h.end.shifted(line.At),
	}
	start, end := h.start.Of(line.Text), h.end.Of(line.Text)
	if unpadded {
		start, end = timing.PadMilliseconds(start), timing.PadMilliseconds(end)
	}
	var exact bool
	t.Start, exact = parseClock(start)
	t.End, _ = parseClock(end)
	t.Rounded = !exact || !strings.ContainsAny(start, ".,")
	return t
}

// findSpeakers looks for a name after each stamp, then for one on the line
// before it, and then for labels. It returns what is left of the title.
func findSpeakers(turns []Turn, title []Line) ([]Turn, []Line) {
	var after, before []string
	above := title
	for _, t := range turns {
		if len(t.Body) > 1 {
			after = append(after, t.Body[0].Text)
		}
		if len(above) > 0 && len(t.Body) > 0 {
			before = append(before, above[len(above)-1].Text)
		}
		above = t.Body[min(1, len(t.Body)):]
	}
	if labelled := splitAtLabels(turns); labelled != nil {
		return labelled, title
	}
	switch {
	case 10*len(after) >= 9*len(turns) && areNames(after):
		for i := range turns {
			if t := &turns[i]; len(t.Body) > 1 || len(t.Body) == 1 && slices.Contains(after, t.Body[0].Text) {
				name := t.Body[0]
				t.Speaker, t.NameAt, t.Header.To, t.Body = name.Text, Range{name.At, name.end()}, name.end(), t.Body[1:]
			}
		}
	case len(before) == len(turns) && areNames(before):
		lines := &title
		for i := range turns {
			t, name := &turns[i], (*lines)[len(*lines)-1]
			*lines, lines = (*lines)[:len(*lines)-1], &t.Body
			t.Speaker, t.NameAt, t.Header.From, t.Line = name.Text, Range{name.At, name.end()}, name.At, name.Number
		}
	}
	return turns, title
}

// splitAtLabels gives turns the labels in their text, or returns nil if there
// are none. A label on a later line starts a turn that has no stamp.
func splitAtLabels(turns []Turn) (split []Turn) {
	var candidates []Candidate
	for _, t := range turns {
		for i, line := range t.Body {
			candidates = append(candidates, Candidate{line.Text, i == 0})
		}
	}
	labels := FindLabels(candidates, InTimedText)
	if labels == nil {
		return nil
	}
	for _, t := range turns {
		body := t.Body
		t.Body = nil
		split = append(split, t)
		for i, line := range body {
			if i > 0 && labels[i].Name != "" {
				split = append(split, Turn{Line: line.Number, Span: timing.NoSpan, Header: Range{line.At, line.At}})
			}
			split[len(split)-1].add(line, labels[i])
		}
		labels = labels[len(body):]
	}
	return split
}

// warnOfHeadings points out the extra lines in a file that has one line to each
// stamp. YouTube puts the titles of chapters there.
func warnOfHeadings(turns []Turn, notes *diag.Notes) {
	var extra []Line
	for _, t := range turns {
		if t.Speaker != "" {
			return
		}
		extra = append(extra, t.Body[min(1, len(t.Body)):]...)
	}
	for i := 0; i < len(extra) && 4*len(extra) <= len(turns); i++ {
		notes.Warn(extra[i].Number, "a line without a time stamp was read as speech; delete it if it is a heading")
	}
}
