package htmlreport

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// commonest is the number of confusions of each kind that a page lists.
const commonest = 12

// wordKinds are in the order of score.Kind, after Correct.
var wordKinds = []kind{{"S", "Substitution"}, {"D", "Deletion"}, {"I", "Insertion"}, {"W", "Wrong speaker"}}

var wordTables = captions{
	{"overlap", "By overlap", "Segment groups, by the number of reference speakers in them."},
	{"overlapped_words", "Overlapped words", "A word is overlapped if it is spoken during a word of another speaker."},
	{"speakers", "By speaker", ""},
	{"recordings", "By recording", ""},
	{"mapping", "Speaker mapping", ""},
	{"agreement", "Agreement", ""},
}

var analysisCaptions = map[string]string{
	"keywords":       "An insertion counts as a keyword's if the inserted word is one.",
	"each_keyword":   "A phrase is found only if all of it is right. False counts where it was written but not spoken.",
	"hallucinations": "Long runs of inserted words, and phrases that repeat in a loop.",
}

// linkRows lets a keyword or the place of a hallucination lead to its alignments.
func linkRows(t *table) {
	for i := range t.Rows {
		switch r := &t.Rows[i]; t.Name {
		case "each_keyword":
			r.Query = r.Cells[0]
		case "hallucinations":
			r.Query = strings.TrimSuffix(r.Cells[2], " …")
		}
	}
}

// WriteScore writes the page of word error rates. The transcripts must not have
// changed since they were scored.
func WriteScore(w io.Writer, r *report.Report) error {
	return wordPage(r, r.Tables()).write(w)
}

func wordPage(r *report.Report, tables []report.Table) *page {
	p := &page{Title: "Recognition errors", Reference: r.Reference, Kinds: wordKinds[:3], Notes: r.Notes(), Warnings: r.AllWarnings()}
	if slices.ContainsFunc(r.Systems, func(s *score.Result) bool { return s.Settings.Metric == score.SAWER }) {
		p.Kinds = wordKinds
	}
	totals := find(tables, "totals", report.AllSystems)
	p.Totals = newTable(totals, p.Kinds)
	p.Totals.CSV = download(tables, totals)
	var data wordData
	for i, result := range r.Systems {
		rate := slices.Index(totals.Headings, "Errors") + 1
		data.add(result)
		p.Systems = append(p.Systems, system{
			Name: totals.Rows[i][0], Rate: totals.Rows[i][rate] + " " + totals.Headings[rate],
			Tables: wordTables.tables(tables, i, p.Kinds), Time: wordTimes(result), Confusions: wordConfusions(tables, i),
		})
	}
	p.Listing = listing{
		Title: "Alignments", Script: "words.js", Data: data, Hint: "Words, a speaker, an id, or their → there",
		Help: "Each speaker has a row, above the hypothesis. “a -> b” finds one confusion, “a ->” a deletion and “-> b” an insertion.",
	}
	return p
}

// wordConfusions returns the commonest errors of each kind.
func wordConfusions(tables []report.Table, system int) []*table {
	lists := []*table{
		{Labels: 2, Headings: []string{"Substituted", "by", "Times"}},
		{Labels: 1, Headings: []string{"Deleted", "Times"}},
		{Labels: 1, Headings: []string{"Inserted", "Times"}},
	}
	all := find(tables, "confusions", system)
	for _, cells := range all.Rows {
		list, r := lists[0], row{Cells: cells, Query: cells[0] + " → " + cells[1]}
		if cells[1] == "" {
			list, r.Cells = lists[1], []string{cells[0], cells[2]}
		} else if cells[0] == "" {
			list, r.Cells = lists[2], cells[1:]
		}
		if len(list.Rows) < commonest {
			list.Rows = append(list.Rows, r)
		}
	}
	lists = slices.DeleteFunc(lists, func(t *table) bool { return len(t.Rows) == 0 })
	if len(lists) > 0 {
		lists[0].Name, lists[0].CSV = all.Name, download(tables, all)
	}
	return lists
}

// wordTimes charts the errors by time or, where that is lacking or the
// recordings are too many, in the order of the listing.
func wordTimes(result *score.Result) timeChart {
	h, timed := inOrder(len(result.Groups), "alignment"), !result.Settings.ByID && len(result.ByRecording) <= mostStrips
	if timed {
		start, end := math.MaxFloat64, 0.0
		for i := range result.Groups {
			start, end = min(start, result.Groups[i].Start.Seconds()), max(end, result.Groups[i].End.Seconds())
		}
		h = overTime(min(start, end), end)
	}
	for i := range result.Groups {
		g := &result.Groups[i]
		times := stepTimes(g)
		for n, step := range g.Steps {
			name, point := "", float64(i)
			if timed {
				name, point = g.Recording, times[n]
			}
			b := h.at(name, point, i, n)
			if step.Kind != score.Insertion {
				b.speech++
			}
			if step.Kind != score.Correct {
				b.errors[step.Kind-score.Substitution]++
			}
		}
	}
	return h.chart(wordKinds, "Errors", "the reference's words", "errors %.0f, words %.0f")
}

// stepTimes returns each step's time in seconds: that of one of its words, or
// else one between those of its neighbours.
func stepTimes(g *score.Group) []float64 {
	times := make([]float64, len(g.Steps))
	last, lastTime := -1, g.Start.Seconds()
	reach := func(next int, time float64) {
		for i := last + 1; i < next; i++ {
			times[i] = lastTime + (time-lastTime)*float64(i-last)/float64(next-last)
		}
		last, lastTime = next, time
	}
	for i, step := range g.Steps {
		word := step.Ref
		if word == nil || !word.Timed {
			word = step.Hyp
		}
		if word != nil && word.Timed {
			times[i] = word.Start.Seconds()
			reach(i, times[i])
		}
	}
	reach(len(times), g.End.Seconds())
	return times
}
