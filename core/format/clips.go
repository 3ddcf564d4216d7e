package format

import (
	"cmp"
	"io"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Clip says where the sound of an utterance is.
type Clip struct {
	// ID is the Utterance of its segments, or their Recording if they have none.
	ID string
	// Audio is the path as the file gives it, or "" if the file gives none.
	Audio string
	// IsCommand reports that Audio is a shell command, as in Kaldi's wav.scp. It must never be run.
	IsCommand bool
	// Span is the part of the audio that is the clip. A zero End stands for the end of the audio.
	Span transcript.Span
	// Duration is the length that the file states, or zero.
	Duration transcript.Time
	// Cells holds the clip's value in each of ClipList.Columns.
	Cells []string
}

// ClipList is the clips of a test set, in the order of its transcript.
type ClipList struct {
	// Columns names what else the file says of each clip, such as an accent.
	Columns []string
	Clips   []Clip
}

// ListClips returns a clip for each utterance of t, and for each recording whose
// segments are not utterances. It takes audio paths and further columns from the
// source of a table or a manifest, and from the files beside it that Kaldi and
// lhotse have. beside is as in Options, and may be nil.
func ListClips(t *transcript.Transcript, beside func(name string) (io.ReadCloser, bool)) (ClipList, error) {
	f, err := openRows(t, Options{Beside: beside})
	if err != nil {
		return ClipList{}, err
	}
	var list ClipList
	var rows []int
	if f != nil {
		list.Columns, rows = f.columns, f.rowsOf(t.Segments)
	}
	paths, err := readWAVList(t, beside)
	list.Clips = make([]Clip, 0, len(rows))
	place := make(map[string]int, len(t.Segments))
	for i := range t.Segments {
		seg := &t.Segments[i]
		id := cmp.Or(seg.Utterance, seg.Recording)
		if n, seen := place[id]; seen { // its segments are parts of one clip
			list.Clips[n].join(seg)
			continue
		}
		clip := Clip{Audio: paths[cmp.Or(seg.Recording, id)], Cells: make([]string, len(list.Columns))}
		clip.IsCommand = strings.HasSuffix(clip.Audio, "|")
		if rows != nil && rows[i] >= 0 {
			clip = f.rows[rows[i]].Clip
		}
		if seg.Timed && seg.Utterance != "" {
			clip.Span, clip.Duration = seg.Span, seg.Duration()
		} else if seg.Timed {
			clip.Span, clip.Duration = transcript.Span{}, 0
		}
		clip.ID, place[id] = id, len(list.Clips)
		list.Clips = append(list.Clips, clip)
	}
	return list, err
}

func (c *Clip) join(seg *transcript.Segment) {
	if seg.Timed && c.Span.End > 0 {
		c.Span = c.Span.Union(seg.Span)
		c.Duration = c.Span.Duration()
	}
}

// readWAVList returns the entries of the wav.scp beside a Kaldi text, by recording.
func readWAVList(t *transcript.Transcript, beside func(name string) (io.ReadCloser, bool)) (map[string]string, error) {
	if t.Source.Format != kaldi.name {
		return nil, nil
	}
	file, err := (&input{name: t.Name, opt: Options{Beside: beside}}).companion("wav.scp")
	if file == nil {
		return nil, err
	}
	entries := map[string]string{}
	for line := range file.lines() {
		id := appendFields(nil, line)[0]
		entries[id] = strings.TrimFunc(line[len(id):], isSpace)
	}
	return entries, nil
}
