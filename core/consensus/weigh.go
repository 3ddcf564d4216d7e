package consensus

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/weighted"
)

// weigh ranks the options of every column by a weighted vote, and records the voters.
func (r *Result) weigh(ctx context.Context, e *weighted.Election, streams [][]voice, all []*transcript.Transcript) error {
	usual := make([]float64, len(all))
	for k, t := range all {
		usual[k] = meanStrength(t)
	}
	for n, voices := range streams {
		for k, v := range voices {
			if usual[v.transcript] > 0 {
				e.Clips[n].Voices[k].Confidences = strengths(v.words, usual[v.transcript])
			}
		}
	}
	err := e.Measure(ctx)
	if err != nil {
		return err
	}
	for n := range e.Clips {
		e.Clips[n].Decide(weighted.Fitted())
	}
	for k, v := range e.Voters {
		r.Voters = append(r.Voters, Voter{all[k].Name, v.Words, v.Errors})
	}
	return nil
}

// strength is what a word's confidence makes of its vote. Even a word of no confidence was heard.
func strength(w *transcript.Word) (float64, bool) {
	const least = 0.25
	return least + (1-least)*w.Confidence, w.HasConfidence && w.Confidence >= 0 && w.Confidence <= 1.001
}

// meanStrength is zero for a transcript without confidences.
func meanStrength(t *transcript.Transcript) float64 {
	var sum, n float64
	for i := range t.Segments {
		for w := range t.Segments[i].Words() {
			if s, ok := strength(w); ok {
				sum, n = sum+s, n+1
			}
		}
	}
	return sum / max(n, 1)
}

// strengths are relative to the transcript's own mean, since some systems are always sure.
func strengths(words []word, usual float64) []float64 {
	all := slices.Repeat([]float64{1}, len(words))
	for i, w := range words {
		if s, ok := strength(w.Word); ok {
			all[i] = s / usual
		}
	}
	return all
}
