package align

import (
	"math/rand/v2"
	"slices"
)

// polisher improves an alignment of many streams with many. Such an alignment
// leaves much of the order of its steps open. It settles that at random, and
// searches again in one short stretch after another, where the search is quick
// and its bound tight.
type polisher struct {
	p *Problem
	// owner and arc say where each word is: [0] for the reference, [1] for the
	// hypothesis. Streams are numbered through both sides.
	owner   [2]map[int32]int
	arc     [2]map[int32]Arc
	graphs  []Graph
	random  *rand.Rand
	aligner *Aligner
}

// A stretch has stretchSteps steps, and its search stretchBudget work.
var stretchSteps, stretchBudget = 120, int64(3_000_000)

func worthPolishing(p *Problem, best Alignment) bool {
	return len(p.Hyp) > 1 && p.Gaps == nil && len(best.Steps) > stretchSteps*3/2 && p.Budget > 4*stretchBudget
}

// polish works until the alignment costs least, or the meter reaches until.
func (a *Aligner) polish(p *Problem, best Alignment, least Cost, until int64) Alignment {
	if a.inner == nil {
		a.inner = new(Aligner)
	}
	l := polisher{p: p, graphs: slices.Concat(p.Ref, p.Hyp), random: rand.New(rand.NewPCG(1, 1)), aligner: a.inner}
	for side := range l.owner {
		l.owner[side], l.arc[side] = map[int32]int{}, map[int32]Arc{}
	}
	for n, g := range l.graphs {
		side := min(n/len(p.Ref), 1)
		for _, arc := range g.Arcs {
			l.owner[side][arc.Word], l.arc[side][arc.Word] = n, arc
		}
	}
	for best.Cost > least && a.meter.work < until && a.meter.err == nil {
		best.Steps = l.shuffle(best.Steps)
		for from := -l.random.IntN(stretchSteps); from < len(best.Steps) && best.Cost > least && a.meter.work < until; from += stretchSteps * 2 / 3 {
			work := l.improve(a, &best, max(from, 0), min(from+stretchSteps, len(best.Steps)))
			if !a.meter.spend(work + 50*len(best.Steps)) {
				break
			}
		}
	}
	return best
}

// streamsOf returns the streams of a step's words, or -1.
func (l *polisher) streamsOf(s Step) [2]int {
	streams := [2]int{-1, -1}
	for side, word := range []int32{s.Ref, s.Hyp} {
		if word != Null {
			streams[side] = l.owner[side][word]
		}
	}
	return streams
}

// shuffle returns steps in another order that keeps every stream's. Each stream
// runs at a speed of its own, and waits only for its partners.
func (l *polisher) shuffle(steps []Step) []Step {
	lag := make([]int, len(l.graphs))
	for n := range lag {
		lag[n] = l.random.IntN(3)
	}
	type timed struct {
		Step
		at int
	}
	list, ready := make([]timed, len(steps)), make([]int, len(l.graphs))
	backwards := l.random.IntN(2) == 0
	if backwards {
		slices.Reverse(steps)
	}
	for i, step := range steps {
		list[i].Step = step
		streams := l.streamsOf(step)
		for _, n := range streams {
			if n >= 0 {
				list[i].at = max(list[i].at, ready[n]+(1+lag[n])*len(steps)/len(l.graphs[n].Arcs))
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
	return steps
}

// improve searches steps from up to to again, and returns the work.
func (l *polisher) improve(outer *Aligner, best *Alignment, from, to int) int {
	first, last := make([]int32, len(l.graphs)), make([]int32, len(l.graphs))
	for n, g := range l.graphs {
		last[n] = int32(g.Nodes() - 1)
	}
	known := Alignment{Steps: best.Steps[from:to]}
	for i, step := range best.Steps {
		if from <= i && i < to {
			known.Cost += step.Cost
			continue
		}
		for side, n := range l.streamsOf(step) {
			if arc := l.arc[side][[]int32{step.Ref, step.Hyp}[side]]; n >= 0 && i < from {
				first[n] = arc.To
			} else if n >= 0 {
				last[n] = min(last[n], arc.From)
			}
		}
	}
	part := *l.p
	part.Ref, part.Hyp, part.Budget = nil, nil, stretchBudget
	for n, g := range l.graphs {
		if g, _ = g.Between(first[n], last[n]); len(g.Arcs) > 0 && n < len(l.p.Ref) {
			part.Ref = append(part.Ref, g)
		} else if len(g.Arcs) > 0 {
			part.Hyp = append(part.Hyp, g)
		}
	}
	found, err := l.aligner.improve(outer.meter.ctx, part, known)
	if err != nil {
		outer.meter.err = err
	} else if found.Cost < known.Cost {
		best.Steps, best.Cost = slices.Replace(best.Steps, from, to, found.Steps...), best.Cost-known.Cost+found.Cost
	}
	return int(l.aligner.meter.work)
}
