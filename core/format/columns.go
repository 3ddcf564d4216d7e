package format

import (
	"io"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Column is a column of the table or the manifest that a transcript was read from.
type Column struct {
	Name string
	// Cells has the value for each of the transcript's segments.
	Cells []string
	// Extra reports that it holds something else than ids, paths, speakers, times and texts.
	Extra bool
}

// Columns returns all columns of t's source, or none if that is no table or manifest.
// beside is as in Options, and may be nil.
func Columns(t *transcript.Transcript, beside func(name string) (io.ReadCloser, bool)) ([]Column, error) {
	f, err := openRows(t, Options{Beside: beside})
	if f == nil || err != nil {
		return nil, err
	}
	names, cell := f.columns, func(row, column int) string { return f.rows[row].Cells[column] }
	if f.table != nil {
		names, cell = f.table.Names, func(row, column int) string { return f.table.Rows[row].Get(column) }
	}
	columns, rows := make([]Column, len(names)), f.rowsOf(t.Segments)
	for c, name := range names {
		columns[c] = Column{name, make([]string, len(rows)), slices.Contains(f.columns, name)}
		for i, row := range rows {
			if row >= 0 {
				columns[c].Cells[i] = cell(row, c)
			}
		}
	}
	return columns, nil
}
