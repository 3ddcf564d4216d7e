package format

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
)

// tableScanner reads the blocks of a table with the columns that its head has shown.
type tableScanner struct {
	scanner *Scanner
	head    *table.Table
	request table.Request
	table.Columns
	wholePaths bool
	// separator is empty for JSON.
	separator string
	quoted    bool
}

// startTable prepares to read a table, and returns the utterances of the head and
// the names of their texts.
func (s *Scanner) startTable(head *input, c *codec, side table.Side) (first []Utterance, columns []string, err error) {
	t := &tableScanner{scanner: s, request: head.opt.request(side), wholePaths: head.opt.WholePaths}
	if c == &csvTable {
		t.separator = head.csvLayout().separator
		t.quoted = head.hasQuotes(t.separator)
	}
	t.head, err = c.table(head)
	if err != nil || t.head.Line == 0 || len(t.head.Rows) == 0 {
		return nil, nil, s.decline("it does not start as a table with a header and a row on each line")
	}
	t.Columns, err = t.head.Choose(t.request, &head.notes)
	switch {
	case err != nil:
		return nil, nil, head.locate(err)
	case t.Times.Start.Index >= 0 || t.Texts[0] < 0:
		return nil, nil, s.decline("it has times")
	case !t.hasRowOnEachLine(head, t.head.Rows):
		return nil, nil, s.decline("a row of it takes several lines")
	case c == &csvTable && !s.blocks.atEnd && t.endsWithTotal(head):
		return nil, nil, s.decline("it has a row of totals")
	}
	for _, column := range t.Texts {
		columns = append(columns, t.head.Names[column])
	}
	s.parse, s.numbered = t.parse, t.ID < 0
	first, err = t.utterances(head, t.head.Rows)
	return first, columns, err
}

// hasRowOnEachLine reports that a block can end after any line.
func (t *tableScanner) hasRowOnEachLine(in *input, rows []table.Row) bool {
	if t.separator == "" {
		return len(in.json) == len(rows) && len(rows) > 1 || t.scanner.blocks.atEnd
	}
	return !t.quoted || !slices.ContainsFunc(rows, func(r table.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.Contains(cell, "\n") })
	})
}

// endsWithTotal reports that the last line of a block was left out as the table's totals.
func (t *tableScanner) endsWithTotal(head *input) bool {
	return t.head.Rows[len(t.head.Rows)-1].Line < strings.Count(strings.TrimRightFunc(head.text, isSpace), "\n")+1
}

func (t *tableScanner) parse(in *input) ([]Utterance, error) {
	if t.separator == "" {
		return t.parseJSON(in)
	}
	rows, err := in.csvRows(t.separator, t.quoted)
	switch {
	case err != nil || !t.hasRowOnEachLine(in, rows):
		return nil, t.scanner.decline("a row of it takes several lines")
	case !t.quoted && t.separator == "\t" && strings.Contains(in.text, `""`):
		return nil, t.scanner.decline("only its later rows have quotation marks")
	case len(rows) > 0 && isTotal(rows[len(rows)-1].Cells):
		return nil, t.scanner.decline("it has a row of totals")
	}
	block := &table.Table{Names: t.head.Names, Line: t.head.Line, Rows: rows}
	if err := in.joinExtraCells(block, t.separator); err != nil {
		return nil, err
	}
	return t.utterances(in, block.Rows)
}

func (t *tableScanner) parseJSON(in *input) ([]Utterance, error) {
	records, err := in.values()
	if fault, ok := errors.AsType[*Error](err); ok && fault.Line > in.before+strings.Count(in.text, "\n") && strings.HasSuffix(in.text, "\n") {
		return nil, t.scanner.decline("a record of it takes several lines, or is not complete")
	} else if err != nil {
		return nil, err
	}
	block, err := in.tableOf(records, t.head.Names)
	if err != nil {
		return nil, err
	}
	if len(block.Names) > len(t.head.Names) && !t.ignores(block.Names) {
		return nil, t.scanner.decline("only its later records have the field " + quote(block.Names[len(t.head.Names)]))
	}
	return t.utterances(in, block.Rows)
}

// ignores reports that further columns, of which the head has no cells, change nothing.
func (t *tableScanner) ignores(names []string) bool {
	wider := *t.head
	wider.Names = names
	columns, err := wider.Choose(t.request, new(diag.Notes))
	return err == nil && reflect.DeepEqual(columns, t.Columns)
}

func (t *tableScanner) utterances(in *input, rows []table.Row) ([]Utterance, error) {
	all, texts := newUtteranceList(in, len(rows), len(t.Texts)), make([]Text, len(t.Texts))
	for _, row := range rows {
		in.line = row.Line
		for i, column := range t.Texts {
			if !row.Has(column) {
				return nil, in.lacksText(t.head.Names[column])
			}
			texts[i], _ = newText(row.Get(column))
		}
		id := row.Get(t.ID)
		if id == "" && t.ID >= 0 {
			return nil, t.scanner.decline("a row of it has no id")
		}
		if !t.wholePaths {
			id = cmp.Or(audioStem(id), id)
		}
		all.add(id, row.Get(t.Speaker), texts...)
	}
	return all.list, nil
}
