package review

import (
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Subset is some steps of a score, such as those on keywords. It is a rule and not a
// list, so it holds for the scores that follow an edit too. It is safe for concurrent use.
type Subset struct {
	// Name follows the word "Only".
	Name string

	mu   sync.Mutex
	mark func(*score.Group) []bool
	// marked holds what mark gave for group.
	group  *score.Group
	marked []bool
}

// NewSubset returns the subset of the steps that mark picks in each group.
func NewSubset(name string, mark func(*score.Group) []bool) *Subset {
	return &Subset{Name: name, mark: mark}
}

// Has reports whether a step is in the subset. A nil Subset has all steps.
func (s *Subset) Has(g *score.Group, step int) bool {
	if s == nil {
		return true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if g != s.group {
		s.group, s.marked = g, s.mark(g)
	}
	return s.marked[step]
}

// HasError reports whether an error of a group is in the subset.
func (s *Subset) HasError(g *score.Group) bool {
	for n := range g.Steps {
		if g.Steps[n].Kind != score.Correct && s.Has(g, n) {
			return true
		}
	}
	return false
}
