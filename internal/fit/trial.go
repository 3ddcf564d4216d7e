package main

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/evidence"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// trial is one audit whose right answers are known.
type trial struct {
	// name is the same for trials whose results are pooled, and empty for those that are only fitted on.
	name string
	// folds gives each segment its group of speakers. Each group is held out in turn.
	folds  []int
	weight float64
	input  evidence.Input
	// truth holds the right words of each segment.
	truth [][]string
	// planted holds the mistakes of a reference that was made from the truth.
	planted []mistake

	set   *evidence.Set
	gains map[*evidence.Candidate]int
	// beaten is set for a candidate if a rival gains more.
	beaten map[*evidence.Candidate]bool
}

func (t *trial) prepare() {
	t.set, t.gains = must(evidence.Gather(context.Background(), t.input)), map[*evidence.Candidate]int{}
	bySegment := map[int][]*evidence.Candidate{}
	for i := range t.set.Candidates {
		c := &t.set.Candidates[i]
		t.gains[c] = t.gain(c)
		if c.Kind != evidence.SoundAlone {
			bySegment[c.Segment] = append(bySegment[c.Segment], c)
		}
	}
	t.beaten = map[*evidence.Candidate]bool{}
	for _, rivals := range bySegment {
		for _, c := range rivals {
			t.beaten[c] = slices.ContainsFunc(rivals, func(o *evidence.Candidate) bool { return o.Touches(c) && t.gains[o] > t.gains[c] })
		}
	}
}

func (t *trial) isRight(c *evidence.Candidate) bool { return t.gains[c] > 0 }

// isAt reports whether a candidate holds the wrong word, or touches the gap of the dropped one.
func (m mistake) isAt(c *evidence.Candidate) bool {
	if c.Apart || m.turn.Duration() > 0 {
		return m.turn.Overlaps(c.Unwritten)
	}
	end := c.Start.Item + len(c.Ref)
	return m.segment == c.Segment && m.item >= c.Start.Item && (m.item < end || m.item == end && m.kind == "dropped")
}

// gain is the number of errors that a candidate removes. Without a suggestion it is 1 at a planted mistake.
func (t *trial) gain(c *evidence.Candidate) int {
	if c.Open {
		return min(1, slices.IndexFunc(t.planted, func(m mistake) bool { return m.isAt(c) })+1)
	}
	words, truth := wordsOf(&t.input.Ref.Segments[c.Segment]), t.truth[c.Segment]
	return wordform.Distance(words, truth) - wordform.Distance(apply(slices.Clone(words), c), truth)
}

func apply(words []string, c *evidence.Candidate) []string {
	var heard []string
	for _, w := range c.Heard {
		heard = append(heard, normalize.Fold(w.Text))
	}
	return slices.Replace(words, c.Start.Item, c.Start.Item+len(c.Ref), heard...)
}
