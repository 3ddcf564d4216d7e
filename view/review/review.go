// Package review lists what an annotator should listen to, and turns a
// decision about it into an edit.
package review

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// Item is an error, a run of adjacent errors or a stretch.
type Item struct {
	// Link is the only step or, in a run, the first one that has a reference word.
	*model.Link
	// adjacent holds all steps of a run.
	adjacent []*model.Link
	// Stretch is set in place of Link for an item that has no words.
	Stretch *Stretch
}

// Errors lists a system's errors in order of time.
func Errors(links []model.Link) []Item {
	var items []Item
	for i := range links {
		if links[i].Kind != score.Correct {
			items = append(items, Item{Link: &links[i]})
		}
	}
	sorting.Stable(items, func(a, b Item) int { return cmp.Compare(a.Word().At.Start, b.Word().At.Start) })
	return items
}

// MarkOf names a link for a review mark.
func MarkOf(l *model.Link) project.Mark {
	var m project.Mark
	if l.Ref != nil {
		m.Ref, m.Part = l.Ref.ID, l.Ref.Number
	}
	if l.Hyp != nil {
		m.Hyp = l.Hyp.ID
	}
	if l.Hyp != nil && l.Hyp.Whole != nil { // it outlasts edits to other parts of the reference word
		m.Ref, m.Part = 0, l.Hyp.Number
	}
	return m
}

// nearby is how far apart two words may be and still be the same speech.
const nearby = 700 * transcript.Millisecond

// Apart reports a pair of words that cannot be the same speech: the hypothesis
// has its word well away from the reference word or, if that has no time of its
// own, from its segment.
func Apart(l *model.Link) bool {
	if l.Ref == nil || l.Hyp == nil || l.Hyp.Estimated || !l.Ref.Segment.Timed {
		return false
	}
	said := l.Ref.At
	if l.Ref.Estimated {
		said = l.Ref.Segment.At
	}
	return model.Distance(said, l.Hyp.At.Mid()) > nearby+l.Hyp.At.Duration()/2
}

// Span returns the time to listen to: that of both words, unless they lie so
// far apart that the wait would be tedious.
func Span(l *model.Link) transcript.Span {
	span := l.Word().At.Union(l.Word().Last().At)
	if l.Hyp != nil && model.Distance(span, l.Hyp.At.Mid()) < 3*transcript.Second {
		span = span.Union(l.Hyp.At)
	}
	return span
}

// Confusion is what was said and what was recognised, in lower case. One of
// them is empty for a deletion or an insertion.
type Confusion struct{ Ref, Hyp string }

// ConfusionOf returns the words of a link.
func ConfusionOf(l *model.Link) Confusion {
	var c Confusion
	if l.Ref != nil {
		c.Ref = normalize.Compose(strings.ToLower(l.Ref.Text + l.Ref.Following()))
	}
	if l.Hyp != nil {
		c.Hyp = normalize.Compose(strings.ToLower(l.Hyp.Text))
	}
	return c
}

// folded returns c as the scorer compares words.
func (c Confusion) folded() Confusion { return Confusion{normalize.Fold(c.Ref), normalize.Fold(c.Hyp)} }

// Tally is a confusion and how often it occurs.
type Tally struct {
	Confusion
	Kind  score.Kind
	Count int
}

// Confusions counts the errors by their words, commonest first.
func Confusions(errors []Item) []Tally {
	return count(func(yield func(Confusion, score.Kind) bool) {
		for _, it := range errors {
			if !yield(ConfusionOf(it.Link), it.Kind) {
				return
			}
		}
	})
}

// AllConfusions is Confusions for a whole result, which needs no model.
func AllConfusions(result *score.Result) []Tally {
	return count(func(yield func(Confusion, score.Kind) bool) {
		for i := range result.Groups {
			for _, step := range result.Groups[i].Steps {
				if step.Kind != score.Correct && !yield(confusionOfStep(step), step.Kind) {
					return
				}
			}
		}
	})
}

// confusionOfStep is ConfusionOf for the step that a link would be made from.
func confusionOfStep(step score.Step) Confusion {
	shown := func(token *transcript.Word) string {
		if token == nil {
			return ""
		}
		return normalize.Compose(strings.ToLower(shownText(token)))
	}
	return Confusion{shown(step.Ref), shown(step.Hyp)}
}

// shownText returns a token as it was typed, unless it is only a part of a word.
func shownText(token *transcript.Word) string {
	if token.From != nil && !token.Part {
		return token.From.Text
	}
	return token.Text
}

func count(errors iter.Seq2[Confusion, score.Kind]) []Tally {
	index := map[Confusion]int{}
	var tallies []Tally
	for c, kind := range errors {
		if _, ok := index[c]; !ok {
			index[c] = len(tallies)
			tallies = append(tallies, Tally{Confusion: c, Kind: kind})
		}
		tallies[index[c]].Count++
	}
	sorting.Sort(tallies, func(a, b Tally) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Ref, b.Ref), cmp.Compare(a.Hyp, b.Hyp))
	})
	return tallies
}

// Filter narrows the list. Its zero value lets everything through.
type Filter struct {
	// Kind is Correct for errors of any kind.
	Kind    score.Kind
	Speaker string
	// Overlap is the number of speakers in the group, with 1 standing also for
	// none; 0 means any.
	Overlap   int
	Confusion Confusion
	Only      *Subset
}

// Apply returns the items that pass.
func (f Filter) Apply(tl *model.Timeline, items []Item) []Item {
	if f == (Filter{}) {
		return items
	}
	var out []Item
	confusion := f.Confusion.folded()
	for _, it := range items {
		if (f.Kind == score.Correct || it.Kind == f.Kind) &&
			(f.Overlap == 0 || max(1, it.Group.Overlap) == f.Overlap) &&
			(f.Confusion == Confusion{} || ConfusionOf(it.Link).folded() == confusion) &&
			f.Only.Has(it.Group, it.Step) &&
			(f.Speaker == "" || slices.Contains(Speakers(tl, it.Link), f.Speaker)) {
			out = append(out, it)
		}
	}
	return out
}

// MayPass is a quick test, without a model, of whether any error in some groups may pass.
func (f Filter) MayPass(groups []score.Group) bool {
	return slices.ContainsFunc(groups, func(g score.Group) bool {
		return f.AppendRuns(nil, Run{}, &g, func(int) bool { return true }) != nil
	})
}

// Speakers returns whose error a link is: the reference word's speaker or, for
// an insertion, all who are speaking at its midpoint.
func Speakers(tl *model.Timeline, l *model.Link) []string {
	if l.Ref != nil {
		return []string{l.Ref.Segment.Speaker}
	}
	var names []string
	for _, lane := range tl.RefLanes() {
		if s := lane.SegmentAt(l.Hyp.At.Mid()); s != nil {
			names = append(names, s.Speaker)
		}
	}
	return names
}
