package clips

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Table is all that is known of each clip of a set. Its slices are indexed by clip.
type Table struct {
	*Set
	Systems []System
	Reports []Report
	States  []State
	// RateName names the error rate, such as "WER".
	RateName string

	ref   *transcript.Transcript
	texts []text
	// clipOf holds the clip of each segment of ref.
	clipOf []int32
}

// NewTable returns the table of a set, without systems.
func NewTable(set *Set, ref *transcript.Transcript) *Table {
	t := &Table{Set: set, Reports: make([]Report, len(set.Clips)), States: make([]State, len(set.Clips)), RateName: "WER"}
	t.SetReference(ref)
	return t
}

// Listing says which clips are listed, and in what order.
type Listing struct {
	Show   Subset
	Filter string
	// SortBy is the Key of a column, or empty for the order of the file.
	SortBy     string
	Descending bool
}

// Subset is a choice of clips by their state.
type Subset string

// The subsets.
const (
	AllClips      Subset = ""
	OpenClips     Subset = "open"
	FlaggedClips  Subset = "flagged"
	GoodClips     Subset = "good"
	ExcludedClips Subset = "excluded"
)

func (t *Table) isIn(subset Subset, clip int) bool {
	switch subset {
	case OpenClips:
		return !t.States[clip].Done()
	case FlaggedClips:
		return t.Flags(clip) != 0
	case GoodClips:
		return t.States[clip] == Good
	case ExcludedClips:
		return t.States[clip] == Excluded
	}
	return true
}

// List returns the clips of a listing. active is the system that a filter's "wer" and
// "errors" are of. If the filter is not valid, it is not applied and err says why.
func (t *Table) List(l Listing, active int) (order []int, err error) {
	columns := t.Columns()
	tests, err := t.parseFilter(l.Filter, columns, active)
	order = make([]int, 0, len(t.Clips))
	for clip := range t.Clips {
		if t.isIn(l.Show, clip) && !slices.ContainsFunc(tests, func(passes test) bool { return !passes(clip) }) {
			order = append(order, clip)
		}
	}
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Key == l.SortBy }); i >= 0 {
		sortBy(order, &columns[i], l.Descending)
	}
	return order, err
}

// sortBy keeps equal clips in the order of the file, and puts those without a value last.
func sortBy(order []int, column *Column, descending bool) {
	type entry struct {
		number float64
		text   string
		clip   int
	}
	sign := 1
	if descending {
		sign = -1
	}
	entries, without := make([]entry, 0, len(order)), []int{}
	for _, clip := range order {
		e := entry{clip: clip}
		if column.number != nil {
			e.number = column.number(clip)
		} else {
			e.text = strings.ToLower(column.Cell(clip))
		}
		if math.IsNaN(e.number) || column.number == nil && e.text == "" {
			without = append(without, clip)
		} else {
			entries = append(entries, e)
		}
	}
	sorting.Sort(entries, func(a, b entry) int {
		if a.number != b.number {
			return sign * cmp.Compare(a.number, b.number)
		}
		return cmp.Or(sign*strings.Compare(a.text, b.text), a.clip-b.clip)
	})
	for i, e := range entries {
		order[i] = e.clip
	}
	copy(order[len(entries):], without)
}

// Totals is the sum over some clips.
type Totals struct {
	Clips    int
	Duration transcript.Time
	// Unmeasured counts the clips whose duration is not known.
	Unmeasured int
	// Counts has only the reference words and, as substitutions, all errors.
	Counts score.Counts
}

// Sum adds up the given clips, without those that are excluded.
func (t *Table) Sum(order []int, system int) (sum Totals) {
	for _, clip := range order {
		if t.States[clip] == Excluded {
			continue
		}
		sum.Clips++
		length := t.Duration(clip)
		sum.Duration += length
		if length == 0 {
			sum.Unmeasured++
		}
		if system < len(t.Systems) {
			words, errors, _ := t.Systems[system].Counts(clip)
			sum.Counts.RefWords += words
			sum.Counts.Substitutions += errors
		}
	}
	return sum
}

// DependsOnAudio reports whether reading the audio may change the listing.
func (l Listing) DependsOnAudio() bool {
	return l.Show == FlaggedClips || slices.ContainsFunc([]string{FlagsColumn, "duration", "rate"}, func(key string) bool {
		return l.SortBy == key || strings.Contains(strings.ToLower(l.Filter), key)
	})
}
