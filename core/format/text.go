package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// plain is running text. Its lines are the segments of one utterance, which is
// named after the file.
var plain = codec{name: "txt", label: "Plain text", extensions: []string{".txt"}, read: readPlain, fit: fitPlain, records: recordsPlain}

// plainWords cuts text at its spaces. Outside NIST's formats there is no markup.
func plainWords(text string) transcript.Sequence {
	var few [64]string
	fields := appendFields(few[:0], text)
	if len(fields) == 0 {
		return nil
	}
	words := make(transcript.Sequence, len(fields))
	for i, field := range fields {
		words[i].Text = field
	}
	return words
}

// timedAcross returns the words of a text, which share a span equally.
func timedAcross(text string, span transcript.Span, line int) transcript.Sequence {
	words := plainWords(text)
	for i := range words {
		words[i].Span, words[i].Timed, words[i].Line = timing.Share(span, i, len(words)), true, int32(line)
	}
	return words
}

// plainText is the inverse of plainWords.
func plainText(words transcript.Sequence) string {
	texts := make([]string, len(words))
	for i := range words {
		texts[i] = words[i].Text
	}
	return strings.Join(texts, " ")
}

func readPlain(in *input) ([]transcript.Segment, error) {
	var segments []transcript.Segment
	id := stemOf(in.name)
	in.line = 0
	for line := range splitLines(in.text) {
		in.line++
		if words := plainWords(line); words != nil {
			segments = append(segments, transcript.Segment{Utterance: id, Items: words, Line: int32(in.line)})
		}
	}
	if segments == nil { // a recogniser that heard nothing still answers for its file
		segments = []transcript.Segment{{Utterance: id}}
	}
	return segments, nil
}

func fitPlain(out *output, seg *transcript.Segment) (bool, error) {
	id := cmp.Or(seg.Utterance, seg.Recording)
	out.ids[id] = 1
	if len(out.ids) > 1 {
		out.warn(nil, "holds no ids, so its lines are read back as one utterance")
	}
	keep := out.fitUntimed(seg)
	*seg = transcript.Segment{Items: seg.Items, Line: seg.Line}
	return keep && len(seg.Items) > 0, nil
}

func recordsPlain(seg *transcript.Segment) []record {
	return []record{newRecord(seg, 0, newRow(seg.Line, plainText(seg.Items)))}
}

// uniqueIDs refuses an id that comes twice.
type uniqueIDs map[string]int

func (seen uniqueIDs) add(in *input, id string) error {
	if first, ok := seen[id]; ok {
		return in.fail(fmt.Sprintf("the id %s is on line %d too", quote(id), first), "give each utterance an id of its own")
	}
	seen[id] = in.line
	return nil
}

// inOrderOfTime returns segments by recording and start, if all have times.
func inOrderOfTime(segments []transcript.Segment) []transcript.Segment {
	if slices.ContainsFunc(segments, func(s transcript.Segment) bool { return !s.Timed }) {
		return segments
	}
	return sorting.SortedStable(slices.Values(segments), func(a, b transcript.Segment) int {
		return cmp.Or(cmp.Compare(a.Recording, b.Recording), cmp.Compare(a.Start, b.Start))
	})
}
