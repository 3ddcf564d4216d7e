package score

import (
	"cmp"
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// session is all that is scored of a recording, for a metric that aligns it as
// a whole. Its segment groups serve only to report the steps in.
type session struct {
	// The plan has the pieces of all channels, in order of start time.
	plan
	// slots are the groups and the gaps around them, and slotOf is the slot of
	// each reference piece.
	slots  []plan
	slotOf []int

	mapping  []SpeakerPair
	groups   []Group
	inserted [][]float64
	silence  transcript.Time
}

// addSession lays out a recording. The metrics are blind to channels.
func (l *layout) addSession(recording bundle, hyp []*transcript.Segment, regions []transcript.Region) {
	t := timeline{layout: l}
	if len(regions) > 0 {
		t.excluded = outside(channelRegions(regions, "\x00", true))
	}
	t.groupBySegments(t.clip(inOrderOfStart(recording.segs)))
	s := &session{plan: plan{recording: recording.id}, slots: t.slots}
	whole := len(t.excluded) == 0
	for n := range s.slots {
		slot := &s.slots[n]
		slot.recording, slot.channel = recording.id, recording.segs[0].Channel
		if slot.ref != nil {
			slot.channel = slot.ref[0].seg.Channel
		}
		if !l.admits(slot) {
			slot.ignored, whole = true, false
			continue
		}
		s.ref, s.slotOf = append(s.ref, slot.ref...), append(s.slotOf, slices.Repeat([]int{n}, len(slot.ref))...)
	}
	for _, seg := range inOrderOfStart(hyp) {
		if !seg.Ignore {
			s.hyp = t.appendScored(s.hyp, seg, whole)
		}
	}
	l.sessions = append(l.sessions, s)
}

// inOrderOfStart sorts segments as MeetEval does, which leaves ties in the order
// of the file. Where channels stand for speakers, it names them so.
func inOrderOfStart(segs []*transcript.Segment) []*transcript.Segment {
	if slices.ContainsFunc(segs, func(s *transcript.Segment) bool { return s.Channel != segs[0].Channel }) {
		for i, seg := range segs {
			if seg.Speaker == "" {
				segs[i] = new(*seg)
				segs[i].Speaker = "channel " + seg.Channel
			}
		}
	}
	sorting.Stable(segs, func(a, b *transcript.Segment) int { return cmp.Compare(a.Start, b.Start) })
	return segs
}

// appendScored adds the runs of a hypothesis segment's words that lie in scored
// time. A lattice goes by its midpoint.
func (t *timeline) appendScored(pieces []piece, seg *transcript.Segment, allScored bool) []piece {
	scored := func(s transcript.Span) bool {
		return !t.slots[t.slotAt(s.Mid())].ignored && !t.excluded.holds(s.Mid())
	}
	if allScored || !seg.Timed || seg.Lattice != nil && scored(seg.Span) {
		return append(pieces, whole(seg))
	}
	first, ruler := 0, newRuler(seg.Span, seg.Items)
	for i := range seg.Items {
		span := ruler.next(&seg.Items[i])
		if own, ok := seg.Items[i].Extent(); ok {
			span = own
		}
		if !scored(span) {
			first = i + 1
			continue
		}
		if first == i {
			pieces = append(pieces, piece{seg: seg, Span: span})
		}
		run := &pieces[len(pieces)-1]
		run.items, run.Span = seg.Items[first:i+1], run.Union(span)
	}
	return pieces
}

// scoreSessions scores a metric that aligns whole recordings.
func (l *layout) scoreSessions(result *Result) error {
	for _, p := range l.plans { // utterances that were paired by id
		l.sessions = append(l.sessions, &session{plan: *p, slots: []plan{*p}, slotOf: make([]int, len(p.ref))})
	}
	plans := make([]*plan, len(l.sessions))
	for i, s := range l.sessions {
		plans[i] = &s.plan
	}
	err := forEach(l.ctx, plans, l.opt, func(w *worker, i int) error { return w.scoreSession(l.ctx, l.sessions[i]) })
	if err != nil {
		return err
	}
	var inserted [][]float64
	for _, s := range l.sessions {
		result.Groups, inserted, l.silence = append(result.Groups, s.groups...), append(inserted, s.inserted...), l.silence+s.silence
		if !l.byID || len(s.mapping) > 1 {
			result.Mapping = append(result.Mapping, s.mapping...)
		}
	}
	result.tally(inserted, l.silence)
	return nil
}

func (w *worker) scoreSession(ctx context.Context, s *session) error {
	match := w.permute
	if w.opt.Metric.assignsReference() || w.opt.Metric.assignsHypothesis() {
		match = w.combine
	}
	alignments, gap, err := match(ctx, s)
	if err == nil {
		s.regroup(alignments, gap.Float(), w.opt)
	}
	return err
}
