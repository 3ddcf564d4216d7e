// Package merge makes one transcript of several files: a folder of
// recordings, or a file for each speaker of one.
package merge

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// join puts files together under a name. No two may hold the same speech.
func join(name string, parts []*transcript.Transcript) (*transcript.Transcript, error) {
	all := &transcript.Transcript{Name: name, Source: transcript.Source{Format: parts[0].Source.Format, Column: parts[0].Source.Column}}
	type stream struct{ recording, channel, utterance, speaker string }
	source := map[stream]*transcript.Transcript{}
	for _, t := range parts {
		for i := range t.Segments {
			seg := &t.Segments[i]
			key := stream{seg.Recording, seg.Channel, seg.Utterance, seg.Speaker}
			if other := source[key]; other != nil && other != t && !seg.Ignore {
				return nil, Twice(t.Name, int(seg.Line), strings.TrimSpace(cmp.Or(seg.Utterance, seg.Recording)+" "+seg.Speaker), other.Name)
			}
			source[key] = t
		}
		all.Segments, all.Warnings = append(all.Segments, t.Segments...), append(all.Warnings, t.Warnings...)
	}
	all.Unread = unread(parts)
	return all, nil
}

// Twice returns the error for speech on a line of a file that another file holds too.
func Twice(file string, line int, id, other string) error {
	return fmt.Errorf("%s:%d: %s is also in %s, so its words would count twice; put the files of each side in a folder of their own", file, line, id, other)
}

// unread lists the unread text of the first files that have any, and counts the others.
func unread(parts []*transcript.Transcript) (all []string) {
	const listed = 3
	files := 0
	for _, t := range parts {
		if len(t.Unread) == 0 {
			continue
		}
		files++
		if files <= listed {
			all = append(all, "in "+filepath.Base(t.Name)+", "+strings.Join(t.Unread, ", "))
		}
	}
	if files > listed {
		all = append(all, fmt.Sprintf("parts of %d more files", files-listed))
	}
	return all
}

// namedAfterFile reports a timed transcript in a format without recording ids.
func namedAfterFile(t *transcript.Transcript) bool {
	withIDs := []string{"stm", "ctm", "rttm", "seglst", "trs", "nlp", "nemo", "lhotse", "kaldi", "mlf", "slf", "kaldi-lattice", "timit", "csv", "jsonl"}
	return !slices.Contains(withIDs, t.Source.Format) && len(t.Segments) > 0 && t.Segments[0].Timed && len(t.Recordings()) == 1
}

// AsSpeakers joins files that the user has listed. If they have no
// recording ids they are the speakers of one recording, named after their files
// where their own names would not tell them apart.
func AsSpeakers(name string, parts []*transcript.Transcript) (*transcript.Transcript, error) {
	if slices.ContainsFunc(parts, func(t *transcript.Transcript) bool { return !namedAfterFile(t) }) {
		return join(name, parts)
	}
	stems, users := make([]string, len(parts)), map[string]map[int]bool{}
	for i, t := range parts {
		stems[i] = stem(t)
		for _, seg := range t.Segments {
			if users[seg.Speaker] == nil {
				users[seg.Speaker] = map[int]bool{}
			}
			users[seg.Speaker][i] = true
		}
	}
	shared := commonStart(stems)
	recording := cmp.Or(strings.TrimRight(shared, separators), stems[0])
	renamed := make([]*transcript.Transcript, len(parts))
	for i, t := range parts {
		renamed[i] = new(*t)
		renamed[i].Segments = slices.Clone(t.Segments)
		several := slices.ContainsFunc(t.Segments, func(s transcript.Segment) bool { return s.Speaker != t.Segments[0].Speaker })
		for j := range t.Segments {
			seg, own := &renamed[i].Segments[j], cmp.Or(stems[i][len(shared):], t.Name)
			seg.Recording = recording
			switch {
			case seg.Speaker != "" && len(users[seg.Speaker]) == 1:
			case several:
				seg.Speaker = own + "_" + seg.Speaker
			default:
				seg.Speaker = own
			}
		}
	}
	return join(name, renamed)
}

const separators = " ._-"

// commonStart returns what all names start with, up to a separator.
func commonStart(names []string) string {
	start := names[0]
	for _, name := range names {
		for !strings.HasPrefix(name, start) {
			start = start[:len(start)-1]
		}
	}
	return start[:strings.LastIndexAny(start, separators)+1]
}
