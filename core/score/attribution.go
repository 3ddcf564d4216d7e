package score

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assign"
)

// wrongSpeaker is what the right word from the wrong speaker costs, as in asclite.
const wrongSpeaker = align.Unit

// scoreAttributed scores SAWER, and WER on the same groups beside it.
func (l *layout) scoreAttributed(result *Result) error {
	flexible, plain, attributed := *result, *l.opt, *l.opt
	flexible.Settings.Metric, plain.Metric, plain.Interim = WER, WER, nil
	if progress := l.opt.Progress; progress != nil {
		attributed.Progress = func(done, total int) { progress(done, 2*total) }
		plain.Progress = func(done, total int) { progress(total+done, 2*total) }
	}
	for plans := l.plans; len(plans) > 0; {
		n := 1
		for n < len(plans) && plans[n].recording == plans[0].recording {
			n++
		}
		result.Mapping, plans = append(result.Mapping, mapByOverlap(plans[:n])...), plans[n:]
	}
	err := l.scoreGroups(result, &attributed)
	if err == nil {
		err = l.scoreGroups(&flexible, &plain)
	}
	result.Flexible, result.Provisional = &flexible, result.Provisional || flexible.Provisional
	return err
}

// addInvariant sets r.Invariant if the options ask for it.
func (r *Result) addInvariant(ctx context.Context, ref, hyp *transcript.Transcript, opt Options) (err error) {
	opt.Metric = map[Metric]Metric{CPWER: DICPWER, TCPWER: DITCPWER}[opt.Metric]
	switch {
	case !opt.Recognition || opt.Metric == "" || len(r.Mapping) == 0:
	case opt.SkipProof:
		r.Provisional = true
	default:
		r.Invariant, err = Score(ctx, ref, hyp, opt)
	}
	return err
}

// Recognition returns the result that ignores who spoke, which is Flexible or Invariant, or nil.
func (r *Result) Recognition() *Result { return cmp.Or(r.Flexible, r.Invariant) }

// warnOfNoSpeakers warns if the metric scores speakers and the hypothesis names none.
func (l *layout) warnOfNoSpeakers(mapping []SpeakerPair) {
	named := slices.ContainsFunc(mapping, func(p SpeakerPair) bool { return p.Hyp != "" })
	if !named && len(l.hyp.Segments) > 0 && slices.ContainsFunc(mapping, func(p SpeakerPair) bool { return p.Missed }) {
		l.warnf("%s names no speakers, so %s treats all its words as the words of one speaker", l.hyp.Name, l.opt.Metric)
	}
}

// mapByOverlap maps the speakers in the groups of a recording one to one, so
// that partners speak together for as long as can be.
func mapByOverlap(plans []*plan) []SpeakerPair {
	ref, refTimes := speakingTimes(plans, func(p *plan) []piece { return p.ref })
	hyp, hypTimes := speakingTimes(plans, func(p *plan) []piece { return p.hyp })
	together := make([]transcript.Time, len(ref)*len(hyp))
	for n := range together {
		together[n] = timeInCommon(refTimes[n/len(hyp)], hypTimes[n%len(hyp)])
	}
	partner := assign.Cheapest(len(ref), len(hyp), func(r, h int) float64 { return -float64(together[r*len(hyp)+h]) })
	mapped := map[string]string{}
	for r, h := range partner {
		if h >= 0 && together[r*len(hyp)+h] > 0 {
			mapped[hyp[h]] = ref[r]
		} else {
			partner[r] = -1
		}
	}
	for _, p := range plans {
		p.mapped = mapped
	}
	return pairsOf(plans[0].recording, ref, hyp, partner)
}

// speakingTimes returns the speakers of one side by name, and when each speaks.
func speakingTimes(plans []*plan, side func(*plan) []piece) (names []string, times []spans) {
	all := map[string][]transcript.Span{}
	for _, p := range plans {
		for _, piece := range side(p) {
			if lacksWordTimes(piece.seg) {
				piece.Span = piece.seg.Span // that of a part is only a guess
			}
			all[piece.seg.Speaker] = append(all[piece.seg.Speaker], piece.Span)
		}
	}
	names = slices.Sorted(maps.Keys(all))
	for _, name := range names {
		times = append(times, union(all[name]))
	}
	return names, times
}

func timeInCommon(a, b spans) (total transcript.Time) {
	for len(a) > 0 && len(b) > 0 {
		total += max(0, min(a[0].End, b[0].End)-max(a[0].Start, b[0].Start))
		if a[0].End < b[0].End {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return total
}

// partners returns the reference stream that each hypothesis stream is mapped
// to, or -1.
func (w *worker) partners(p *plan) []int16 {
	partners := make([]int16, len(w.hyp.names))
	for h, name := range w.hyp.names {
		partners[h] = -1
		if ref, ok := p.mapped[name]; ok {
			partners[h] = int16(slices.Index(w.ref.names, ref))
		}
	}
	return partners
}

// speakerCosts are costs under SAWER.
type speakerCosts struct {
	align.Costs
	w        *worker
	partners []int16
}

func (c speakerCosts) misattributes(ref, hyp int32) bool {
	return c.w.ref.words[ref].stream != c.partners[c.w.hyp.words[hyp].stream] && c.w.costs.matches(ref, hyp)
}

func (c speakerCosts) Pair(hyp int32, ref []align.Arc, out []align.Cost) {
	c.Costs.Pair(hyp, ref, out)
	for k, arc := range ref {
		if arc.Word != align.Null && out[k] < align.Forbidden && c.misattributes(arc.Word, hyp) {
			out[k] += wrongSpeaker
		}
	}
}
