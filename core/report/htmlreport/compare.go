package htmlreport

import (
	"io"

	"github.com/crosstalk-asr/crosstalk/core/report"
)

// verdicts is the outcome of the significance tests.
type verdicts struct {
	Sentences, Notes []string
	Tests            *table
	// Matrix has a row for each system but the last, and Columns names each but the first.
	Columns []string
	Matrix  []matrixRow
}

type matrixRow struct {
	Name  string
	Cells [][4]string
}

// WriteComparison writes the page of WriteScore with the significance of each
// difference.
func WriteComparison(w io.Writer, c *report.Comparison) error {
	tables, names := c.Tables(), c.Names()
	p, notes := wordPage(c.Scores, tables), c.Notes()
	tests := find(tables, "tests", report.AllSystems)
	v := &verdicts{Tests: newTable(tests, nil), Notes: notes[:len(notes)-len(p.Notes)]}
	v.Tests.CSV = download(tables, tests)
	for i, name := range names {
		if i > 0 {
			v.Columns = append(v.Columns, name)
			v.Matrix = append(v.Matrix, matrixRow{names[i-1], make([][4]string, len(names)-1)})
		}
	}
	for i := range c.Pairs {
		pair := &c.Pairs[i]
		v.Sentences = append(v.Sentences, c.Sentence(pair))
		v.Matrix[pair.A].Cells[pair.B-1] = c.Cell(pair)
	}
	p.Title, p.Verdicts = "Comparison of systems", v
	return p.write(w)
}
