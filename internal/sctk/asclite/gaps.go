package asclite

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
)

// gapSpeaker has the words between the reference's segments.
const gapSpeaker = "inter_segment_gap"

// withoutLostGaps follows a fault that asclite's output shows: without a UEM it
// makes no gaps on a channel whose hypothesis has an even number of words.
func (j *job) withoutLostGaps(gaps []*aligned.Path, hyp *transcript.Transcript) []*aligned.Path {
	if j.uem != "" {
		return gaps
	}
	heard, lost := map[pairing]int{}, 0
	for _, seg := range hyp.Segments {
		heard[pairingOf(seg.Recording, seg.Channel, "", "")] += len(seg.Items)
	}
	gaps = slices.DeleteFunc(gaps, func(p *aligned.Path) bool {
		even := heard[pairingOf(p.File, p.Channel, "", "")]%2 == 0
		if even {
			lost += len(p.Steps)
		}
		return even
	})
	if lost > 0 {
		j.env.Warnf("as in asclite, %d words of %s between the reference's segments are not scored; give -uem, or use crosstalk score, to count them", lost, hyp.Name)
	}
	return gaps
}

func (d *dealer) gap(g *score.Group) *aligned.Path {
	p := &aligned.Path{File: g.Recording, Channel: g.Channel, Timed: true, Start: g.Start.Seconds(), End: g.End.Seconds()}
	for _, s := range g.Steps {
		p.Steps = append(p.Steps, d.step(s))
	}
	return p
}

// withSilentGaps adds the gaps in which nothing was heard, which asclite counts
// as sentences too, and puts all in order.
func (d *dealer) withSilentGaps(gaps []*aligned.Path) []*aligned.Path {
	heard := map[[3]string][]*aligned.Path{}
	for _, p := range gaps {
		key := [3]string{p.File, p.Channel}
		heard[key] = append(heard[key], p)
	}
	for key, members := range d.byPlace {
		for _, span := range d.pauses(key[0], key[1], members) {
			gap := &aligned.Path{File: key[0], Channel: key[1], Timed: true, Start: span.Start.Seconds(), End: span.End.Seconds()}
			if !slices.ContainsFunc(heard[key], func(p *aligned.Path) bool { return p.Start < gap.End && gap.Start < p.End }) {
				gaps = append(gaps, gap)
			}
		}
	}
	slices.SortFunc(gaps, func(a, b *aligned.Path) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Channel, b.Channel), cmp.Compare(a.Start, b.Start))
	})
	return gaps
}

// pauses returns the time that a channel's segments leave free: in the UEM's
// regions, or else from the first segment to the last.
func (d *dealer) pauses(recording, channel string, members []int) (pauses []transcript.Span) {
	var spans, regions []transcript.Span
	for _, i := range members {
		spans = append(spans, d.segments[i].Span)
	}
	slices.SortFunc(spans, func(a, b transcript.Span) int { return cmp.Compare(a.Start, b.Start) })
	for _, r := range d.regions {
		if pairingOf(r.Recording, r.Channel, "", "") == pairingOf(recording, channel, "", "") {
			regions = append(regions, r.Span)
		}
	}
	if d.uem == "" {
		regions = []transcript.Span{{Start: spans[0].Start, End: spans[len(spans)-1].Start}}
	}
	for _, r := range regions {
		at := r.Start
		for _, span := range append(spans, transcript.Span{Start: r.End, End: r.End}) {
			if end := min(span.Start, r.End); at < end {
				pauses = append(pauses, transcript.Span{Start: at, End: end})
			}
			at = max(at, span.End)
		}
	}
	return pauses
}
