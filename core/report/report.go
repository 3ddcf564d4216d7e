// Package report lays out the results of scoring, as text, JSON and CSV.
// Package htmlreport makes web pages of them.
package report

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Report is the results of one or more systems on the same reference, scored
// with the same options.
type Report struct {
	// Reference is the reference's name.
	Reference string
	Systems   []*score.Result
	// Analyses is empty, or has an entry for each system.
	Analyses []Analysis
	// Inputs says how the reference and each hypothesis were read.
	Inputs []format.Summary
	// Warnings are those that belong to no result, such as a reader's.
	Warnings []string
	// Groups adds a row for each group, and Align each group's steps.
	Groups, Align bool
	// Agreement adds the confusions and the measures of agreement.
	Agreement bool
	// Models, if above one, is the number of cost models that are compared.
	// Systems then has that many results in a row for each hypothesis.
	Models int
	// Width is the column at which text wraps; zero means 100.
	Width int
}

// AllWarnings returns the report's warnings and then its systems', each once.
func (r *Report) AllWarnings() []string {
	all := slices.Clone(r.Warnings)
	for _, system := range r.Systems {
		all = append(all, system.Warnings...)
	}
	for _, a := range r.Analyses {
		if a.Keywords != nil {
			all = append(all, a.Keywords.Warnings...)
		}
	}
	return eachOnce(all)
}

// inputNotes gives a sentence for each input.
func inputNotes(inputs []format.Summary) (notes []string) {
	for _, input := range inputs {
		notes = append(notes, "Read "+input.String()+".")
	}
	return eachOnce(notes)
}

// eachOnce returns texts without repeats, and never nil.
func eachOnce(texts []string) []string {
	once, seen := []string{}, map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			once, seen[text] = append(once, text), true
		}
	}
	return once
}

// cumulativeShares returns, for each row, the share of all time that lies in
// groups with no more speakers than it: Figure 1 of Fiscus et al. It returns
// nil if there are no times.
func cumulativeShares(rows []score.OverlapRow) []float64 {
	shares := make([]float64, len(rows))
	var total float64
	for i, row := range rows {
		total += row.Duration.Seconds()
		shares[i] = total
	}
	if total == 0 {
		return nil
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func inexactGroups(result *score.Result) (n int) {
	for i := range result.Groups {
		if !result.Groups[i].Exact {
			n++
		}
	}
	return n
}

// kindLetters names the kinds of step, in the order of their values. W is for
// the wrong speaker.
const kindLetters = "CSDIW"

func letter(k score.Kind) string { return kindLetters[k : k+1] }
