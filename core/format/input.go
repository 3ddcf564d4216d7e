package format

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/dialogue"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// input is a decoded file and a reader's place in it. Words and ids are
// substrings of its text, so reading them allocates nothing.
type input struct {
	name     string
	text     string
	encoding encoding
	// decoded reports that the options' decoder made the text.
	decoded bool
	opt     Options
	line    int
	// before counts the file's lines before the text, if that is only a block of it.
	before int
	notes  diag.Notes
	// container is the format of the Word or Excel file that the text was taken from, if any.
	container string
	// label is the style of the speaker labels in subtitles, if they have any.
	label dialogue.Label
	// parts, unless nil, collects the lines of each record that takes several,
	// under the first of them.
	parts map[int32][]int32
	// units collects a document's records, when parts is not nil.
	units []unit
	words wordParser
	json  []*jsontree.Value
}

// lineAt returns the number of the line that holds a byte.
func lineAt(text string, at int) (line int) {
	for range splitLines(text[:min(at+1, len(text))]) {
		line++
	}
	return line
}

// fail makes an error for the current line.
func (in *input) fail(cause, remedy string) error {
	return &Error{File: in.name, Line: in.before + in.line, Cause: cause, Remedy: remedy}
}

// warn notes something doubtful on the current line.
func (in *input) warn(text string) { in.notes.Warn(in.line, text) }

// splitLines yields each line and its end: LF, CR LF, CR or, at last, nothing.
func splitLines(text string) iter.Seq2[string, string] {
	return func(yield func(line, end string) bool) {
		for chunk := range strings.Lines(text) {
			for chunk != "" {
				n := strings.IndexByte(chunk, '\r')
				next := n + 1
				if n < 0 {
					n, next = len(strings.TrimSuffix(chunk, "\n")), len(chunk)
				} else if chunk[next:] == "\n" {
					next++
				}
				if !yield(chunk[:n], chunk[n:next]) {
					return
				}
				chunk = chunk[next:]
			}
		}
	}
}

// lines yields the lines, trimmed, that are neither blank nor ";;" comments.
func (in *input) lines() iter.Seq[string] {
	return func(yield func(string) bool) {
		in.line = 0
		for line := range splitLines(in.text) {
			in.line++
			line = strings.TrimFunc(line, isSpace)
			if line != "" && !strings.HasPrefix(line, ";;") && !yield(line) {
				return
			}
		}
	}
}

// rows yields the fields of each line in a slice that it reuses. A line that
// starts with an id can also be made a comment by ";" or "# ".
func (in *input) rows() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var fields []string
		for line := range in.lines() {
			fields = appendFields(fields[:0], line)
			if !isComment(fields[0]) && !yield(fields) {
				return
			}
		}
	}
}

func isComment(field string) bool { return field[0] == ';' || field == "#" }

// mostRows bounds the number of records, for allocating once.
func (in *input) mostRows() int {
	const shortest = 16
	return min(strings.Count(in.text, "\n")+1, len(in.text)/shortest+1)
}

// isSpace also takes in a byte-order mark, which joined files have in their
// midst, and the end-of-file mark of DOS.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == 0x1a }

func appendFields(fields []string, line string) []string {
	start := 0
	for i := 0; i < len(line); {
		c, size := line[i], 1
		if c > ' ' && c < utf8.RuneSelf {
			i++
			continue
		}
		space := c == ' '
		if !space {
			var r rune
			r, size = utf8.DecodeRuneInString(line[i:])
			space = isSpace(r)
		}
		if space {
			if i > start {
				fields = append(fields, line[start:i])
			}
			start = i + size
		}
		i += size
	}
	if start < len(line) {
		fields = append(fields, line[start:])
	}
	return fields
}

func parseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

// isAbsent reports whether a field is one of the usual marks for no value.
func isAbsent(field string) bool {
	for _, mark := range [...]string{"<NA>", "NA", "null", "None", "nan", "-", "*"} {
		if len(field) == len(mark) && strings.EqualFold(field, mark) {
			return true
		}
	}
	return false
}

func (in *input) confidence(w *transcript.Word, field, layout string) error {
	if isAbsent(field) {
		return nil
	}
	w.Confidence, w.HasConfidence = parseNumber(field)
	if !w.HasConfidence {
		return in.fail(fmt.Sprintf("the confidence %s is not a number", quote(field)), layout)
	}
	return nil
}

func (in *input) fieldCount(fields []string, least, most int, layout string) error {
	switch {
	case len(fields) < least:
		return in.fail(fmt.Sprintf("the line has only %d of %d fields", len(fields), least), layout)
	case len(fields) > most:
		return in.fail(fmt.Sprintf("the line has %d fields, more than %d", len(fields), most), layout)
	}
	return nil
}

// textLine is a line and its place in the file.
type textLine struct {
	stretch
	text string
}

func (in *input) placedLines() (lines []textLine) {
	at := 0
	for line, end := range splitLines(in.text) {
		lines = append(lines, textLine{stretch{at, at + len(line)}, strings.TrimFunc(line, isSpace)})
		at += len(line) + len(end)
	}
	if len(lines) > 0 && strings.HasPrefix(in.text, byteOrderMark) {
		lines[0].from += len(byteOrderMark)
	}
	return lines
}
