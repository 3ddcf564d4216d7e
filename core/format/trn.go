package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

var trn = codec{
	name: "trn", extensions: []string{".trn"},
	matches: matchesTRN, read: readTRN, fit: fitTRN, records: recordsTRN,
}

const trnLayout = "a TRN line is: words (utterance-id)"

func matchesTRN(f []string) bool {
	_, _, ok := cutUtterance(strings.Join(f[max(len(f)-3, 0):], " "))
	return ok
}

// cutUtterance takes the id from the end of a line. Sphinx puts a score after
// the id, within the parentheses.
func cutUtterance(line string) (words, id string, ok bool) {
	open := strings.LastIndexByte(line, '(')
	if open < 0 || !strings.HasSuffix(line, ")") {
		return "", "", false
	}
	id = strings.TrimFunc(line[open+1:len(line)-1], isSpace)
	if first, score, found := strings.Cut(id, " "); found && strings.HasPrefix(score, "-") && isTime(score) {
		id = first
	}
	return line[:open], id, id != ""
}

func readTRN(in *input) ([]transcript.Segment, error) {
	segments := make([]transcript.Segment, 0, in.mostRows())
	seen := make(uniqueIDs, cap(segments))
	var fields []string
	for line := range in.lines() {
		words, id, ok := cutUtterance(line)
		if !ok {
			return nil, in.lacksID()
		}
		if err := seen.add(in, id); err != nil {
			return nil, err
		}
		fields = appendFields(fields[:0], words)
		items, err := in.parseWords(fields)
		if err != nil {
			return nil, err
		}
		segments = append(segments, transcript.Segment{Utterance: id, Items: items, Line: int32(in.line)})
	}
	return segments, nil
}

func (in *input) lacksID() error {
	return in.fail("the line does not end with an id in parentheses", trnLayout)
}

func fitTRN(out *output, seg *transcript.Segment) (bool, error) {
	if seg.Ignore {
		out.warn(seg, "cannot mark a region as ignored; it was left out")
		return false, nil
	}
	if seg.Timed || seg.Speaker != "" {
		out.warn(nil, "holds no times or speakers")
	}
	out.dropLabels(seg)
	out.dropWordDetail(seg)
	*seg = transcript.Segment{Utterance: out.utteranceID(seg), Items: seg.Items, Line: seg.Line}
	return true, nil
}

// utteranceID gives a segment an id that no earlier one has. One that is made
// up starts with the speaker, where sclite looks for it.
func (out *output) utteranceID(seg *transcript.Segment) string {
	base := seg.Utterance
	if base == "" {
		parts := []string{seg.Speaker, seg.Recording, seg.Channel, fmt.Sprintf("%08d", seg.Start/transcript.Millisecond)}
		base = oneField(strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), "-"))
	}
	if _, read, _ := cutUtterance("(" + base + ")"); read != base || strings.ContainsAny(base, "\r\n\x00") {
		base = oneField(strings.ReplaceAll(base, "(", "_"))
	}
	id := base
	for out.ids[id] > 0 {
		out.ids[base]++
		id = fmt.Sprintf("%s-%d", base, out.ids[base])
	}
	out.ids[id] = 1
	if seg.Utterance != "" && id != seg.Utterance {
		out.warn(seg, "needs ids that are unique and free of parentheses; some were changed")
	}
	return id
}

func recordsTRN(seg *transcript.Segment) []record {
	f := appendMarkup(nil, seg.Items)
	if len(f) > 0 && strings.HasPrefix(f[0], ";;") { // A null word keeps the line from being a comment.
		f = slices.Insert(f, 0, nullWord)
	}
	return []record{newRecord(seg, 0, newRow(seg.Line, append(f, "("+seg.Utterance+")")...))}
}
