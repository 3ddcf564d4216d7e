package pane

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/breakdown"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

func (a *analysis) hallucinationTable(c *ui.Context) *Table {
	found, errors := a.hallucinations, 0
	for i := range found {
		errors += found[i].Errors
	}
	t := &Table{Contents: Contents{Heading: "No long insertions and no loops.", Count: len(found), Progress: -1, Notes: true}}
	if len(found) > 0 {
		t.Heading = fmt.Sprintf("They make %d of %s (%s)", errors, wording.Count(a.result.Errors(), "error"), wording.Share(float64(errors)/float64(a.result.Errors()), true))
	}
	t.Columns = []Column{{Title: "Hypothesis"}, {"Errors", 48, true}}
	t.Row = func(i int) Row {
		s := &found[i]
		row, place := badged(c, score.Insertion, s.Text, strconv.Itoa(s.Errors)), cmp.Or(s.Utterance, s.Recording)
		if s.Timed {
			place += " at " + wording.Clock(s.Start, 0)
		}
		row.Note = "inserted in " + place
		if s.Repeats > 0 {
			row.Note = fmt.Sprintf("%d times in %s", s.Repeats, place)
		}
		return row
	}
	t.Open = func(ws *workspace.Workspace, i int) {
		ids := map[int32]bool{} // a word of the hypothesis keeps its ID from score to score
		for _, w := range found[i].Words {
			ids[w.ID] = true
		}
		ws.Review.ShowSubset(review.NewSubset("this hallucination", func(g *score.Group) []bool {
			return marks(g, func(n int) bool { return g.Steps[n].Hyp != nil && ids[g.Steps[n].Hyp.ID] })
		}))
	}
	return t
}

func marks(g *score.Group, has func(step int) bool) []bool {
	marked := make([]bool, len(g.Steps))
	for n := range marked {
		marked[n] = has(n)
	}
	return marked
}

func (a *analysis) keywordTable(c *ui.Context) *Table {
	k, rate := a.listed, a.result.Settings.TextSettings.RateName()
	t := &Table{Contents: Contents{
		Heading: fmt.Sprintf("B-%s %s · U-%s %s", rate, wording.Percent(k.Listed), rate, wording.Percent(k.Others)),
		Count:   len(k.Rows) + 1, Progress: -1,
		Columns: []Column{{Title: "Keyword"}, {"Spoken", 46, true}, {"False", 42, true}, {"Recall", 60, true}, {"Precision", 60, true}},
	}}
	if len(k.Rows) == 0 {
		t.Heading, t.Count = "None of the keywords is in the text.", 0
	}
	t.Row = func(i int) Row {
		name, tally := "All keywords", k.Tally
		if i > 0 {
			name, tally = k.Rows[i-1].Keyword, k.Rows[i-1].Tally
		}
		return Row{Cells: []string{name, strconv.Itoa(tally.Hits + tally.Misses), strconv.Itoa(tally.FalseAlarms), shortShare(tally.Recall()), shortShare(tally.Precision())}}
	}
	t.Open = func(ws *workspace.Workspace, i int) {
		name := ""
		if i > 0 {
			name = k.Rows[i-1].Keyword
		}
		ws.Review.ShowKeyword(name)
	}
	t.Below = [][]command.Control{{c.Button("open-keywords", "Open another list…"), c.Button("close-keywords", "Close the list")}}
	return t
}

func shortShare(share float64, ok bool) string {
	if !ok {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

func (a *analysis) columnTable() *Table {
	rows := a.table.Rows
	t := &Table{Contents: Contents{
		Heading: "In all " + wording.Percent(a.result.Counts), Count: len(rows), Progress: -1,
		Columns: []Column{{Title: a.column}, {"Words", 66, true}, {"Errors", 60, true}, {"Rate", 60, true}},
	}}
	if in := a.total; in != nil {
		t.Heading += fmt.Sprintf(" (95%%: %s to %s)", shortShare(in.Low, true), shortShare(in.High, true))
	}
	t.Notes = slices.ContainsFunc(rows, func(r breakdown.Row) bool { return r.Interval != nil })
	t.Row = func(i int) Row {
		row := Row{Cells: []string{cmp.Or(rows[i].Value, "(none)"), strconv.Itoa(rows[i].RefWords), strconv.Itoa(rows[i].Errors()), shortShare(rows[i].Rate())}}
		if in := rows[i].Interval; in != nil {
			row.Note = fmt.Sprintf("%s to %s, %s", shortShare(in.Low, true), shortShare(in.High, true), wording.Count(in.Units, in.Unit))
		}
		return row
	}
	t.Open = func(ws *workspace.Workspace, i int) {
		value := rows[i].Value
		ws.Review.ShowSubset(review.NewSubset(a.column+" "+wording.Quote(cmp.Or(value, "none")), func(g *score.Group) []bool {
			segments := g.Segments()
			return marks(g, func(n int) bool { return slices.Contains(a.by.Values(segments[n]), value) })
		}))
	}
	return t
}
