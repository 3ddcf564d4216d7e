package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/evidence"
)

// printLearning lets a perfect annotator decide the first findings of a trial, in the order of the
// model and in the order that it learns from every few decisions.
func printLearning(t *trial, findings []*evidence.Candidate) {
	const decisions, batch = 500, 10
	open, first := slices.Clone(findings), findings[:min(decisions, len(findings))]
	var verdicts []evidence.Verdict
	lesson := evidence.Learn(nil, len(t.input.Systems))
	for len(verdicts) < len(first) {
		for _, c := range open[:min(batch, len(open))] {
			verdicts = append(verdicts, evidence.Verdict{Candidate: c, Taken: t.isRight(c)})
		}
		open, lesson = open[min(batch, len(open)):], evidence.Learn(verdicts, len(t.input.Systems))
		learnt := map[*evidence.Candidate]float64{}
		for _, c := range open {
			learnt[c] = lesson.Probability(c)
		}
		slices.SortStableFunc(open, func(a, b *evidence.Candidate) int { return cmp.Compare(learnt[b], learnt[a]) })
	}
	var fixed, taken, guessed, estimated, left float64
	for i, v := range verdicts {
		fixed, taken = fixed+count(t.isRight(first[i])), taken+count(v.Taken)
	}
	for _, c := range open {
		guessed, estimated, left = guessed+c.Probability, estimated+lesson.Probability(c), left+count(t.isRight(c))
	}
	fmt.Printf("%-46s %11.0f %13.0f %13.0f %10.0f %5.0f\n", t.name, fixed, taken, guessed, estimated, left)
}

const learningHeading = "After 500 decisions (not held out)             Taken, fixed order  learning  Left: model   learning  truth"

func count(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
