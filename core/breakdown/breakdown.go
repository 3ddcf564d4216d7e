// Package breakdown divides a result by what the reference says about its segments,
// such as the accent or the noise, and gives each part a confidence interval.
//
// The interval is the percentile bootstrap. It draws whole speakers, because the errors
// of one speaker are not independent (Bisani and Ney, 2004; Liu and Peng, 2020).
package breakdown

import (
	"cmp"
	"context"
	"maps"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Interval is a confidence interval for an error rate.
type Interval struct {
	Low, High float64
	// Level is the confidence, such as 0.95.
	Level float64
	// Unit is what was drawn: "speaker", "utterance" or "segment group". Units is their number.
	Unit  string
	Units int
}

// Row sums the steps of the segments that have one value.
type Row struct {
	// Value is empty for the segments that have none, and for the words between segments.
	Value string
	score.Counts
	// Interval is nil unless it was asked for and there is more than one unit to draw.
	Interval *Interval
}

// Table is a result divided by one column.
type Table struct {
	Column string
	Rows   []Row
}

// sample holds the counts of a row for each speaker and for each group, in order of appearance.
type sample struct {
	speakers, groups []score.Counts
	speakerIndex     map[string]int
	lastGroup        *score.Group
}

func (s *sample) add(g *score.Group, speaker string, c score.Counts) {
	n, known := s.speakerIndex[speaker]
	if !known {
		n, s.speakerIndex[speaker], s.speakers = len(s.speakers), len(s.speakers), append(s.speakers, score.Counts{})
	}
	if g != s.lastGroup {
		s.lastGroup, s.groups = g, append(s.groups, score.Counts{})
	}
	last := len(s.groups) - 1
	s.speakers[n], s.groups[last] = s.speakers[n].Add(c), s.groups[last].Add(c)
}

// By divides a result. If bootstrap is not nil, its Alpha, Resamples and Seed give each row an interval.
func (r *Reference) By(ctx context.Context, c *Column, result *score.Result, bootstrap *stats.CompareOptions) (Table, error) {
	samples, err := r.divide(ctx, c, result)
	t := Table{Column: c.Name}
	for _, value := range sorting.Sorted(maps.Keys(samples), compareValues) {
		row := Row{Value: value}
		for _, counts := range samples[value].speakers {
			row.Counts = row.Add(counts)
		}
		if bootstrap != nil && row.RefWords > 0 && err == nil {
			row.Interval, err = samples[value].interval(ctx, result.Settings.ByID, *bootstrap)
		}
		t.Rows = append(t.Rows, row)
	}
	return t, err
}

// Total returns the interval of a whole result, or nil if there is only one unit to draw.
func (r *Reference) Total(ctx context.Context, result *score.Result, bootstrap stats.CompareOptions) (*Interval, error) {
	t, err := r.By(ctx, &Column{values: func(*transcript.Segment) []string { return nil }}, result, &bootstrap)
	if len(t.Rows) == 0 {
		return nil, err
	}
	return t.Rows[0].Interval, err
}

func (r *Reference) divide(ctx context.Context, c *Column, result *score.Result) (map[string]*sample, error) {
	samples := map[string]*sample{}
	speaker := r.firstSpeaker(result) // words between segments go with the speaker before them
	for i := range result.Groups {
		if err := checkpoint.Reach(ctx); err != nil {
			return nil, err
		}
		g := &result.Groups[i]
		segments := g.Segments()
		for n := 0; n < len(segments); {
			segment, counts := segments[n], score.Counts{}
			for ; n < len(segments) && segments[n] == segment; n++ {
				counts = counts.Add(g.Steps[n].Counts())
			}
			if segment != nil && r.speaker != nil {
				speaker = r.speaker.Values(segment)[0]
			}
			for _, value := range c.Values(segment) {
				if samples[value] == nil {
					samples[value] = &sample{speakerIndex: map[string]int{}}
				}
				samples[value].add(g, speaker, counts)
			}
		}
	}
	return samples, nil
}

func (r *Reference) firstSpeaker(result *score.Result) string {
	for i := 0; i < len(result.Groups) && r.speaker != nil; i++ {
		if segments := result.Groups[i].Segments(); len(segments) > 0 && segments[0] != nil {
			return r.speaker.Values(segments[0])[0]
		}
	}
	return ""
}

// interval draws speakers or, if there is only one, groups.
func (s *sample) interval(ctx context.Context, byID bool, opt stats.CompareOptions) (*Interval, error) {
	units, unit := s.speakers, "speaker"
	if len(units) < 2 {
		units, unit = s.groups, map[bool]string{true: "utterance", false: "segment group"}[byID]
	}
	if len(units) < 2 {
		return nil, nil
	}
	in, err := stats.RateInterval(ctx, units, opt)
	return &Interval{in.Low, in.High, 1 - opt.WithDefaults().Alpha, unit, len(units)}, err
}

// compareValues puts the values that start with a number in its order, then the others, and last none.
func compareValues(a, b string) int {
	rank := func(value string) (class int, number float64) {
		first, _, _ := strings.Cut(value, " ")
		if x, err := strconv.ParseFloat(first, 64); err == nil {
			return 0, x
		}
		return 2 - min(len(value), 1), 0
	}
	classA, x := rank(a)
	classB, y := rank(b)
	return cmp.Or(classA-classB, cmp.Compare(x, y), cmp.Compare(a, b))
}
