package workspace

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// decide makes a decision about the selected errors, and goes to the next item.
func (rv *Review) decide(action string) {
	if s := rv.ws.Ranking.State().Deciding(rv.ws.Selection); s != nil {
		rv.ws.Ranking.decide(s, action)
		return
	}
	list, sel := rv.List(), rv.ws.Selection
	links := list.SelectedErrors(sel)
	next, more := rv.nextOpen(rv.nextItem(1), links)
	if i := list.Current(sel); i >= 0 { // the rest of an item comes before the next item
		all := list.Items[i].Links()
		if after := slices.Index(all, links[len(links)-1]) + 1; after < len(all) {
			next, more = review.Item{Link: all[after]}, true
		}
	}
	words := review.Signature(links)
	c, err := rv.changeFor(rv.ws.Doc(), rv.ws.Model, action, links)
	rv.noteDecision(c, links)
	applied := rv.apply(c, err, links)
	if !applied {
		return
	}
	rv.last = decision{action, words, c, links}
	rv.sayOffer()
	rv.advance(next, more)
}

// changeFor returns the change that a decision makes to d.
func (rv *Review) changeFor(d *doc.Doc, tl *model.Timeline, action string, links []*model.Link) (*doc.Change, error) {
	switch l := links[0]; {
	case action == review.ActionKeep:
		return rv.toggleMarks(d, action, links), nil
	case action == review.ActionTake && l.Kind == score.SpeakerError:
		heard, mapped := rv.ws.Docs.HeardSpeaker(l)
		return review.TakeSpeaker(d, l, heard, mapped)
	}
	return review.Decide(d, tl, links, action, rv.ws.Docs.writingStyle())
}

// apply makes a change. If that edits the reference, links wait for their new score.
func (rv *Review) apply(c *doc.Change, err error, links []*model.Link) bool {
	before, decided := rv.ws.Docs.Ref(), rv.list.decided
	applied := rv.ws.Edits.Apply(c, err)
	if !applied {
		return false
	}
	if decided == nil {
		decided = map[project.Mark]bool{}
	}
	for _, l := range links {
		decided[review.MarkOf(l)] = rv.ws.Docs.Ref() != before
	}
	rv.list.decided = decided
	rv.invalidate()
	return true
}

// advance goes to an item that was found before the last change.
func (rv *Review) advance(next review.Item, found bool) {
	if rv.isRanked() {
		rv.ws.Ranking.advanceFromLast()
		return
	}
	if !found {
		entered := rv.enterClip(1, true)
		if !entered {
			rv.ws.Status.Text += " That was the last item in the list."
		}
		return
	}
	if next.Stretch != nil {
		rv.Visit(next)
	} else if w := rv.ws.Model.Word(next.Word().ID).Part(next.Word().Number); w != nil && w.Link != nil {
		next = review.Item{Link: w.Link}
		if i := slices.IndexFunc(rv.List().Items, func(it review.Item) bool { return it.Has(w.Link) }); i >= 0 {
			next = rv.list.Items[i]
		}
		rv.Visit(next)
	}
	rv.advancing = next.Stretch == nil
}

// Take changes the reference to agree with the hypothesis at the selected item.
func (rv *Review) Take() {
	if s := rv.List().SelectedStretch(rv.ws.Selection); s != nil {
		rv.takeStretch(s)
		return
	}
	rv.decide(review.ActionTake)
}

// AllowBoth adds the hypothesis's words to the reference as an alternative.
func (rv *Review) AllowBoth() { rv.decide(review.ActionBoth) }

// Keep marks the selected item as checked, or removes that mark.
func (rv *Review) Keep() {
	switch s := rv.List().SelectedStretch(rv.ws.Selection); {
	case s != nil:
		rv.keepStretch(s)
	case rv.ws.Ranking.State().Deciding(rv.ws.Selection) == nil && rv.ws.Docs.Checked(rv.ws.Selection.Link()):
		rv.ws.Edits.Apply(rv.toggleMarks(rv.ws.Doc(), "uncheck", rv.list.SelectedErrors(rv.ws.Selection)), nil)
	default:
		rv.decide(review.ActionKeep)
	}
}

// toggleMarks returns the change that sets or clears the review marks of links.
func (rv *Review) toggleMarks(d *doc.Doc, action string, links []*model.Link) *doc.Change {
	log := project.Change{Action: action, Recording: cmp.Or(links[0].Group.Recording, rv.ws.Docs.Recording), Utterance: links[0].Group.Utterance, After: wording.LinkText(links...)}
	span := links[0].Word().At
	var marks []project.Mark
	for _, l := range links {
		span, marks = span.Union(l.Word().At), append(marks, review.MarkOf(l))
		if l.Ref != nil {
			log.Speaker = l.Ref.Segment.Speaker
		}
	}
	if !rv.ws.Model.Untimed {
		log.Span = span
	}
	return d.ToggleChecked(log, marks...)
}

// keepStretch marks a stretch as checked and goes to the next item, or removes the
// mark.
func (rv *Review) keepStretch(s *review.Stretch) {
	mark := review.Item{Stretch: s}.Mark()
	log := project.Change{Action: review.ActionKeep, Recording: rv.ws.Docs.Recording, Span: s.Span, After: wording.StretchText(s)}
	wasChecked := rv.ws.Docs.Marked(mark)
	if wasChecked {
		log.Action = "uncheck"
	}
	rv.ws.Edits.Apply(rv.ws.Doc().ToggleChecked(log, mark), nil)
	if wasChecked {
		return
	}
	if rv.isRanked() {
		_, row, _ := rv.ws.Ranking.position()
		rv.ws.Ranking.advance(row)
	} else if next, ok := rv.nextOpen(rv.nextItem(1), nil); ok {
		rv.Visit(next)
	}
}

// takeStretch asks for the words of a new segment, and suggests those that the
// system recognised there.
func (rv *Review) takeStretch(s *review.Stretch) {
	segment := rv.ws.Speech.segmentFor(*s)
	var heard []string
	for _, lane := range rv.ws.Model.Lanes {
		for _, w := range lane.Within(segment.Span) {
			if lane.System == rv.ws.Docs.Active && segment.Holds(w.At.Mid()) && (w.Link == nil || w.Wrong()) {
				heard = append(heard, w.Text)
			}
		}
	}
	rv.ws.Prompts.askWords("New segment for "+segment.Speaker, strings.Join(heard, " "), "Type its words. Later, m changes its speaker.",
		func(items transcript.Sequence) (*doc.Change, error) {
			return rv.ws.Doc().Create(review.ActionTake, segment, items)
		})
}
