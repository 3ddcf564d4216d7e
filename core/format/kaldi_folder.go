package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// KaldiFolder returns the files of a Kaldi data folder by name: text, utt2spk,
// spk2utt and, if t has times, segments. They follow the rules of Kaldi's
// validate_data_dir.sh. A warning says that wav.scp must be added.
func KaldiFolder(t *transcript.Transcript) (files map[string][]byte, warnings []string, err error) {
	channels := map[string]string{} // of each recording, or "*" if it has several
	for i := range t.Segments {
		seg := &t.Segments[i]
		if first, ok := channels[seg.Recording]; !ok {
			channels[seg.Recording] = seg.Channel
		} else if first != seg.Channel {
			channels[seg.Recording] = "*"
		}
	}
	out := newOutput(&codec{name: kaldi.name, timed: true, fit: func(out *output, seg *transcript.Segment) (bool, error) {
		return fitKaldiFolder(out, seg, channels[seg.Recording] == "*"), nil
	}}, t.Name)
	segments, err := out.fitAll(t.Segments)
	out.sortBySpeaker(segments)
	var text, utt2spk, spk2utt, places bytes.Buffer
	for i := range segments {
		s := &segments[i]
		fmt.Fprintln(&text, recordsKaldi(s)[0].rows[0].text)
		fmt.Fprintln(&utt2spk, s.Utterance, s.Speaker)
		if i == 0 || s.Speaker != segments[i-1].Speaker {
			spk2utt.WriteString(s.Speaker)
		}
		spk2utt.WriteString(" " + s.Utterance)
		if i+1 == len(segments) || s.Speaker != segments[i+1].Speaker {
			spk2utt.WriteByte('\n')
		}
		if s.Timed {
			fmt.Fprintln(&places, s.Utterance, s.Recording, s.Start, s.End)
		}
	}
	files = map[string][]byte{kaldiText: text.Bytes(), "utt2spk": utt2spk.Bytes(), "spk2utt": spk2utt.Bytes()}
	if places.Len() > 0 {
		files["segments"] = places.Bytes()
	}
	out.warn(nil, "also needs a wav.scp that names the audio of each recording; add it to the folder")
	return files, out.warnings.Strings("Kaldi "), err
}

func fitKaldiFolder(out *output, seg *transcript.Segment, severalChannels bool) (keep bool) {
	if !out.fitBare(seg, false) {
		return false
	}
	if seg.Timed && seg.Duration() <= 0 {
		out.warn(seg, "takes no segment without length; it was left out")
		return false
	}
	if slices.ContainsFunc(seg.Items, func(it transcript.Item) bool { return it.Text == "<s>" || it.Text == "</s>" || it.Text == "#0" }) {
		out.warn(seg, "keeps the words <s>, </s> and #0 for itself; remove them")
	}
	seg.Utterance = oneField(out.utteranceID(seg))
	seg.Speaker, seg.Recording, seg.Start = oneField(cmp.Or(seg.Speaker, seg.Utterance)), oneField(seg.Recording), max(seg.Start, 0)
	if severalChannels {
		seg.Recording += "-" + oneField(seg.Channel)
		out.warn(seg, "has one channel to a recording, so each channel became a recording of its own")
	}
	return true
}

// sortBySpeaker sorts by id. Kaldi wants that to be the order of the speakers
// too, so if it is not, each id is made to start with its speaker and a sign
// that sorts before all that speakers' names have.
func (out *output) sortBySpeaker(segments []transcript.Segment) {
	bySpeaker := func(a, b transcript.Segment) int { return strings.Compare(a.Speaker, b.Speaker) }
	sorted := func(list []transcript.Segment) bool {
		sorting.Sort(list, func(a, b transcript.Segment) int { return strings.Compare(a.Utterance, b.Utterance) })
		return slices.IsSortedFunc(list, bySpeaker)
	}
	if sorted(segments) {
		return
	}
	for _, sign := range []string{"-", "#", "!"} {
		renamed, seen := slices.Clone(segments), map[string]bool{}
		for i := range renamed {
			s := &renamed[i]
			s.Utterance = s.Speaker + sign + strings.TrimPrefix(s.Utterance, s.Speaker+"-")
			seen[s.Utterance] = true
		}
		if len(seen) == len(renamed) && sorted(renamed) {
			out.warn(nil, "needs ids that sort as their speakers do, so they now start with the speaker, as in "+quote(renamed[0].Utterance))
			copy(segments, renamed)
			return
		}
	}
	out.warn(nil, "needs ids that sort as their speakers do; rename the speakers so that no name is the start of another")
}
