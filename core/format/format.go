// Package format reads and writes transcript files. It tells formats and text
// encodings apart by content, and a transcript written to the format that it
// came from keeps every line that has not changed.
package format

import (
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Options adjusts reading. The zero value detects everything.
type Options struct {
	// Format is one of the names that Readable gives, or "" to detect it.
	Format string
}

// codec is all that the package knows of one format.
type codec struct {
	name       string
	extensions []string
	// matches reports whether a line, cut into fields, looks like the format.
	matches func(fields []string) bool
	read    func(in *input) ([]transcript.Segment, error)

	// fit reduces segments to what the format can hold, and records lays them
	// out as lines. Both are nil for a format that is only read.
	fit     func(out *output, seg *transcript.Segment) (keep bool, err error)
	records func(seg *transcript.Segment) []record
	// restyle carries what the model lacks from a line to its replacement.
	restyle func(old, changed []string) []string
	// timed formats are sorted by recording, channel and time.
	timed bool
}

// codecs lists the formats. Where detection is torn, the earlier one wins.
var codecs = []*codec{&rttm, &ctm, &stm, &trn, &slf}

// Readable returns the names of the formats that Read knows.
func Readable() []string { return names(func(*codec) bool { return true }) }

// Writable returns the names of the formats that Write knows.
func Writable() []string { return names(func(c *codec) bool { return c.records != nil }) }

func names(want func(*codec) bool) []string {
	var list []string
	for _, c := range codecs {
		if want(c) {
			list = append(list, c.name)
		}
	}
	slices.Sort(list)
	return list
}

func named(name string) *codec {
	for _, c := range codecs {
		if strings.EqualFold(c.name, name) {
			return c
		}
	}
	return nil
}

// ForPath returns the format that a file name's extension stands for, or "".
// It looks past a final ".gz".
func ForPath(file string) string {
	ext := path.Ext(strings.TrimSuffix(strings.ToLower(file), ".gz"))
	for _, c := range codecs {
		if slices.Contains(c.extensions, ext) {
			return c.name
		}
	}
	return ""
}

// Read reads a transcript, which may be gzipped. The name is used in messages,
// and its extension settles the format where the content leaves a doubt. Every
// error is an *Error.
func Read(r io.Reader, name string, opt Options) (*transcript.Transcript, error) {
	c := named(opt.Format)
	if c == nil && opt.Format != "" {
		return nil, &Error{File: name, Cause: fmt.Sprintf("there is no format %q", opt.Format),
			Remedy: "use one of " + strings.Join(Readable(), ", ")}
	}
	data, err := readAll(r, name)
	if err != nil {
		return nil, err
	}
	in, err := newInput(data, name)
	if err != nil {
		return nil, err
	}
	if c == nil {
		if c, err = detect(in); err != nil {
			return nil, err
		}
	}
	segments, err := c.read(in)
	if err != nil {
		return nil, err
	}
	if len(segments) == 0 {
		in.warnings.add("holds no speech", "")
	}
	return &transcript.Transcript{
		Name:     name,
		Segments: segments,
		Source:   transcript.Source{Format: c.name, Data: data},
		Warnings: in.warnings.list(name + ": "),
	}, nil
}

// sampleLines is how many lines detection looks at.
const sampleLines = 200

// detect picks the format that most of the first lines look like, and that of
// the extension if several fit. If none does it trusts the extension, whose
// reader can then name the faulty line.
func detect(in *input) (*codec, error) {
	votes, total, first := map[*codec]int{}, 0, 0
	for fields := range in.rows() {
		if total++; total == 1 {
			first = in.line
		}
		for _, c := range codecs {
			if c.matches(fields) {
				votes[c]++
			}
		}
		if total == sampleLines {
			break
		}
	}
	best := named(ForPath(in.name))
	if 2*votes[best] > total {
		return best, nil
	}
	for _, c := range codecs {
		if 2*votes[c] >= total && votes[c] > votes[best] {
			best = c
		}
	}
	switch {
	case best != nil:
		return best, nil
	case total == 0:
		return &trn, nil
	}
	return nil, &Error{File: in.name, Line: first, Cause: "this is no transcript format that Crosstalk knows",
		Remedy: "give a file in one of these formats, or name its format: " + strings.Join(Readable(), ", ")}
}
