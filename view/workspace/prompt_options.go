package workspace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Option is a line of the list beneath a prompt's input.
type Option struct {
	// Note is written at the right, as the key of a command is.
	Label, Note string
	// Dim marks an option that cannot be used now. Choosing it says why.
	Dim bool
	Run func() `json:"-"`
}

// optionsShown is how many options are listed at a time.
const optionsShown = 10

// picker narrows a list of options as the user types.
type picker struct {
	all, matching []Option
	// chosen indexes matching, and first is the first one that is shown.
	chosen, first int
}

// Pick opens a prompt in which the user chooses among options by typing a part of a label.
func (pr *Prompts) Pick(label string, options []Option) {
	q := pr.Start(label, "", "")
	q.picker, q.Picks = &picker{all: options}, true
	q.hint = q.narrow
	q.Hint = q.narrow("")
	q.Accept = func(string) error {
		if len(q.picker.matching) == 0 {
			return errors.New("nothing matches this text")
		}
		pr.open = nil
		q.picker.matching[q.picker.chosen].Run()
		return nil
	}
}

// narrow lists the options that have all words of text, and returns the hint. Those that
// can be used come first, and among them those in which the text starts earliest.
func (q *Question) narrow(text string) string {
	p, words := q.picker, strings.Fields(strings.ToLower(text))
	p.matching = slices.DeleteFunc(slices.Clone(p.all), func(o Option) bool {
		return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(strings.ToLower(o.Label), word) })
	})
	rank := func(o Option) (rank int) {
		if o.Dim {
			rank = 1 << 16
		}
		if len(words) > 0 {
			rank += strings.Index(strings.ToLower(o.Label), words[0])
		}
		return rank
	}
	sorting.Stable(p.matching, func(a, b Option) int { return rank(a) - rank(b) })
	p.chosen, p.first = 0, 0
	q.StepOption(0)
	return fmt.Sprintf("%d of %d. Type to narrow the list; Up, Down and Enter choose.", len(p.matching), len(p.all))
}

// StepOption moves down the list if by is 1, or up if it is -1.
func (q *Question) StepOption(by int) {
	p := q.picker
	p.chosen = max(0, min(p.chosen+by, len(p.matching)-1))
	p.first = max(min(p.first, p.chosen), p.chosen-optionsShown+1)
	q.Options, q.Chosen = p.matching[p.first:min(p.first+optionsShown, len(p.matching))], p.chosen-p.first
}

// PickOption takes one of the options that the open prompt shows.
func (pr *Prompts) PickOption(index int) {
	if q := pr.open; q != nil && index >= 0 && index < len(q.Options) {
		q.StepOption(index - q.Chosen)
		pr.Accept()
	}
}
