package evidence

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// aligner is forced alignment of the segments of one recording.
type aligner = func(ctx context.Context, segments []transcript.Segment) ([]forced.Result, error)

// spoken is how a text fits the sound.
type spoken struct {
	// words holds one for each item of the segment. That of an alternation is Unspoken.
	words []forced.Word
	// usual is the median cost per frame in the recording, and pace the median frames per phone.
	usual, pace float64
	// overlaps holds the times in which someone else speaks on the same channel.
	overlaps []transcript.Span
}

const frame = 10 * transcript.Millisecond

func frames(w *forced.Word) float64 { return float64(w.Duration() / frame) }

func isSkipped(w *forced.Word) bool { return w.Status != forced.Unspoken && w.Cost == 0 }

func isPlaced(w *forced.Word) bool { return w.Status != forced.Unspoken && w.Cost != 0 }

// misfit is the cost per frame of word i, beyond the usual.
func (s *spoken) misfit(i int) float64 {
	if i < 0 || i >= len(s.words) || !isPlaced(&s.words[i]) {
		return 0
	}
	return min(max(s.words[i].Cost/max(1, frames(&s.words[i]))-s.usual, -3), 8)
}

// gap returns the sound before word i, or after the last word.
func (s *spoken) gap(i int) forced.Gap {
	for k := i; k < len(s.words) && k <= i+clipReach; k++ {
		if s.words[k].Cost != 0 {
			return s.words[k].Before
		}
	}
	for k := min(i, len(s.words)) - 1; k >= max(0, i-clipReach); k-- {
		if s.words[k].Cost != 0 {
			return s.words[k].After
		}
	}
	return forced.Gap{}
}

// cost sums the words from one index up to another, with their neighbours and the gaps between.
func (s *spoken) cost(from, to int) (sum float64) {
	const skipCost = 50
	placed := false
	for i := max(from-1, 0); i <= min(to, len(s.words)-1); i++ {
		w := &s.words[i]
		sum += w.Cost + skipCost*flag(isSkipped(w))
		if w.Cost != 0 && (placed || from == 0) {
			sum += w.Before.Cost
		}
		placed = placed || w.Cost != 0
	}
	if to == len(s.words) {
		sum += s.gap(to).Cost
	}
	return sum
}

// span returns the time of the words from one index up to another, or of the gap between two.
func (s *spoken) span(from, to int) transcript.Span {
	if from < to {
		return s.words[from].Union(s.words[to-1].Span)
	}
	switch speech := s.gap(from).Speech; from {
	case 0:
		return transcript.Span{Start: max(0, s.words[0].Start-speech), End: s.words[0].Start}
	case len(s.words):
		return transcript.Span{Start: s.words[from-1].End, End: s.words[from-1].End + speech}
	}
	return transcript.Span{Start: s.words[from-1].End, End: max(s.words[from-1].End, s.words[from].Start)}
}

// isOverlapped reports whether someone else speaks at some words. The sound then says nothing about them.
func (s *spoken) isOverlapped(from, to int) bool {
	const margin = 150 * transcript.Millisecond
	span := s.span(from, to)
	return slices.ContainsFunc(s.overlaps, transcript.Span{Start: span.Start - margin, End: span.End + margin}.Overlaps)
}

// worst returns the highest misfit in a reading. A skipped word and uncovered speech count as a high one.
func (s *spoken) worst(from, to int) (misfit float64) {
	const high = 4
	for i := from; i <= to; i++ {
		misfit = max(misfit, high*flag(s.gap(i).Speech > 0))
		if i < to {
			misfit = max(misfit, s.misfit(i), high*flag(isSkipped(&s.words[i])))
		}
	}
	return misfit
}

// usualCost is the cost per frame of a word that was said.
const usualCost = -1.3
