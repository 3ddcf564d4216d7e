// Package dialogue finds the speaker labels and time stamps in text, as meeting
// programs, transcription services and people write them. It takes nothing for a
// label or a stamp without evidence from the whole file, because prose has colons
// and clock times too.
package dialogue

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Range is a range of bytes in a text.
type Range struct{ From, To int }

// Of returns the range's part of a text.
func (r Range) Of(text string) string { return text[r.From:r.To] }

func (r Range) shifted(by int) Range {
	if r.To == 0 {
		return r
	}
	return Range{r.From + by, r.To + by}
}

// Line is a line that is not blank, without the spaces around it.
type Line struct {
	Text string
	// Number counts from 1, and At is the place of Text in the file.
	Number, At int
}

func (l Line) end() int { return l.At + len(l.Text) }

// after returns what follows the first n bytes.
func (l Line) after(n int) Line { return Line{l.Text[n:], l.Number, l.At + n} }

// Turn is a header, which holds a label or a stamp or both, and the text after it.
type Turn struct {
	// Line is the number of its first line.
	Line int
	// Speaker is that of the turn before, if the header names none.
	Speaker string
	// Span has timing.Unknown for what the header does not give.
	transcript.Span
	// Rounded reports times that are only near the true ones.
	Rounded bool
	Body    []Line
	// Header is where the header stands in the file. NameAt, StartAt and EndAt are
	// its parts, and are empty if it lacks them.
	Header, NameAt, StartAt, EndAt Range
}

// boilerplate matches the lines that programs add to a transcript.
var boilerplate = lazy.Regexp(`^(?:Transcribed by (?:https?://)?\S+\.\w+.{0,60}|.{0,80}\b(?:started|stopped) transcription|` +
	`(?:whisper_\w+|ggml_\w+|output_\w+|system_info|main|Detected language):\s.*|Detecting language using .*|Detected language '.*|` +
	`(?:Meeting|Transcription) ended after [\d:]+.{0,8}|This editable transcript was computer generated .*|[-=_*]{4,})$`)

// Parse returns the turns of a text, or nil if nothing shows that it has any.
// With the prior Certain, any label or stamp does.
func Parse(all []Line, prior Prior, notes *diag.Notes) []Turn {
	var lines, added []Line
	for _, line := range all {
		if boilerplate().MatchString(line.Text) {
			added = append(added, line)
		} else {
			lines = append(lines, line)
		}
	}
	turns := parse(lines, InProse, notes)
	if turns == nil && prior == Certain {
		turns = parse(lines, Certain, notes)
	}
	for i := 0; i < len(added) && (turns != nil || prior == Certain); i++ {
		notes.Skip(added[i].Number, "lines that a program added", added[i].Text)
	}
	speaker := ""
	for i := range turns {
		if turns[i].NameAt.To == 0 {
			turns[i].Speaker = speaker
		}
		speaker = turns[i].Speaker
	}
	return turns
}

func parse(lines []Line, prior Prior, notes *diag.Notes) []Turn {
	if headers := findHeaders(lines, prior); headers != nil {
		return stampedTurns(lines, headers, notes)
	}
	spaced := len(lines) > 0 && lines[len(lines)-1].Number-lines[0].Number >= len(lines)+len(lines)/8
	candidates, inline := make([]Candidate, len(lines)), 0
	for i, line := range lines {
		candidates[i] = Candidate{line.Text, !spaced || i == 0 || line.Number > lines[i-1].Number+1}
		for _, m := range Inline().FindAllString(line.Text, 2) {
			inline += one(len(m) >= len("[0:00:00]"))
		}
	}
	labels := FindLabels(candidates, prior)
	if labels == nil && inline < 2 && prior != Certain {
		return nil
	}
	if labels == nil {
		labels = make([]Label, len(lines))
	}
	return labelledTurns(lines, labels, notes)
}

const titleLines = "the lines before the first turn"

// labelledTurns starts a turn at each label. A few lines above the first are a
// title if a blank line sets them apart. Otherwise each is a turn of nobody.
func labelledTurns(lines []Line, labels []Label, notes *diag.Notes) (turns []Turn) {
	first := slices.IndexFunc(labels, func(l Label) bool { return l.Name != "" })
	titled := first > 0 && first <= 15 && first < len(lines)-first+2 && lines[first].Number > lines[first-1].Number+1
	for i, line := range lines {
		switch {
		case i < first && titled:
			notes.Skip(line.Number, titleLines, line.Text)
		case i < first || first < 0 || labels[i].Name != "":
			if i < first {
				notes.Warn(line.Number, "the text before the first speaker label was read as speech; if it is a title, put a blank line after it")
			}
			turns = append(turns, Turn{Line: line.Number, Span: timing.NoSpan, Header: Range{line.At, line.At}})
			turns[len(turns)-1].add(line, labels[i])
		default:
			turns[len(turns)-1].add(line, Label{})
		}
	}
	return turns
}

// add gives the turn a line. A label at its start becomes part of the header.
func (t *Turn) add(line Line, label Label) {
	if label.Name != "" {
		t.Speaker, t.Header.To = label.Name, line.At+label.Len()
		t.NameAt = Range{len(label.Before), len(label.Before) + len(label.Name)}.shifted(line.At)
	}
	if rest := line.after(label.Len()); rest.Text != "" {
		t.Body = append(t.Body, rest)
	}
}
