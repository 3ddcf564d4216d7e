// Package cost defines what each step of an alignment costs.
package cost

import (
	"fmt"
	"strings"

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
// side. With several streams there, it pays for the cheapest of their gaps.
type GapModel interface {
	Model
	// DeleteAt and InsertAt return what is added to Delete and Insert.
	DeleteAt(ref *Token, gap transcript.Span) float64
	InsertAt(hyp *Token, gap transcript.Span) float64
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

func models() []Model { return []Model{NIST(), Levenshtein()} }

// Names lists what ByName accepts, the default first.
func Names() []string {
	var names []string
	for _, m := range models() {
		names = append(names, m.Name())
	}
	return names
}

// ByName returns the model of that name.
func ByName(name string) (Model, error) {
	for _, m := range models() {
		if strings.EqualFold(m.Name(), name) {
			return m, nil
		}
	}
	return nil, fmt.Errorf("there is no cost model %q; choose from %s", name, strings.Join(Names(), ", "))
}
