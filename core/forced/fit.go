package forced

// A confidence measure from likelihood ratios: how much better a word explains
// its frames than the background model does.

import (
	"math"

	"github.com/crosstalk-asr/crosstalk/core/forced/internal/viterbi"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const (
	// poorCost is the cost per frame at which a word's fit is 0.5.
	poorCost = 3
	// A word is doubted if there are mostFaults or more among the words within faultReach of it.
	faultReach, mostFaults = 3, 4
)

// fit is the logistic function of the mean log likelihood ratio between a word
// and the background model.
func fit(cost float64, frames int) float64 { return 1 / (1 + math.Exp(cost/float64(frames)-poorCost)) }

// words reads the times of the written words from a path.
func (d *decoder) words(path []viterbi.Run) []Word {
	words := make([]Word, d.graph.words)
	costs, frames := make([]float64, len(words)), make([]int, len(words))
	afterGarbage, garbage := make([]bool, len(words)), false
	for _, run := range path {
		if run.Label < 0 {
			garbage = garbage || run.Label == garbageLabel
			continue
		}
		arc := &d.graph.arcs[run.Label]
		i := arc.word
		afterGarbage[i], garbage = afterGarbage[i] || garbage, false
		if frames[i] == 0 {
			words[i].Start = d.window.Start + transcript.Time(run.Start)*frameTime
		}
		words[i].End = d.window.Start + transcript.Time(run.End)*frameTime
		costs[i], frames[i] = costs[i]+run.Cost, frames[i]+run.End-run.Start
		if len(arc.pronunciations) == 0 {
			costs[i] = math.Inf(1)
		}
	}
	for i := range words {
		if frames[i] > 0 {
			words[i].Fit = fit(costs[i], frames[i])
		}
		if words[i].Fit >= 0.5 {
			words[i].Status = Found
		}
	}
	d.addCosts(words, path)
	if path != nil {
		markUnspoken(d.text, words)
		doubtIsolated(words, afterGarbage)
	}
	return words
}

// addCosts gives the words their own costs and those of the gaps around them.
func (d *decoder) addCosts(words []Word, path []viterbi.Run) {
	var gap Gap
	last := new(Word)
	for _, run := range path {
		if run.Label == garbageLabel {
			gap.Speech += transcript.Time(run.End-run.Start) * frameTime
		}
		if run.Label < 0 {
			gap.Cost += run.Cost
			continue
		}
		w := &words[d.graph.arcs[run.Label].word]
		if w != last {
			last.After, w.Before = gap, gap
		}
		w.Cost += run.Cost
		last, gap = w, Gap{}
	}
	last.After = gap
}

// doubtIsolated turns words into guesses where the text around them does not
// follow the sound. Given enough audio, any short word fits somewhere by chance.
func doubtIsolated(words []Word, afterGarbage []bool) {
	faults := make([]int, len(words)+1) // faults[i] counts those before word i
	for i, w := range words {
		faults[i+1] = faults[i]
		if w.Status == Guessed || afterGarbage[i] {
			faults[i+1]++
		}
	}
	for i := range words {
		near := faults[min(i+faultReach+1, len(words))] - faults[max(i-faultReach, 0)]
		if w := &words[i]; w.Status == Found && near >= mostFaults {
			w.Status, w.Fit = Guessed, 0.49*w.Fit
		}
	}
}
