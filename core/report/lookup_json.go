package report

import (
	"io"
)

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
	return encodeJSON(w, out)
}
