package workspace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Offer is the offer to repeat the last decision for identical items.
type Offer struct {
	// Action is the decision, as the list of changes names it.
	Action string
	// Words is what the two sides have in each item.
	Words review.Confusion

	// items are those of the current model, and runs those of other clips. After a decision
	// about a spot there are only spots.
	items []review.Item
	runs  []review.Run
	spots []*review.Spot
}

// Count returns the number of identical items. It is zero if there is no offer.
func (o Offer) Count() int { return len(o.items) + len(o.runs) + len(o.spots) }

// decision is what the user last decided.
type decision struct {
	action string
	words  review.Confusion
	// change is its step in the history. The offer stands while that is the last one.
	change *doc.Change
	links  []*model.Link
}

// isAbout reports whether a mark names one of the errors that were decided. The lists of other
// clips have those until the new score arrives.
func (d decision) isAbout(m project.Mark) bool {
	return slices.ContainsFunc(d.links, func(l *model.Link) bool { return review.MarkOf(l) == m })
}

// offerAmong finds the open items that are identical to the one that was last decided.
func (rv *Review) offerAmong(items []review.Item) Offer {
	offer, last := Offer{Action: rv.last.action, Words: rv.last.words}, rv.ws.Doc().Last()
	switch {
	case last == nil:
	case last == rv.ws.Ranking.offered:
		return rv.ws.Ranking.offer
	case last == rv.last.change && offer.Words != (review.Confusion{}):
		offer.items = rv.identical(items, offer.Words)
		offer.runs = slices.DeleteFunc(rv.ws.SetErrors.identical(offer.Words), func(r review.Run) bool { return r.IsKept(rv.last.isAbout) })
	}
	return offer
}

func (rv *Review) identical(items []review.Item, signature review.Confusion) (same []review.Item) {
	for _, it := range items {
		if rv.isOpen(it) && review.Signature(it.Links()) == signature {
			same = append(same, it)
		}
	}
	return same
}

func (rv *Review) sayOffer() {
	rv.invalidate()
	if n := rv.List().Offer.Count(); n > 0 {
		rv.ws.Status.Text += fmt.Sprintf(" Press Shift+Enter to do the same for %s.", wording.Count(n, "identical item"))
	}
}

func (rv *Review) sayRepeated(offer Offer) {
	rv.ws.Status.Say("%s: %s, in %s.", strings.TrimSuffix(wording.Sentence(offer.Action), "."),
		wording.Quote(wording.Pair(offer.Words.Ref, offer.Words.Hyp)), wording.Count(offer.Count(), "more place"))
}

// Repeat makes the last decision for all identical items, as one step to undo.
func (rv *Review) Repeat() {
	offer := rv.List().Offer
	if offer.spots != nil {
		rv.ws.Ranking.repeat()
		return
	}
	var links []*model.Link
	var finished []project.Mark
	c, err := rv.ws.Doc().Batch(func(d *doc.Doc) (err error) {
		links, err = rv.decideEach(d, rv.ws.Model, offer.items, offer.Action)
		if err == nil {
			finished, err = rv.repeatInClips(d, offer)
		}
		return err
	})
	for i := 0; err == nil && i < len(finished); i++ {
		c.AlsoToggle(finished[i])
	}
	next, more := rv.nextOpen(max(rv.List().Current(rv.ws.Selection), 0), links)
	if links != nil {
		rv.noteDecision(c, links)
	}
	applied := rv.apply(c, err, links)
	if applied {
		rv.sayRepeated(offer)
		rv.advance(next, more)
	}
}

// decideEach applies a decision to some items of a model, and returns their errors.
func (rv *Review) decideEach(d *doc.Doc, tl *model.Timeline, items []review.Item, action string) (links []*model.Link, err error) {
	for i := 0; i < len(items) && err == nil; i++ {
		links = append(links, items[i].Links()...)
		err = d.Try(rv.changeFor(d, tl, action, items[i].Links()))
	}
	return links, err
}

// repeatInClips applies an offer to the other clips. It returns the marks for those that have no open error left.
func (rv *Review) repeatInClips(d *doc.Doc, offer Offer) (finished []project.Mark, err error) {
	s := rv.ws.Clips.State()
	for i, r := range offer.runs {
		if i > 0 && r.Clip == offer.runs[i-1].Clip {
			continue
		}
		tl := rv.ws.modelOf(int(r.Clip))
		errors := review.Errors(tl.Links[rv.ws.Docs.Active])
		links, err := rv.decideEach(d, tl, rv.identical(rv.joinAdjacent(tl, errors), offer.Words), offer.Action)
		if err != nil {
			return nil, err
		}
		if mark := s.Mark(int(r.Clip), clips.Reviewed); !d.Checked(mark) && rv.decidesAll(errors, links) {
			finished = append(finished, mark)
		}
	}
	return finished, nil
}
