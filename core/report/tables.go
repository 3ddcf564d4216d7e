package report

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Table is one of a report's tables, with its figures laid out for reading.
// docs/reports.md lists them.
type Table struct {
	// Name says what the rows are, such as "totals" or "speakers".
	Name string
	// System is the row of the totals that the table breaks down, or AllSystems.
	System int
	// Labels is the number of columns of text before the figures.
	Labels   int
	Headings []string
	Rows     [][]string
	// Shares, if not nil, splits each row's error rate by the kind of error.
	Shares [][]float64
	// Title is set for a table of an Analysis.
	Title string
}

// AllSystems is the System of a table that belongs to no one system.
const AllSystems = -1

func (t *table) named(name string, system int, shares [][]float64) Table {
	return Table{name, system, t.labels, t.rows[0], t.rows[1:], shares, ""}
}

// Tables returns the totals, and then every breakdown that the input allows.
func (r *Report) Tables() []Table {
	totals := r.totalTable().named("totals", AllSystems, sharesOf(r.Systems, func(s *score.Result) score.Counts { return s.Counts }))
	totals.Headings[0], totals.Headings[len(totals.Headings)-1] = "System", "Search"
	tables := []Table{totals}
	for i, result := range r.Systems {
		tables = append(tables, breakdowns(result, i)...)
		for _, t := range r.analysis(i).tables(result, i) {
			tables = append(tables, t.Table)
		}
		matrix := stats.NewConfusion(result.Pairs())
		tables = append(tables, allConfusions(matrix).named("confusions", i, nil))
		if r.Agreement || r.Models > 1 {
			t := agreementTable([]*score.Result{result}, []*stats.Confusion{matrix})
			t.rows[0][1] = "Value"
			tables = append(tables, t.named("agreement", i, nil))
		}
	}
	return tables
}

func breakdowns(result *score.Result, system int) (tables []Table) {
	if !result.Settings.ByID && len(result.Groups) > 0 {
		shares := sharesOf(result.ByOverlap, func(row score.OverlapRow) score.Counts { return row.Counts })
		tables = append(tables, overlapTable(result).named("overlap", system, shares))
	}
	tables = append(tables, wordOverlapTables(result, system)...)
	if rows := speakerRows(result); len(rows) > 0 {
		var shares [][]float64
		for _, row := range rows {
			shares = append(shares, over(float64(row.RefWords), float64(row.Substitutions), float64(row.Deletions), row.Insertions, float64(row.SpeakerErrors)))
		}
		tables = append(tables, speakerTable(&score.Result{Settings: result.Settings, Oracle: result.Oracle, BySpeaker: rows}).named("speakers", system, shares))
	}
	if slices.ContainsFunc(result.ByRecording, func(row score.RecordingRow) bool { return row.Recording != "" }) {
		shares := sharesOf(result.ByRecording, func(row score.RecordingRow) score.Counts { return row.Counts })
		tables = append(tables, recordingTable(result).named("recordings", system, shares))
	}
	if len(result.Mapping) > 0 {
		t := &table{labels: 3}
		t.add("Recording", "Reference", "Hypothesis")
		for _, p := range result.Mapping {
			t.add(p.Recording, speakerName(p.Ref, p.Extra), speakerName(p.Hyp, p.Missed))
		}
		tables = append(tables, t.named("mapping", system, nil))
	}
	groups := groupTable(result).named("groups", system, nil)
	groups.Headings[len(groups.Headings)-1] = "Search"
	return append(tables, groups)
}

// speakerRows returns the reference's speakers or else, if utterances share
// them, the beginnings of their ids.
func speakerRows(result *score.Result) (rows []score.SpeakerRow) {
	if from := stats.SpeakersOf(result); from == stats.NamedSpeakers {
		return result.BySpeaker
	} else if from != stats.IDPrefixes {
		return nil
	}
	index := map[string]int{}
	for i := range result.Groups {
		g := &result.Groups[i]
		name := stats.IDPrefix(g.Utterance)
		if _, known := index[name]; !known {
			index[name], rows = len(rows), append(rows, score.SpeakerRow{Speaker: name})
		}
		row := &rows[index[name]]
		row.RefWords += g.RefWords
		row.Correct += g.Correct
		row.Substitutions += g.Substitutions
		row.Deletions += g.Deletions
		row.Insertions += float64(g.Insertions)
	}
	if len(rows) == len(result.Groups) {
		return nil
	}
	sorting.Sort(rows, func(a, b score.SpeakerRow) int { return cmp.Compare(a.Speaker, b.Speaker) })
	return rows
}

func sharesOf[T any](rows []T, counts func(T) score.Counts) (shares [][]float64) {
	for _, row := range rows {
		c := counts(row)
		shares = append(shares, over(float64(c.RefWords), float64(c.Substitutions), float64(c.Deletions), float64(c.Insertions), float64(c.SpeakerErrors)))
	}
	return shares
}

// over divides parts by a whole. Without a whole there are no shares.
func over(whole float64, parts ...float64) []float64 {
	if whole == 0 {
		return nil
	}
	for i := range parts {
		parts[i] /= whole
	}
	return parts
}

// allConfusions lists the cells off the diagonal, the largest first. A missing
// word is an empty cell.
func allConfusions(m *stats.Confusion) *table {
	t := &table{labels: 2}
	t.add("Reference", "Hypothesis", "Times")
	for _, cell := range m.Commonest(len(m.Cells)) {
		t.add(m.Symbols[cell.Ref], m.Symbols[cell.Hyp], number(cell.Count))
	}
	return t
}

// Tables returns the tests, a row for each pair, and then the tables of the
// scores. Under Holm's correction the probabilities are the corrected ones.
func (c *Comparison) Tables() []Table {
	t, names := &table{labels: 2}, c.Names()
	rate := rateName(c.Scores.Systems...)
	t.add("A", "B", rate+" A", rate+" B", "A - B", "Low", "High")
	for _, test := range testNames {
		t.rows[0] = append(t.rows[0], test+" p")
	}
	for i := range c.Pairs {
		p := &c.Pairs[i]
		row := []string{
			names[p.A], names[p.B], percent(p.RateA, true), percent(p.RateB, true), percent(p.RateA-p.RateB, true),
			percent(p.Bootstrap.Low, p.Bootstrap.Enough), percent(p.Bootstrap.High, p.Bootstrap.Enough),
		}
		for _, test := range p.Tests() {
			if test.Verdict == stats.TooLittleData {
				row = append(row, "-")
			} else {
				row = append(row, strconv.FormatFloat(test.Adjusted, 'g', 3, 64))
			}
		}
		t.add(row...)
	}
	return append([]Table{t.named("tests", AllSystems, nil)}, c.Scores.Tables()...)
}
