package review

import (
	"cmp"
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Progress is how far the spots have been decided.
type Progress struct {
	Ref *transcript.Transcript
	// Marked reports whether a review mark is set.
	Marked func(project.Mark) bool
}

// IsKept reports whether a spot has been marked as right.
func (p Progress) IsKept(s *Spot) bool { return slices.ContainsFunc(s.marks, p.Marked) }

// IsOpen reports whether a spot still waits for a decision.
func (p Progress) IsOpen(s *Spot) bool {
	_, stands := s.Find(p.Ref)
	return stands && !p.IsKept(s)
}

// Ranking is spots in the light of the decisions so far.
type Ranking struct {
	// Spots are those that are listed, the likeliest first.
	Spots []*Spot
	// Decided counts those of them that are no longer open. Remaining is the sum of the others' probabilities.
	Decided   int
	Remaining float64
	// Decisions holds what was learnt from.
	Decisions []audit.Decision

	learnt func(*audit.Finding) float64
}

// Probability returns a spot's, after the decisions.
func (r *Ranking) Probability(s *Spot) float64 {
	if r.learnt == nil || s.Finding == nil {
		return s.Probability
	}
	return r.learnt(s.Finding)
}

// Ranker holds what stays the same from one ranking to the next.
type Ranker struct {
	Spots []*Spot
	// Systems is the number of those that were audited with.
	Systems int
	// Earlier holds the decisions about an earlier audit of the same files.
	Earlier []audit.Decision
	// KeptBefore holds the spots that were kept before the audit. They teach nothing, since
	// the mistakes that were corrected at the same time are no longer there.
	KeptBefore map[*Spot]bool
}

// Rank learns from the decisions, and sorts the spots that are listed. Any change to a spot's
// words counts as taking it.
func (rk *Ranker) Rank(ctx context.Context, p Progress, listed func(*Spot) bool) (r Ranking, err error) {
	type entry struct {
		*Spot
		open        bool
		probability float64
	}
	var entries []entry
	r.Decisions = slices.Clone(rk.Earlier)
	for i, s := range rk.Spots {
		if i%1024 == 0 && checkpoint.Reach(ctx) != nil {
			return r, ctx.Err()
		}
		_, stands := s.Find(p.Ref)
		open := stands && !p.IsKept(s)
		if !open && s.Finding != nil && !rk.KeptBefore[s] {
			r.Decisions = append(r.Decisions, audit.Decision{Finding: s.Finding, Taken: !stands})
		}
		if listed(s) {
			entries = append(entries, entry{Spot: s, open: open})
		}
	}
	if len(r.Decisions) > 0 {
		r.learnt = audit.Learn(r.Decisions, rk.Systems)
	}
	for i := range entries {
		if i%1024 == 0 && checkpoint.Reach(ctx) != nil {
			return r, ctx.Err()
		}
		e := &entries[i]
		e.probability = r.Probability(e.Spot)
		if e.open {
			r.Remaining += e.probability
		} else {
			r.Decided++
		}
	}
	sorting.Sort(entries, func(a, b entry) int {
		if a.probability != b.probability {
			return cmp.Compare(b.probability, a.probability)
		}
		return cmp.Or(a.place-b.place, a.From-b.From)
	})
	for _, e := range entries {
		r.Spots = append(r.Spots, e.Spot)
	}
	return r, ctx.Err()
}
