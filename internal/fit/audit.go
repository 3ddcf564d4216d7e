package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/evidence"
	"github.com/crosstalk-asr/crosstalk/internal/logistic"
)

const auditHeading = `# The weights of the audit, in log odds. "go run ./internal/fit -write audit" writes this file.
# docs/audit.md describes the model, and credits the data that it was fitted to.
#
#                         choosing among rivals        the probability
#                           one several   sound     one several   sound
`

func fitAudit(c *corpus) string {
	trials := slices.Concat(c.crowdTrials(), c.workerTrials(), c.plantedTrials())
	for _, t := range trials {
		t.prepare()
	}
	pooled := map[string]*results{}
	for fold := range folds {
		m := train(trials, fold)
		for _, t := range trials {
			if t.name != "" {
				pooled[t.name] = cmp.Or(pooled[t.name], new(results))
				pooled[t.name].add(t, t.set.Rank(m.Second), fold)
			}
		}
	}
	printResults(pooled)
	m := train(trials, folds)
	fmt.Println("\n" + learningHeading)
	for _, t := range trials {
		if findings := t.set.Rank(m.Second); t.name != "" && len(findings) > 1000 && !strings.Contains(t.name, "lexicon") {
			printLearning(t, findings)
		}
	}
	names, meanings := evidence.Describe()
	return writeTable(auditHeading, names, meanings, slices.Concat(m.First[:], m.Second[:])...)
}

// train fits both steps without one fold. It leaves the trials ready for the second step.
func train(trials []*trial, heldOut int) (m evidence.Model) {
	var examples [evidence.Kinds][]logistic.Example
	add := func(t *trial, c *evidence.Candidate, right bool) {
		if t.folds[c.Segment] != heldOut {
			examples[c.Kind] = append(examples[c.Kind], logistic.Binary(c.Values[:], right, t.weight))
		}
	}
	for _, t := range trials {
		for i := range t.set.Candidates {
			c := &t.set.Candidates[i]
			add(t, c, t.isRight(c) && !t.beaten[c])
		}
	}
	for kind := range examples {
		m.First[kind], examples[kind] = regress(examples[kind], int(evidence.SecondStep)), nil
	}
	for _, t := range trials {
		check(t.set.Choose(context.Background(), m.First))
		for _, c := range t.set.Chosen {
			add(t, c, t.isRight(c))
		}
	}
	for kind := range examples {
		m.Second[kind] = regress(examples[kind], int(evidence.Features))
	}
	return m
}
