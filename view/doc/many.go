package doc

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// CreateEmpty adds segments of one recording, without words, as one change.
func (d *Doc) CreateEmpty(action string, segments []transcript.Segment) (*Change, error) {
	if len(segments) == 0 {
		return nil, ErrNoChange
	}
	var all *Change
	for n, s := range slices.SortedStableFunc(slices.Values(segments), func(a, b transcript.Segment) int { return cmp.Compare(a.Start, b.Start) }) {
		c, err := d.Create(action, s, nil)
		if err != nil {
			return nil, err
		}
		if n == 0 {
			all = c
			continue
		}
		// Each was placed as if alone; those before it push it along.
		last := all.added[n-1].index
		all.added = append(all.added, placed{max(c.added[0].index+n, last+1), c.added[0].segment})
		all.Log.Span = all.Log.Union(s.Span)
	}
	return all, nil
}
