package consensus

import (
	"cmp"
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/weighted"
)

// leastKept is the probability below which a weighted vote keeps no alternative.
const leastKept = 0.05

// write adds the first voice's segments, with the words that win.
func (r *Result) write(voices []voice, clip *weighted.Clip, opt Options) {
	lead, first := voices[0], len(r.Transcript.Segments)
	for _, s := range lead.segs {
		r.Transcript.Segments = append(r.Transcript.Segments, *s)
		copied := &r.Transcript.Segments[len(r.Transcript.Segments)-1]
		copied.Items, copied.Line, copied.ID = nil, 0, 0
	}
	wordTimes := slices.ContainsFunc(lead.words, func(w word) bool { return w.Timed })
	home, next := 0, 0
	for i, column := range clip.Columns {
		options := r.count(clip.Options[i], opt)
		home = homeOf(voices, column, next, home)
		next = max(next, int(column[0])+1)
		seg := &r.Transcript.Segments[first+home]
		span, timed := timeOf(voices, column)
		timed = timed && wordTimes
		if timed && seg.Implied {
			seg.Span = seg.Union(span)
		}
		alts := make([]transcript.Sequence, len(options))
		for n, o := range options {
			if o.Word != weighted.NoWord {
				w := voices[o.Voice].words[column[o.Voice]]
				alts[n] = transcript.Sequence{{Word: transcript.Word{
					Text: w.Text, Optional: w.Optional, Fragment: w.Fragment, Span: span, Timed: timed,
					Confidence: math.Round(100*o.Probability) / 100, HasConfidence: timed || opt.Confidences,
				}}}
			}
		}
		if len(alts) == 1 {
			seg.Items = append(seg.Items, alts[0]...)
		} else {
			seg.Items = append(seg.Items, transcript.Item{Alts: alts})
		}
	}
}

// count adds a column to the totals, and returns the options to write.
func (r *Result) count(options []weighted.Option, opt Options) []weighted.Option {
	r.Columns++
	if len(options) > 1 {
		r.Disputed++
		if options[0].Probability == options[1].Probability {
			r.Tied++
		}
	}
	kept := 1
	for opt.Lattice && kept < len(options) && (!opt.Weighted || options[kept].Probability >= leastKept || len(options) == 2 && options[1].Votes >= options[0].Votes) {
		kept++
	}
	return options[:kept]
}

// timeOf returns the time of the first word in a column that has one.
func timeOf(voices []voice, column weighted.Column) (transcript.Span, bool) {
	for k, v := range voices {
		if column[k] != weighted.Gap && v.words[column[k]].Timed {
			return v.words[column[k]].Span, true
		}
	}
	return transcript.Span{}, false
}

// homeOf returns the first voice's segment for a column. If that voice has no
// word there, it is the segment of the column before, or a later one up to that
// of its next word if that is nearer in time.
func homeOf(voices []voice, column weighted.Column, nextWord, before int) int {
	lead, next := voices[0], len(voices[0].segs)-1
	if nextWord < len(lead.words) {
		next = lead.words[nextWord].segment
	}
	if column[0] != weighted.Gap {
		return next
	}
	span, timed := timeOf(voices, column)
	for k := 1; !timed && k < len(voices); k++ {
		if column[k] != weighted.Gap {
			seg := voices[k].segs[voices[k].words[column[k]].segment]
			span, timed = seg.Span, seg.Timed
		}
	}
	// apart is negative where the two overlap.
	apart := func(n int) transcript.Time {
		return max(span.Start, lead.segs[n].Start) - min(span.End, lead.segs[n].End)
	}
	home := before
	for n := before + 1; timed && n <= next; n++ {
		if apart(n) < apart(home) {
			home = n
		}
	}
	return home
}

// sortSegments puts each recording's segments in order of time, and drops the
// runs of words that lost them all.
func (r *Result) sortSegments() {
	order := map[string]int{}
	segs := slices.DeleteFunc(r.Transcript.Segments, func(s transcript.Segment) bool { return s.Implied && len(s.Items) == 0 })
	for i := range segs {
		if _, ok := order[idOf(&segs[i])]; !ok {
			order[idOf(&segs[i])] = i
		}
	}
	slices.SortStableFunc(segs, func(a, b transcript.Segment) int {
		return cmp.Or(order[idOf(&a)]-order[idOf(&b)], cmp.Compare(a.Start, b.Start))
	})
	r.Transcript.Segments = segs
}
