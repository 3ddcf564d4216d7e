package format

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/office"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
)

// csvTable is a table whose cells are parted by commas, semicolons, tabs or pipes.
var csvTable = codec{
	name: "csv", label: "Table", extensions: []string{".csv", ".tsv", ".psv"}, table: parseCSV,
	signed: func(in *input) bool { return !jsonStart().MatchString(in.head()) && in.findHeader(2).line > 0 },
}

const tableLayout = "a table needs a column named text, and one named id or two named start and end"

var separators = []string{"\t", ",", ";", "|"}

// csvLayout is how a table is written.
type csvLayout struct {
	// line is that of the header, or zero if there is none.
	line      int
	separator string
}

// findHeader looks for a line with enough of the usual names among the first,
// above which a spreadsheet may have a title.
func (in *input) findHeader(least int) csvLayout {
	lines := in.firstLines(6)
	for n, line := range lines[:min(len(lines), 5)] {
		var best csvLayout
		most := 0
		for _, separator := range separators {
			cells := strings.Split(strings.ReplaceAll(line, `"`, ""), separator)
			known := table.KnownNames(cells)
			goesOn := n+1 < len(lines) && strings.Contains(lines[n+1], separator) || len(lines) == 1 && !strings.Contains(line, " ")
			if known >= max(least, min(2*n, 2), most+1) && len(cells) > 1 && (least == 1 || goesOn && isHeading(cells)) && (known > 1 || idKind(cells[0]) == notAnID) {
				best.separator, most = separator, known
			}
		}
		if most > 0 {
			in.firstLines(n + 1)
			best.line = in.line
			return best
		}
	}
	return csvLayout{}
}

// isHeading reports cells that are short, and not the parts of a sentence.
func isHeading(cells []string) bool {
	spaced := !slices.ContainsFunc(cells[1:], func(cell string) bool { return !strings.HasPrefix(cell, " ") })
	return !slices.ContainsFunc(cells, func(cell string) bool { return len(strings.Fields(cell)) > 5 || strings.HasSuffix(cell, ".") && spaced }) &&
		(!spaced || 3*table.KnownNames(cells) > 2*len(cells))
}

// hasLoneHeader reports a single column under a usual name.
func (in *input) hasLoneHeader() bool {
	return table.KnownNames(in.firstLines(1)) == 1 && len(in.firstLines(2)) == 2
}

// isHeaderlessTable reports lines that start with an id and a separator. An id,
// a tab and a text is left to be Kaldi's.
func isHeaderlessTable(in *input) bool {
	lines := in.firstLines(sampleLines)
	return slices.ContainsFunc(separators, func(separator string) bool {
		ids, wide := make([]string, len(lines)), 0
		for i, line := range lines {
			cells := strings.Split(line, separator)
			if len(cells) < 2 && separator != "\t" || separator != "\t" && separator != "|" && idKind(cells[0]) != evidentID {
				return false
			}
			if len(cells) > 2 && strings.Contains(line, " ") || separator != "\t" {
				wide++
			}
			ids[i] = strings.TrimSpace(cells[0])
		}
		return 2*wide > len(lines) && areIDs(ids)
	})
}

func (in *input) csvLayout() csvLayout {
	if layout := in.findHeader(2); layout.line > 0 {
		return layout
	}
	if layout := in.findHeader(1); layout.line > 0 {
		return layout
	}
	layout := csvLayout{separator: "\t"}
	for _, line := range in.firstLines(1) {
		if at := strings.IndexAny(line, ",;|"); at >= 0 && !strings.Contains(line, "\t") && in.container == "" {
			layout.separator = line[at : at+1]
		} else if in.hasLoneHeader() {
			in.firstLines(1)
			layout.line = in.line
		}
	}
	return layout
}

func parseCSV(in *input) (*table.Table, error) {
	layout := in.csvLayout()
	rows, err := in.csvRows(layout.separator, in.hasQuotes(layout.separator))
	if err != nil || len(rows) == 0 {
		return &table.Table{}, err
	}
	if layout.line == 0 && startsWithUnknownHeader(rows) {
		layout.line = rows[0].Line
	}
	if layout.line == 0 {
		return in.headerless(rows, layout.separator)
	}
	for len(rows) > 1 && rows[0].Line < layout.line {
		in.notes.Skip(rows[0].Line, "the lines above the header", strings.TrimSpace(strings.Join(rows[0].Cells, " ")))
		rows = rows[1:]
	}
	if last := rows[len(rows)-1]; len(rows) > 2 && isTotal(last.Cells) {
		in.notes.Skip(last.Line, "a row of totals", strings.TrimSpace(strings.Join(last.Cells, " ")))
		rows = rows[:len(rows)-1]
	}
	t := &table.Table{Line: rows[0].Line, Rows: rows[1:]}
	for i := range rows[0].Cells {
		t.Names = append(t.Names, strings.TrimFunc(rows[0].Get(i), isSpace))
	}
	return t, in.joinExtraCells(t, layout.separator)
}

// isTotal reports a row that starts with a word such as "Total" and has only numbers after it.
func isTotal(cells []string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "average", "mean", "overall"}, strings.ToLower(strings.Trim(cells[0], " :"))) &&
		!slices.ContainsFunc(cells[1:], func(cell string) bool { return strings.Trim(cell, "0123456789.,% ") != "" }) &&
		len(cells) > 2
}

// startsWithUnknownHeader reports a first row of short cells above rows that start with ids.
func startsWithUnknownHeader(rows []table.Row) bool {
	rest := rows[1:min(len(rows), sampleLines)]
	return len(rest) > 0 && idKind(rows[0].Get(0)) == notAnID && (len(rest) > 1 || idKind(rest[0].Get(0)) == evidentID) &&
		!slices.ContainsFunc(rest, func(r table.Row) bool { return idKind(r.Get(0)) == notAnID && !isTime(r.Get(0)) }) &&
		!slices.ContainsFunc(rows[0].Cells, func(cell string) bool { return len(strings.Fields(cell)) > 4 || isTime(cell) })
}

// headerless numbers the columns. Commas within an unquoted text do not make any.
func (in *input) headerless(rows []table.Row, separator string) (*table.Table, error) {
	columns, even, same := 0, true, 0
	for _, r := range rows {
		in.line = r.Line
		if len(r.Cells) == 1 && strings.ContainsFunc(r.Get(0), isSpace) && len(rows[0].Cells) > 1 {
			return nil, in.fail("the row is not an id and a text", tableLayout)
		}
		if len(r.Cells) > 2 && isTime(r.Get(0)) && isTime(r.Get(1)) {
			return nil, in.fail("the row has more than an id and a text", "add a header: "+tableLayout)
		}
		columns, even = max(columns, len(r.Cells)), even && len(r.Cells) == len(rows[0].Cells)
		if r.Get(1) == r.Get(2) {
			same++
		}
	}
	inText := !even || strings.Contains(in.text, separator+" ") && !strings.Contains(in.text, `"`) && !isTime(rows[0].Get(1))
	if (separator == "," || separator == ";") && inText {
		columns = min(columns, 2)
	}
	t := &table.Table{Names: table.Numbered(columns), Rows: rows}
	if separator == "|" && columns == 3 && (2*same > len(rows) || strings.HasPrefix(baseName(in.name), "metadata")) && strings.Contains(rows[0].Get(1), " ") {
		t.Names = []string{"id", "original text", "normalized text"} // LJSpeech's layout
	}
	return t, in.joinExtraCells(t, separator)
}

// joinExtraCells gives the last column the cells beyond it, if it is a text that
// holds the separator without quotation marks.
func (in *input) joinExtraCells(t *table.Table, separator string) error {
	last := len(t.Names) - 1
	for i, r := range t.Rows {
		if len(r.Cells) <= len(t.Names) || strings.TrimSpace(strings.Join(r.Cells[last+1:], "")) == "" {
			continue
		}
		if t.Line > 0 && !table.IsOnlyText(t.Names, last) || t.Line == 0 && isTime(r.Get(1)) && len(r.Get(1)) > 1 && strings.Contains(r.Get(1), ".") {
			in.line = r.Line
			return in.fail("the row has more cells than the header", "put a text that holds the separator in quotation marks, and give the table a header")
		}
		r.Cells[last] = strings.TrimRight(strings.Join(r.Cells[last:], separator+" "), separator+" ")
		t.Rows[i].Cells = r.Cells[:last+1]
	}
	return nil
}

// hasQuotes reports a table whose cells may stand in quotation marks. Whisper's TSV
// has quotation marks as they were spoken. A spreadsheet's has them doubled.
func (in *input) hasQuotes(separator string) bool {
	isQuoted := strings.HasPrefix(in.head(), `"`) || separator == "\t" && strings.Contains(in.text, `""`)
	return in.container != office.Excel && (separator != "\t" && separator != "|" || isQuoted)
}

// csvRows returns the rows that have anything in them.
func (in *input) csvRows(separator string, quoted bool) (rows []table.Row, err error) {
	add := func(line int, cells []string) {
		if strings.TrimFunc(strings.Join(cells, ""), isSpace) != "" && (separator != "|" || strings.Trim(strings.Join(cells, ""), " -:") != "") {
			rows = append(rows, table.Row{Line: line, Cells: cells})
		}
	}
	if !quoted {
		for i, line := range in.placedLines() {
			add(i+1, strings.Split(in.text[line.from:line.to], separator))
		}
		return rows, nil
	}
	r := csv.NewReader(strings.NewReader(strings.NewReplacer("\r\n", "\n", "\r", "\n", byteOrderMark, "").Replace(in.text)))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = rune(separator[0]), -1, true, separator != "\t"
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, in.fail("the table is damaged: "+err.Error(), "save it again from a spreadsheet")
		}
		in.line, _ = r.FieldPos(0)
		if slices.ContainsFunc(cells, func(cell string) bool { return swallowsRows(cell, separator) }) {
			return nil, in.fail("a quotation mark is not closed, and takes in the rows after it", `close it, and write one within a text as ""`)
		}
		add(in.line, cells)
	}
}

// swallowsRows reports a cell that runs over many lines, or to the end of the file over other rows.
func swallowsRows(cell, separator string) bool {
	_, rest, _ := strings.Cut(cell, "\n")
	return strings.Count(cell, "\n") > 20 || strings.HasSuffix(cell, "\n") && strings.Contains(rest, separator)
}
