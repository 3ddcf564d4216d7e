// Package format reads and writes transcript files. It tells formats and text
// encodings apart by content, and a transcript written to the format that it
// came from keeps every line that has not changed.
//
// A reader accounts for what it was given. It drops or invents nothing without
// evidence, lists the text that it left in Transcript.Unread, and warns of
// whatever looks misread. Summarize gives that account in brief.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Options adjusts reading. The zero value detects everything.
type Options struct {
	// Format is one of the names that Readable gives, or "" to detect it.
	Format string
	// Decode, if not nil, turns a file that is neither UTF-8 nor UTF-16 into
	// text. Without it such a file is read as Windows-1252, with a warning.
	Decode func(data []byte) ([]byte, error)
	// Beside, if not nil, opens the file of that name in the same folder, for
	// the formats that have companions.
	Beside func(name string) (io.ReadCloser, bool)
	// Tier names the tier to read from a TextGrid or an EAF, or a kind of tier:
	// "words", "phones" or "utterances". By default it is each speaker's best.
	Tier string
	// Hypothesis takes the recognised text from a table or a manifest that
	// holds the reference too.
	Hypothesis bool
	// IDColumn, ReferenceColumn and HypothesisColumns name columns of a table, or
	// give their numbers from 1. By default they are found by their usual names.
	IDColumn, ReferenceColumn string
	HypothesisColumns         []string
	// ByLine reads each line of a text file as an utterance, whose id is the
	// line's number.
	ByLine bool
	// WholePaths keeps the folders and the extension of a path to audio that is a
	// row's id. Read does that unasked if two ids would otherwise be the same, but
	// a Scanner cannot know.
	WholePaths bool
}

// Read reads a transcript, which may be gzipped. The name is used in messages,
// and its extension settles the format where the content leaves a doubt. Every
// error is an *Error.
func Read(r io.Reader, name string, opt Options) (*transcript.Transcript, error) {
	side := table.Reference
	if opt.Hypothesis {
		side = table.Systems
	}
	all, err := read(r, name, opt, side)
	if err != nil {
		return nil, err
	}
	return firstColumn(all), nil
}

// firstColumn returns the first of a file's texts, and lists the others as unread.
func firstColumn(all []*transcript.Transcript) *transcript.Transcript {
	for _, other := range all[1:] {
		all[0].Unread = append(all[0].Unread, "the column "+quote(other.Source.Column))
	}
	return all[0]
}

// ReadSystems reads a file as a hypothesis. A table gives one transcript for each
// column that holds a system's text, and any other file gives one.
func ReadSystems(r io.Reader, name string, opt Options) ([]*transcript.Transcript, error) {
	all, err := read(r, name, opt, table.Systems)
	return nameByColumn(all), err
}

// ReadSides reads a file that holds the reference and the text of one or more
// systems. It refuses a table that does not. A file of a format that holds only
// one side gives no systems.
func ReadSides(r io.Reader, name string, opt Options) (ref *transcript.Transcript, systems []*transcript.Transcript, err error) {
	all, err := read(r, name, opt, table.Both)
	if err != nil {
		return nil, nil, err
	}
	return all[0], nameByColumn(all[1:]), nil
}

// ReadAll reads whatever a file holds: the reference and then each system, or
// else its only text.
func ReadAll(r io.Reader, name string, opt Options) ([]*transcript.Transcript, error) {
	data, err := readAll(r, name)
	if err != nil {
		return nil, err
	}
	ref, systems, err := ReadSides(bytes.NewReader(data), name, opt)
	if err == nil {
		return append([]*transcript.Transcript{ref}, systems...), nil
	}
	if len(opt.HypothesisColumns) > 0 {
		return nil, err
	}
	t, err := Read(bytes.NewReader(data), name, opt)
	if err != nil {
		return nil, err
	}
	return []*transcript.Transcript{t}, nil
}

// ReadText reads a file that is no transcript, such as a list of words. It takes
// the encodings and the compression that Read takes.
func ReadText(r io.Reader, name string, opt Options) (text string, warnings []string, err error) {
	in, _, err := readInput(r, name, opt)
	if err != nil {
		return "", nil, err
	}
	return strings.TrimPrefix(in.text, "\ufeff"), in.notes.Warnings.Strings(name + ": "), nil
}

// nameByColumn tells several systems of one table apart.
func nameByColumn(systems []*transcript.Transcript) []*transcript.Transcript {
	for i := 0; i < len(systems) && len(systems) > 1; i++ {
		systems[i].Name += ":" + systems[i].Source.Column
	}
	return systems
}

// text is one side of a file.
type text struct {
	segments []transcript.Segment
	column   string
}

// readInput returns a file ready for a codec, and its bytes.
func readInput(r io.Reader, name string, opt Options) (*input, []byte, error) {
	data, err := readAll(r, name)
	if err != nil {
		return nil, nil, err
	}
	in, err := newInput(data, name, opt)
	return in, data, err
}

func read(r io.Reader, name string, opt Options, side table.Side) ([]*transcript.Transcript, error) {
	c := named(opt.Format)
	if c == nil && opt.Format != "" {
		return nil, &Error{File: name, Cause: fmt.Sprintf("there is no format %q", opt.Format),
			Remedy: "use one of " + strings.Join(Readable(), ", ")}
	}
	in, data, err := readInput(r, name, opt)
	if err != nil {
		return nil, err
	}
	literal := c == &plain
	if c == nil || c.read == nil && c.table == nil {
		if c, err = detect(in); err != nil {
			return nil, err
		}
	}
	texts, err := in.readTexts(c, side)
	if err != nil {
		return nil, in.locate(err)
	}
	for _, t := range texts {
		if err := in.check(c, t.segments, literal); err != nil {
			return nil, err
		}
	}
	source := transcript.Source{Format: c.name, Data: data, Tier: opt.Tier}
	if in.container != "" {
		source.Format = in.container
	} else if in.decoded {
		source.Data = []byte(in.text)
	}
	all := make([]*transcript.Transcript, len(texts))
	for i, t := range texts {
		source.Column = t.column
		all[i] = in.transcript(source, t.segments)
	}
	return all, nil
}

// transcript returns segments with the reader's account of the file.
func (in *input) transcript(source transcript.Source, segments []transcript.Segment) *transcript.Transcript {
	return &transcript.Transcript{Name: in.name, Segments: segments, Source: source,
		Warnings: in.notes.Warnings.Strings(in.name + ": "), Unread: in.notes.Unread.Strings("")}
}

func (in *input) readTexts(c *codec, side table.Side) ([]text, error) {
	if c.table != nil {
		return in.readTable(c, side)
	}
	if c.name == labelStudio && side == table.Both {
		return in.readWithPredictions(c)
	}
	in.opt.Hypothesis = side == table.Systems
	segments, err := c.read(in)
	return []text{{segments: segments}}, err
}

// locate gives the file's name to a fault that a helper package has found.
func (in *input) locate(err error) error {
	if fault, ok := errors.AsType[*diag.Fault](err); ok {
		return &Error{File: in.name, Line: in.before + fault.Line, Cause: fault.Cause, Remedy: fault.Remedy}
	}
	return err
}
