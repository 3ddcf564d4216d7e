package report

import (
	"github.com/crosstalk-asr/crosstalk/core/breakdown"
	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// jsonAnalysis is the fields that an Analysis adds to a system. docs/errors.md lists them.
type jsonAnalysis struct {
	Interval       *jsonRateInterval   `json:"interval,omitempty"`
	By             []jsonBreakdown     `json:"by,omitempty"`
	Keywords       *jsonKeywords       `json:"keywords,omitempty"`
	OtherWords     *jsonCounts         `json:"other_words,omitempty"`
	ByKeyword      []jsonKeyword       `json:"by_keyword,omitzero"`
	Hallucinations *jsonHallucinations `json:"hallucinations,omitempty"`
}

type jsonRateInterval struct {
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Level float64 `json:"level"`
	Unit  string  `json:"unit"`
	Units int     `json:"units"`
}

type jsonBreakdown struct {
	Column string      `json:"column"`
	Rows   []jsonValue `json:"rows"`
}

type jsonValue struct {
	Value string `json:"value"`
	jsonCounts
	Interval *jsonRateInterval `json:"interval,omitempty"`
}

type jsonTally struct {
	Hits        int      `json:"hits"`
	Misses      int      `json:"misses"`
	FalseAlarms int      `json:"false_alarms"`
	Precision   *float64 `json:"precision"`
	Recall      *float64 `json:"recall"`
}

type jsonKeywords struct {
	jsonCounts
	jsonTally
}

type jsonKeyword struct {
	Keyword string `json:"keyword"`
	jsonTally
}

type jsonHallucinations struct {
	Count  int           `json:"count"`
	Errors int           `json:"errors"`
	Share  float64       `json:"share"`
	Places []jsonStretch `json:"places"`
}

type jsonStretch struct {
	Kind      string   `json:"kind"`
	Utterance string   `json:"utterance,omitempty"`
	Recording string   `json:"recording,omitempty"`
	Speaker   string   `json:"speaker,omitempty"`
	Start     *float64 `json:"start"`
	End       *float64 `json:"end"`
	Index     int      `json:"index"`
	Words     int      `json:"words"`
	Errors    int      `json:"errors"`
	Repeats   int      `json:"repeats,omitempty"`
	Text      string   `json:"text"`
}

func (a Analysis) json(result *score.Result) jsonAnalysis {
	out := jsonAnalysis{Interval: rateIntervalJSON(a.Interval), Hallucinations: hallucinationsJSON(a.Hallucinations, result)}
	for _, t := range a.Breakdowns {
		rows := make([]jsonValue, len(t.Rows))
		for i, row := range t.Rows {
			rows[i] = jsonValue{row.Value, countsJSON(result, row.Counts), rateIntervalJSON(row.Interval)}
		}
		out.By = append(out.By, jsonBreakdown{t.Column, rows})
	}
	if k := a.Keywords; k != nil {
		out.Keywords, out.OtherWords = &jsonKeywords{countsJSON(result, k.Listed), tallyJSON(k.Tally)}, new(countsJSON(result, k.Others))
		out.ByKeyword = make([]jsonKeyword, len(k.Rows))
		for i, row := range k.Rows {
			out.ByKeyword[i] = jsonKeyword{row.Keyword, tallyJSON(row.Tally)}
		}
	}
	return out
}

func rateIntervalJSON(in *breakdown.Interval) *jsonRateInterval { return (*jsonRateInterval)(in) }

func tallyJSON(t keyword.Tally) jsonTally {
	return jsonTally{t.Hits, t.Misses, t.FalseAlarms, orNull(t.Precision()), orNull(t.Recall())}
}

func hallucinationsJSON(h *hallucination.Summary, result *score.Result) *jsonHallucinations {
	if h == nil {
		return nil
	}
	out := &jsonHallucinations{h.Count, h.Errors, float64(h.Errors) / float64(max(result.Errors(), 1)), []jsonStretch{}}
	for _, s := range h.Largest() {
		kind := "insertions"
		if s.Repeats > 0 {
			kind = "loop"
		}
		out.Places = append(out.Places, jsonStretch{
			kind, s.Utterance, s.Recording, s.Speaker, orNull(s.Start.Seconds(), s.Timed), orNull(s.End.Seconds(), s.Timed),
			s.Index, s.Length, s.Errors, s.Repeats, s.Text,
		})
	}
	return out
}
