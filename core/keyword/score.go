package keyword

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Tally counts the occurrences of keywords. A phrase counts once, and is right only as a whole.
type Tally struct {
	// Hits are in both sides, Misses only in the reference, and FalseAlarms only in the hypothesis.
	Hits, Misses, FalseAlarms int
}

// Precision is the share of the hypothesis's keywords that are right; ok is false if it has none.
func (t Tally) Precision() (share float64, ok bool) { return ratio(t.Hits, t.Hits+t.FalseAlarms) }

// Recall is the share of the reference's keywords that were found; ok is false if it has none.
func (t Tally) Recall() (share float64, ok bool) { return ratio(t.Hits, t.Hits+t.Misses) }

func ratio(part, whole int) (float64, bool) { return float64(part) / float64(max(whole, 1)), whole > 0 }

func (t *Tally) add(o Occurrence) {
	switch {
	case len(o.Wrong) == 0:
		t.Hits++
	case o.Spoken:
		t.Misses++
	default:
		t.FalseAlarms++
	}
}

// Row is the tally of one keyword.
type Row struct {
	Keyword string
	Tally
}

// Result is a system's score on a list.
type Result struct {
	// Listed and Others add up to the system's counts. A step is listed if its reference word
	// is part of a keyword or, for an insertion, if its hypothesis word is.
	Listed, Others score.Counts
	Tally
	// Rows has each keyword that either side has, those with the most errors first.
	Rows     []Row
	Warnings []string
}

// Score divides a result's counts. It fails if the list cannot apply to any of its groups.
func (m *Matcher) Score(r *score.Result) (*Result, error) {
	out, rows := new(Result), map[string]*Row{}
	for i := range r.Groups {
		g := &r.Groups[i]
		listed := make([]bool, len(g.Steps))
		for _, o := range m.Find(g) {
			key := m.Key(o.Keyword)
			if rows[key] == nil {
				rows[key] = &Row{Keyword: o.Keyword}
			}
			rows[key].add(o)
			out.add(o)
			for _, n := range o.Steps {
				listed[n] = listed[n] || o.Spoken || g.Steps[n].Ref == nil
			}
		}
		for n, step := range g.Steps {
			if listed[n] {
				out.Listed = out.Listed.Add(step.Counts())
			} else {
				out.Others = out.Others.Add(step.Counts())
			}
		}
	}
	for _, row := range rows {
		out.Rows = append(out.Rows, *row)
	}
	sorting.Sort(out.Rows, func(a, b Row) int {
		return cmp.Or(b.Misses+b.FalseAlarms-a.Misses-a.FalseAlarms, b.Hits-a.Hits, cmp.Compare(a.Keyword, b.Keyword))
	})
	var err error
	out.Warnings, err = m.check(r, out)
	return out, err
}

// check tells of the parts of the list that had no effect.
func (m *Matcher) check(r *score.Result, out *Result) (warnings []string, err error) {
	name, unused := m.list.Name, maps.Clone(m.list.ByID)
	for i := range r.Groups {
		delete(unused, r.Groups[i].Utterance)
		delete(unused, r.Groups[i].Recording)
	}
	switch strays := slices.Sorted(maps.Keys(unused)); {
	case len(strays) == 0:
	case len(strays) == len(m.list.ByID) && len(m.list.All) == 0:
		return nil, fmt.Errorf("%s: its lines start with ids, but the reference has none of them: %s; give the reference's ids or, for one list, write a keyword on each line without tabs",
			name, ids.FirstFew(strays))
	default:
		warnings = append(warnings, fmt.Sprintf("%s has lists for ids that were not scored: %s", name, ids.FirstFew(strays)))
	}
	var empty []string
	for keyword, readings := range m.readings {
		if len(readings) == 0 {
			empty = append(empty, fmt.Sprintf("%q", keyword))
		}
	}
	slices.Sort(empty)
	if len(empty) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has keywords of which normalisation leaves nothing: %s", name, ids.FirstFew(empty)))
	}
	if out.Listed.RefWords == 0 {
		warnings = append(warnings, fmt.Sprintf("no keyword of %s is in the reference; check that it has one word or phrase on each line", name))
	}
	return warnings, nil
}
