package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const lhotse = "lhotse"

// rowFile is a table or a manifest: a file with a row for each utterance, and
// more in each row than a transcript holds.
type rowFile struct {
	*input
	// columns names the cells of each row's Clip.
	columns []string
	rows    []fileRow
	// table holds all cells of the rows, unless the file is lhotse's.
	table *table.Table
}

// fileRow is one utterance of a rowFile.
type fileRow struct {
	Clip
	line int32
	// words is its text. respell returns the place of that in the file, and what to put there for a new text.
	words   string
	respell func(text string) (stretch, string)
}

// openRows reads a transcript's source again, as rows. It returns nil if that has none.
func openRows(t *transcript.Transcript, opt Options) (*rowFile, error) {
	c := named(t.Source.Format)
	if c == nil || len(t.Source.Data) == 0 || c.table == nil && c.name != lhotse && c != &xlsx {
		return nil, nil
	}
	in, err := newInput(t.Source.Data, t.Name, opt)
	if err != nil {
		return nil, err
	}
	f := &rowFile{input: in}
	switch {
	case c.name == lhotse:
		err = f.readLhotse()
	case c != &xlsx:
		err = f.readTable(c, t.Source.Column)
	case t.Source.Column != "":
		err = f.readTable(&csvTable, t.Source.Column)
	}
	return f, in.locate(err)
}

func (f *rowFile) readTable(c *codec, column string) error {
	t, err := c.table(f.input)
	if err != nil || len(t.Names) == 0 || column == "" {
		return err
	}
	r := tableReader{input: f.input, Table: t}
	r.Columns, err = t.Choose(table.Request{Side: table.Reference, Reference: column}, &f.notes)
	if err != nil {
		return err
	}
	r.findIDs()
	audio, others := t.AudioColumn(), r.Others(t)
	for _, i := range others {
		f.columns = append(f.columns, t.Names[i])
	}
	respell := f.respeller(c, t, r.Texts[0])
	f.table, f.rows = t, make([]fileRow, len(t.Rows))
	cells := make([]string, 0, len(t.Rows)*len(others))
	for n, row := range t.Rows {
		for _, i := range others {
			cells = append(cells, row.Get(i))
		}
		clip := Clip{ID: r.utterance(n), Audio: row.Get(audio), Cells: cells[len(cells)-len(others) : len(cells) : len(cells)]}
		clip.Span, clip.Duration = r.clipTimes(row)
		f.rows[n] = fileRow{clip, int32(row.Line), row.Get(r.Texts[0]), nil}
		if respell != nil {
			f.rows[n].respell = func(text string) (stretch, string) { return respell(n, text) }
		}
	}
	return nil
}

// respeller returns what changes the cell of row n in a column, or nil if the format's cells have no places.
func (f *rowFile) respeller(c *codec, t *table.Table, column int) func(n int, text string) (stretch, string) {
	switch {
	case c == &manifest || c == &jsonTable:
		records, _ := f.records() // they have just been read
		return func(n int, text string) (stretch, string) {
			return f.respellJSON(records[n].Items[slices.Index(records[n].Keys, t.Names[column])], text)
		}
	case c == &csvTable && f.container == "":
		cells := newCSVCells(f.input)
		return func(n int, text string) (stretch, string) {
			return cells.respell(t.Rows[n].Line, column, column == len(t.Names)-1, text)
		}
	}
	return nil
}

// respellJSON keeps a list of words a list, and a file in ASCII as it is.
func (f *rowFile) respellJSON(old *jsontree.Value, text string) (stretch, string) {
	spelt := jsonString(text)
	if old.Is(jsontree.List) {
		words := strings.Fields(text)
		for i := range words {
			words[i] = jsonString(words[i])
		}
		spelt = "[" + strings.Join(words, ", ") + "]"
	}
	if !isASCII(spelt) && isASCII(f.text) {
		spelt = escapeNonASCII(spelt)
	}
	return stretch{old.From, old.To}, spelt
}

// rowsOf returns the row that each segment came from, or -1. A segment that an
// editor has split off another goes by its utterance.
func (f *rowFile) rowsOf(segments []transcript.Segment) []int {
	byLine, byID := make(map[int32]int, len(f.rows)), map[string]int{}
	for n := range f.rows {
		byLine[f.rows[n].line] = n + 1
	}
	if len(byLine) < len(f.rows) { // as in JSON that is all on one line
		clear(byLine)
		for n := range f.rows {
			byID[f.rows[n].ID] = n + 1
		}
	}
	rows := make([]int, len(segments))
	for i := range segments {
		rows[i] = cmp.Or(byLine[segments[i].Line], byID[segments[i].Utterance]) - 1
	}
	if !slices.Contains(rows, -1) {
		return rows
	}
	for i, n := range rows {
		if id := segments[i].Utterance; n >= 0 && id != "" {
			byID[id] = n + 1
		}
	}
	for i, n := range rows {
		if n < 0 {
			rows[i] = byID[segments[i].Utterance] - 1
		}
	}
	return rows
}
