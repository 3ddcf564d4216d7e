package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// tableReader makes segments of a table's rows.
type tableReader struct {
	*input
	*table.Table
	table.Columns
	// paths holds the cells of the id column, and ids the same without folders and extensions.
	paths, ids []string
}

// readTable returns the texts that a side asks for.
func (in *input) readTable(c *codec, side table.Side) ([]text, error) {
	t, err := c.table(in)
	if err != nil || len(t.Names) == 0 {
		return []text{{}}, err
	}
	in.json = nil // it is larger than the words will be
	r := tableReader{input: in, Table: t}
	r.Columns, err = t.Choose(in.opt.request(side), &in.notes)
	if err != nil {
		return nil, err
	}
	r.findIDs()
	texts := make([]text, len(r.Texts))
	for i, column := range r.Texts {
		if texts[i].segments, err = r.column(column); err != nil {
			return nil, err
		}
		if column >= 0 {
			texts[i].column = t.Names[column]
		}
	}
	return texts, nil
}

func (opt *Options) request(side table.Side) table.Request {
	return table.Request{Side: side, ID: opt.IDColumn, Reference: opt.ReferenceColumn, Systems: opt.HypothesisColumns}
}

func (r *tableReader) findIDs() {
	r.paths = make([]string, len(r.Rows))
	for i, row := range r.Rows {
		if r.ID < 0 {
			r.paths[i] = strconv.Itoa(i + 1)
		} else {
			r.paths[i] = row.Get(r.ID)
		}
	}
	r.ids = r.paths
	if !r.opt.WholePaths {
		r.ids = nameByAudio(r.paths)
	}
}

// utterance returns the id of row i. A clip that starts later in its file has the time in its id.
func (r *tableReader) utterance(i int) string {
	if span, _ := r.clipTimes(r.Rows[i]); span.Start > 0 {
		return fmt.Sprintf("%s-%08d", r.ids[i], roundToMillisecond(span.Start))
	}
	return r.ids[i]
}

// clipTimes returns the part of its audio that a row is, if it has an offset, and its stated length.
func (r *tableReader) clipTimes(row table.Row) (part transcript.Span, length transcript.Time) {
	if cell := row.Get(r.Times.Duration.Index); cell != "" {
		length, _ = timing.Parse(cell, r.Times.Duration.Unit)
	}
	if cell := row.Get(r.Times.Start.Index); cell != "" && r.Times.Offset {
		part.Start, _ = timing.Parse(cell, r.Times.Start.Unit)
		if length > 0 {
			part.End = part.Start + length
		}
	}
	return part, length
}

// column returns the segments that have their words from one column.
func (r *tableReader) column(column int) ([]transcript.Segment, error) {
	segments := make([]transcript.Segment, len(r.Rows))
	for i, row := range r.Rows {
		r.line = row.Line
		if column >= 0 && !row.Has(column) {
			return nil, r.lacksText(r.Names[column])
		}
		segments[i] = transcript.Segment{Utterance: r.utterance(i), Speaker: row.Get(r.Speaker), Items: plainWords(row.Get(column)), Line: int32(row.Line)}
	}
	if !r.isTimed() {
		return segments, r.checkIDs(segments)
	}
	err := r.addTimes(segments, 0)
	if err == nil && r.Times.Start.Unit == 0 && timing.LookLikeMilliseconds(segments) {
		err = r.addTimes(segments, timing.Milliseconds)
	}
	if err != nil {
		return nil, err
	}
	if r.ID >= 0 && r.checkIDs(segments) == nil && timing.Restart(segments) > 0 { // each row has the times of its own clip
		r.notes.SkipNamed("column", []string{r.Names[r.Times.Start.Index]})
		timing.Drop(segments)
		for i := range segments {
			segments[i].Recording = ""
		}
		return segments, nil
	}
	if line := timing.Restart(segments); line > 0 {
		r.notes.Warn(line, backwardsWarning)
	}
	if areWords(segments) && column >= 0 && timing.Fold(r.Names[column]) == "word" {
		return asWords(segments), nil
	}
	return segments, nil
}

func (in *input) lacksText(column string) error {
	return in.fail("the line lacks its text under "+quote(column), `give it one, or "" if nothing was said`)
}

const backwardsWarning = "its times run backwards into speech that it has already, so words may be scored in the wrong order"

// isTimed reports whether the rows have times. A manifest may give offsets for only some.
func (r *tableReader) isTimed() bool {
	start := r.Times.Start.Index
	return start >= 0 && (!r.Times.Offset || !slices.ContainsFunc(r.Rows, func(row table.Row) bool {
		return row.Get(start) == "" || row.Get(r.Times.Duration.Index)+row.Get(r.Times.End.Index) == ""
	}))
}

func (r *tableReader) checkIDs(segments []transcript.Segment) error {
	seen := make(uniqueIDs, len(segments))
	for i := range segments {
		r.line = int(segments[i].Line)
		if segments[i].Utterance == "" {
			return r.fail("the row has no id", "give it one, or choose another column with --id-column")
		}
		if first, ok := seen[segments[i].Utterance]; ok {
			return r.fail(fmt.Sprintf("the id %s is on line %d too", quote(segments[i].Utterance), first),
				"give each utterance an id of its own, or choose another column with --id-column")
		}
		seen[segments[i].Utterance] = r.line
	}
	return nil
}

// addTimes gives the segments their recordings and times. unit is that of the
// columns whose names do not say.
func (r *tableReader) addTimes(segments []transcript.Segment, unit timing.Unit) (err error) {
	// An id that several rows share is that of their recording.
	idIsRecording := r.Times.Offset || r.ID >= 0 && len(slices.Compact(slices.Clone(r.ids))) < len(r.ids)
	for i, row := range r.Rows {
		seg := &segments[i]
		if seg.Span, err = r.span(row, unit); err != nil {
			return err
		}
		seg.Recording = row.Get(r.Recording)
		if seg.Recording == "" && (idIsRecording || audioStem(r.paths[i]) != "") {
			seg.Recording = r.ids[i]
		}
		seg.Recording = cmp.Or(seg.Recording, stemOf(r.name))
		if r.ID < 0 {
			seg.Utterance = ""
		}
	}
	timing.Complete(segments)
	return nil
}

func (r *tableReader) span(row table.Row, unit timing.Unit) (span transcript.Span, err error) {
	r.line = row.Line
	get := func(f timing.Field, what string) transcript.Time {
		t, ok := timing.Parse(row.Get(f.Index), cmp.Or(f.Unit, unit))
		if !ok && err == nil {
			err = r.fail(fmt.Sprintf("the %s %s is not a time", what, quote(row.Get(f.Index))), "give times in seconds")
		}
		return t
	}
	span = transcript.Span{Start: get(r.Times.Start, "start"), End: timing.Unknown}
	switch {
	case r.Times.End.Index >= 0:
		span.End = get(r.Times.End, "end")
	case r.Times.Duration.Index >= 0:
		span.End = span.Start + get(r.Times.Duration, "duration")
	default:
		return span, err
	}
	return span, cmp.Or(err, r.inOrder(span, span.Start.String(), span.End.String(), "correct the times"))
}

// audioStem returns the stem of a path to audio, or "" for any other id.
func audioStem(path string) string {
	if table.IsAudioPath(path) {
		return stemOf(path)
	}
	return ""
}

// nameByAudio shortens paths to their stems, unless two paths would then be one.
func nameByAudio(paths []string) []string {
	ids, owner := make([]string, len(paths)), map[string]string{}
	for i, path := range paths {
		ids[i] = cmp.Or(audioStem(path), path)
		if cmp.Or(owner[ids[i]], path) != path {
			return paths
		}
		owner[ids[i]] = path
	}
	return ids
}
