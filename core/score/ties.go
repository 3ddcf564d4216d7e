package score

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// Ties says which of several alignments with the same counts is taken.
type Ties string

// The rules for ties.
const (
	// ScliteTies pairs words as sclite does. It is the default.
	ScliteTies Ties = "sclite"
	// NearestTies pairs a substituted word with the word that is nearest to it in
	// time or, if one of them has no time of its own, in spelling.
	NearestTies Ties = "nearest"
)

// ParseTies returns the rule of a name, or the default for "".
func ParseTies(name string) (Ties, error) {
	switch ties := Ties(strings.ToLower(name)); ties {
	case "":
		return ScliteTies, nil
	case ScliteTies, NearestTies:
		return ties, nil
	}
	return "", fmt.Errorf("there is no rule for ties called %q; choose from sclite, nearest", name)
}

// largestRun bounds the table of one run of errors. A longer run is unrelated text.
const largestRun = 1 << 16

// pairNearest pairs the words again within each run of errors. A run has
// substitutions, and either deletions or insertions. Which words of its longer
// side stay without a partner changes neither the cost nor any count.
func (w *worker) pairNearest(s solution, problem *align.Problem) {
	if _, hasFlatCosts := w.opt.Cost.(cost.Weights); !hasFlatCosts {
		return // other models choose among the pairs themselves
	}
	for start := 0; start < len(s.Steps); start++ {
		end := start
		for end < len(s.Steps) && s.kinds[end] != Correct && s.kinds[end] != SpeakerError {
			end++
		}
		w.pairRun(s.Steps[start:end], s.kinds[start:end], problem)
		start = end
	}
}

// pairRun finds the best pairs by dynamic programming. With i pairs made and j words
// left out, step i+j holds the next word of the longer side:
//
//	best[i][j] = min(best[i][j+1], distance(long[i+j], short[i]) + best[i+1][j])
func (w *worker) pairRun(run []align.Step, kinds []Kind, problem *align.Problem) {
	firstPair, firstAlone := slices.Index(kinds, Substitution), slices.IndexFunc(kinds, func(k Kind) bool { return k != Substitution })
	if firstPair < 0 || firstAlone < 0 || slices.Contains(kinds, Deletion) && slices.Contains(kinds, Insertion) {
		return
	}
	r := errorRun{w, problem, kinds[firstAlone], run[firstPair].Cost, run[firstAlone].Cost}
	var long, short []int32
	for _, step := range run {
		word, partner := r.sides(step)
		if r.isOptional(word) {
			return
		}
		long = append(long, word)
		if partner != align.Null {
			short = append(short, partner)
		}
	}
	pairs, width := len(short), len(long)-len(short)+1
	if pairs*width > largestRun {
		return
	}
	best := make([]float64, (pairs+1)*width)
	for i := pairs - 1; i >= 0; i-- {
		for j := width - 1; j >= 0; j-- {
			best[i*width+j] = r.distance(r.step(long[i+j], short[i])) + best[(i+1)*width+j]
			if j+1 < width {
				best[i*width+j] = min(best[i*width+j], best[i*width+j+1])
			}
		}
	}
	for i, j := 0, 0; i+j < len(long); {
		if i == pairs || j+1 < width && best[i*width+j] == best[i*width+j+1] {
			run[i+j], kinds[i+j] = r.step(long[i+j], align.Null), r.alone
			j++
		} else {
			run[i+j], kinds[i+j] = r.step(long[i+j], short[i]), Substitution
			i++
		}
	}
}

// errorRun is what the steps of a run have in common.
type errorRun struct {
	*worker
	problem *align.Problem
	// alone is Deletion if the reference is the longer side, and else Insertion.
	alone               Kind
	pairCost, aloneCost align.Cost
}

// sides returns a step's word of the longer side, and its partner.
func (r *errorRun) sides(s align.Step) (word, partner int32) {
	if r.alone == Deletion {
		return s.Ref, s.Hyp
	}
	return s.Hyp, s.Ref
}

// step is the reverse of sides.
func (r *errorRun) step(word, partner int32) align.Step {
	s := align.Step{Cost: r.pairCost}
	if partner == align.Null {
		s.Cost = r.aloneCost
	}
	s.Ref, s.Hyp = r.sides(align.Step{Ref: word, Hyp: partner})
	return s
}

func (r *errorRun) isOptional(word int32) bool {
	if r.alone == Deletion {
		return r.costs.ref.list[word].Optional
	}
	return r.costs.hyp.list[word].Optional
}

// distance is infinite for a pair that would not be a substitution like the others.
func (r *errorRun) distance(pair align.Step) float64 {
	spans := r.problem.Spans
	if r.costs.matches(pair.Ref, pair.Hyp) ||
		spans != nil && (spans.Ref[pair.Ref].End <= spans.Hyp[pair.Hyp].Start || spans.Hyp[pair.Hyp].End <= spans.Ref[pair.Ref].Start) {
		return math.Inf(1)
	}
	ref, hyp, seconds := &r.ref.words[pair.Ref], &r.hyp.words[pair.Hyp], r.apart(pair.Ref, pair.Hyp).Seconds()
	if !ref.Timed || !hyp.Timed {
		const weightOfGuess = 1e-3
		return wordform.SpellingDistance(r.costs.ref.list[pair.Ref].Text, r.costs.hyp.list[pair.Hyp].Text) + weightOfGuess*seconds
	}
	if !ref.when.Overlaps(hyp.when) {
		seconds++ // words that were said at the same time are a far likelier pair
	}
	return seconds
}
