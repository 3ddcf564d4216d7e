package align

// Problem is a set of streams to align.
type Problem struct {
	Ref, Hyp []Graph
	Costs    Costs
	// Gaps is nil if the place of a deletion or an insertion does not matter.
	Gaps Gaps
	// Classes, if not nil, says again what Costs.Pair says, in a form that lets
	// two streams be aligned many times faster.
	Classes *Classes
	// Spans, if not nil, forbids pairs by time. It cannot be used with Gaps.
	Spans *Spans
	// ScliteTies makes two streams choose among equally cheap alternatives as
	// sclite does, taking words to be numbered in written order. It suits costs
	// that are far coarser than a millionth, and no Gaps.
	ScliteTies bool
	// Budget limits the search among three or more streams, in units of about
	// one table cell. Zero means a default.
	Budget int64
	// SkipProof leaves out the proof among several hypothesis streams, which can take
	// many seconds. A result that is exact without it is the same with it.
	SkipProof bool
	// Hasty has the same effect as SkipProof.
	//
	// Deprecated: Use SkipProof.
	Hasty bool
	// Preview interrupts the search among several hypothesis streams after about a
	// tenth of a second, long before the proof. A result that is not Provisional is
	// the same as without it.
	Preview bool
	// RefTime and HypTime, if set, tell roughly when a word was said. They
	// guide the first guess among several hypothesis streams, and the cutting
	// of a problem that is too large for memory.
	RefTime, HypTime func(word int32) int64
}

// Span is a stretch of time in any unit.
type Span struct{ Start, End int64 }

// Spans forbids the pairs of words that do not overlap in time.
type Spans struct {
	// Ref and Hyp are indexed by word.
	Ref, Hyp []Span
}

// Step consumes a reference word, a hypothesis word or one of each. The
// missing one is Null.
type Step struct {
	Ref, Hyp int32
	Cost     Cost
}

// Alignment is a path through every stream of a problem.
type Alignment struct {
	Steps []Step
	Cost  Cost
	// LowerBound is a cost that no alignment is below. It equals Cost unless
	// the budget ran out.
	LowerBound Cost
	// Provisional reports that Problem.SkipProof or Problem.Preview left out a
	// part of the search.
	Provisional bool
}
