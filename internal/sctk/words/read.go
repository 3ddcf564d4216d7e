// Package words reads transcripts as SCTK sees them: bytes in any encoding,
// with its own rules for case, markup and characters.
package words

import (
	"bytes"
	"compress/gzip"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/cli"
)

// Read reads a file. Its texts keep their bytes, unless it is in UTF-16.
func Read(env cli.Env, in cli.Input) (*transcript.Transcript, error) {
	data, err := env.ReadFile(in.Path)
	if err != nil {
		return nil, err
	}
	foreign := !utf8.Valid(data)
	for _, mark := range []string{"\xff\xfe", "\xfe\xff", "\x1f\x8b"} { // UTF-16 and gzip
		foreign = foreign && !bytes.HasPrefix(data, []byte(mark))
	}
	text := data
	if foreign {
		text = []byte(widen(string(data)))
	}
	t, err := format.Read(bytes.NewReader(text), in.Path, format.Options{Format: in.Format})
	if err != nil {
		return nil, err
	}
	env.Warn(slices.DeleteFunc(t.Warnings, func(w string) bool { return in.Format == "ctm" && strings.Contains(w, "just below zero") }))
	if in.Format == "ctm" {
		keepNegativeDurations(t)
	}
	if foreign {
		t.Source.Data = data
		for i := range t.Segments {
			narrowSegment(&t.Segments[i])
		}
	}
	return t, nil
}

// Lines returns the lines of a file that Read has read, for what its words leave out.
func Lines(t *transcript.Transcript) []string {
	data := t.Source.Data
	if packed, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		data, _ = io.ReadAll(packed) // Read has found it whole
	}
	if zero := bytes.IndexByte(data, 0); zero >= 0 { // only UTF-16 gets past the reader with one
		data, _ = unicode.UTF16(zero%2 == 1, unicode.UseBOM).NewDecoder().Bytes(data)
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
}

// keepNegativeDurations undoes the reader's repair of a duration just below zero.
func keepNegativeDurations(ctm *transcript.Transcript) {
	lines := Lines(ctm)
	for i := range ctm.Segments {
		for w := range ctm.Segments[i].Words() {
			if w.Duration() != 0 || w.Line < 1 || int(w.Line) > len(lines) {
				continue
			}
			if f := strings.Fields(lines[w.Line-1]); len(f) > 3 {
				length, _ := transcript.ParseTime(f[3])
				w.End += min(length, 0)
			}
		}
	}
}

// privateUse is where widen puts bytes, out of reach of every rule of Unicode.
const privateUse = 0xE000

// widen gives each byte beyond ASCII a character of its own.
func widen(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return text
	}
	wide := make([]byte, 0, 2*len(text))
	for _, b := range []byte(text) {
		if b < utf8.RuneSelf {
			wide = append(wide, b)
		} else {
			wide = utf8.AppendRune(wide, privateUse+rune(b))
		}
	}
	return string(wide)
}

func narrowSegment(seg *transcript.Segment) {
	texts := []*string{&seg.Recording, &seg.Channel, &seg.Speaker, &seg.Utterance}
	for w := range seg.Words() {
		texts = append(texts, &w.Text)
	}
	for _, text := range texts {
		narrow := make([]byte, 0, len(*text))
		for _, r := range *text {
			narrow = append(narrow, byte(r))
		}
		*text = string(narrow)
	}
}

var declaration = regexp.MustCompile(`^;;\s*(LABEL|CATEGORY)\s+"([^"]*)"\s+"([^"]*)"\s+"([^"]*)"`)

// Labels gives a system the labels and categories that an STM file declares.
// It returns each segment's field of labels by line number.
func Labels(stm *transcript.Transcript, system *aligned.System) map[int32]string {
	fields := map[int32]string{}
	for i, line := range Lines(stm) {
		if m := declaration.FindStringSubmatch(line); m == nil {
			if f := strings.Fields(line); len(f) > 5 && f[5][0] == '<' && strings.HasSuffix(f[5], ">") {
				fields[int32(i+1)] = f[5]
			}
		} else if label := (aligned.Label{ID: m[2], Title: m[3], Description: m[4], Category: len(system.Categories) - 1}); m[1] == "LABEL" {
			system.Labels = declare(system.Labels, label)
		} else {
			system.Categories = declare(system.Categories, label)
		}
	}
	return fields
}

// declare adds a label unless its id is known, as when files were joined.
func declare(labels []aligned.Label, label aligned.Label) []aligned.Label {
	if slices.ContainsFunc(labels, func(l aligned.Label) bool { return l.ID == label.ID }) {
		return labels
	}
	return append(labels, label)
}

// MarkIgnored also honours the mark of ignored time without its underscores,
// as a filter of punctuation leaves it, and among other words.
func MarkIgnored(stm *transcript.Transcript) {
	for i := range stm.Segments {
		seg := &stm.Segments[i]
		for w := range seg.Words() {
			seg.Ignore = seg.Ignore || strings.EqualFold(w.Text, "IGNORETIMESEGMENTINSCORING") || strings.EqualFold(w.Text, "IGNORE_TIME_SEGMENT_IN_SCORING")
		}
	}
}
