package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/lookup"
)

// Lookup is the outcome of a dictionary search.
type Lookup struct {
	Dictionary string
	Words      int
	Params     lookup.Params
	Queries    []lookup.Query
	// Best holds each query's closest words.
	Best [][]lookup.Match
	// Evaluations is empty if no truth is known. It starts with the method of
	// Params; the others are baselines.
	Evaluations []Evaluated
	// Tuning is nil unless Params come from a grid search.
	Tuning   *lookup.Tuning
	Warnings []string
}

// Evaluated is how well a method of lookup did.
type Evaluated struct {
	Method lookup.Method
	lookup.Evaluation
}

// WriteText writes a line for each query, then the measures and the constants.
// It leaves the warnings to the caller.
func (l *Lookup) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	if len(l.Best) > 0 && len(l.Best[0]) > 0 {
		l.matchTable().write(w)
		writeLine(w, "")
	}
	if len(l.Evaluations) > 0 {
		t := newTable("Method", "Queries", "First", "In 5 best", "Mean rank", "Distinction")
		for _, e := range l.Evaluations {
			t.add(e.Method.String(), number(e.Queries), percent(e.Top1, true), percent(e.Top5, true), hundredths(e.MeanRank), hundredths(e.Distinction))
		}
		t.write(w)
		writeLine(w, "")
	}
	p := l.Params
	constants := fmt.Sprintf("--alpha %g --beta %g --chi %g --delta %g --p-ins %g --p-del %g", p.Alpha, p.Beta, p.Chi, p.Delta, p.PIns, p.PDel)
	form := "costs capped and floored"
	if p.Literal {
		form, constants = "the paper's literal costs", "--paper "+constants
	}
	writeLine(w, fmt.Sprintf("Dictionary %s, %s words; %s; %s.", printable(l.Dictionary), number(l.Words), p.Method, form))
	if t := l.Tuning; t != nil {
		writeLine(w, fmt.Sprintf("Tuned on these very queries, over %d points; %d more break inequality 5.", t.Points-t.Rejected, t.Rejected))
	}
	writeLine(w, "Constants: "+constants)
	return w.Flush()
}

func hundredths(x float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	return strconv.FormatFloat(x, 'f', 2, 64)
}

func (l *Lookup) matchTable() *table {
	headings := []string{"Query", "Truth", "Closest words and their distances"}
	t := &table{labels: len(headings)}
	if len(l.Evaluations) == 0 {
		headings, t.labels = []string{headings[0], headings[2]}, 2
	}
	t.add(headings...)
	for i, q := range l.Queries {
		var words []byte
		for _, m := range l.Best[i] {
			words = fmt.Appendf(words, "%s %.2f  ", m.Word, m.Distance)
		}
		if len(l.Evaluations) == 0 {
			t.add(q.ID, string(words))
		} else {
			t.add(q.ID, q.Truth, string(words))
		}
	}
	return t
}

type jsonLookup struct {
	Schema   int                `json:"schema"`
	Settings jsonLookupSettings `json:"settings"`
	Warnings []string           `json:"warnings"`
	Results  []jsonQuery        `json:"results"`
	jsonMeasures
	Baselines map[string]jsonMeasures `json:"baselines,omitempty"`
	Tuning    *jsonTuning             `json:"tuning,omitempty"`
}

type jsonLookupSettings struct {
	Dictionary string  `json:"dictionary"`
	Words      int     `json:"words"`
	Method     string  `json:"method"`
	Paper      bool    `json:"paper"`
	Alpha      float64 `json:"alpha"`
	Beta       float64 `json:"beta"`
	Chi        float64 `json:"chi"`
	Delta      float64 `json:"delta"`
	PIns       float64 `json:"p_ins"`
	PDel       float64 `json:"p_del"`
}

type jsonQuery struct {
	ID    string      `json:"id"`
	Truth string      `json:"truth,omitempty"`
	Best  []jsonMatch `json:"best"`
}

type jsonMatch struct {
	Word     string  `json:"word"`
	Distance float64 `json:"distance"`
}

type jsonMeasures struct {
	Top1        *float64 `json:"top1"`
	Top5        *float64 `json:"top5"`
	MeanRank    *float64 `json:"mean_rank"`
	Distinction *float64 `json:"distinction"`
}

type jsonTuning struct {
	Points   int `json:"points"`
	Rejected int `json:"rejected"`
}

// WriteJSON writes the outcome as one object. docs/lookup.md lists its fields.
func (l *Lookup) WriteJSON(w io.Writer) error {
	p := l.Params
	out := jsonLookup{
		Schema: schema, Warnings: append([]string{}, l.Warnings...), Baselines: map[string]jsonMeasures{},
		Settings: jsonLookupSettings{l.Dictionary, l.Words, p.Method.String(), p.Literal, p.Alpha, p.Beta, p.Chi, p.Delta, p.PIns, p.PDel},
	}
	for i, q := range l.Queries {
		best := make([]jsonMatch, len(l.Best[i]))
		for k, m := range l.Best[i] {
			best[k] = jsonMatch(m)
		}
		out.Results = append(out.Results, jsonQuery{q.ID, q.Truth, best})
	}
	for i, e := range l.Evaluations {
		measures := jsonMeasures{defined(e.Top1), defined(e.Top5), defined(e.MeanRank), defined(e.Distinction)}
		if i == 0 {
			out.jsonMeasures = measures
		} else {
			out.Baselines[e.Method.String()] = measures
		}
	}
	if t := l.Tuning; t != nil {
		out.Tuning = &jsonTuning{t.Points, t.Rejected}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(out)
}
