package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/dialogue"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// document is the writer of a format whose records are not single lines.
type document struct {
	// render writes a whole file. source, unless nil, is the file that the
	// transcript came from.
	render func(out *output, segments []transcript.Segment, source *input) string
	// spell writes the words of a record, to stand where others stood.
	spell func(words string) string
	// block, unless nil, writes one record, with its speaker in the style of a
	// label unless that is zero. Records are parted by separator.
	block     func(number int, seg *transcript.Segment, label dialogue.Label) string
	separator string
	// wordTimes reports that words with times are records of their own.
	wordTimes bool
	// several reports that a file can hold several recordings, and untimed ones.
	several bool
}

// stretch is a range of bytes in a file's text.
type stretch struct{ from, to int }

// unit is a record as it was read: a segment, or a word with its own time.
type unit struct {
	key   unitKey
	words string
	// text is where its words are, and block where all of it is.
	text, block stretch
	// lead must go before any words, because the record ends without it.
	lead string
	// whole reports that the words have no one place, so a change replaces the block.
	whole bool
}

type unitKey struct {
	recording, speaker string
	transcript.Span
}

// note tells a writer where a segment stands in the file.
func (in *input) note(seg *transcript.Segment, text, block stretch) {
	if in.parts != nil {
		span := transcript.Span{Start: max(seg.Start, 0), End: max(seg.End, 0)} // as fitDocument leaves it
		in.units = append(in.units, unit{key: unitKey{seg.Recording, seg.Speaker, span}, words: plainText(seg.Items), text: text, block: block})
	}
}

// fitDocument reduces a segment to what such a format holds.
func fitDocument(out *output, seg *transcript.Segment) (bool, error) {
	doc := out.document
	if !doc.several {
		if err := out.needTimes(seg); err != nil {
			return false, err
		}
	}
	seg.Recording = cmp.Or(seg.Recording, seg.Utterance)
	out.ids[seg.Recording] = 1
	if len(out.ids) > 1 && !doc.several {
		return false, &Error{File: out.file, Cause: "holds several recordings, but " + out.title() + " holds one",
			Remedy: "convert it to a folder, which gets a file for each, or to STM"}
	}
	out.channels[seg.Channel] = true
	if len(out.channels) > 1 {
		out.warn(nil, "holds no channels")
	}
	if seg.Start < 0 {
		out.warn(seg, "holds no times before zero")
		seg.Start, seg.End = 0, max(seg.End, 0)
	}
	seg.Implied = seg.Implied && doc.wordTimes && !out.hasSegments[out.stream(seg)]
	if !out.fitBare(seg, seg.Implied) {
		return false, nil
	}
	if seg.Implied {
		out.timeWords(seg)
	}
	seg.Channel, seg.Utterance = "", ""
	return true, nil
}

// stream names the part of a file that holds either timed words or segments,
// but not both: a speaker's tier, or else the whole file.
func (out *output) stream(seg *transcript.Segment) string {
	if out.document.block == nil {
		return seg.Speaker
	}
	return ""
}

// eachRecord returns the segments, with each implied one replaced by its words.
func eachRecord(segments []transcript.Segment) (records []transcript.Segment) {
	for _, seg := range segments {
		for i := 0; seg.Implied && i < len(seg.Items); i++ {
			word := seg
			word.Items, word.Span = seg.Items[i:i+1], seg.Items[i].Span
			records = append(records, word)
		}
		if !seg.Implied {
			records = append(records, seg)
		}
	}
	return inOrderOfTime(records)
}

// writeDocument keeps as much of the source as the edits allow.
func writeDocument(out *output, t *transcript.Transcript) ([]byte, error) {
	out.hasSegments = map[string]bool{}
	for i := range t.Segments {
		if s := &t.Segments[i]; !s.Implied && !s.Ignore {
			out.hasSegments[out.stream(s)] = true
		}
	}
	if len(out.hasSegments) == 0 && !out.document.wordTimes && len(t.Segments) > 0 {
		out.warn(nil, "needs segments, so runs of words became segments, whose bounds bear on scoring")
	}
	segments, err := out.fitAll(t.Segments)
	if err != nil {
		return nil, err
	}
	records := eachRecord(segments)
	in := out.source
	if in == nil {
		return out.fresh(records, nil)
	}
	in.parts = map[int32][]int32{}
	if _, err := out.read(in); err != nil {
		return nil, err
	}
	text, ok := splice(out.document, in, records)
	if !ok {
		out.warn(nil, "was laid out anew, because segments were added, removed or moved")
		return out.fresh(records, in)
	}
	data := out.encode(text, in.encoding)
	return data, out.verifyDocument(records, data, in)
}

func (out *output) fresh(records []transcript.Segment, source *input) ([]byte, error) {
	data := []byte(out.document.render(out, records, source))
	return data, out.verifyDocument(records, data, source)
}

// verifyDocument reads the file back, as verify does.
func (out *output) verifyDocument(records []transcript.Segment, data []byte, source *input) error {
	opt := Options{Format: out.name}
	if source != nil && len(records) > 0 {
		opt.Tier = source.opt.Tier
	}
	again, err := Read(bytes.NewReader(data), "", opt)
	if err != nil && opt.Tier != "" { // its speaker was renamed
		again, err = Read(bytes.NewReader(data), "", Options{Format: out.name})
	}
	if err != nil {
		return out.unreadable(err)
	}
	fact := func(s *transcript.Segment) string {
		return fmt.Sprint(s.Speaker, "\x00", plainText(s.Items), "\x00", roundToMillisecond(s.Start), roundToMillisecond(s.End))
	}
	found := map[string]int{}
	for _, s := range eachRecord(again.Segments) {
		found[fact(&s)]++
	}
	for i := range records {
		found[fact(&records[i])]--
		if found[fact(&records[i])] < 0 {
			out.warn(&records[i], "reads back differently: a segment is empty or has no length, or a word or a name looks like markup")
		}
	}
	return nil
}

func roundToMillisecond(t transcript.Time) int64 {
	return int64((t + transcript.Millisecond/2) / transcript.Millisecond)
}

// edit replaces a stretch of the source.
type edit struct {
	stretch
	text string
}

// splice returns the source with only the changed records rewritten, or false
// if the format cannot take the changes one by one.
func splice(doc *document, in *input, records []transcript.Segment) (string, bool) {
	waiting := map[unitKey][]int{}
	for i, u := range in.units {
		waiting[u.key] = append(waiting[u.key], i)
	}
	heirs := make([]*transcript.Segment, len(in.units))
	var added []*transcript.Segment
	for i := range records {
		r := &records[i]
		key := unitKey{r.Recording, r.Speaker, r.Span}
		if old := waiting[key]; len(old) > 0 {
			heirs[old[0]], waiting[key] = r, old[1:]
		} else {
			added = append(added, r)
		}
	}
	var edits []edit
	gone := map[stretch]bool{}
	for i, u := range in.units {
		gone[u.block] = gone[u.block] || doc.block != nil && (heirs[i] == nil || u.whole && plainText(heirs[i].Items) != u.words)
	}
	for i, u := range in.units {
		switch heir := heirs[i]; {
		case gone[u.block] && heir != nil: // it shares its block with one that is gone
			added = append(added, heir)
		case gone[u.block]:
		case heir == nil:
			edits = append(edits, edit{u.text, doc.spell("")})
		case plainText(heir.Items) != u.words:
			edits = append(edits, edit{u.text, u.lead + doc.spell(plainText(heir.Items))})
		}
	}
	if doc.block == nil && len(added) > 0 || len(in.units) == 0 && len(added) > 0 {
		return "", false
	}
	if doc.block != nil && len(in.units) > 0 {
		edits = append(edits, rearrange(doc, in, gone, added)...)
	}
	sorting.Stable(edits, func(a, b edit) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	var b strings.Builder
	at := 0
	for _, e := range edits {
		b.WriteString(in.text[at:max(at, e.from)] + in.withLineEnds(e.text))
		at = max(at, e.to)
	}
	return b.String() + in.text[at:], true
}

// rearrange returns the edits that remove blocks, each with one separator, and
// put new ones before the first that starts later.
func rearrange(doc *document, in *input, gone map[stretch]bool, added []*transcript.Segment) (edits []edit) {
	parting := func(r rune) bool { return isSpace(r) || strings.ContainsRune(doc.separator, r) }
	var kept []unit
	for _, u := range in.units {
		switch b := u.block; {
		case !gone[b]:
			kept = append(kept, u)
		case len(kept) > 0:
			edits = append(edits, edit{stretch: stretch{len(strings.TrimRightFunc(in.text[:b.from], parting)), b.to}})
		default:
			edits = append(edits, edit{stretch: stretch{b.from, len(in.text) - len(strings.TrimLeftFunc(in.text[b.to:], parting))}})
		}
	}
	sorting.Stable(added, func(a, b *transcript.Segment) int { return cmp.Compare(a.Start, b.Start) })
	for n, r := range added {
		next := slices.IndexFunc(kept, func(u unit) bool { return u.key.recording == r.Recording && u.key.Start > r.Start })
		switch {
		case next >= 0:
			edits = append(edits, edit{stretch{kept[next].block.from, kept[next].block.from}, doc.block(next+n+1, r, in.label) + doc.separator})
		case len(kept) > 0:
			end := kept[len(kept)-1].block.to
			edits = append(edits, edit{stretch{end, end}, doc.separator + doc.block(len(kept)+n+1, r, in.label)})
		default:
			start := in.units[0].block.from
			edits = append(edits, edit{stretch{start, start}, strings.Repeat(doc.separator, min(n, 1)) + doc.block(n+1, r, in.label)})
		}
	}
	return edits
}

// withLineEnds gives new text the file's own line ends.
func (in *input) withLineEnds(text string) string {
	for _, end := range splitLines(in.text) {
		return strings.ReplaceAll(text, "\n", cmp.Or(end, "\n"))
	}
	return text
}

// blocks returns a render function for a file that is only its records.
func blocks(head string, block func(int, *transcript.Segment, dialogue.Label) string, separator, tail string) *document {
	return &document{block: block, separator: separator, render: func(_ *output, records []transcript.Segment, _ *input) string {
		texts := make([]string, len(records))
		for i := range records {
			texts[i] = block(i+1, &records[i], dialogue.Label{})
		}
		return head + strings.Join(texts, separator) + tail
	}}
}

// spelt sets the document's way to write words.
func (d *document) spelt(spell func(string) string) *document {
	d.spell = spell
	return d
}
