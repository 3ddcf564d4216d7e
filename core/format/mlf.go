package format

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// mlf is HTK's master label file, or one label file on its own.
var mlf = codec{name: "mlf", extensions: []string{".mlf", ".lab", ".rec"}, signed: isMLF, read: readMLF}

const (
	mlfMark   = "#!MLF!#"
	mlfLayout = `an MLF has "*/name.lab", lines of [start end] word [score], and a line with a point`
)

// isMLF leaves a .lab without times to be plain text, as aligners take it.
func isMLF(in *input) bool {
	lines := in.firstLines(1)
	return strings.HasPrefix(in.head(), mlfMark) ||
		len(lines) > 0 && (in.extension() == ".lab" || in.extension() == ".rec") && matchesTIMIT(appendFields(nil, lines[0]))
}

// mlfLabel is a line: a time, and a name at each level from the lowest up.
type mlfLabel struct {
	word   transcript.Word
	levels []string
}

type mlfReader struct {
	*input
	segments []transcript.Segment
	seen     uniqueIDs
	// The transcription being read, if open is set. After the first of several
	// alternatives, skipping is.
	id             string
	labels         []mlfLabel
	open, skipping bool
}

func readMLF(in *input) ([]transcript.Segment, error) {
	master := strings.HasPrefix(in.head(), mlfMark)
	r := mlfReader{input: in, seen: uniqueIDs{}, id: stemOf(in.name), open: !master}
	for line := range in.lines() {
		if err := r.readLine(line); err != nil {
			return nil, err
		}
	}
	if r.open && master {
		return nil, in.fail("the last transcription does not end with a point", "check that the file is complete")
	}
	r.finish()
	return r.segments, nil
}

func (r *mlfReader) readLine(line string) error {
	switch {
	case line == mlfMark:
	case !r.open && (strings.Contains(line, " -> ") || strings.Contains(line, " => ")):
		return r.fail("this points to labels in a folder", "give that folder instead")
	case !r.open && line[0] != '"':
		return r.fail(quote(line)+" is not the name of a label file", mlfLayout)
	case !r.open:
		r.id, r.open = stemOf(strings.Trim(line, `"`)), true
		return r.seen.add(r.input, r.id)
	case line == ".":
		r.finish()
	case line == "///":
		r.warn("only the first of several alternative transcriptions was read")
		r.skipping = true
	case !r.skipping:
		return r.readLabel(line)
	}
	return nil
}

func (r *mlfReader) readLabel(line string) (err error) {
	label := mlfLabel{word: transcript.Word{Line: int32(r.line)}}
	f := appendFields(nil, line)
	if len(f) >= 3 && isDigits(f[0]) && isDigits(f[1]) {
		label.word.Timed = true
		label.word.Span, err = r.ticks(f, 1e7, mlfLayout)
		f = f[2:]
	} else if len(f) >= 2 && isDigits(f[0]) { // a start alone
		f = f[1:]
	}
	for i, field := range f {
		if _, score := parseNumber(field); i == 0 || !score {
			name, _ := cutSLFValue(field)
			label.levels = append(label.levels, name)
		}
	}
	r.labels = append(r.labels, label)
	return err
}

// finish makes words of the highest level, each of which lasts until the next.
func (r *mlfReader) finish() {
	if !r.open {
		return
	}
	top := 0
	for _, l := range r.labels {
		top = max(top, len(l.levels))
	}
	var items transcript.Sequence
	for _, l := range r.labels {
		if len(l.levels) == top {
			l.word.Text = oneField(spokenWord(l.levels[top-1]))
			items = append(items, transcript.Item{Word: l.word})
		} else if n := len(items); n > 0 && spokenWord(l.levels[0]) != "" {
			items[n-1].End = max(items[n-1].End, l.word.End)
		}
	}
	items = slices.DeleteFunc(items, func(it transcript.Item) bool { return it.Text == "" })
	seg := transcript.Segment{Utterance: r.id, Items: items, Line: int32(r.seen[r.id])}
	if span, timed := items.Extent(); timed && !slices.ContainsFunc(items, func(it transcript.Item) bool { return !it.Timed }) {
		seg.Recording, seg.Span, seg.Timed, seg.Implied = r.id, span, true, true
	}
	r.segments, r.labels, r.open, r.skipping = append(r.segments, seg), nil, false, false
}
