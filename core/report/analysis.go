package report

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/breakdown"
	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Analysis says which of a system's errors matter. Each part may be missing.
type Analysis struct {
	Keywords   *keyword.Result
	Breakdowns []breakdown.Table
	// Interval is that of the system's error rate.
	Interval       *breakdown.Interval
	Hallucinations *hallucination.Summary
}

func (r *Report) analysis(system int) Analysis {
	if system < len(r.Analyses) {
		return r.Analyses[system]
	}
	return Analysis{}
}

func (a Analysis) isBy(column string) bool {
	return slices.ContainsFunc(a.Breakdowns, func(t breakdown.Table) bool { return t.Column == column })
}

// analysisTable is a table of an Analysis.
type analysisTable struct {
	Table
	// shown, if not zero, is the most rows that a text has room for.
	shown int
}

// tables returns those of the parts that there are.
func (a Analysis) tables(result *score.Result, system int) (all []analysisTable) {
	add := func(name, title string, t *table, shares [][]float64, shown int) {
		all = append(all, analysisTable{t.named(name, system, shares), shown})
		all[len(all)-1].Title = title
	}
	for _, b := range a.Breakdowns {
		add("by_"+fileName(b.Column), "By "+b.Column, breakdownTable(result, b), sharesOf(b.Rows, func(row breakdown.Row) score.Counts { return row.Counts }), 0)
	}
	if k := a.Keywords; k != nil {
		t := newTable(append([]string{"Kind of word"}, countHeadings(result)...)...)
		t.add(append([]string{"Keywords (B-" + result.Settings.TextSettings.RateName() + ")"}, countCells(result, k.Listed)...)...)
		t.add(append([]string{"Other words (U-" + result.Settings.TextSettings.RateName() + ")"}, countCells(result, k.Others)...)...)
		add("keywords", "Keywords and other words", t, sharesOf([]score.Counts{k.Listed, k.Others}, func(c score.Counts) score.Counts { return c }), 0)
		if len(k.Rows) > 0 {
			add("each_keyword", "By keyword", keywordTable(k), nil, 20)
		}
	}
	if h := a.Hallucinations; h != nil && h.Count > 0 {
		add("hallucinations", "Likely hallucinations", hallucinationTable(h), nil, 10)
	}
	return all
}

// fileName keeps the letters and digits of a column's name, which may be any text.
func fileName(column string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return '_'
	}, column)
}

func breakdownTable(result *score.Result, b breakdown.Table) *table {
	t := newTable(append([]string{printable(b.Column)}, countHeadings(result)...)...)
	intervals := slices.ContainsFunc(b.Rows, func(row breakdown.Row) bool { return row.Interval != nil })
	if intervals {
		t.rows[0] = append(t.rows[0], intervalHeadings...)
	}
	for _, row := range b.Rows {
		cells := append([]string{cmp.Or(row.Value, "(none)")}, countCells(result, row.Counts)...)
		if intervals {
			cells = append(cells, intervalCells(row.Interval)...)
		}
		t.add(cells...)
	}
	return t
}

var intervalHeadings = []string{"Low", "High", "Drawn from"}

func intervalCells(in *breakdown.Interval) []string {
	if in == nil {
		return []string{"-", "-", "-"}
	}
	return []string{percent(in.Low, true), percent(in.High, true), number(in.Units) + " " + in.Unit + "s"}
}

func keywordTable(k *keyword.Result) *table {
	t := newTable("Keyword", "Spoken", "Found", "Missed", "False", "Recall", "Precision")
	for _, row := range k.Rows {
		t.add(row.Keyword, number(row.Hits+row.Misses), number(row.Hits), number(row.Misses), number(row.FalseAlarms), percent(row.Recall()), percent(row.Precision()))
	}
	return t
}

func hallucinationTable(h *hallucination.Summary) *table {
	t := &table{labels: 3}
	t.add("Place", "Kind", "Text", "Errors")
	for _, s := range h.Largest() {
		place, kind := fmt.Sprintf("%s, word %d", s.Utterance, s.Index+1), "insertions"
		if s.Timed {
			place = fmt.Sprintf("%s, %.1f s", cmp.Or(s.Utterance, s.Recording), s.Start.Seconds())
		}
		if s.Repeats > 0 {
			kind = fmt.Sprintf("loop, %d times", s.Repeats)
		}
		t.add(place, kind, s.Text, number(s.Errors))
	}
	return t
}

// notes gives a sentence for each part.
func (a Analysis) notes(label string, result *score.Result) (notes []string) {
	if in := a.Interval; in != nil {
		notes = append(notes, fmt.Sprintf("%s: the %s%% interval of the %s is %s to %s, by a bootstrap over %s.",
			label, number(100*in.Level), rateName(result), percent(in.Low, true), percent(in.High, true), intervalCells(in)[2]))
	}
	if a.hasRoughInterval() {
		notes = append(notes, fmt.Sprintf("An interval that is drawn from fewer than %d speakers or utterances is often too narrow.", enoughUnits))
	}
	if k := a.Keywords; k != nil {
		notes = append(notes, fmt.Sprintf("%s: found %s of %s keywords (recall %s), and wrote %s that were not spoken (precision %s).",
			label, number(k.Hits), number(k.Hits+k.Misses), percent(k.Recall()), number(k.FalseAlarms), percent(k.Precision())))
	}
	if h := a.Hallucinations; h != nil && h.Count > 0 {
		subject := number(h.Count) + " likely hallucinations make"
		if h.Count == 1 {
			subject = "1 likely hallucination makes"
		}
		notes = append(notes, fmt.Sprintf("%s: %s %s of the %s errors (%s).", label, subject, number(h.Errors), number(result.Errors()), shareOf(h.Errors, result.Errors())))
	}
	return notes
}

// enoughUnits is the least from which a bootstrap interval can be trusted.
const enoughUnits = 10

func (a Analysis) hasRoughInterval() bool {
	rough := func(in *breakdown.Interval) bool { return in != nil && in.Units < enoughUnits }
	return rough(a.Interval) || slices.ContainsFunc(a.Breakdowns, func(t breakdown.Table) bool {
		return slices.ContainsFunc(t.Rows, func(row breakdown.Row) bool { return rough(row.Interval) })
	})
}

func (r *Report) writeAnalysis(w *bufio.Writer, system int) {
	for _, t := range r.analysis(system).tables(r.Systems[system], system) {
		title, rows := printable(t.Title), t.Rows
		if t.shown > 0 && len(rows) > t.shown {
			title, rows = fmt.Sprintf("%s (the %d with the most errors; --json, --csv and --html list more)", title, t.shown), rows[:t.shown]
		}
		r.writeSection(w, r.Systems[system], title, &table{t.Labels, append([][]string{t.Headings}, rows...)})
	}
}
