// Package dag holds what every alignment method shares: streams as directed
// acyclic graphs, problems, alignments, and the meter that counts work against
// a budget. It contains no search of its own.
//
// The model is that of Fiscus et al., "Multiple Dimension Levenshtein Edit
// Distance Calculations" (LREC 2006). Package align offers types of the same
// names and documents their fields.
package dag

// Cost is a number of millionths.
type Cost int64

const (
	// Unit is a cost of one.
	Unit Cost = 1_000_000
	// Forbidden is the cost of a pair that no alignment may use.
	Forbidden Cost = 1 << 58
)

// Float returns c as a number of Units.
func (c Cost) Float() float64 { return float64(c) / float64(Unit) }

// GCD returns the greatest common divisor of two costs that are not negative.
func GCD(a, b Cost) Cost {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Costs gives the cost of each step.
type Costs interface {
	// Pair sets out[k] to the cost of pairing hyp with ref[k].Word.
	Pair(hyp int32, ref []Arc, out []Cost)
	Delete(ref int32) Cost
	Insert(hyp int32) Cost
}

// Gaps adds a charge for the place where a deletion or an insertion falls.
type Gaps interface {
	DeleteAt(ref int32, hypStream int, node int32) Cost
	InsertAt(hyp int32, refStream int, node int32) Cost
}

// Classes describes costs under which a pair is free if its words are of the
// same class, and otherwise costs Substitution.
type Classes struct {
	Ref, Hyp     []int32
	Substitution Cost
	// Rough means that the real costs are only similar to these.
	Rough bool
}

// Problem is a set of streams to align.
type Problem struct {
	Ref, Hyp []Graph
	// Costs already forbids the pairs that Spans forbids. See TimedCosts.
	Costs      Costs
	Gaps       Gaps
	Classes    *Classes
	Spans      *Spans
	ScliteTies bool
	Budget     int64
	// StopAt, if positive, interrupts the beam search and the local search when the meter
	// reaches it. They plan by Budget alone, so until then they run as they would without it.
	StopAt           int64
	RefTime, HypTime func(word int32) int64
}

// Cells returns the number of pairs of a reference arc and a hypothesis arc,
// counting one more arc for the end of each stream. The memory and the work of
// the Lagrangian bound are proportional to it.
func (p *Problem) Cells() int64 {
	size := func(graphs []Graph) (n int64) {
		for _, g := range graphs {
			n += int64(len(g.Arcs) + 1)
		}
		return n
	}
	return size(p.Ref) * size(p.Hyp)
}

// Step consumes a reference word, a hypothesis word or one of each. The
// missing one is Null.
type Step struct {
	Ref, Hyp int32
	Cost     Cost
}

// Alignment is a path through every stream of a problem. A Cost of Forbidden
// means that there is no alignment yet.
type Alignment struct {
	Steps []Step
	// No alignment costs less than LowerBound.
	Cost, LowerBound Cost
}

// Add appends a step, unless it only crosses a null arc.
func (a *Alignment) Add(s Step) {
	if s.Ref != Null || s.Hyp != Null {
		a.Steps = append(a.Steps, s)
		a.Cost += s.Cost
	}
}

// StopsBefore reports whether the search is interrupted before the meter reaches work.
func (p *Problem) StopsBefore(work int64) bool { return p.StopAt > 0 && work > p.StopAt }
