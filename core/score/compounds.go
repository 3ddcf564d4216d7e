package score

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score/internal/compound"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
)

// Compounds are sought in windows of an alignment. A window ends after settledRun
// correct steps in a row, once it has shortWindow steps, and at the latest after longWindow.
const settledRun, shortWindow, longWindow = 6, 100, 2000

// respeller writes the compounds of a hypothesis as the reference does. The reference
// stays as it is, so its number of words does too.
type respeller struct {
	lexicon lexicon
	// parts holds the pieces of each word to split, and joined the words of each run to join, by its first.
	parts  map[*transcript.Word]transcript.Sequence
	joined map[*transcript.Word][]*transcript.Word
	taken  map[*transcript.Word]bool
}

// joinCompounds finds the compounds in a first result. If there are any, it respells the
// hypothesis and scores again.
func (l *layout) joinCompounds(r *Result) (*Result, error) {
	opt := l.opt
	rs := respeller{newLexicon(opt), map[*transcript.Word]transcript.Sequence{}, map[*transcript.Word][]*transcript.Word{}, map[*transcript.Word]bool{}}
	var steps []spokenStep
	for i := range r.Groups {
		g := &r.Groups[i]
		steps = appendSpoken(steps, g)
		if next := i + 1; opt.Metric.UnitCosts() && !r.Settings.ByID && next < len(r.Groups) && r.Groups[next].Recording == g.Recording {
			continue // the alignment goes on
		}
		for len(steps) > 0 {
			if err := checkpoint.Reach(l.ctx); err != nil {
				return nil, err
			}
			n := windowLength(steps)
			rs.search(steps[:n], opt.Metric == WER)
			steps = steps[n:]
		}
	}
	if len(rs.taken) == 0 {
		return r, nil
	}
	out := *l.hyp
	out.Segments = slices.Clone(out.Segments)
	for i := range out.Segments {
		s := &out.Segments[i]
		for w := range s.Items.Words() {
			if rs.taken[w] {
				s.Items = rs.rewrite(s.Items)
				break
			}
		}
	}
	l.hyp = &out
	return l.score()
}

// spokenStep is a step with its group and the names of its speakers.
type spokenStep struct {
	Step
	group    *Group
	ref, hyp string
}

func appendSpoken(steps []spokenStep, g *Group) []spokenStep {
	for _, step := range g.Steps {
		s := spokenStep{Step: step, group: g}
		if s.Ref != nil {
			s.ref = g.RefStreams[s.RefStream]
		}
		if s.Hyp != nil {
			s.hyp = g.HypStreams[s.HypStream]
		}
		steps = append(steps, s)
	}
	return steps
}

func (s spokenStep) wrong() bool { return s.Kind != Correct && s.Kind != SpeakerError }

func windowLength(steps []spokenStep) int {
	for n, run := 0, 0; n < min(len(steps), longWindow); n++ {
		run++
		if steps[n].Kind != Correct {
			run = 0
		}
		if n >= shortWindow && run >= settledRun {
			return n - settledRun/2
		}
	}
	return min(len(steps), longWindow)
}

// search looks at each pair of speakers that the alignment lets meet or, with anyPair, at all.
func (rs *respeller) search(steps []spokenStep, anyPair bool) {
	if !slices.ContainsFunc(steps, spokenStep.wrong) {
		return
	}
	var refs, hyps []string
	for _, s := range steps {
		refs, hyps = append(refs, s.ref), append(hyps, s.hyp)
	}
	slices.Sort(refs)
	slices.Sort(hyps)
	refs, hyps = slices.Compact(refs), slices.Compact(hyps)
	for n := range len(refs) * len(hyps) {
		ref, hyp := refs[n/len(hyps)], hyps[n%len(hyps)]
		if anyPair || slices.ContainsFunc(steps, func(s spokenStep) bool { return s.pairs(ref, hyp) }) {
			rs.searchPair(steps, ref, hyp)
		}
	}
}

func (s spokenStep) pairs(ref, hyp string) bool {
	return s.Ref != nil && s.Hyp != nil && s.ref == ref && s.hyp == hyp
}

// searchPair leaves out the words that another speaker has right.
func (rs *respeller) searchPair(steps []spokenStep, refSpeaker, hypSpeaker string) {
	var ref, hyp []*transcript.Word
	var groups []*Group
	for _, s := range steps {
		if !s.wrong() && !s.pairs(refSpeaker, hypSpeaker) {
			continue
		}
		if s.Ref != nil && s.ref == refSpeaker {
			ref = append(ref, s.Ref)
		}
		if s.Hyp != nil && s.hyp == hypSpeaker && !rs.taken[s.Hyp] {
			hyp, groups = append(hyp, s.Hyp), append(groups, s.group)
		}
	}
	for _, m := range compound.Find(rs.texts(ref), rs.texts(hyp)) {
		rs.note(groups[m.Hyp[0]], ref[m.Ref[0]:m.Ref[1]], hyp[m.Hyp[0]:m.Hyp[1]])
	}
}

func (rs *respeller) texts(words []*transcript.Word) []string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = rs.lexicon.lookUp(w.Text).text
	}
	return texts
}

func (rs *respeller) note(g *Group, ref, hyp []*transcript.Word) {
	for _, w := range hyp {
		rs.taken[w] = true
	}
	if len(hyp) > 1 {
		rs.joined[hyp[0]] = hyp
		return
	}
	whole := *hyp[0]
	if whole.From == nil {
		whole.From = hyp[0]
	}
	if g.Utterance == "" && whole.Overlaps(g.Span) { // or a part might fall in another group
		whole.Span = transcript.Span{Start: max(whole.Start, g.Start), End: min(whole.End, g.End)}
	}
	parts := make(transcript.Sequence, len(ref))
	for i, w := range ref {
		part := &parts[i].Word
		*part = whole
		part.Text, part.Part, part.Span = w.Text, true, share(whole.Span, i, i+1, len(ref))
	}
	rs.parts[hyp[0]] = parts
}

// rewrite joins only words that follow each other in one sequence.
func (rs *respeller) rewrite(seq transcript.Sequence) transcript.Sequence {
	out := make(transcript.Sequence, 0, len(seq))
	for i := 0; i < len(seq); i++ {
		it, w := seq[i], &seq[i].Word
		switch run := rs.joined[w]; {
		case rs.parts[w] != nil:
			out = append(out, rs.parts[w]...)
			continue
		case run != nil && i+len(run) <= len(seq) && &seq[i+len(run)-1].Word == run[len(run)-1]:
			it.Word = seq[i : i+len(run)].Join()
			i += len(run) - 1
		case it.IsAlternation():
			it.Alts = nil
			for _, alt := range seq[i].Alts {
				it.Alts = append(it.Alts, rs.rewrite(alt))
			}
		case w.From == nil: // a copy must lead to the typed word
			it.From = w
			if rs.lexicon.literal {
				it.Text, it.Optional, it.Fragment = w.String(), false, false
			}
		}
		out = append(out, it)
	}
	return out
}
