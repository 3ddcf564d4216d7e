// Package project reads and writes .crosstalk files, which hold a piece of
// review work whole: transcripts, marks, the list of changes and settings.
package project

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Extension ends the name of a project file.
const Extension = ".crosstalk"

// version is raised by any change that an older reader would misread or drop.
// Each version so far only adds fields, so all are read in the same way.
const version = 3

// Project is a piece of review work.
type Project struct {
	Reference  *transcript.Transcript
	Hypotheses []*transcript.Transcript
	Audio      []Audio
	Settings   Settings
	Checked    []Mark
	Changes    []Change
	Place      Place
	// Clips is nil unless the reference is a set of clips.
	Clips *Clips
}

// Audio names the sound of a recording.
type Audio struct {
	Recording string `json:"recording"`
	// Path is relative to the project file, with forward slashes.
	Path string `json:"path"`
}

// Mark names an error by the IDs of its words, of which one may be zero.
// One that has no words is named by its place and by what it is.
type Mark struct {
	Ref int32 `json:"ref,omitempty"`
	Hyp int32 `json:"hyp,omitempty"`
	// Part counts from 1 in a word that was divided for scoring.
	Part int `json:"part,omitempty"`

	Recording string          `json:"recording,omitempty"`
	At        transcript.Time `json:"at_us,omitempty"`
	What      string          `json:"what,omitempty"`
	// Clip is the id of a clip that is marked as a whole.
	Clip string `json:"clip,omitempty"`
}

// Compare orders marks.
func (m Mark) Compare(o Mark) int {
	return cmp.Or(cmp.Compare(m.Ref, o.Ref), cmp.Compare(m.Hyp, o.Hyp), cmp.Compare(m.Part, o.Part),
		cmp.Compare(m.Recording, o.Recording), cmp.Compare(m.At, o.At), cmp.Compare(m.What, o.What), cmp.Compare(m.Clip, o.Clip))
}

// Change is a line of the list of changes.
type Change struct {
	Action, Recording, Utterance, Speaker string
	transcript.Span
	Before, After string
}

// Place is where the work was left.
type Place struct {
	Recording  string          `json:"recording,omitempty"`
	Hypothesis int             `json:"hypothesis,omitempty"`
	Cursor     transcript.Time `json:"cursor_us,omitempty"`
}

// Detect reports whether a file is meant as a project, by its name or its
// first bytes.
func Detect(name string, head []byte) bool {
	head = bytes.Join(bytes.Fields(head[:min(len(head), 64)]), nil)
	return strings.HasSuffix(strings.ToLower(name), Extension) ||
		bytes.HasPrefix(bytes.TrimPrefix(head, bom), []byte(`{"crosstalk_project":`))
}

var bom = []byte("\ufeff")

// Marshal returns the project's file.
func (p *Project) Marshal() ([]byte, error) {
	data, err := json.Marshal(encode(p))
	if err != nil {
		return nil, fmt.Errorf("encoding the project: %w", err)
	}
	return append(data, '\n'), nil
}

// Read reads a project. name is for messages.
func Read(r io.Reader, name string) (*Project, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	data = bytes.TrimPrefix(data, bom)
	var head struct {
		Version int `json:"crosstalk_project"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, damaged(name, data, err)
	}
	if head.Version > version {
		return nil, fmt.Errorf("%s: saved by a newer Crosstalk (project version %d; this one reads up to %d); update Crosstalk to open it",
			name, head.Version, version)
	}
	if head.Version < 1 {
		return nil, fmt.Errorf("%s: not a Crosstalk project; if it is a transcript, give it its format's extension", name)
	}
	var f file
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return nil, damaged(name, data, err)
	}
	if f.Reference == nil {
		return nil, damaged(name, data, errors.New("it has no reference"))
	}
	p := f.decode()
	if err := validate(p); err != nil {
		return nil, damaged(name, data, err)
	}
	return p, nil
}

func damaged(name string, data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		name = fmt.Sprintf("%s:%d", name, 1+bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n")))
	}
	return fmt.Errorf("%s: the project is damaged (%w); it was left as it is, so open a backup or repair it", name, err)
}
