package diarize

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assign"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// A layer is a set of spans. After these come the reference's speakers, and
// then the system's.
const (
	regionLayer = iota
	ignoredLayer
	unscoredLayer
	firstVoice
)

// edge is the start (step 1) or end (step -1) of a span of a layer.
type edge struct {
	at          transcript.Time
	layer, step int32
}

// sweep scores a channel by walking its edges in order of time.
type sweep struct {
	edges    []edge
	ref, hyp []voice
}

// piece is a stretch of the region in which nothing changes: the paper's s.
type piece struct {
	transcript.Span
	// ref and hyp list who speaks, in ascending order.
	ref, hyp []int
	scored   bool
}

func (s *sweep) add(layer int, spans ...transcript.Span) {
	for _, span := range spans {
		if span.Duration() > 0 {
			s.edges = append(s.edges, edge{span.Start, int32(layer), 1}, edge{span.End, int32(layer), -1})
		}
	}
}

func (s *sweep) load(p pair, opt *Options) {
	s.edges, s.ref, s.hyp = s.edges[:0], p.ref.prepared(opt), p.hyp.prepared(opt)
	switch {
	case p.regions != nil:
		s.add(regionLayer, p.regions...)
	case opt.ReferenceExtent:
		s.add(regionLayer, extent(s.ref)...)
	default:
		s.add(regionLayer, extent(s.ref, s.hyp, []voice{{turns: []transcript.Span{{}}}})...)
	}
	s.add(ignoredLayer, p.ref.ignored...)
	for _, r := range opt.Unscored {
		if r.Recording == p.ref.recording && r.Channel == p.ref.channel {
			s.add(unscoredLayer, r.Span)
		}
	}
	if opt.SkipOverlap {
		s.add(unscoredLayer, overlaps(p.ref.all())...)
	}
	for i, v := range slices.Concat(s.ref, s.hyp) {
		s.add(firstVoice+i, v.turns...)
	}
	for _, v := range s.ref {
		for _, turn := range v.turns {
			s.add(unscoredLayer,
				transcript.Span{Start: turn.Start - opt.Collar, End: turn.Start + opt.Collar},
				transcript.Span{Start: turn.End - opt.Collar, End: turn.End + opt.Collar})
		}
	}
	sorting.Sort(s.edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
}

// overlaps returns spans that cover the time that two or more turns share.
func overlaps(turns []transcript.Span) (shared []transcript.Span) {
	sorting.Sort(turns, func(a, b transcript.Span) int { return cmp.Compare(a.Start, b.Start) })
	var reach transcript.Time
	for i, turn := range turns {
		if i > 0 && turn.Start < reach {
			shared = append(shared, transcript.Span{Start: turn.Start, End: min(turn.End, reach)})
		}
		if i == 0 || turn.End > reach {
			reach = turn.End
		}
	}
	return shared
}

// walk visits the pieces in order. Layers are counted by depth, so a speaker
// who overlaps themself is there once.
func (s *sweep) walk(visit func(*piece)) {
	depth := make([]int32, firstVoice+len(s.ref)+len(s.hyp))
	var p piece
	for _, e := range s.edges {
		p.End = e.at
		if p.End > p.Start && depth[regionLayer] > 0 && depth[ignoredLayer] == 0 {
			p.scored = depth[unscoredLayer] == 0
			visit(&p)
		}
		p.Start = e.at
		depth[e.layer] += e.step
		switch n, on := int(e.layer)-firstVoice, depth[e.layer] > 0; {
		case n >= len(s.ref):
			p.hyp = setMember(p.hyp, n-len(s.ref), on)
		case n >= 0:
			p.ref = setMember(p.ref, n, on)
		}
	}
}

func setMember(set []int, n int, member bool) []int {
	switch i, found := slices.BinarySearch(set, n); {
	case member && !found:
		return slices.Insert(set, i, n)
	case !member && found:
		return slices.Delete(set, i, i+1)
	}
	return set
}

// score is the formula of section 2 of the paper:
//
//	Σ dur(s) · (max(N_R(s), N_H(s)) − N_C(s))  /  Σ dur(s) · N_R(s)
func (s *sweep) score(p pair, opt *Options) Channel {
	s.load(p, opt)
	c := Channel{Recording: p.ref.recording, Channel: p.ref.channel}
	var partner []int
	partner, c.Speakers = s.mapSpeakers()
	list := mistakeList{ref: s.ref, hyp: s.hyp, latest: map[Mistake]int{}}
	var wrongRef, wrongHyp []int
	s.walk(func(p *piece) {
		if opt.Details {
			c.Region = extended(c.Region, p.Span)
		}
		c.Evaluated += p.Duration()
		if !p.scored {
			return
		}
		wrongRef, wrongHyp = wrongRef[:0], append(wrongHyp[:0], p.hyp...)
		for _, r := range p.ref {
			if i := slices.Index(wrongHyp, partner[r]); i >= 0 {
				wrongHyp = slices.Delete(wrongHyp, i, i+1)
			} else {
				wrongRef = append(wrongRef, r)
			}
		}
		c.count(p, min(len(wrongRef), len(wrongHyp)))
		if opt.Details {
			list.add(p.Span, wrongRef, wrongHyp)
			c.ScoredRegion = extended(c.ScoredRegion, p.Span)
		}
	})
	if opt.Details {
		c.Mistakes, c.Ref, c.Hyp = list.mistakes, tidy(s.ref), tidy(s.hyp)
	}
	return c
}

// extended appends a span, or joins it to the last if they touch.
func extended(spans []transcript.Span, span transcript.Span) []transcript.Span {
	if n := len(spans) - 1; n >= 0 && spans[n].End == span.Start {
		spans[n].End = span.End
		return spans
	}
	return append(spans, span)
}

func tidy(voices []voice) (out []Voice) {
	for _, v := range voices {
		out = append(out, Voice{v.name, Refine(v.turns, 0, 0)})
	}
	return out
}

func (t *Times) count(p *piece, confused int) {
	d, refs, hyps := p.Duration(), transcript.Time(len(p.ref)), transcript.Time(len(p.hyp))
	t.Scored += d
	t.Speech += d * min(refs, 1)
	t.MissedSpeech += d * max(min(refs, 1)-hyps, 0)
	t.FalseSpeech += d * max(min(hyps, 1)-refs, 0)
	t.Speaker += d * refs
	t.Miss += d * max(refs-hyps, 0)
	t.FalseAlarm += d * max(hyps-refs, 0)
	t.Confusion += d * transcript.Time(confused)
}

// mapSpeakers returns each reference speaker's partner, or -1, such that
// partners share the most time. As in md-eval, the whole region counts for
// this, collars and overlap too.
func (s *sweep) mapSpeakers() (partner []int, speakers []Speaker) {
	rows, columns := len(s.ref), len(s.hyp)
	refTime, hypTime := make([]transcript.Time, rows), make([]transcript.Time, columns)
	shared := make([]transcript.Time, rows*columns)
	s.walk(func(p *piece) {
		for _, h := range p.hyp {
			hypTime[h] += p.Duration()
		}
		for _, r := range p.ref {
			refTime[r] += p.Duration()
			for _, h := range p.hyp {
				shared[r*columns+h] += p.Duration()
			}
		}
	})
	jaccard := func(r, h int) float64 {
		both := shared[r*columns+h]
		return float64(both) / float64(max(refTime[r]+hypTime[h]-both, 1))
	}
	partner = assign.Cheapest(rows, columns, func(r, h int) float64 { return -float64(shared[r*columns+h]) })
	nearest := assign.Cheapest(rows, columns, func(r, h int) float64 { return -jaccard(r, h) })
	for r, v := range s.ref {
		speaker := Speaker{Name: v.name, JER: 1}
		if h := partner[r]; h >= 0 && shared[r*columns+h] > 0 {
			speaker.Partner, speaker.Shared = s.hyp[h].name, shared[r*columns+h]
		}
		if nearest[r] >= 0 {
			speaker.JER -= jaccard(r, nearest[r])
		}
		if refTime[r] > 0 {
			speakers = append(speakers, speaker)
		}
	}
	return partner, speakers
}

// mistakeList joins the pieces of a mistake into one.
type mistakeList struct {
	ref, hyp []voice
	mistakes []Mistake
	// latest finds the last mistake of a kind and speakers; its keys have no span.
	latest map[Mistake]int
}

func (l *mistakeList) add(span transcript.Span, wrongRef, wrongHyp []int) {
	for i := range max(len(wrongRef), len(wrongHyp)) {
		var m Mistake
		switch {
		case i >= len(wrongHyp):
			m = Mistake{Kind: Miss, Ref: l.ref[wrongRef[i]].name}
		case i >= len(wrongRef):
			m = Mistake{Kind: FalseAlarm, Hyp: l.hyp[wrongHyp[i]].name}
		default:
			m = Mistake{Kind: Confusion, Ref: l.ref[wrongRef[i]].name, Hyp: l.hyp[wrongHyp[i]].name}
		}
		if n, ok := l.latest[m]; ok && l.mistakes[n].End == span.Start {
			l.mistakes[n].End = span.End
			continue
		}
		l.latest[m] = len(l.mistakes)
		m.Span = span
		l.mistakes = append(l.mistakes, m)
	}
}
