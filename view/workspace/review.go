package workspace

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Review keeps the review list, and moves through it.
type Review struct {
	ws   *Workspace
	list ReviewList
	// stale reports that the list must be built again before it is read.
	stale bool
	// advancing is set while the selection is where the last decision left it.
	advancing bool
	last      decision
}

func (rv *Review) reset() { *rv = Review{ws: rv.ws} }

func (rv *Review) selectionChanged() { rv.advancing = false }

// forgetDecided lets the errors that were waiting for a new score be decided again.
func (rv *Review) forgetDecided() { rv.list.decided, rv.stale = nil, true }

// recordingChanged drops the filter by speaker, since each recording has its own speakers.
func (rv *Review) recordingChanged() {
	if !rv.ws.Docs.clips.shown {
		rv.list.Filter.Speaker = ""
	}
}

// metricChanged drops the filter for speaker errors, which only one metric has.
func (rv *Review) metricChanged() {
	if rv.list.Filter.Kind == score.SpeakerError {
		rv.list.Filter.Kind = score.Correct
	}
}

// List returns the list, and first brings it up to date.
func (rv *Review) List() ReviewList {
	if rv.stale {
		rv.build()
	}
	return rv.list
}

func (rv *Review) build() {
	l := &rv.list
	l.Errors, l.all, l.Offer, l.Stretches, rv.stale = nil, nil, Offer{}, rv.stretches(), false
	l.Before, l.After = rv.ws.SetErrors.around()
	if rv.ws.Docs.Result() == nil {
		l.Offer = rv.offerAmong(nil)
		l.Items = review.Merge(nil, l.Stretches)
		return
	}
	l.Errors = review.Errors(rv.ws.Model.Links[rv.ws.Docs.Active])
	l.all = rv.joinAdjacent(rv.ws.Model, l.Errors)
	l.Offer = rv.offerAmong(l.all)
	if l.Filter == (review.Filter{}) {
		l.Items = review.Merge(l.all, l.Stretches)
	} else {
		l.Items = rv.joinAdjacent(rv.ws.Model, l.Filter.Apply(rv.ws.Model, l.Errors))
	}
}

// joinAdjacent makes one item of adjacent errors. An error that has been reviewed does not
// join one that has not.
func (rv *Review) joinAdjacent(tl *model.Timeline, items []review.Item) []review.Item {
	return review.JoinAdjacent(tl, items, rv.ws.Docs.writingStyle(), func(it review.Item) int {
		switch {
		case rv.ws.Docs.Marked(it.Mark()):
			return 0
		case rv.list.decided[it.Mark()]:
			return 1
		}
		return 2
	})
}

// isOpen reports whether an item still waits for a decision.
func (rv *Review) isOpen(it review.Item) bool {
	return !rv.ws.Docs.Marked(it.Mark()) && !rv.list.decided[it.Mark()]
}

// stretches returns what the review list holds besides words: detected speech
// that the reference lacks, and the mistakes of a system that has only turns.
func (rv *Review) stretches() []review.Stretch {
	if rv.ws.Docs.OnlyTurns() {
		return append(rv.ws.Speech.uncovered(), rv.ws.Turns.State().Mistakes()...)
	}
	return rv.ws.Speech.uncovered()
}

// invalidate marks the list as out of date.
func (rv *Review) invalidate() {
	rv.stale = true
	rv.ws.notify(ListChanged{})
}

// SetFilter lists only the errors that pass f.
func (rv *Review) SetFilter(f review.Filter) {
	rv.list.Filter = f
	rv.ws.notify(FilterChanged{})
	rv.invalidate()
}

// ShowInstances lists the errors that pass a filter, and goes to the first.
func (rv *Review) ShowInstances(f review.Filter) {
	if rv.isRanked() {
		rv.ws.Ranking.SetOrder(ByTime)
	}
	rv.SetFilter(f)
	if items := rv.List().Items; len(items) > 0 {
		rv.Visit(items[0])
		return
	}
	entered := rv.enterClip(1, false)
	if !entered {
		rv.enterClip(-1, false)
	}
}

// Visit selects an item, brings it into sight and plays it.
func (rv *Review) Visit(it review.Item) {
	if it.Stretch != nil {
		rv.VisitStretch(it.Stretch)
		return
	}
	span := it.Time()
	rv.ws.Select.item(it)
	rv.ws.Reveal(span)
	rv.ws.Player.PlayAround(span)
}

// itemOf returns the item of the current model that has the first error among some steps.
func (rv *Review) itemOf(steps []score.Step) (review.Item, bool) {
	for _, step := range steps {
		l := review.LinkOf(rv.ws.Model, step)
		if l == nil || l.Kind == score.Correct {
			continue
		}
		items := rv.List().Items
		if i := slices.IndexFunc(items, func(it review.Item) bool { return it.Has(l) }); i >= 0 {
			return items[i], true
		}
		return review.Item{Link: l}, true
	}
	return review.Item{}, false
}

// isRanked reports whether the list shows the spots of Ranking.
func (rv *Review) isRanked() bool { return rv.ws.Ranking.order() != ByTime }

// VisitStretch selects a stretch, brings it into sight and plays it.
func (rv *Review) VisitStretch(s *review.Stretch) {
	rv.ws.Select.Range(s.Start, s.End)
	rv.ws.Selection.stretch = review.Item{Stretch: s}.Mark()
	rv.ws.Reveal(s.Span)
	rv.ws.Player.PlayAround(s.Span)
	if s.Mistake == nil {
		rv.ws.Status.Say("This speech has no segment. Press t to make one, or k if it is not speech.")
		return
	}
	rv.ws.notify(TurnsWanted{})
	rv.ws.Status.Say("%s", wording.Sentence(wording.MistakeName(s.Mistake.Kind)+": "+wording.StretchText(s)))
}

// nextItem returns the index of the item that is by places from the selected one, or
// -1.
func (rv *Review) nextItem(by int) int {
	items := rv.List().Items
	return StepFrom(len(items), rv.List().Current(rv.ws.Selection), by, func(i int) bool {
		return items[i].Start() >= rv.ws.Selection.Cursor
	})
}

// Step goes to the next or previous item.
func (rv *Review) Step(by int) {
	if rv.isRanked() {
		rv.ws.Ranking.step(by)
	} else if i := rv.nextItem(by); i >= 0 {
		l := rv.List()
		rv.ws.Status.Say("%d of %d. Press t to take the hypothesis, k to keep the reference or b to allow both.", len(l.Before)+i+1, l.Count())
		rv.Visit(rv.List().Items[i])
	} else if rv.ws.Docs.Result() == nil && rv.ws.Scorer.State().Running {
		rv.ws.Status.Say("The errors are listed when scoring ends.")
	} else {
		rv.stepToClip(by)
	}
}

// nextOpen returns the first item that is not yet reviewed and has none of skip. It
// searches from index to the end, and then from the top.
func (rv *Review) nextOpen(index int, skip []*model.Link) (review.Item, bool) {
	items := rv.List().Items
	for i := range items {
		it := items[(max(index, 0)+i)%len(items)]
		if rv.isOpen(it) && !slices.ContainsFunc(skip, it.Has) {
			return it, true
		}
	}
	return review.Item{}, false
}

// scoreArrived moves on if the new score no longer has the error that the last
// decision led to.
func (rv *Review) scoreArrived() {
	rv.forgetDecided()
	if !rv.advancing || rv.ws.Prompts.Current() != nil || rv.List().Current(rv.ws.Selection) >= 0 && !rv.ws.Docs.Checked(rv.ws.Selection.Link()) {
		return
	}
	if it, ok := rv.nextOpen(rv.nextItem(1), nil); ok {
		rv.Visit(it)
	}
}
