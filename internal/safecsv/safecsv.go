// Package safecsv writes CSV files that are safe to open in a spreadsheet.
package safecsv

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

var negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?$`)

// Encode returns rows as a file in which no cell can be taken for a formula.
func Encode(rows [][]string) []byte {
	var file bytes.Buffer
	w := NewWriter(&file)
	for _, row := range rows {
		_ = w.Write(row) // a buffer takes everything
	}
	_ = w.Flush()
	return file.Bytes()
}

// Writer writes such a file row by row.
type Writer struct {
	out   *csv.Writer
	cells []string
}

// NewWriter returns a Writer, which must be flushed.
func NewWriter(w io.Writer) *Writer {
	buffer := bufio.NewWriter(w)
	_, _ = buffer.WriteString("\ufeff") // without the mark, Excel does not read UTF-8
	return &Writer{out: csv.NewWriter(buffer)}
}

// Write adds a row.
func (w *Writer) Write(row []string) error {
	w.cells = w.cells[:0]
	for _, text := range row {
		w.cells = append(w.cells, cell(text))
	}
	return w.out.Write(w.cells)
}

// Flush writes the rows that are still in a buffer.
func (w *Writer) Flush() error {
	w.out.Flush()
	return w.out.Error()
}

// cell puts an apostrophe before text that begins as a formula does.
func cell(text string) string {
	if text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") && !negativeNumber.MatchString(text) {
		return "'" + text
	}
	return text
}
