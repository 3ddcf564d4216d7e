package evidence

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

const (
	// edgeSlack is how far speech may reach beyond its segment.
	edgeSlack = 200 * transcript.Millisecond
	// shortestBetween is the shortest time between segments that is worth hearing.
	shortestBetween = 300 * transcript.Millisecond
	// voiceSample is the number of real segments that let the aligner adapt to the microphone.
	voiceSample = 8
)

// listenBetween adds a candidate for the speech between the segments of a recording. It gives the
// aligner each such time with a tag as its text, which fits any speech and may be left out.
func (s *Set) listenBetween(ctx context.Context, indices []int) error {
	pauses, after := s.ref.pauses(indices)
	if len(pauses) == 0 {
		return nil
	}
	segments := pauses
	for n := 0; n < len(indices); n += 1 + len(indices)/voiceSample {
		sample := s.ref.Segments[indices[n]]
		sample.Speaker = "" // as in the pauses, so that all are heard as one voice
		segments = append(segments, sample)
	}
	results, err := s.align(ctx, segments)
	for n := 0; n < len(pauses) && n < len(results); n++ {
		if r := results[n]; r.Err == nil && r.Words[0].Cost != 0 {
			w, end := r.Words[0], s.ref.first[after[n]+1]-1
			c := s.newCandidate(stretch{end, end})
			c.Open, c.Kind, c.Uncovered, c.Unwritten = true, SoundAlone, w.Duration()+w.Before.Speech+w.After.Speech, w.Span
			if c.Uncovered > w.Duration() {
				c.Unwritten = pauses[n].Span
			}
			c.Values.set(Base, 1)
			c.Values.set(Between, 1)
			c.measureUncovered()
			s.Candidates = append(s.Candidates, c)
		}
	}
	return err
}

// pauses returns a segment for each time on a channel that no segment covers, and the index of the segment before it.
func (r *reference) pauses(indices []int) (pauses []transcript.Segment, after []int) {
	// Utterances are cut from a recording, whose other parts they leave out on purpose.
	if slices.ContainsFunc(indices, func(i int) bool {
		return !r.Segments[i].Timed || r.Segments[i].Approximate || r.Segments[i].Utterance != ""
	}) {
		return nil, nil
	}
	indices = slices.Concat(indices, r.wordless()[r.Segments[indices[0]].Recording])
	sorting.Sort(indices, func(a, b int) int { return cmp.Compare(r.Segments[a].Start, r.Segments[b].Start) })
	latest := map[string]int{}
	for _, i := range indices {
		s := &r.Segments[i]
		last, ok := latest[s.Channel]
		if span := (transcript.Span{Start: r.Segments[last].End + edgeSlack, End: s.Start - edgeSlack}); ok && span.Duration() >= shortestBetween {
			tag := transcript.Sequence{{Word: transcript.Word{Text: "[speech]"}}}
			pauses, after = append(pauses, transcript.Segment{Recording: s.Recording, Channel: s.Channel, Span: span, Timed: true, Items: tag}), append(after, last)
		}
		if !ok || s.End > r.Segments[last].End {
			latest[s.Channel] = i
		}
	}
	return pauses, after
}

// wordless returns, for each recording, the timed segments that are ignored or empty.
func (r *reference) wordless() map[string][]int {
	if r.withoutWords == nil {
		r.withoutWords = map[string][]int{}
		for i := range r.Segments {
			if s := &r.Segments[i]; s.Timed && (s.Ignore || len(s.Items) == 0) {
				r.withoutWords[s.Recording] = append(r.withoutWords[s.Recording], i)
			}
		}
	}
	return r.withoutWords
}

func (c *Candidate) measureUncovered() {
	c.Values.set(Uncovered, 1)
	c.Values.set(UncoveredLength, math.Log(c.Uncovered.Seconds()/0.2))
}
