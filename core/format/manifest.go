package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
)

// manifest is NeMo's: an object on each line, for a file of audio or a part of
// one. jsonTable is any other table in JSON.
var (
	manifest  = codec{name: "nemo", label: "NeMo manifest", extensions: []string{".jsonl"}, table: parseManifest}
	jsonTable = codec{name: "jsonl", label: "JSON table", extensions: []string{".jsonl"}, table: parseManifest}
)

// maxFields limits the different names in a table's records.
const maxFields = 256

func parseManifest(in *input) (*table.Table, error) {
	records, err := in.records()
	if err != nil {
		return nil, err
	}
	return in.tableOf(records, nil)
}

// tableOf returns a table with a row for each record. Its first columns are the known ones.
func (in *input) tableOf(records []*jsontree.Value, known []string) (*table.Table, error) {
	t := &table.Table{Line: 1, PathsFirst: true, Names: slices.Clip(known), Rows: make([]table.Row, len(records))}
	column := map[string]int{}
	for i, name := range known {
		column[name] = i
	}
	for _, r := range records {
		in.line = r.Line
		for _, key := range r.Keys {
			if _, ok := column[key]; !ok {
				column[key], t.Names = len(t.Names), append(t.Names, key)
			}
		}
		if len(t.Names) > maxFields || !r.Is(jsontree.Object) {
			return nil, in.fail("the records are not the rows of one table", `give each line an object with the same fields, such as "id" and "text"`)
		}
	}
	for n, r := range records {
		cells := slices.Repeat([]string{table.Absent}, len(t.Names))
		for i, key := range r.Keys {
			// Hugging Face's data sets have the path within an object.
			if text, ok := cmp.Or(r.Items[i].Get("path"), r.Items[i]).Words(); ok {
				cells[column[key]] = text
			} else if r.Items[i] != nil {
				cells[column[key]] = table.Nested
			}
		}
		t.Rows[n] = table.Row{Line: r.Line, Cells: cells}
	}
	return t, nil
}

// icefall is the file of results that icefall's recipes write: two lines for
// each utterance, as in "id:	ref=['a', 'b']".
var icefall = codec{name: "icefall", label: "icefall results", table: parseIcefall, signed: func(in *input) bool {
	lines := in.firstLines(1)
	return len(lines) == 1 && icefallLine().MatchString(lines[0])
}}

var (
	icefallLine  = lazy.Regexp(`^(\S+):\s+(ref|hyp|timestamp_ref|timestamp_hyp)=\[(.*)\]$`)
	pythonString = lazy.Regexp(`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`)
)

func parseIcefall(in *input) (*table.Table, error) {
	t := &table.Table{Line: 1, Names: []string{"id", "ref", "hyp"}}
	for line := range in.lines() {
		m := icefallLine().FindStringSubmatch(line)
		if m == nil {
			return nil, in.fail("the line is not an id and a list of words", "write it as id:\tref=['some', 'words']")
		}
		column := slices.Index(t.Names, m[2])
		if column < 0 {
			in.notes.Skip(in.line, "time stamps", line)
			continue
		}
		if n := len(t.Rows); n == 0 || t.Rows[n-1].Cells[0] != m[1] || t.Rows[n-1].Has(column) {
			t.Rows = append(t.Rows, table.Row{Line: in.line, Cells: []string{m[1], table.Absent, table.Absent}})
		}
		words := pythonString().FindAllString(m[3], -1)
		for i, word := range words {
			words[i] = strings.NewReplacer(`\\`, `\`, `\'`, `'`).Replace(word[1 : len(word)-1])
		}
		t.Rows[len(t.Rows)-1].Cells[column] = strings.Join(words, " ")
	}
	return t, nil
}
