// Package localsearch improves an alignment of several reference streams with several
// hypothesis streams by iterative refinement: it splits the speakers at random into
// two subsets and merges the subsets again in the best way. The method comes from
// multiple sequence alignment (Berger and Munson, "A novel randomized iterative
// strategy for aligning multiple protein sequences", 1991).
//
// It runs on long problems with several hypothesis streams, after a beam search that
// left a gap. A beam decides from left to right and cannot shift one speaker against
// another over a long stretch; one merge can. It proves nothing, but a cheaper
// alignment shortens the proof, and is the result if there is no proof.
package localsearch

import (
	"math/rand/v2"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align/internal/dag"
)

// mergedSteps is the most steps that are merged at once. The work of a merge grows
// with its square.
var mergedSteps = 600

// search is one call of Improve.
type search struct {
	problem *dag.Problem
	index   dag.StreamIndex
	graphs  []dag.Graph // the reference first
	// speakers holds the reference and the hypothesis stream of each speaker.
	speakers [][2]int
	random   *rand.Rand
	merger   merger
}

// Improve returns an alignment that costs no more than best. It works until the cost
// is best.LowerBound or the meter reaches until. Its random choices are seeded, so
// the result repeats. It leaves a problem with Gaps alone.
func Improve(p *dag.Problem, best dag.Alignment, until int64, m *dag.Meter) dag.Alignment {
	if p.Gaps != nil || len(best.Steps) == 0 {
		return best
	}
	s := search{
		problem: p, index: dag.NewStreamIndex(p), graphs: slices.Concat(p.Ref, p.Hyp),
		random: rand.New(rand.NewPCG(1, uint64(m.Work))),
	}
	s.speakers, best.Steps = s.index.Speakers(best.Steps), slices.Clone(best.Steps)
	for best.Cost > best.LowerBound && m.Work < until && !p.StopsBefore(m.Work) && m.Err == nil {
		s.shuffle(best.Steps)
		work := s.remerge(&best)
		m.Spend(work)
	}
	return best
}

// shuffle puts the steps in another order that keeps the order of every stream. Each
// stream advances at a random speed of its own, and waits only for its partners.
func (s *search) shuffle(steps []dag.Step) {
	slowness := make([]int, len(s.graphs))
	for n := range slowness {
		slowness[n] = 1 + s.random.IntN(3)
	}
	type timed struct {
		dag.Step
		at int
	}
	list, ready := make([]timed, len(steps)), make([]int, len(s.graphs))
	backwards := s.random.IntN(2) == 0
	if backwards {
		slices.Reverse(steps)
	}
	for i, step := range steps {
		list[i].Step = step
		streams := s.index.StreamsOf(step)
		for _, n := range streams {
			if n >= 0 {
				list[i].at = max(list[i].at, ready[n]+slowness[n]*len(steps)/len(s.graphs[n].Arcs))
			}
		}
		for _, n := range streams {
			if n >= 0 {
				ready[n] = list[i].at
			}
		}
	}
	slices.SortStableFunc(list, func(a, b timed) int { return a.at - b.at })
	for i := range list {
		steps[i] = list[i].Step
	}
	if backwards {
		slices.Reverse(steps)
	}
}

// split returns the subset, 0 or 1, of each stream. A speaker's streams stay together.
func (s *search) split() []int {
	subsetOf := make([]int, len(s.graphs))
	for n := range subsetOf {
		subsetOf[n] = s.random.IntN(2)
	}
	for n, speaker := range s.random.Perm(len(s.speakers)) {
		ref, hyp := s.speakers[speaker][0], s.speakers[speaker][1]
		if n < 2 {
			subsetOf[ref] = n // so that neither subset is empty
		}
		subsetOf[hyp] = subsetOf[ref]
	}
	return subsetOf
}

// remerge splits a random run of steps and merges it again. It keeps the result unless
// that costs more, and returns the work.
func (s *search) remerge(best *dag.Alignment) int {
	subsetOf, m := s.split(), &s.merger
	from := s.random.IntN(max(len(best.Steps)-mergedSteps, 0) + 1)
	to := min(from+mergedSteps, len(best.Steps))
	var before dag.Cost
	m.subsets[0].reset()
	m.subsets[1].reset()
	for _, step := range best.Steps[from:to] {
		before += step.Cost
		parts, streams := [2]dag.Step{{Cost: step.Cost}, {Cost: step.Cost}}, s.index.StreamsOf(step)
		if step.Ref != dag.Null {
			parts[subsetOf[streams[0]]].Ref = step.Ref
		}
		if step.Hyp != dag.Null {
			parts[subsetOf[streams[1]]].Hyp = step.Hyp
		}
		m.subsets[0].add(parts[0], s.problem.Costs)
		m.subsets[1].add(parts[1], s.problem.Costs)
	}
	// A margin takes several times the work, so only one merge in four has it.
	margin, reach := s.random.IntN(4)/3, 3+s.random.IntN(4)
	merged, work := m.merge(s.problem.Costs, margin, reach, noise(s.random.Uint64()))
	if merged.Cost <= before {
		best.Steps, best.Cost = slices.Replace(best.Steps, from, to, merged.Steps...), best.Cost-before+merged.Cost
	}
	const shuffleWork = 100 // for each step
	return work + shuffleWork*len(best.Steps)
}
