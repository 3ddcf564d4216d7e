package format

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/dialogue"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// dialogueText is text with speaker labels, time stamps or both.
var dialogueText = codec{name: "dialogue", label: "Dialogue text", read: readDialogue, fit: fitDialogue, write: writeDialogue}

// dialogueLines returns up to n lines that are not blank.
func (in *input) dialogueLines(n int) (lines []dialogue.Line) {
	at, number := 0, 0
	for line, end := range splitLines(in.text) {
		number++
		if text := strings.TrimFunc(line, isSpace); text != "" {
			lines = append(lines, dialogue.Line{Text: text, Number: number, At: at + len(line) - len(strings.TrimLeftFunc(line, isSpace))})
		}
		if len(lines) == n {
			break
		}
		at += len(line) + len(end)
	}
	return lines
}

// sampleTurns returns the turns in the first lines, or nil if they show none.
func (in *input) sampleTurns() []dialogue.Turn {
	return dialogue.Parse(in.dialogueLines(sampleLines), dialogue.InProse, new(diag.Notes))
}

func isDialogue(in *input) bool { return in.sampleTurns() != nil }

// turn is a turn of a dialogue with its words, and their places in the file.
type turn struct {
	dialogue.Turn
	words  transcript.Sequence
	places []stretch
}

func (in *input) turns() (turns []turn) {
	for _, t := range dialogue.Parse(in.dialogueLines(-1), dialogue.Certain, &in.notes) {
		next := turn{Turn: t}
		for _, line := range t.Body {
			in.addWords(&next, line)
		}
		turns = append(turns, next)
	}
	return turns
}

// addWords adds the words of a line, without the time stamps among them.
func (in *input) addWords(t *turn, line dialogue.Line) {
	text := []byte(line.Text)
	for _, m := range dialogue.Inline().FindAllStringSubmatchIndex(line.Text, -1) {
		in.notes.Skip(line.Number, "time stamps within a turn", line.Text[m[0]:m[1]])
		if m[2] >= 0 { // "[inaudible 00:01:23]" becomes "[inaudible]"
			text[m[2]], m[0] = ']', m[2]+1
		}
		copy(text[m[0]:m[1]], strings.Repeat(" ", m[1]-m[0]))
	}
	rest, at := string(text), line.At
	for _, word := range plainWords(rest) {
		n := strings.Index(rest, word.Text) + len(word.Text)
		rest, at = rest[n:], at+n
		if last := len(t.words) - 1; last >= 0 && at-n-t.places[last].to == 0 && n > len(word.Text)+1 && strings.Trim(word.Text, ".,?!") == "" {
			t.words[last].Text, t.places[last].to = t.words[last].Text+word.Text, at // punctuation after a stamp
			continue
		}
		t.words, t.places = append(t.words, word), append(t.places, stretch{at - len(word.Text), at})
	}
}

func readDialogue(in *input) ([]transcript.Segment, error) { return in.segmentsOf(in.turns()), nil }

// segmentsOf returns a segment for each turn. Without times they are one
// utterance, as the lines of plain text are.
func (in *input) segmentsOf(turns []turn) []transcript.Segment {
	id := stemOf(in.name)
	if len(turns) == 0 {
		return []transcript.Segment{{Utterance: id}}
	}
	segments := make([]transcript.Segment, len(turns))
	for i, t := range turns {
		seg := &segments[i]
		*seg = transcript.Segment{Recording: id, Speaker: t.Speaker, Span: t.Span, Approximate: t.Rounded, Items: t.words, Line: int32(t.Line)}
		if timing.Known(t.Span) && t.End < t.Start {
			in.notes.Warn(t.Line, "a turn ends before it starts, so its times were not read")
			seg.Span = timing.NoSpan
		}
	}
	timing.Settle(segments, &in.notes)
	for i := range segments {
		if seg := &segments[i]; !seg.Timed {
			seg.Recording, seg.Utterance = "", id
		}
	}
	return segments
}
