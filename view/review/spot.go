package review

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// Spot is a place anywhere in the reference that is likely to need a change: a finding of
// an audit, or an alternation that a vote has left. It needs no timeline model.
type Spot struct {
	// Segment is the segment as it was when the spot was found, and From and To index its items.
	Segment  *transcript.Segment
	From, To int
	// Finding is nil for an alternation.
	Finding *audit.Finding
	// Words is what the reference has and what it might have. Identical spots have equal Words.
	Words Confusion
	// Probability is that of a change being needed, before any decision.
	Probability float64
	// Overlap is the number of speakers in its segment group, or zero if that is not known.
	Overlap int

	// place is the index that the segment had, and marks holds the review marks that keep the spot.
	place int
	marks []project.Mark
}

// Findings returns a spot for each finding of an audit of ref.
func Findings(ctx context.Context, ref *transcript.Transcript, result *audit.Result) ([]*Spot, error) {
	overlaps := map[int32]int{}
	for i := 0; len(result.Systems) > 0 && i < len(result.Systems[0].Groups); i++ {
		g := &result.Systems[0].Groups[i]
		for n := 0; g.Overlap > 1 && n < len(g.Steps); n++ {
			if w := g.Steps[n].Ref; w != nil {
				overlaps[w.ID] = g.Overlap
			}
		}
	}
	spots := make([]*Spot, 0, len(result.Findings))
	for i := range result.Findings {
		if i%1024 == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		f := &result.Findings[i]
		if f.Listen && f.IsApart() {
			continue // the editor lists speech without a segment as a Stretch
		}
		s := &Spot{Segment: &ref.Segments[f.Segment], From: f.Index, To: f.EndIndex(), Finding: f, Probability: f.Probability, place: f.Segment}
		s.Words, s.Overlap = Confusion{strings.Join(f.Ref, " "), f.Text()}.folded(), overlaps[s.Anchor()]
		s.marks = []project.Mark{{Ref: s.Anchor(), Part: f.Offset, What: "suggestion " + s.Words.Hyp}}
		for system := range result.Systems {
			for _, step := range f.Steps(system) {
				if m, ok := markOfStep(step); ok && !slices.Contains(s.marks, m) {
					s.marks = append(s.marks, m)
				}
			}
		}
		spots = append(spots, s)
	}
	return spots, nil
}

// HasAlternations reports whether Disputes would find any.
func HasAlternations(ref *transcript.Transcript) bool {
	for i := range ref.Segments {
		for n := range ref.Segments[i].Items {
			if len(ref.Segments[i].Items[n].Alts) > 1 {
				return true
			}
		}
	}
	return false
}

// Disputes returns a spot for each alternation of ref.
func Disputes(ctx context.Context, ref *transcript.Transcript) (spots []*Spot, err error) {
	for i := range ref.Segments {
		if i%1024 == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		segment := &ref.Segments[i]
		for n := range segment.Items {
			if len(segment.Items[n].Alts) < 2 {
				continue
			}
			s := &Spot{Segment: segment, From: n, To: n + 1, place: i}
			shares, _ := s.Shares()
			s.Probability, s.Words = 1-shares[0], Confusion{s.Choice(0), s.Choice(1)}.folded()
			s.marks = []project.Mark{{Ref: s.Anchor(), What: "alternatives"}}
			spots = append(spots, s)
		}
	}
	return spots, nil
}

// Choices returns the alternatives of a disputed spot, and nil for a finding.
func (s *Spot) Choices() []transcript.Sequence {
	if s.Finding != nil {
		return nil
	}
	return s.Segment.Items[s.From].Alts
}

// Choice returns the text of an alternative.
func (s *Spot) Choice(i int) string { return format.FormatWords(s.Choices()[i]) }

// Shares returns the probability of each alternative. If the words have no confidences, they are equal.
func (s *Spot) Shares() (shares []float64, known bool) {
	alts := s.Choices()
	shares, rest := make([]float64, len(alts)), 1.0
	for i, alt := range alts {
		if len(alt) > 0 && !alt[0].HasConfidence {
			return slices.Repeat([]float64{1 / float64(len(alts))}, len(alts)), false
		}
		if len(alt) > 0 {
			shares[i], rest = alt[0].Confidence, rest-alt[0].Confidence
		}
	}
	if none := slices.IndexFunc(alts, func(alt transcript.Sequence) bool { return len(alt) == 0 }); none >= 0 {
		shares[none] = max(0, rest)
	}
	return shares, true
}

// Anchor returns the ID of the spot's first word. For missing words it is that of a neighbour, or of the segment.
func (s *Spot) Anchor() int32 {
	items := s.Segment.Items
	return cmp.Or(firstID(items[s.From:]), firstID(items[max(0, s.From-1):]), s.Segment.ID)
}

func firstID(items transcript.Sequence) int32 {
	for w := range items.Words() {
		return w.ID
	}
	return 0
}

// Kind returns the kind of error that a system with the suggestion has. It is Correct if there is no suggestion.
func (s *Spot) Kind() score.Kind {
	switch {
	case s.Finding == nil || s.Finding.Listen:
		return score.Correct
	case s.Words.Ref == "":
		return score.Insertion
	case s.Words.Hyp == "":
		return score.Deletion
	}
	return score.Substitution
}

// Span returns the spot's time, or else its segment's.
func (s *Spot) Span() (span transcript.Span, ok bool) {
	if s.Finding != nil {
		return s.Finding.Span, s.Finding.Timed
	}
	if span, ok = s.Segment.Items[s.From].Extent(); ok {
		return span, true
	}
	return s.Segment.Span, s.Segment.Timed
}

// Marks returns the review marks that keep the spot. Any one of them is enough.
func (s *Spot) Marks() []project.Mark { return s.marks }

// Passes reports whether a spot passes the filter.
func (f Filter) Passes(s *Spot) bool {
	return (f.Kind == score.Correct || s.Kind() == f.Kind) && (f.Overlap == 0 || max(1, s.Overlap) == f.Overlap) &&
		(f.Confusion == Confusion{} || s.Words == f.Confusion.folded()) && (f.Speaker == "" || s.Segment.Speaker == f.Speaker)
}
