package report

import (
	"io"

	"github.com/crosstalk-asr/crosstalk/core/stats"
)

// jsonComparison is the report of the scores, with the tests added.
type jsonComparison struct {
	jsonReport
	Tests jsonTestSettings `json:"tests"`
	Pairs []jsonPair       `json:"pairs"`
}

type jsonTestSettings struct {
	Buffer    int     `json:"buffer"`
	Alpha     float64 `json:"alpha"`
	Holm      bool    `json:"holm"`
	Resamples int     `json:"resamples"`
	Seed      uint64  `json:"seed"`
}

type jsonTest struct {
	P     float64  `json:"p"`
	PHolm *float64 `json:"p_holm,omitempty"`
	// Verdict is "a", "b", "same" or "too_little_data".
	Verdict string `json:"verdict"`
}

type jsonPair struct {
	A          string      `json:"a"`
	B          string      `json:"b"`
	Difference float64     `json:"difference"`
	Sentences  int         `json:"sentences"`
	Speakers   int         `json:"speakers"`
	Summary    string      `json:"summary"`
	McNemar    jsonMcNemar `json:"mcnemar"`
	MAPSSWE    jsonMAPSSWE `json:"mapsswe"`
	Sign       jsonSign    `json:"sign"`
	Wilcoxon   jsonRanks   `json:"wilcoxon"`
	Bootstrap  jsonRange   `json:"bootstrap"`
}

type jsonMcNemar struct {
	BothRight  int     `json:"both_right"`
	OnlyAWrong int     `json:"only_a_wrong"`
	OnlyBWrong int     `json:"only_b_wrong"`
	BothWrong  int     `json:"both_wrong"`
	ChiSquare  float64 `json:"chi_square"`
	ChiSquareP float64 `json:"chi_square_p"`
	jsonTest
}

type jsonMAPSSWE struct {
	Segments  int     `json:"segments"`
	Mean      float64 `json:"mean"`
	Deviation float64 `json:"deviation"`
	Z         float64 `json:"z"`
	jsonTest
}

type jsonSign struct {
	ABetter int `json:"a_better"`
	BBetter int `json:"b_better"`
	Ties    int `json:"ties"`
	jsonTest
}

type jsonRanks struct {
	Z float64 `json:"z"`
	jsonTest
}

type jsonRange struct {
	Low           float64 `json:"low"`
	High          float64 `json:"high"`
	TooLittleData bool    `json:"too_little_data"`
}

// WriteJSON writes the report as one JSON object.
func (c *Comparison) WriteJSON(w io.Writer) error {
	opt := c.Options.WithDefaults()
	out := jsonComparison{jsonReport: c.Scores.json(), Tests: jsonTestSettings{opt.Buffer, opt.Alpha, opt.Holm, opt.Resamples, opt.Seed}}
	verdicts := [...]string{stats.Same: "same", stats.ABetter: "a", stats.BBetter: "b", stats.TooLittleData: "too_little_data"}
	test := func(t stats.Test) jsonTest { return jsonTest{t.P, orNull(t.Adjusted, opt.Holm), verdicts[t.Verdict]} }
	for i := range c.Pairs {
		p := &c.Pairs[i]
		n, m := &p.McNemar, &p.MatchedPairs
		out.Pairs = append(out.Pairs, jsonPair{
			A: c.Scores.Systems[p.A].Name, B: c.Scores.Systems[p.B].Name, Difference: p.RateA - p.RateB,
			Sentences: p.Sentences, Speakers: len(p.Speakers), Summary: c.Sentence(p),
			McNemar:   jsonMcNemar{n.BothRight, n.OnlyAWrong, n.OnlyBWrong, n.BothWrong, n.ChiSquare, n.ChiSquareP, test(n.Test)},
			MAPSSWE:   jsonMAPSSWE{len(m.Segments), m.Mean, m.Deviation, m.Z, test(m.Test)},
			Sign:      jsonSign{p.Sign.ABetter, p.Sign.BBetter, p.Sign.Ties, test(p.Sign.Test)},
			Wilcoxon:  jsonRanks{p.Wilcoxon.Z, test(p.Wilcoxon.Test)},
			Bootstrap: jsonRange{p.Bootstrap.Low, p.Bootstrap.High, !p.Bootstrap.Enough},
		})
	}
	return encodeJSON(w, out)
}
