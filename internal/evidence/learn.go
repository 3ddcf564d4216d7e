package evidence

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/logistic"
)

// Verdict is what a person has decided about a candidate.
type Verdict struct {
	*Candidate
	// Taken reports that the reference was wrong.
	Taken bool
}

// Lesson is what verdicts add to the model. It is a logistic regression whose prior is to change
// nothing, with an offset for each system and for each change that has been decided.
type Lesson struct {
	weights []float64
	systems int
	alike   map[string]float64
}

// The precision of the prior, which is one over its variance, of each kind of weight.
const slopePrecision, offsetPrecision, featurePrecision, alikePrecision = 16, 3, 40, 0.4

// Learn fits a lesson to the verdicts on an audit of some systems.
func Learn(verdicts []Verdict, systems int) *Lesson {
	l := &Lesson{systems: systems, alike: map[string]float64{}}
	var examples []logistic.Example
	repeats := map[string]float64{}
	for _, v := range verdicts {
		repeats[v.alike] += flag(v.alike != "")
	}
	// A verdict that is repeated for the same change says no more about other changes.
	for _, v := range verdicts {
		examples = append(examples, logistic.Binary(l.values(v.Candidate, nil), v.Taken, 1/max(1, repeats[v.alike])))
	}
	precision := slices.Concat([]float64{slopePrecision}, slices.Repeat([]float64{offsetPrecision}, 2+systems), slices.Repeat([]float64{featurePrecision}, int(Features)))
	mean := make([]float64, len(precision))
	mean[0] = 1
	l.weights = logistic.Fit(examples, mean, precision)

	byChange := map[string][]logistic.Example{}
	for i, v := range verdicts {
		if v.alike != "" {
			logOdds := logistic.Dot(l.weights, examples[i].Options[0])
			byChange[v.alike] = append(byChange[v.alike], logistic.Binary([]float32{float32(logOdds), 1}, v.Taken, 1))
		}
	}
	for change, own := range byChange {
		const fixed = 1e9
		l.alike[change] = logistic.Fit(own, []float64{1, 0}, []float64{fixed, alikePrecision})[1]
	}
	return l
}

// values appends the model's log odds, the candidate's source and its evidence.
func (l *Lesson) values(c *Candidate, values []float32) []float32 {
	values = append(values, float32(logistic.Logit(min(max(c.Probability, 1e-6), 1-1e-6))), float32(flag(c.Kind == SoundAlone)), float32(flag(c.Kind != SoundAlone)))
	for system := range l.systems {
		values = append(values, float32(flag(system < len(c.Steps) && c.Steps[system] != nil))/float32(l.systems))
	}
	return append(values, c.Values[:]...)
}

// Probability returns a candidate's, after the lesson.
func (l *Lesson) Probability(c *Candidate) float64 {
	var room [Features + 16]float32
	return logistic.Sigmoid(logistic.Dot(l.weights, l.values(c, room[:0])) + l.alike[c.alike])
}
