package format

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Write writes t in the named format and returns a warning for each kind of
// thing that the format cannot hold. If t was read from that format, comments,
// line ends, the encoding and every line that has not changed stay as they
// were. Nothing is written if t cannot be expressed at all, as when the format
// needs times and t has none. CanWrite says which formats it takes.
func Write(w io.Writer, t *transcript.Transcript, name string) (warnings []string, err error) {
	c := named(name)
	if !CanWrite(t, name) {
		return nil, &Error{Cause: fmt.Sprintf("the format %q cannot be written", name),
			Remedy: "use one of " + strings.Join(Writable(), ", ")}
	}
	out, write := newOutput(c, t.Name), writeLines
	switch {
	case !c.writable():
		write = writeRows
	case c.write != nil:
		write = c.write
	case c.document != nil:
		write = writeDocument
	}
	data, unedited := out.openSource(t)
	if !unedited {
		if data, err = write(out, t); err != nil {
			return nil, err
		}
	}
	_, err = w.Write(data)
	return out.warnings.Strings(c.title() + " "), err
}

// openSource sets out.source. If t still says just what that file says, it
// returns the file.
func (out *output) openSource(t *transcript.Transcript) (data []byte, unedited bool) {
	if t.Source.Format != out.name || !out.writable() || len(t.Source.Data) == 0 && holdsSpeech(t.Segments) {
		return nil, false
	}
	opt := Options{Format: out.name, Tier: t.Source.Tier}
	old, err := Read(bytes.NewReader(t.Source.Data), t.Name, opt)
	if err != nil { // an earlier version may have taken what this one refuses
		out.warn(nil, "was laid out anew, because the original cannot be read: "+err.Error())
		return nil, false
	}
	if slices.EqualFunc(old.Segments, t.Segments, sameSegment) {
		data, err = gunzip(t.Source.Data, t.Name)
		return data, err == nil
	}
	out.source, _ = newInput(t.Source.Data, t.Name, opt) // it has just been read
	return nil, false
}

func sameSegment(a, b transcript.Segment) bool {
	sameArc := func(x, y transcript.Arc) bool {
		return x.From == y.From && x.To == y.To && describe(transcript.Sequence{{Word: x.Word}}) == describe(transcript.Sequence{{Word: y.Word}})
	}
	if a.Lattice != b.Lattice && (a.Lattice == nil || b.Lattice == nil ||
		!slices.Equal(a.Lattice.Nodes, b.Lattice.Nodes) || !slices.EqualFunc(a.Lattice.Arcs, b.Lattice.Arcs, sameArc)) {
		return false
	}
	return streamOf(&a) == streamOf(&b) && a.Utterance == b.Utterance && a.Span == b.Span && a.Timed == b.Timed && a.Ignore == b.Ignore &&
		slices.Equal(a.Labels, b.Labels) && describe(a.Items) == describe(b.Items)
}

// writeLines writes a format that has a record on each line.
func writeLines(out *output, t *transcript.Transcript) (data []byte, err error) {
	segments := t.Segments
	var src *source
	if out.source != nil {
		src, err = readSource(out.codec, out.source)
		if err != nil {
			return nil, err
		}
		out.sourceHasSpeakers = src.hasSpeakers
	} else if out.codec == &plain {
		segments = inOrderOfTime(segments)
	}
	segments, err = out.fitAll(segments)
	if err != nil {
		return nil, err
	}
	preface := ""
	if out.preface != nil {
		preface = out.preface(out, segments)
	}
	if src == nil {
		data = append([]byte(preface), freshFile(out.codec, out.chains(segments))...)
	} else {
		data = out.encode(src.mark+out.source.withLineEnds(preface)+src.patch(out.chains(segments)), src.encoding)
	}
	return data, out.verify(segments, data)
}

// encode returns text in the encoding of the source, if that has its letters.
func (out *output) encode(text string, e encoding) []byte {
	data, ok := e.encode(text)
	if !ok {
		out.warnings.Add("was written as UTF-8, since Windows-1252 lacks some of the letters", "")
		return []byte(text)
	}
	return data
}

// output is the state of one writing.
type output struct {
	*codec
	file              string
	warnings          diag.List
	ids               map[string]int
	channels          map[string]bool
	sourceHasSpeakers bool
	// channelsOf holds each recording and channel, parted by a line end.
	channelsOf map[string]bool
	// hasSegments holds the streams that have more than runs of timed words.
	hasSegments map[string]bool
	// source is the file that the transcript came from, if that has the format being written.
	source *input
}

func newOutput(c *codec, file string) *output {
	return &output{codec: c, file: file, ids: map[string]int{}, channels: map[string]bool{}, channelsOf: map[string]bool{}}
}

// warn notes a loss in a segment, or in the whole file if seg is nil. The text
// follows the name of the format.
func (out *output) warn(seg *transcript.Segment, text string) { out.warnings.Add(text, locate(seg)) }

func locate(seg *transcript.Segment) string {
	switch {
	case seg == nil:
		return ""
	case seg.Timed:
		return strings.TrimSpace(fmt.Sprintf("%s at %s s", seg.Recording, seg.Start))
	}
	return quote(cmp.Or(seg.Utterance, seg.Recording))
}

// record is what stays together in a file: a line, or a CTM alternation.
type record struct {
	channel stream
	time    transcript.Time
	rows    []row
}

// row is a line as the writer spells it, and the source line that it stems from.
type row struct {
	line int32
	text string
}

func newRecord(seg *transcript.Segment, time transcript.Time, rows ...row) record {
	return record{stream{recording: seg.Recording, channel: seg.Channel}, time, rows}
}

func newRow(line int32, fields ...string) row { return row{line, strings.Join(fields, " ")} }

func compareRecords(a, b record) int {
	return cmp.Or(cmp.Compare(a.channel.recording, b.channel.recording),
		cmp.Compare(a.channel.channel, b.channel.channel), cmp.Compare(a.time, b.time))
}

// chains returns runs of records whose order matters: those of each segment
// or, where there are no times to go by, all of them.
func (out *output) chains(segments []transcript.Segment) [][]record {
	var chains [][]record
	for i := range segments {
		if chain := out.records(&segments[i]); len(chain) > 0 {
			chains = append(chains, chain)
		}
	}
	if !out.timed && len(chains) > 0 {
		return [][]record{slices.Concat(chains...)}
	}
	return chains
}

// freshFile lays records out in the order that SCTK asks for. In RTTM, words
// follow their segment, which is how asclite finds it.
func freshFile(c *codec, chains [][]record) []byte {
	sorting.Stable(chains, func(a, b []record) int { return compareRecords(a[0], b[0]) })
	records := slices.Concat(chains...)
	if c.name == "ctm" {
		sorting.Stable(records, compareRecords)
	}
	var buf bytes.Buffer
	for _, r := range records {
		for _, row := range r.rows {
			buf.WriteString(row.text)
			buf.WriteByte('\n')
		}
	}
	return buf.Bytes()
}

// verify reads the file back, so that no loss goes unreported for want of a
// rule that foresees it.
func (out *output) verify(segments []transcript.Segment, data []byte) error {
	again, err := Read(bytes.NewReader(data), "", Options{Format: out.name})
	if err != nil {
		return out.unreadable(err)
	}
	found := map[string]int{}
	for i := range again.Segments {
		for _, fact := range facts(&again.Segments[i]) {
			found[fact]++
		}
	}
	for i := range segments {
		for _, fact := range facts(&segments[i]) {
			found[fact]--
			if found[fact] < 0 {
				out.warn(&segments[i], "reads back differently: a word looks like markup, or its time puts it in another place")
				break
			}
		}
	}
	return nil
}

func (out *output) unreadable(err error) error {
	return &Error{File: out.file, Remedy: "change that part, or choose another format",
		Cause: fmt.Sprintf("cannot be written as %s, which would not read back (%v)", out.title(), err)}
}

// facts spells out a segment for comparison. An implied one has no bounds to
// keep, so its items count one by one, with their order where they start alike.
func facts(seg *transcript.Segment) []string {
	place := fmt.Sprintf("%q", []string{seg.Recording, seg.Channel, seg.Speaker})
	if !seg.Implied {
		if seg.Ignore {
			place = fmt.Sprintf("%q ignored", []string{seg.Recording, seg.Channel})
		}
		return []string{fmt.Sprintf("%s %q %q %v %s", place, seg.Utterance, strings.Join(seg.Labels, ","), seg.Span, describe(seg.Items))}
	}
	var list []string
	var last transcript.Span
	for i := range seg.Items {
		list = append(list, place+describe(seg.Items[i:i+1]))
		span, _ := seg.Items[i].Extent()
		if i > 0 && span.Start == last.Start {
			list = append(list, place+describe(seg.Items[i-1:i+1]))
		}
		last = span
	}
	return list
}

// describe spells out all that a file can say of words.
func describe(items transcript.Sequence) string { return string(appendDescription(nil, items)) }

func appendDescription(b []byte, items transcript.Sequence) []byte {
	for i := range items {
		item := &items[i]
		for _, alt := range item.Alts {
			b = append(appendDescription(append(b, '{'), alt), '}')
		}
		b = strconv.AppendBool(strconv.AppendBool(strconv.AppendQuote(b, item.Text), item.Optional), item.Fragment)
		if item.Timed {
			b = strconv.AppendInt(append(strconv.AppendInt(b, int64(item.Start), 10), ':'), int64(item.End), 10)
		}
		if item.HasConfidence {
			b = strconv.AppendFloat(append(b, '~'), item.Confidence, 'g', -1, 64)
		}
	}
	return b
}
