package scstats

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/box"
)

// page is the width in which tables are centred.
const page = 79

// cells returns a row's cell for each system: a text for those after the row's own.
func (j *job) cells(row int, side box.Side, text func(*stats.Pair) string) []box.Cell {
	cells := make([]box.Cell, len(j.systems))
	for i := range j.pairs {
		if p := &j.pairs[i]; p.A == row {
			cells[p.B] = box.Cell{Text: " " + text(p) + " ", Side: side}
		}
	}
	return cells
}

// titles returns an empty corner and a cell for each system, at least so wide.
func (j *job) titles(width int, side box.Side) []box.Cell {
	cells := box.Cells("")
	for _, s := range j.systems {
		cells = append(cells, box.Cell{Text: " " + box.Pad(s.Name, width, side) + " "})
	}
	return cells
}

func (j *job) bars() []string { return slices.Repeat([]string{"|"}, len(j.systems)) }

// writeMatrix names the better system of each pair.
func (j *job) writeMatrix(w io.Writer, t test) {
	const measure = " Test\nUsing the Speaker Word Error Rate (%) Percentage per Speaker\nas the Comparison Metric"
	heading := map[string]string{
		"MP": "COMPARISON MATRIX: FOR THE MATCHED PAIRS TEST\nMinimum Number of Correct Boundary words 2",
		"SI": "Comparison Matrix for the Sign" + measure, "WI": "Comparison Matrix for the Wilcoxon" + measure,
	}[t.short]
	for line := range strings.SplitSeq(heading, "\n") {
		fmt.Fprintln(w, box.Pad(line, page, box.Middle))
	}
	fmt.Fprintln(w)
	width := len("same")
	for _, s := range j.systems {
		width = max(width, len(s.Name))
	}
	table, titles := box.Table{Page: page, Corners: "||||", Between: j.bars()}, j.titles(width, box.Right)
	table.Row(titles...)
	for row := range j.systems {
		table.Rule("-", "+")
		table.Row(append(titles[row+1:row+2:row+2], j.cells(row, box.Right, func(p *stats.Pair) string { return j.better(t, p, "same") })...)...)
	}
	table.Write(w)
	fmt.Fprint(w, "\f")
}

func (j *job) writeMcNemarMatrix(w io.Writer, t test) {
	table, titles := box.Table{Page: page + 1, Between: j.bars()}, j.titles(0, box.Middle)
	table.Wide(" COMPARISON MATRIX: McNEMAR'S TEST ON CORRECT SENTENCES FOR THE TEST: ", box.Middle)
	table.Wide(j.description, box.Middle)
	table.Wide("", box.Middle)
	table.Rule("-", "-")
	table.Row(titles...)
	for row := range j.systems {
		table.Rule("-", "+")
		table.Row(append(titles[row+1:row+2:row+2], j.cells(row, box.Middle, func(p *stats.Pair) string {
			return fmt.Sprintf("Conf=(%.3f)", max(p.McNemar.P, 0.001))
		})...)...)
		table.Row(append(box.Cells(""), j.cells(row, box.Middle, func(p *stats.Pair) string { return j.better(t, p, "same") })...)...)
	}
	table.Write(w)
	fmt.Fprint(w, "\f")
}

const legend = `Each test is two-tailed. A cell names the better system, or has '~'
if no difference is shown at the level of 0.05. Then comes p: the
chance of so great a difference between systems that are as good.
'*' marks p below 0.05, '**' below 0.01 and '***' below 0.001.`

// writeUnified gives all tests in one table.
func (j *job) writeUnified(w io.Writer, chosen []test) {
	table, titles := box.Table{Page: page + 1, Between: slices.Concat([]string{"||"}, j.bars(), []string{"||"})}, j.titles(0, box.Middle)
	framed := func(edge string, cells ...box.Cell) {
		table.Row(slices.Concat(box.Cells(" "+edge+" "), cells, box.Cells(" "+edge+" "))...)
	}
	width := 0
	for _, t := range chosen {
		width = max(width, len(t.title))
	}
	key := func(title, short string) {
		table.Wide(" "+box.Pad(title, width, box.Middle)+"     "+box.Pad(short, len("Abbrev."), box.Middle)+" ", box.Middle)
	}
	table.Wide("Composite Report of All Significance Tests", box.Middle)
	table.Wide("For the "+j.description+" Test", box.Middle)
	table.Wide("", box.Middle)
	key("Test Name", "Abbrev.")
	key(strings.Repeat("-", width), "-------")
	for _, t := range chosen {
		key(t.title, t.short)
	}
	table.Wide("", box.Middle)
	table.Wide("", box.Middle)
	table.Rule("-", "-")
	framed("Test", titles...)
	framed("Abbrev.", make([]box.Cell, len(titles))...)
	for row := range j.systems {
		table.Rule("-", "+")
		title := titles[row+1]
		for _, t := range chosen {
			framed(t.short, append([]box.Cell{title}, j.cells(row, box.Left, func(p *stats.Pair) string { return j.summary(t, p) })...)...)
			title.Text = ""
		}
	}
	table.Rule("-", "-")
	for line := range strings.SplitSeq(legend, "\n") {
		table.Wide(" "+box.Pad(line, strings.Index(legend, "\n")+1, box.Left), box.Middle)
	}
	table.Write(w)
}

func (j *job) summary(t test, pair *stats.Pair) string {
	p, _ := t.outcome(pair)
	figure, stars := fmt.Sprintf("%.3f", p), ""
	for _, bound := range []float64{level, 0.01, 0.001} {
		if p < bound {
			stars += "*"
		}
	}
	if p < 0.001 {
		figure = "<0.001"
	}
	return fmt.Sprintf("%s   %6s   %-3s", j.better(t, pair, "~"), figure, stars)
}
