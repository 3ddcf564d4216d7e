package htmlreport

import (
	"encoding/base64"
	"html/template"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/report"
)

// openRows is the number of rows of a long table that show at first.
const openRows = 12

// table is a report's table with a bar in each row.
type table struct {
	Title, Caption string
	Name           string
	Labels         int
	Headings       []string
	Rows           []row
	// Scale is the rate, in percent, of a bar of full length, or zero without bars.
	Scale int
	CSV   template.URL
}

type row struct {
	Cells []string
	Bar   []part
	// Cut marks a bar that is longer than the scale.
	Cut bool
	// Query, if set, finds the row's errors in the listing.
	Query string
}

// part is one colour of a bar. Its Size is in percent of the room.
type part struct {
	Class string
	Size  float32
}

// Long reports whether some rows are folded away at first.
func (t *table) Long() bool { return len(t.Rows) > openRows+8 }

// captions gives the title and the caption of each table that a page shows,
// in the page's order.
type captions []struct{ name, title, caption string }

// tables returns the tables of a system's analysis, and then those that have a caption
// and say more than the totals.
func (c captions) tables(all []report.Table, system int, kinds []kind) (shown []*table) {
	for _, t := range all {
		if t.Title != "" && t.System == system {
			out := newTable(t, kinds)
			out.Title, out.Caption, out.CSV = t.Title, analysisCaptions[t.Name], download(all, t)
			linkRows(out)
			shown = append(shown, out)
		}
	}
	for _, about := range c {
		if slices.ContainsFunc(shown, func(t *table) bool { return t.Title == about.title }) {
			continue // as with --by speaker
		}
		if t := find(all, about.name, system); len(t.Rows) > 1 || len(t.Rows) == 1 && t.Name != "recordings" {
			out := newTable(t, kinds)
			out.Title, out.Caption, out.CSV = about.title, about.caption, download(all, t)
			shown = append(shown, out)
		}
	}
	return shown
}

// find returns an empty table if there is none of that name.
func find(all []report.Table, name string, system int) report.Table {
	if i := slices.IndexFunc(all, func(t report.Table) bool { return t.Name == name && t.System == system }); i >= 0 {
		return all[i]
	}
	return report.Table{}
}

func newTable(t report.Table, kinds []kind) *table {
	out := &table{Name: t.Name, Labels: t.Labels, Headings: t.Headings, Scale: scaleOf(t.Shares)}
	for i, cells := range t.Rows {
		r := row{Cells: cells}
		if out.Scale > 0 {
			rate, room := sum(t.Shares[i]), float64(out.Scale)/100
			r.Bar, r.Cut = parts(t.Shares[i], max(rate, room), kinds), rate > room
		}
		out.Rows = append(out.Rows, r)
	}
	return out
}

// scaleOf returns a round rate that holds every bar. It stops at 100%, lest one
// row with few words dwarf the others.
func scaleOf(shares [][]float64) int {
	if shares == nil {
		return 0
	}
	var most float64
	for _, row := range shares {
		most = max(most, 100*sum(row))
	}
	for _, scale := range []int{1, 2, 5, 10, 15, 20, 30, 40, 50, 60, 80} {
		if most <= float64(scale) {
			return scale
		}
	}
	return 100
}

// parts gives each amount's part of the room. One beyond the kinds is plain.
func parts(amounts []float64, room float64, kinds []kind) (bar []part) {
	for i, amount := range amounts {
		if class := "plain"; amount > 0 {
			if i < len(kinds) {
				class = kinds[i].Class
			}
			bar = append(bar, part{class, float32(int(amount/room*1000+0.5)) / 10})
		}
	}
	return bar
}

func sum(amounts []float64) (total float64) {
	for _, x := range amounts {
		total += x
	}
	return total
}

// download returns a link that holds t as CSV.
func download(all []report.Table, t report.Table) template.URL {
	tables := []report.Table{t}
	if t.System != report.AllSystems {
		tables = append(tables, find(all, "totals", report.AllSystems)) // for the system's name
	}
	return template.URL("data:text/csv;base64," + base64.StdEncoding.EncodeToString(report.CSV(tables)[t.Name+".csv"]))
}
