// Package cost defines what each step of an alignment costs, by the words alone
// or by their times, sound or phones. docs/costs.md describes the models.
package cost

import (
	"context"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Model prices the steps of an alignment. Costs are finite and not negative,
// except that Pair may return math.Inf(1) to forbid a pair; they are rounded
// to millionths. A model must be safe for concurrent use and must always give
// the same cost for the same tokens.
type Model interface {
	// Name tells the model, with its parameters, from every other. Reports
	// print it and caches are keyed by it.
	Name() string
	// Timed reports whether costs depend on where words are: on a token's
	// Recording, Channel or Span. Those are only set if it does.
	Timed() bool
	Pair(ref, hyp *Token) float64
	Delete(ref *Token) float64
	Insert(hyp *Token) float64
}

// GapModel is a timed Model in which a deletion or an insertion also pays for
// the gap where it falls: the time between two words of a stream on the other
// side. Where a side has several streams, a word's place among the others'
// words is not fixed, and it pays for the cheapest gap on the other side.
type GapModel interface {
	Model
	// DeleteAt and InsertAt return what is added to Delete and Insert.
	DeleteAt(ref *Token, gap transcript.Span) float64
	InsertAt(hyp *Token, gap transcript.Span) float64
}

// BoundedModel is a Model whose pairs take long to price. The scorer searches
// with the bounds, and prices only the pairs that could be in the optimum.
type BoundedModel interface {
	Model
	// AtLeast quickly returns no more than Pair would.
	AtLeast(ref, hyp *Token) float64
}

// DataModel is a Model that draws on data beyond the words, such as sound or a
// lexicon. The scorer prepares it once a run, and uses the result.
type DataModel interface {
	Model
	// Prepare gets what the model needs for these tokens.
	Prepare(ctx context.Context, ref, hyp []Token) (Prepared, error)
}

// Prepared is a DataModel with its data.
type Prepared struct {
	Model Model
	// Key tells the data from any other, for caches.
	Key      string
	Warnings []string
}

// Weights is a Model in which only the kind of step matters. A correct pair is
// free.
type Weights struct {
	// Label is the model's name.
	Label                             string
	Substitution, Deletion, Insertion float64
	// Optional is the cost of leaving out an optional word.
	Optional float64
}

// NIST returns the costs of sclite and asclite.
func NIST() Weights {
	return Weights{Label: "nist", Substitution: 4, Deletion: 3, Insertion: 3, Optional: 2}
}

// Levenshtein returns unit costs, under which the cost is the number of errors.
func Levenshtein() Weights {
	return Weights{Label: "levenshtein", Substitution: 1, Deletion: 1, Insertion: 1}
}

// Name returns the Label.
func (w Weights) Name() string { return w.Label }

// Timed returns false.
func (Weights) Timed() bool { return false }

// Pair returns the cost of a correct or a substituted word.
func (w Weights) Pair(ref, hyp *Token) float64 {
	if ref.Matches(hyp) {
		return 0
	}
	return w.Substitution
}

// Delete returns the cost of leaving out a reference word.
func (w Weights) Delete(ref *Token) float64 {
	if ref.Optional {
		return w.Optional
	}
	return w.Deletion
}

// Insert returns the cost of leaving out a hypothesis word.
func (w Weights) Insert(hyp *Token) float64 {
	if hyp.Optional {
		return w.Optional
	}
	return w.Insertion
}
