// Package demo holds the built-in meeting: synthetic voices, what a real
// recogniser heard, and a reference with a few planted mistakes. The script
// scripts/demo/make.sh makes it.
package demo

import (
	"embed"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

//go:embed data
var data embed.FS

// AudioPath stands in a project for the path of the demo's sound.
const AudioPath = "builtin:demo"

// File is one of the demo's files.
type File struct {
	Name string
	Data []byte
}

// Files returns the audio, the reference and the hypothesis, in that order.
func Files() []File {
	var files []File
	for _, name := range []string{"demo.mp3", "demo.ref.rttm", "demo.hyp.ctm"} {
		files = append(files, File{name, must(data.ReadFile("data/" + name))})
	}
	return files
}

// Mistake is a word that the reference has wrong on purpose. Nobody else speaks
// at the time, and the hypothesis has it right.
type Mistake struct {
	transcript.Span
	Speaker string
	// Reference is what the reference says, or "" if it lacks the word.
	Reference string
	// Said is what was said, or "" if the reference has a word over silence.
	Said string
}

// Mistakes returns the planted mistakes in order of time.
func Mistakes() []Mistake {
	var mistakes []Mistake
	for line := range strings.Lines(string(must(data.ReadFile("data/mistakes.tsv")))) {
		f := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		span := transcript.Span{Start: must(transcript.ParseTime(f[0])), End: must(transcript.ParseTime(f[1]))}
		mistakes = append(mistakes, Mistake{Span: span, Speaker: f[2], Reference: f[3], Said: f[4]})
	}
	return mistakes
}

// must is for the embedded files, which only a broken build can get wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
