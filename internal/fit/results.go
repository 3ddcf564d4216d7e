package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/evidence"
)

// outcome is a finding's probability, and whether it was right.
type outcome struct {
	probability float64
	right       bool
}

// results pools the held-out parts of the trials of one name.
type results struct {
	outcomes             []outcome
	before, after, truth [][]string
	// planted counts the mistakes of each kind, and found those that a finding of 0.5 or above points at.
	planted, found map[string]float64
}

func (r *results) add(t *trial, findings []*evidence.Candidate, fold int) {
	place := map[int]int{}
	for i := range t.input.Ref.Segments {
		if words := wordsOf(&t.input.Ref.Segments[i]); t.folds[i] == fold {
			place[i] = len(r.before)
			r.before, r.after, r.truth = append(r.before, words), append(r.after, slices.Clone(words)), append(r.truth, t.truth[i])
		}
	}
	findings = slices.DeleteFunc(findings, func(c *evidence.Candidate) bool { return t.folds[c.Segment] != fold })
	slices.SortFunc(findings, func(a, b *evidence.Candidate) int { return b.Start.Item - a.Start.Item })
	for _, c := range findings {
		r.outcomes = append(r.outcomes, outcome{c.Probability, t.isRight(c)})
		if c.Probability >= 0.5 && !c.Open {
			r.after[place[c.Segment]] = apply(r.after[place[c.Segment]], c)
		}
	}
	if r.planted == nil {
		r.planted, r.found = map[string]float64{}, map[string]float64{}
	}
	for _, m := range t.planted {
		if t.folds[m.segment] == fold {
			r.planted[m.kind]++
		}
		if slices.ContainsFunc(findings, func(c *evidence.Candidate) bool { return c.Probability >= 0.5 && m.isAt(c) }) {
			r.found[m.kind]++
		}
	}
}

func printResults(pooled map[string]*results) {
	names := slices.Sorted(maps.Keys(pooled))
	fmt.Printf("%-46s Findings First 500  Before   After Calibration Expected Right\n", "Held out")
	for _, name := range names {
		r := pooled[name]
		slices.SortFunc(r.outcomes, func(a, b outcome) int { return cmp.Compare(b.probability, a.probability) })
		n, calibration := len(r.outcomes), 0.0
		for i := range 10 {
			expected, right := means(r.outcomes[i*n/10 : (i+1)*n/10])
			calibration += math.Abs(expected-right) / 10
		}
		_, first := means(r.outcomes[:min(n, 500)])
		expected, right := means(r.outcomes)
		fmt.Printf("%-46s %8d %8.1f%% %6.2f%% %6.2f%% %11.3f %8.0f %5.0f\n", name, n, 100*first,
			errorRate(r.before, r.truth), errorRate(r.after, r.truth), calibration, expected*float64(n), right*float64(n))
	}
	fmt.Printf("\n%-46s Mistakes Precision Recall  %s\n", "Held out, at 0.5 or above", strings.Join(kinds, " "))
	for _, name := range names {
		if r := pooled[name]; len(r.planted) > 0 {
			r.printRecall(name)
		}
	}
}

func (r *results) printRecall(name string) {
	_, precision := means(slices.DeleteFunc(slices.Clone(r.outcomes), func(o outcome) bool { return o.probability < 0.5 }))
	var planted, found float64
	var each string
	for _, kind := range kinds {
		planted, found, each = planted+r.planted[kind], found+r.found[kind], each+fmt.Sprintf(" %6.0f%%", 100*r.found[kind]/max(1, r.planted[kind]))
	}
	fmt.Printf("%-46s %8.0f %8.0f%% %5.0f%% %s\n", name, planted, 100*precision, 100*found/planted, each)
}

func means(outcomes []outcome) (probability, right float64) {
	for _, o := range outcomes {
		probability += o.probability / float64(len(outcomes))
		right += count(o.right) / float64(len(outcomes))
	}
	return probability, right
}
