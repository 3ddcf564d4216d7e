package doc

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

var errUntimed = errors.New("this reference has no times; its utterances are paired by id")

// copyOf returns the index of a segment and a copy that may be changed.
func (d *Doc) copyOf(id int32) (int, transcript.Segment, error) {
	// IDs rise through the file until segments are added, so the search starts at the likely place.
	n := len(d.ref.Segments)
	likely := sort.Search(n, func(i int) bool { return d.ref.Segments[i].ID >= id })
	for k := range n {
		if i := (likely + k) % n; d.ref.Segments[i].ID == id {
			s := d.ref.Segments[i]
			s.Items = s.Items.Clone()
			return i, s, nil
		}
	}
	return 0, transcript.Segment{}, errors.New("only the reference can be edited")
}

func logFor(action string, s *transcript.Segment) project.Change {
	return project.Change{Action: action, Recording: s.Recording, Utterance: s.Utterance, Speaker: s.Speaker, Span: s.Span}
}

// replace makes the change that puts any number of segments in place of one.
func (d *Doc) replace(action string, index int, with ...transcript.Segment) *Change {
	old := d.ref.Segments[index]
	c := &Change{Log: logFor(action, &old), Segment: old.ID, removed: []placed{{index, old}}}
	for _, s := range with {
		if s.Implied {
			var ok bool
			s.Span, ok = s.Items.Extent()
			if !ok {
				continue // it was nothing but its words
			}
		}
		c.added = append(c.added, placed{index + len(c.added), s})
	}
	return c
}

// Widen makes the segment that c edits reach over span as well.
func (c *Change) Widen(span transcript.Span) {
	if len(c.added) == 1 && c.added[0].segment.Timed && !c.added[0].segment.Implied {
		s := &c.added[0].segment
		s.Span = s.Union(span)
	}
}

// Create adds s, which needs a recording, a speaker and a span, with items as
// its words.
func (d *Doc) Create(action string, s transcript.Segment, items transcript.Sequence) (*Change, error) {
	if err := checkSpan(s.Span); err != nil {
		return nil, err
	}
	index, implied := len(d.ref.Segments), len(d.ref.Segments) > 0
	for i := range d.ref.Segments {
		other := &d.ref.Segments[i]
		if !other.Timed {
			return nil, errUntimed
		}
		implied = implied && (other.Implied || other.Ignore)
		if other.Recording == s.Recording && other.Start <= s.Start {
			index = i + 1
		}
	}
	s.ID, s.Timed, s.Implied = d.newID(), true, implied && len(items) > 0
	items = items.Clone()
	d.prepareItems(&s, Run{}, items)
	s.Items = simplify(items)
	if extent, ok := s.Items.Extent(); ok && s.Implied {
		s.Span = extent
	}
	c := &Change{Log: logFor(action, &s), Segment: s.ID, Word: newestWord(s.Items), added: []placed{{index, s}}}
	c.Log.After = format.FormatWords(s.Items)
	return c, nil
}

// CanDivide reports whether s can be split, joined or deleted. Without times that is so
// only if the file can give an utterance several lines.
func (d *Doc) CanDivide(s *transcript.Segment) bool {
	return s.Timed || d.ref.Source.Format == "txt" || slices.ContainsFunc(d.ref.Segments, func(o transcript.Segment) bool {
		return o.ID != s.ID && o.Utterance == s.Utterance && o.Recording == s.Recording
	})
}

// Delete removes a segment with its words.
func (d *Doc) Delete(segment int32) (*Change, error) {
	index, s, err := d.copyOf(segment)
	if err != nil {
		return nil, err
	}
	if !d.CanDivide(&s) {
		return nil, errUntimed
	}
	c := d.replace("delete segment", index)
	c.Log.Before, c.Segment = format.FormatWords(s.Items), 0
	return c, nil
}

// Resize gives a segment new times.
func (d *Doc) Resize(segment int32, span transcript.Span) (*Change, error) {
	index, s, err := d.copyOf(segment)
	switch {
	case err != nil:
		return nil, err
	case !s.Timed:
		return nil, errUntimed
	case s.Implied:
		return nil, errors.New("this file has word times but no segments; move the words instead")
	case s.Span == span:
		return nil, ErrNoChange
	}
	if err := checkSpan(span); err != nil {
		return nil, err
	}
	before := spanText(s.Span)
	s.Span = span
	c := d.replace("resize segment", index, s)
	c.Log.Before, c.Log.After = before, spanText(span)
	return c, nil
}

// Split divides a segment before its item number item, at the given time.
func (d *Doc) Split(segment int32, item int, at transcript.Time) (*Change, error) {
	index, first, err := d.copyOf(segment)
	switch {
	case err != nil:
		return nil, err
	case !d.CanDivide(&first):
		return nil, errUntimed
	case first.Timed && (item <= 0 || item >= len(first.Items) || at <= first.Start || at >= first.End):
		return nil, errors.New("select the word that should start the second segment; it cannot be the first")
	}
	second := first
	second.ID = d.newID()
	first.Items, second.Items = slices.Clip(first.Items[:item]), first.Items[item:]
	if first.Timed {
		first.End, second.Start = at, at
	}
	c := d.replace("split segment", index, first, second)
	if first.Timed {
		c.Log.After = "split at " + at.String()
	}
	c.Segment, c.Word = second.ID, newestWord(second.Items[:min(1, len(second.Items))])
	return c, nil
}

// JoinNext makes one segment of a segment and its speaker's next.
func (d *Doc) JoinNext(segment int32) (*Change, error) {
	index, s, err := d.copyOf(segment)
	if err != nil {
		return nil, err
	}
	next := d.following(index)
	if next < 0 || !d.CanDivide(&s) || s.Lattice != nil {
		return nil, errors.New("this speaker has no later segment to join")
	}
	other := d.ref.Segments[next]
	s.Items, s.Span = append(s.Items, other.Items...), s.Union(other.Span)
	s.Implied = s.Implied && other.Implied
	s.Labels = slices.Clone(s.Labels)
	for _, label := range other.Labels {
		if !slices.Contains(s.Labels, label) {
			s.Labels = append(s.Labels, label)
		}
	}
	c := d.replace("join segments", index, s)
	if s.Timed {
		c.Log.Span, c.Log.After = s.Span, "joined at "+other.Start.String()
	}
	c.removed = append(c.removed, placed{next, other})
	if next < index {
		slices.Reverse(c.removed)
		c.added[0].index--
	}
	return c, nil
}

// following returns the index of the next segment of the same stream, or -1.
func (d *Doc) following(index int) int {
	s, best := &d.ref.Segments[index], -1
	for i := range d.ref.Segments {
		o := &d.ref.Segments[i]
		later := o.Start > s.Start || o.Start == s.Start && i > index
		if later && o.Recording == s.Recording && o.Channel == s.Channel && o.Speaker == s.Speaker && o.Ignore == s.Ignore &&
			(s.Timed || o.Utterance == s.Utterance) &&
			(best < 0 || o.Start < d.ref.Segments[best].Start) {
			best = i
		}
	}
	return best
}

// Reassign gives one segment to another speaker, who may be new.
func (d *Doc) Reassign(segment int32, speaker string) (*Change, error) {
	c, err := d.rename("move segment", speaker, func(s *transcript.Segment) bool { return s.ID == segment })
	if err == nil {
		c.Segment = segment
	}
	return c, err
}

// Rename renames a speaker throughout a recording. If the new name is taken,
// the two speakers become one.
func (d *Doc) Rename(recording, from, to string) (*Change, error) {
	return d.rename("rename speaker", to, func(s *transcript.Segment) bool {
		return s.Recording == recording && s.Speaker == from
	})
}

func (d *Doc) rename(action, speaker string, chosen func(*transcript.Segment) bool) (*Change, error) {
	if speaker == "" {
		return nil, errors.New("type the speaker's name")
	}
	c := &Change{}
	for i, s := range d.ref.Segments {
		if !chosen(&s) || s.Speaker == speaker {
			continue
		}
		if !s.Timed {
			return nil, errUntimed
		}
		if len(c.removed) == 0 {
			c.Log = logFor(action, &s)
			c.Log.Before, c.Log.After = s.Speaker, speaker
		}
		c.removed = append(c.removed, placed{i, s})
		s.Speaker = speaker
		c.added = append(c.added, placed{i, s})
	}
	if len(c.removed) == 0 {
		return nil, ErrNoChange
	}
	return c, nil
}

// CreateEmpty adds segments of one recording, without words, as one change.
func (d *Doc) CreateEmpty(action string, segments []transcript.Segment) (*Change, error) {
	if len(segments) == 0 {
		return nil, ErrNoChange
	}
	var all *Change
	for n, s := range sorting.SortedStable(slices.Values(segments), func(a, b transcript.Segment) int { return cmp.Compare(a.Start, b.Start) }) {
		c, err := d.Create(action, s, nil)
		if err != nil {
			return nil, err
		}
		if n == 0 {
			all = c
			continue
		}
		// Each index was found for that segment alone, so it is shifted by those before it.
		last := all.added[n-1].index
		all.added = append(all.added, placed{max(c.added[0].index+n, last+1), c.added[0].segment})
		all.Log.Span = all.Log.Union(s.Span)
	}
	return all, nil
}
