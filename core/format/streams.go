package format

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// stream names one speaker on one channel.
type stream struct{ recording, channel, speaker string }

func streamOf(seg *transcript.Segment) stream { return stream{seg.Recording, seg.Channel, seg.Speaker} }

// timedWords gathers the items of a format that gives each its own line, in
// any order, and deals them out to segments.
type timedWords struct {
	items   transcript.Sequence
	entries []entry
	streams []stream
	index   map[stream]int32
}

// entry says where an item belongs.
type entry struct {
	transcript.Span
	item, stream int32
	// segment is the stated segment that holds the item, or noSegment.
	segment int32
}

const noSegment = -1

func newTimedWords(size int) *timedWords {
	return &timedWords{items: make(transcript.Sequence, 0, size), entries: make([]entry, 0, size), index: map[stream]int32{}}
}

// number returns the index of a stream.
func (tw *timedWords) number(s stream) int32 {
	if n := len(tw.entries); n > 0 && tw.streams[tw.entries[n-1].stream] == s {
		return tw.entries[n-1].stream
	}
	n, ok := tw.index[s]
	if !ok {
		n = int32(len(tw.streams))
		tw.index[s], tw.streams = n, append(tw.streams, s)
	}
	return n
}

// add takes an item, unless it is an alternation without words.
func (tw *timedWords) add(s stream, item *transcript.Item, segment int32) {
	if span, ok := item.Extent(); ok {
		tw.entries = append(tw.entries, entry{span, int32(len(tw.items)), tw.number(s), segment})
		tw.items = append(tw.items, *item)
	}
}

// sort orders the items by segment, stream and start, and then as in the file.
func (tw *timedWords) sort() {
	order := func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.segment, b.segment), cmp.Compare(a.stream, b.stream),
			cmp.Compare(a.Start, b.Start), cmp.Compare(a.item, b.item))
	}
	if slices.IsSortedFunc(tw.entries, order) {
		return
	}
	sorting.Sort(tw.entries, order)
	// Move the items to match, in place, one cycle of the permutation at a time.
	for first := range int32(len(tw.entries)) {
		for at := first; tw.entries[at].item != at; {
			from := tw.entries[at].item
			tw.entries[at].item = at
			if from != first {
				tw.items[at], tw.items[from] = tw.items[from], tw.items[at]
				at = from
			}
		}
	}
}

// deal fills the stated segments and adds implied ones for the other words.
func (tw *timedWords) deal(segments []transcript.Segment) []transcript.Segment {
	tw.sort()
	for i, j := 0, 0; i < len(tw.entries); i = j {
		first := tw.entries[i]
		span := first.Span
		for j = i + 1; j < len(tw.entries); j++ {
			e := tw.entries[j]
			if e.segment != first.segment || e.stream != first.stream ||
				e.segment == noSegment && e.Start-span.End >= transcript.ImpliedPause {
				break
			}
			span = span.Union(e.Span)
		}
		if first.segment != noSegment {
			segments[first.segment].Items = tw.items[i:j:j]
			continue
		}
		s := tw.streams[first.stream]
		segments = append(segments, transcript.Segment{Recording: s.recording, Channel: s.channel, Speaker: s.speaker,
			Span: span, Items: tw.items[i:j:j], Timed: true, Implied: true})
	}
	sorting.Sort(segments, func(a, b transcript.Segment) int { return cmp.Compare(firstLine(&a), firstLine(&b)) })
	return segments
}

func firstLine(seg *transcript.Segment) int32 {
	if seg.Implied && len(seg.Items) > 0 {
		return seg.Items[0].Line
	}
	return seg.Line
}
