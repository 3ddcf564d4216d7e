package review

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// maxPause is the longest silence inside an item whose words lie outside every segment.
const maxPause = transcript.Second

// Links returns the steps of the item in reading order. A stretch has none.
func (it Item) Links() []*model.Link {
	if it.adjacent == nil && it.Link != nil {
		return []*model.Link{it.Link}
	}
	return it.adjacent
}

// Has reports whether l is one of the item's steps.
func (it Item) Has(l *model.Link) bool {
	return l != nil && (it.Link == l || slices.Contains(it.adjacent, l))
}

// Time returns the time to listen to for an item that has words.
func (it Item) Time() transcript.Span {
	span := Span(it.Link)
	for _, l := range it.adjacent {
		span = span.Union(Span(l))
	}
	return span
}

// KindOf returns the kind that stands for several steps. A mixture is a substitution.
func KindOf(links []*model.Link) score.Kind {
	if slices.ContainsFunc(links, func(l *model.Link) bool { return l.Kind != links[0].Kind }) {
		return score.Substitution
	}
	return links[0].Kind
}

// WordsOf returns what the reference and the hypothesis have in some steps.
func WordsOf(links []*model.Link) Confusion {
	var ref, hyp []string
	for _, l := range links {
		if l.Ref != nil {
			ref = append(ref, l.Ref.String()+l.Ref.Following())
		}
		if l.Hyp != nil && (l.Kind != score.Correct && l.Kind != score.SpeakerError || l.Ref == nil) {
			hyp = append(hyp, l.Hyp.String())
		}
	}
	return Confusion{strings.Join(ref, " "), strings.Join(hyp, " ")}
}

// Signature is equal for errors that have the same words on both sides, whatever their
// case. It is zero for errors whose words do not say what the right decision is.
func Signature(links []*model.Link) Confusion {
	if len(links) == 0 || links[0].Kind == score.Correct || links[0].Kind == score.SpeakerError || Apart(links[0]) {
		return Confusion{}
	}
	return WordsOf(links).folded()
}

// JoinAdjacent makes one item of each run of errors that follow each other in a reference
// segment. It takes the place of the first of them in items. Only errors for which state
// gives the same number are joined.
func JoinAdjacent(tl *model.Timeline, items []Item, style Style, state func(Item) int) []Item {
	j := joiner{items: slices.Clone(items), index: make(map[*model.Link]int, len(items)), style: style, state: state}
	for i, it := range items {
		j.index[it.Link] = i
	}
	for _, s := range tl.Text {
		inserted := s.InsertionsByWord()
		j.segment = s
		j.add(inserted[nil]...)
		for _, w := range s.Path {
			if w.Wrong() {
				j.add(w.Link)
			} else if w.Lead == nil {
				j.finish()
			}
			j.add(inserted[w]...)
		}
		j.finish()
	}
	return slices.DeleteFunc(j.items, func(it Item) bool { return it.Link == nil })
}

// joiner collects one run of errors at a time.
type joiner struct {
	items []Item
	index map[*model.Link]int
	style Style
	state func(Item) int

	segment *model.Segment
	// run indexes items.
	run []int
}

func (j *joiner) add(links ...*model.Link) {
	for _, l := range links {
		i, listed := j.index[l]
		// A decision about an alternative is of another kind.
		if !listed || l.Ref != nil && l.Ref.Choice {
			j.finish()
			continue
		}
		if len(j.run) > 0 && !j.continues(j.items[j.run[len(j.run)-1]], j.items[i]) {
			j.finish()
		}
		j.run = append(j.run, i)
	}
}

// continues reports whether one decision can settle both a and the error b after it.
func (j *joiner) continues(a, b Item) bool {
	switch {
	case a.Group != b.Group || j.state(a) != j.state(b) || (a.Kind == score.SpeakerError) != (b.Kind == score.SpeakerError):
		return false
	case j.elsewhere(a.Link) || j.elsewhere(b.Link): // a phrase that was heard at another time
		return j.elsewhere(a.Link) && j.elsewhere(b.Link) && b.Hyp.At.Start >= a.Hyp.At.Start && b.Hyp.At.Start-a.Hyp.At.End < maxPause
	case j.style.Unit == "char" && b.Ref != nil: // the space between two words is not scored, and must stay
		return !slices.ContainsFunc(j.run, func(i int) bool { return j.items[i].Ref != nil && j.items[i].Ref.Typed() != b.Ref.Typed() })
	}
	return true
}

// elsewhere reports a word that was heard away from its partner, or outside the segment that shows it.
// The edge of a segment that is only a run of timed words is no boundary.
func (j *joiner) elsewhere(l *model.Link) bool {
	if l.Ref != nil || !j.segment.Timed {
		return Apart(l)
	}
	if j.segment.Implied {
		return model.Distance(j.segment.At, l.Hyp.At.Mid()) > nearby
	}
	return !j.segment.At.Holds(l.Hyp.At.Mid())
}

// finish joins the errors of the run.
func (j *joiner) finish() {
	if len(j.run) > 1 {
		first := slices.Min(j.run)
		var joined Item
		for _, i := range j.run {
			l := j.items[i].Link
			if joined.Link == nil || joined.Ref == nil && l.Ref != nil {
				joined.Link = l
			}
			joined.adjacent, j.items[i] = append(joined.adjacent, l), Item{}
		}
		j.items[first] = joined
	}
	j.run = j.run[:0]
}
