package score

import (
	"cmp"
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// forever lies beyond every time, yet far from overflow.
const forever transcript.Time = 1 << 60

// spans is a set of times, as sorted spans that do not touch.
type spans []transcript.Span

// union returns the set that list covers. It reuses list's memory.
func union(list []transcript.Span) spans { return bridge(list, 1) }

// bridge is union that also fills the gaps shorter than pause.
func bridge(list []transcript.Span, pause transcript.Time) spans {
	sorting.Sort(list, func(a, b transcript.Span) int { return cmp.Compare(a.Start, b.Start) })
	set := list[:0]
	for _, s := range list {
		if n := len(set); n > 0 && s.Start-set[n-1].End < pause {
			set[n-1].End = max(set[n-1].End, s.End)
		} else {
			set = append(set, s)
		}
	}
	return set
}

// outside returns the times that are not in set.
func outside(set spans) spans {
	var rest spans
	start := -forever
	for _, s := range set {
		if start < s.Start {
			rest = append(rest, transcript.Span{Start: start, End: s.Start})
		}
		start = s.End
	}
	if start < forever {
		rest = append(rest, transcript.Span{Start: start, End: forever})
	}
	return rest
}

// after returns the spans that end after t.
func (set spans) after(t transcript.Time) spans {
	return set[sort.Search(len(set), func(i int) bool { return set[i].End > t }):]
}

func (set spans) holds(t transcript.Time) bool {
	rest := set.after(t)
	return len(rest) > 0 && rest[0].Start <= t
}

func (set spans) overlaps(s transcript.Span) bool {
	rest := set.after(s.Start)
	return len(rest) > 0 && rest[0].Start < s.End
}

func (set spans) covers(s transcript.Span) bool {
	rest := set.after(s.Start)
	return len(rest) > 0 && rest[0].Start <= s.Start && s.End <= rest[0].End
}

// distance returns how far apart two spans are, or zero if they meet.
func distance(a, b transcript.Span) transcript.Time { return max(0, a.Start-b.End, b.Start-a.End) }

func instant(t transcript.Time) transcript.Span { return transcript.Span{Start: t, End: t} }

// share returns parts first up to end of a span cut into n equal ones.
func share(s transcript.Span, first, end, n int) transcript.Span {
	part := s.Duration() / transcript.Time(n)
	return transcript.Span{Start: s.Start + part*transcript.Time(first), End: s.End - part*transcript.Time(n-end)}
}

// hasWordTimes reports whether a segment's items can be placed one by one.
// Those without times then follow their neighbours.
func hasWordTimes(seg *transcript.Segment) bool {
	for i := range seg.Items {
		if _, ok := seg.Items[i].Extent(); ok {
			return true
		}
	}
	return false
}

// eachItem visits the items of a segment that has word times, with their times.
func eachItem(seg *transcript.Segment, visit func(i int, s transcript.Span)) {
	latest := instant(seg.Start)
	for i := range seg.Items {
		if s, ok := seg.Items[i].Extent(); ok {
			latest = s
		}
		visit(i, latest)
	}
}
