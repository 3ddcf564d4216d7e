package score

import (
	"cmp"
	"slices"
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// timeline divides one channel of a recording into reference segment groups
// (section 2.1 of the paper).
type timeline struct {
	*layout
	recording, channel string
	// excluded is the time whose words are left out one by one.
	excluded spans
	// slots holds the groups and the gaps around them. They cover all time.
	slots []plan
}

func (t *timeline) divide(ref, hyp []*transcript.Segment) error {
	sortByTime(ref)
	sortByTime(hyp)
	if slices.ContainsFunc(ref, func(s *transcript.Segment) bool { return !s.Ignore && !splits(s) }) {
		t.groupBySegments(t.clip(ref))
	} else {
		t.groupByPauses(ref, hyp)
	}
	hyp = slices.DeleteFunc(hyp, func(s *transcript.Segment) bool { return s.Ignore })
	if err := t.placeHypothesis(hyp); err != nil {
		return err
	}
	for i := range t.slots {
		t.finish(&t.slots[i])
	}
	return checkpoint.Reach(t.ctx)
}

// splits reports whether a reference segment is no more than its timed words.
func splits(seg *transcript.Segment) bool { return seg.Implied && hasWordTimes(seg) }

// clip applies the UEM to stated segments. One that crosses an edge cannot be
// cut without guessing times, so the edge moves to take it in or leave it out.
func (t *timeline) clip(ref []*transcript.Segment) []piece {
	pieces := make([]piece, 0, len(ref))
	var takenIn []transcript.Span
	for _, seg := range ref {
		switch {
		case t.excluded.covers(seg.Span):
		case seg.Ignore || !t.excluded.overlaps(seg.Span) && !splits(seg):
			pieces = append(pieces, whole(seg))
		case hasWordTimes(seg):
			pieces = t.appendRuns(pieces, seg)
		case t.excluded.holds(seg.Mid()):
			t.straddling++
			pieces = append(pieces, whole(&transcript.Segment{Span: seg.Span, Ignore: true}))
		default:
			t.straddling++
			pieces, takenIn = append(pieces, whole(seg)), append(takenIn, seg.Span)
		}
	}
	if takenIn != nil {
		t.excluded = outside(union(append(takenIn, outside(t.excluded)...)))
	}
	sortPieces(pieces)
	return pieces
}

func sortPieces(pieces []piece) {
	byStart := func(a, b piece) int { return cmp.Compare(a.Start, b.Start) }
	if !slices.IsSortedFunc(pieces, byStart) {
		sorting.Stable(pieces, byStart)
	}
}

// appendRuns cuts a segment with word times at its pauses and excluded words.
func (t *timeline) appendRuns(pieces []piece, seg *transcript.Segment) []piece {
	first, open := 0, false
	eachItem(seg, func(i int, s transcript.Span) {
		if len(t.excluded) > 0 && t.excluded.holds(s.Mid()) {
			open = false
			return
		}
		if !open || s.Start-pieces[len(pieces)-1].End >= transcript.ImpliedPause {
			first, open, pieces = i, true, append(pieces, piece{seg: seg, Span: s})
		}
		run := &pieces[len(pieces)-1]
		run.items, run.Span = seg.Items[first:i+1], run.Union(s)
	})
	return pieces
}

// groupBySegments makes a group of each run of segments that overlap.
func (t *timeline) groupBySegments(pieces []piece) {
	t.slots = make([]plan, 0, 2*len(pieces)+1)
	for first, end := 0, 0; first < len(pieces); first = end {
		span, ignored := pieces[first].Span, false
		for ; end < len(pieces) && (end == first || pieces[end].Start < span.End); end++ {
			span, ignored = span.Union(pieces[end].Span), ignored || pieces[end].seg.Ignore
		}
		t.addGap(span.Start)
		t.slots = append(t.slots, plan{Span: span, ref: pieces[first:end], ignored: ignored})
	}
	t.addGap(forever)
}

// groupByPauses cuts a reference that has only word times, at the pauses in
// which neither side has a word.
func (t *timeline) groupByPauses(ref, hyp []*transcript.Segment) {
	for _, seg := range ref {
		if seg.Ignore {
			t.excluded = append(t.excluded, seg.Span)
		}
	}
	t.excluded = union(t.excluded)
	runs := func(segs []*transcript.Segment) []piece {
		pieces := make([]piece, 0, len(segs))
		for _, seg := range segs {
			if !seg.Ignore && hasWordTimes(seg) {
				pieces = t.appendRuns(pieces, seg)
			}
		}
		return pieces
	}
	pieces, heard := runs(ref), runs(hyp)
	sortPieces(pieces)
	speech := make([]transcript.Span, 0, len(pieces)+len(heard))
	for _, side := range [][]piece{pieces, heard} {
		for i := range side {
			speech = append(speech, side[i].Span)
		}
	}
	speech = bridge(speech, transcript.ImpliedPause)
	t.slots = make([]plan, 0, 2*len(speech)+1)
	for _, span := range speech {
		n := sort.Search(len(pieces), func(i int) bool { return pieces[i].Start > span.End })
		if n > 0 {
			t.addGap(span.Start)
			t.slots, pieces = append(t.slots, plan{Span: span, ref: pieces[:n]}), pieces[n:]
		}
	}
	t.addGap(forever)
}

// addGap covers the time up to end with slots that have no reference.
func (t *timeline) addGap(end transcript.Time) {
	start := -forever
	if n := len(t.slots); n > 0 {
		start = t.slots[n-1].End
	}
	for start < end {
		gap := plan{Span: transcript.Span{Start: start, End: end}}
		if rest := t.excluded.after(start); len(rest) > 0 && rest[0].Start <= start {
			gap.End, gap.ignored = min(end, rest[0].End), true
		} else if len(rest) > 0 {
			gap.End = min(end, rest[0].Start)
		}
		t.slots, start = append(t.slots, gap), gap.End
	}
}

// slotAt returns the index of the slot that holds a time.
func (t *timeline) slotAt(at transcript.Time) int {
	return sort.Search(len(t.slots)-1, func(i int) bool { return t.slots[i].End > at })
}

// placeHypothesis gives every hypothesis word to a slot.
func (t *timeline) placeHypothesis(hyp []*transcript.Segment) error {
	if slices.ContainsFunc(hyp, lacksWordTimes) {
		return t.placeByWords(hyp)
	}
	for _, seg := range hyp {
		t.placeByTime(seg)
	}
	return nil
}

// placeByTime gives each item to the slot that holds its midpoint.
func (t *timeline) placeByTime(seg *transcript.Segment) {
	var slot *plan
	first := 0
	eachItem(seg, func(i int, s transcript.Span) {
		mid := s.Mid()
		if len(t.excluded) > 0 && t.excluded.holds(mid) {
			slot = nil
			return
		}
		if slot == nil || !slot.Holds(mid) {
			first, slot = i, t.slotForWord(mid)
			slot.hyp = append(slot.hyp, piece{seg: seg, Span: s})
		}
		run := &slot.hyp[len(slot.hyp)-1]
		run.items, run.Span = seg.Items[first:i+1], run.Union(s)
	})
}

// slotForWord is slotAt, except that a group cut at pauses also holds its end,
// where a word of no duration can lie.
func (t *timeline) slotForWord(mid transcript.Time) *plan {
	i := t.slotAt(mid)
	if i > 0 && t.slots[i].ref == nil {
		if before := &t.slots[i-1]; before.End == mid && before.ref != nil && before.ref[0].seg.Implied {
			return before
		}
	}
	return &t.slots[i]
}

// finish hands a slot over for scoring if either side speaks in it.
func (t *timeline) finish(p *plan) {
	p.recording, p.channel = t.recording, t.channel
	if p.ref == nil && p.hyp == nil {
		t.silence += p.silence()
		return
	}
	p.trim()
	t.add(p)
}

// silence returns the scored time of a slot in which nobody speaks.
func (p *plan) silence() transcript.Time {
	if p.ignored || p.Start == -forever || p.End == forever {
		return 0
	}
	return p.Duration()
}

// trim makes the gap before the first group, or after the last, end with its words.
func (p *plan) trim() {
	if p.Start == -forever || p.End == forever {
		heard := p.hyp[0].Span
		for i := range p.hyp {
			heard = heard.Union(p.hyp[i].Span)
		}
		if p.Start == -forever {
			p.Start = min(heard.Start, p.End)
		}
		if p.End == forever {
			p.End = max(heard.End, p.Start)
		}
	}
}
