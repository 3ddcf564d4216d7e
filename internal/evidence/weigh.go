package evidence

import (
	"cmp"
	"context"
	_ "embed" // for the weights
	"math"
	"slices"
	"sync"

	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/logistic"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

//go:embed weights.txt
var weightsFile string

// Kind says which weights a candidate gets.
type Kind int

// The kinds.
const (
	// OneSystem is also the kind of a place whose systems only repeat each other.
	OneSystem Kind = iota
	SeveralSystems
	SoundAlone
	Kinds
)

// Weights holds a logistic regression for each kind of candidate.
type Weights [Kinds][]float64

// Model is two steps. The first chooses among rival candidates. The second gives the chosen
// ones their probabilities, and also sees what the first made of the others.
type Model struct{ First, Second Weights }

// Fitted returns the model that the program in internal/fit has written.
var Fitted = sync.OnceValue(func() Model {
	names, _ := Describe()
	c := logistic.ReadTable(weightsFile, names, 2*int(Kinds))
	return Model{Weights(c[:Kinds]), Weights(c[Kinds:])}
})

// LogOdds weighs a candidate's evidence.
func (w Weights) LogOdds(c *Candidate) float64 { return logistic.Dot(w[c.Kind], c.Values[:]) }

// Choose keeps the best candidate of each place, and gives it the evidence of the second step.
func (s *Set) Choose(ctx context.Context, first Weights) error {
	var fromSystems, fromSound []*Candidate
	for i := range s.Candidates {
		c := &s.Candidates[i]
		clear(c.Values[SecondStep:])
		c.Probability = logistic.Sigmoid(first.LogOdds(c))
		if c.Kind == SoundAlone {
			fromSound = append(fromSound, c)
		} else {
			fromSystems = append(fromSystems, c)
		}
	}
	s.measureRecords(fromSystems)
	fromSystems, fromSound = s.apart(fromSystems), s.apart(fromSound)
	err := checkpoint.Reach(ctx)
	if err != nil {
		return err
	}
	s.measureCare(fromSystems)
	s.measureCare(fromSound)
	s.Chosen = slices.Concat(fromSystems, fromSound)
	return s.listenToSuggestions(ctx, fromSystems)
}

// sure counts a candidate mainly if its evidence is strong. Such candidates are mistakes of the reference
// whatever the quality of the systems, so their number tells a poor reference from a poor system.
func sure(c *Candidate) float64 { return math.Pow(c.Probability, 4) }

// measureRecords estimates how often each system is right against the reference, and each change.
func (s *Set) measureRecords(all []*Candidate) {
	const usualRecord = 0.06
	records, alike := make([]tally, len(s.panel.readings)), map[string]tally{}
	for _, c := range all {
		alike[c.alike] = alike[c.alike].add(c.Probability)
		for system := range c.proposers() {
			records[system] = records[system].add(sure(c))
		}
	}
	for _, c := range all {
		record, rate := 0.0, 1.0
		for system := range c.proposers() {
			record, rate = max(record, (records[system].sum+5*usualRecord)/(records[system].n+5)), min(rate, s.panel.rates[system])
		}
		record, rate = math.Log(record/usualRecord), math.Log(rate/priorRate)
		c.Values.set(Record, record)
		c.Values.set(RecordOnPhones, record*float64(c.Values[NewPhones]))
		c.Values.set(Disagreement, rate)
		c.Values.set(GainInDisagreement, rate*float64(c.Values[Gain]))
		c.Values.set(MissedInDisagreement, rate*float64(c.Values[NewOftenMissed]))
		c.Values.set(RecordOnFluent, record*float64(c.Values[Fluent]))
		t := alike[c.alike]
		c.Values.set(AlikeRecord, (t.sum-c.Probability-0.5*(t.n-1))/(t.n+1))
	}
}

// measureCare estimates the reference's own error rate, as a whole and in each candidate's clip.
func (s *Set) measureCare(chosen []*Candidate) {
	// mistakes sums, up to each unit, the edits that the reference is expected to need.
	mistakes := make([]float64, len(s.ref.units)+1)
	for _, c := range chosen {
		mistakes[c.from+1] = sure(c) * float64(min(max(c.size(), len(c.terms), 1), 4))
	}
	for u := range s.ref.units {
		mistakes[u+1] += mistakes[u]
	}
	const usualRate, clipPrior = 0.015, 12
	rate := (mistakes[len(s.ref.units)] + usualRate*priorWords) / float64(len(s.ref.units)+priorWords)
	for _, c := range chosen {
		clip := s.ref.around(c.stretch, clipReach)
		others := max(0, mistakes[clip.to+1]-mistakes[clip.from]-mistakes[c.from+1]+mistakes[c.from])
		c.Values.set(CorpusMistakes, math.Log(rate/usualRate))
		c.Values.set(ClipMistakes, math.Log((others/rate+clipPrior)/float64(clip.size()-c.size()+clipPrior)))
	}
}

// leastFromSound is the probability below which the sound alone makes no finding.
const leastFromSound = 0.1

// Rank returns the findings, the likeliest first.
func (s *Set) Rank(second Weights) []*Candidate {
	suggested := make([]bool, len(s.ref.units)) // by gap
	for _, c := range s.Chosen {
		c.Probability = logistic.Sigmoid(second.LogOdds(c))
		for gap := c.from; gap <= c.to && c.Kind != SoundAlone && c.Probability >= 0.5; gap++ {
			suggested[gap] = true
		}
	}
	// A system's likely suggestion is of more use than a likelier place to listen to.
	return s.apart(slices.DeleteFunc(slices.Clone(s.Chosen), func(c *Candidate) bool {
		return c.Kind == SoundAlone && (c.Probability < leastFromSound || suggested[c.from] || suggested[c.to])
	}))
}

// apart sorts candidates, the likeliest first, and drops those that touch a likelier one.
func (s *Set) apart(all []*Candidate) []*Candidate {
	sorting.Sort(all, func(a, b *Candidate) int {
		if a.Probability != b.Probability {
			return cmp.Compare(b.Probability, a.Probability)
		}
		return cmp.Or(int(a.from-b.from), int(a.to-b.to), cmp.Compare(a.alike, b.alike))
	})
	taken := make([]bool, len(s.ref.units)) // by gap
	return slices.DeleteFunc(all, func(c *Candidate) bool {
		gaps := taken[c.from : c.to+1]
		if slices.Contains(gaps, true) {
			return true
		}
		for i := range gaps {
			gaps[i] = true
		}
		return false
	})
}

// tally sums values.
type tally struct{ sum, n float64 }

func (t tally) add(p float64) tally { return tally{t.sum + p, t.n + 1} }
