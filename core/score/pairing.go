package score

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// bundle is the segments of one side that share an id.
type bundle struct {
	id   string
	segs []*transcript.Segment
}

func pointers(t *transcript.Transcript) []*transcript.Segment {
	segs := make([]*transcript.Segment, len(t.Segments))
	for i := range segs {
		segs[i] = &t.Segments[i]
	}
	return segs
}

// bundleBy gathers segments by id, in order of first appearance.
func bundleBy(segs []*transcript.Segment, idOf func(*transcript.Segment) string) []bundle {
	runs := 0
	for i := range segs {
		if i == 0 || idOf(segs[i]) != idOf(segs[i-1]) {
			runs++
		}
	}
	bundles, index := make([]bundle, 0, runs), make(map[string]int, runs)
	for start, end := 0, 0; start < len(segs); start = end {
		id := idOf(segs[start])
		for end < len(segs) && idOf(segs[end]) == id {
			end++
		}
		if n, ok := index[id]; ok {
			bundles[n].segs = append(bundles[n].segs, segs[start:end]...)
		} else {
			index[id] = len(bundles)
			bundles = append(bundles, bundle{id, segs[start:end:end]})
		}
	}
	return bundles
}

func utteranceOf(s *transcript.Segment) string { return cmp.Or(s.Utterance, s.Recording) }
func recordingOf(s *transcript.Segment) string { return cmp.Or(s.Recording, s.Utterance) }
func channelOf(s *transcript.Segment) string   { return s.Channel }

// matchIDs is match for recordings or utterances, with its warnings.
func (l *layout) matchIDs(ref, hyp []bundle, noun string) (matching, error) {
	m := match(ref, hyp, byStem(ref, hyp))
	if len(m.refOnly) == len(ref) && len(hyp) > 0 {
		return m, fmt.Errorf("%s and %s have no %s in common: the reference has %s, and the hypothesis has %s; give both sides the same ids",
			l.ref.Name, l.hyp.Name, noun, ids.FirstFew(m.refOnly), ids.FirstFew(m.hypOnly))
	}
	l.warnUnpaired(m, noun, "")
	return m, nil
}

func (l *layout) warnUnpaired(m matching, noun, where string) {
	// Lone channels, and two plain texts, can only go together.
	evident := len(m.hyp) == 1 && (noun == "channel" || isRunningText(l.ref) && isRunningText(l.hyp))
	if n := len(m.renamed); n > 0 && !evident {
		l.warnf("paired %s%s whose names differ in %s: %s", count(n, noun), where, l.hyp.Name, ids.FirstFew(m.renamed))
	}
	l.warnings = append(l.warnings, ids.Unpaired(l.hyp.Name, noun, where, ids.ListOf(m.refOnly), ids.ListOf(m.hypOnly))...)
}

func isRunningText(t *transcript.Transcript) bool {
	return slices.Contains([]string{"txt", "dialogue", "docx"}, t.Source.Format)
}

// pairsByID reports whether the sides are paired by utterance: if the
// reference has no times, or if a hypothesis without times names its utterances.
func pairsByID(ref, hyp *transcript.Transcript) bool {
	untimed := func(s transcript.Segment) bool { return !s.Timed }
	if slices.ContainsFunc(ref.Segments, untimed) {
		return true
	}
	named := map[string]bool{}
	for i := range hyp.Segments {
		if s := &hyp.Segments[i]; !s.Timed && s.Utterance != "" {
			named[s.Utterance] = true
		}
	}
	return len(named) > 0 && slices.ContainsFunc(ref.Segments, func(s transcript.Segment) bool { return named[s.Utterance] })
}

func (l *layout) pairUtterances() error {
	if len(l.opt.UEM) > 0 {
		l.warnf("the UEM is not used, because utterances are paired by id and not by time")
	}
	ref := bundleBy(pointers(l.ref), utteranceOf)
	hyp := bundleBy(pointers(l.hyp), utteranceOf)
	if len(hyp) > len(ref) && len(match(ref, hyp, func(string) int { return -1 }).refOnly) == len(ref) {
		hyp = bundleBy(pointers(l.hyp), recordingOf) // texts of whole recordings, against their utterances
	}
	if byRecording := bundleBy(pointers(l.ref), recordingOf); len(byRecording) < len(ref) && len(hyp) <= len(byRecording) &&
		len(match(ref, hyp, func(string) int { return -1 }).refOnly) == len(ref) {
		ref = byRecording // and the other way round
	}
	m, err := l.matchIDs(ref, hyp, "utterance")
	if err != nil {
		return err
	}
	plans := make([]plan, len(ref))
	for i, r := range ref {
		p, first := &plans[i], r.segs[0]
		*p = plan{recording: first.Recording, channel: first.Channel, utterance: cmp.Or(r.id, l.ref.Name)}
		p.ref, p.hyp = l.wholes(r.segs), l.wholes(m.hyp[i])
		p.ignored = slices.ContainsFunc(r.segs, func(s *transcript.Segment) bool { return s.Ignore })
		l.add(p)
	}
	return nil
}

func (l *layout) wholes(segs []*transcript.Segment) []piece {
	sortByTime(segs)
	if l.flexible() {
		segs = inTurn(segs)
	}
	pieces := make([]piece, len(segs))
	for i, seg := range segs {
		pieces[i] = whole(seg)
	}
	return pieces
}

// sortByTime puts segments in an order that does not depend on the file's,
// but for those of one speaker that start together.
func sortByTime(segs []*transcript.Segment) {
	sorting.Stable(segs, func(a, b *transcript.Segment) int {
		if a.Start != b.Start || !a.Timed || !b.Timed {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Or(cmp.Compare(a.End, b.End), strings.Compare(a.Speaker, b.Speaker))
	})
}

func (l *layout) pairRecordings() error {
	ref := bundleBy(pointers(l.ref), recordingOf)
	m, err := l.matchIDs(ref, bundleBy(pointers(l.hyp), recordingOf), "recording")
	if err != nil {
		return err
	}
	regions := map[string][]transcript.Region{}
	for _, r := range l.opt.UEM {
		id := normalize.Fold(r.Recording)
		regions[id] = append(regions[id], r)
	}
	var unlisted []string
	for i, r := range ref {
		listed := regions[normalize.Fold(r.id)]
		if len(l.opt.UEM) > 0 && listed == nil {
			unlisted = append(unlisted, r.id)
		} else if l.opt.Metric.UnitCosts() {
			l.addSession(r, m.hyp[i], listed)
		} else if err := l.pairChannels(r, m.hyp[i], listed); err != nil {
			return err
		}
	}
	if len(unlisted) == len(ref) {
		return fmt.Errorf("the UEM lists no recording of %s, which has %s; give it the same ids", l.ref.Name, ids.FirstFew(unlisted))
	}
	if len(unlisted) > 0 {
		l.warnf("left out %s that the UEM does not list: %s", count(len(unlisted), "recording"), ids.FirstFew(unlisted))
	}
	return nil
}

func (l *layout) pairChannels(recording bundle, hyp []*transcript.Segment, regions []transcript.Region) error {
	hyp = asOneText(hyp, !l.flexible())
	ref, heard := bundleBy(recording.segs, channelOf), bundleBy(hyp, channelOf)
	if len(ref) > 1 && len(heard) == 1 && heard[0].id == "" {
		l.warnf("%s has no channels, so it was scored against all channels of %s together", l.hyp.Name, recording.id)
		ref = []bundle{{segs: recording.segs}}
	}
	m := matchChannels(ref, heard)
	if len(hyp) > 0 && len(m.refOnly) == len(ref) {
		return fmt.Errorf("%s and %s have no channel of %s in common: the reference has %s, and the hypothesis has %s; give both sides the same channels",
			l.ref.Name, l.hyp.Name, recording.id, ids.FirstFew(m.refOnly), ids.FirstFew(m.hypOnly))
	}
	if len(hyp) > 0 {
		l.warnUnpaired(m, "channel", " of "+recording.id)
	}
	for i, r := range ref {
		t := timeline{layout: l, recording: recording.id, channel: r.id}
		if len(regions) > 0 {
			t.excluded = outside(channelRegions(regions, r.id, len(ref) == 1))
		}
		if err := t.divide(r.segs, m.hyp[i]); err != nil {
			return err
		}
	}
	return nil
}

// channelRegions returns the spans listed for a channel. A recording's only
// channel takes them all if none bears its name.
func channelRegions(regions []transcript.Region, channel string, only bool) spans {
	var named, all []transcript.Span
	for _, r := range regions {
		all = append(all, r.Span)
		if strings.EqualFold(r.Channel, channel) {
			named = append(named, r.Span)
		}
	}
	if named == nil && only {
		return union(all)
	}
	return union(named)
}

// inTurn returns segments as one stream if their order is known and no two are
// said at once, for then they cannot pass each other.
func inTurn(segs []*transcript.Segment) []*transcript.Segment {
	several := false
	for i, s := range segs {
		if i > 0 && s.Timed && s.Start < segs[i-1].End {
			return segs
		}
		several = several || s.Speaker != segs[0].Speaker
	}
	if !several {
		return segs
	}
	merged := make([]*transcript.Segment, len(segs))
	for i, s := range segs {
		merged[i] = new(*s)
		merged[i].Speaker = ""
	}
	return merged
}

// asOneText joins the lines of a hypothesis that has no times, since only all
// of it together can be placed in a recording.
func asOneText(segs []*transcript.Segment, keepSpeakers bool) []*transcript.Segment {
	if len(segs) < 2 || slices.ContainsFunc(segs, func(s *transcript.Segment) bool { return s.Timed || s.Lattice != nil }) {
		return segs
	}
	var joined []*transcript.Segment
	for _, s := range segs {
		speaker := ""
		if keepSpeakers {
			speaker = s.Speaker
		}
		i := slices.IndexFunc(joined, func(o *transcript.Segment) bool { return o.Speaker == speaker })
		if i < 0 {
			i, joined = len(joined), append(joined, &transcript.Segment{Channel: s.Channel, Speaker: speaker})
		}
		joined[i].Items = append(joined[i].Items, s.Items...)
	}
	return joined
}

// flexible reports that a word may pair with any speaker's.
func (l *layout) flexible() bool { return l.opt.Metric == WER }
