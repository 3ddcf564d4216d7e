package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
)

// attributed reports whether results count speaker errors.
func attributed(results ...*score.Result) bool {
	return len(results) > 0 && results[0].Settings.Metric == score.SAWER
}

// withSpeakerErrors puts a cell before the errors and the rate, which end a row
// of counts, if results count speaker errors.
func withSpeakerErrors(cells []string, cell string, results ...*score.Result) []string {
	if attributed(results...) {
		return slices.Insert(cells, len(cells)-2, cell)
	}
	return cells
}

// mappingTable has a row for each recording.
func mappingTable(result *score.Result) *table {
	t := &table{labels: 2}
	t.add("Recording", "Reference = hypothesis")
	for pairs := result.Mapping; len(pairs) > 0; {
		const perRow = 8
		var names []string
		for len(names) < min(perRow, len(pairs)) && pairs[len(names)].Recording == pairs[0].Recording {
			p := pairs[len(names)]
			names = append(names, speakerName(p.Ref, p.Extra)+" = "+speakerName(p.Hyp, p.Missed))
		}
		t.add(pairs[0].Recording, strings.Join(names, ", "))
		pairs = pairs[len(names):]
	}
	return t
}

func speakerName(name string, absent bool) string {
	if absent {
		return "(nobody)"
	}
	return cmp.Or(name, "(unnamed)")
}

// pairing says how the metric pairs words.
func pairing(s score.Settings) string {
	how := "flexible stream alignment"
	switch s.Metric {
	case score.SAWER:
		how += ", with speakers mapped by their overlap in time"
	case score.CPWER, score.TCPWER:
		how = "each speaker's words end to end, with speakers mapped for the fewest errors"
	case score.ORCWER, score.TCORCWER:
		how = "each reference segment on the hypothesis stream that gives the fewest errors"
	case score.DICPWER, score.DITCPWER:
		how = "each hypothesis segment with the reference speaker that gives the fewest errors"
	default:
		if s.ByID {
			how = "utterances paired by id"
		}
	}
	if s.Metric.HasCollar() {
		how += fmt.Sprintf("; collar of %g s", s.Collar.Seconds())
	}
	return how
}

// attribution says how much of the error is recognition, and how much is who spoke.
func attribution(label string, result *score.Result) string {
	plain := result.Recognition()
	added := max(0, result.Errors()-plain.Errors())
	note := fmt.Sprintf("%s: if speakers are ignored, recognition makes %s errors (%s %s). Giving words to the wrong speaker adds %s errors.",
		label, number(plain.Errors()), rateName(plain), percent(plain.Rate()), number(added))
	if result.Invariant != nil {
		note = fmt.Sprintf("%s: of the %s errors, %s recognition (%s %s) and %s who spoke (%s of the errors).",
			label, number(result.Errors()), soManyAre(plain.Errors()), rateName(plain), percent(plain.Rate()), soManyAre(added), shareOf(added, result.Errors()))
	}
	switch {
	case plain.Exact:
	case result.Invariant != nil:
		note += " That is the best split that was found; recognition makes at least " + number(plain.LowerBound) + "."
	default:
		note += " The first figure's cost is not exact: " + number(plain.Cost) + ", and at least " + number(plain.LowerBound) + "."
	}
	return note
}

func soManyAre(n int) string {
	if n == 1 {
		return "1 is"
	}
	return number(n) + " are"
}

func shareOf(part, whole int) string { return percent(float64(part)/float64(max(whole, 1)), true) }

// inexactness says how far a result that is not exact may be from the best.
func inexactness(label string, result *score.Result) string {
	if result.Settings.Metric.UnitCosts() {
		return fmt.Sprintf("%s: there are too many ways to assign the segments to try them all, so this is the best that was found. The least possible number of errors is between %s and %s.",
			label, number(result.LowerBound), number(result.Cost))
	}
	return fmt.Sprintf("%s: the search ran out of budget in %s of %s groups. For those it gives the best alignment that it found. The least possible cost is between %s and %s.",
		label, number(inexactGroups(result)), number(len(result.Groups)), number(result.LowerBound), number(result.Cost))
}

// jsonMetric is a system's fields that only some metrics have.
type jsonMetric struct {
	Flexible  *jsonFlexible `json:"flexible,omitempty"`
	Invariant *jsonFlexible `json:"invariant,omitempty"`
	Mapping   []jsonMapping `json:"mapping,omitempty"`
}

type jsonFlexible struct {
	jsonCounts
	Exact      bool    `json:"exact"`
	LowerBound float64 `json:"lower_bound"`
}

type jsonMapping struct {
	Recording string  `json:"recording"`
	Ref       *string `json:"ref"`
	Hyp       *string `json:"hyp"`
}

func flexibleJSON(r *score.Result) *jsonFlexible {
	if r == nil {
		return nil
	}
	return &jsonFlexible{countsJSON(r, r.Counts), r.Exact, r.LowerBound}
}

func metricJSON(result *score.Result) (out jsonMetric) {
	out.Flexible, out.Invariant = flexibleJSON(result.Flexible), flexibleJSON(result.Invariant)
	for _, p := range result.Mapping {
		row := jsonMapping{p.Recording, &p.Ref, &p.Hyp}
		if p.Extra {
			row.Ref = nil
		}
		if p.Missed {
			row.Hyp = nil
		}
		out.Mapping = append(out.Mapping, row)
	}
	return out
}

func speakerErrorsJSON(result *score.Result, n int) *int {
	if attributed(result) {
		return &n
	}
	return nil
}
