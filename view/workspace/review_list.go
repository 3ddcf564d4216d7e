package workspace

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// ReviewList is the items to review in the current recording. Its methods only read.
type ReviewList struct {
	Filter review.Filter
	// Errors holds all errors of the active system, in order of time.
	Errors []review.Item
	// Items is what the user sees: the filtered and sorted errors, of which adjacent ones
	// are joined, and the stretches.
	Items []review.Item
	// Before and After hold the items of the listed clips before and after the current one.
	Before, After []review.Run
	Offer         Offer

	// all is like Items, without the filter and the stretches.
	all []review.Item

	// Stretches are the items without words: speech that the reference lacks, and
	// diarization errors.
	Stretches []review.Stretch
	// decided holds the errors that were edited after the current score was made.
	decided map[project.Mark]bool
}

// Count returns the number of items, with those of other clips.
func (l ReviewList) Count() int { return len(l.Before) + len(l.Items) + len(l.After) }

// Current returns the index of the selected item, or -1.
func (l ReviewList) Current(sel Selection) int {
	link := sel.Link()
	return slices.IndexFunc(l.Items, func(it review.Item) bool {
		return it.Has(link) || link == nil && it.Stretch != nil && sel.IsStretch(it.Stretch)
	})
}

// SelectedErrors returns the errors that a decision is about: those of the item that the
// user went to, or else those among the words that the user picked.
func (l ReviewList) SelectedErrors(sel Selection) []*model.Link {
	link, i := sel.Link(), l.Current(sel)
	switch {
	case link == nil:
		return nil
	case i < 0 || !sel.wholeItem && sel.from == 0:
		return []*model.Link{link}
	}
	links := l.Items[i].Links()
	if sel.wholeItem {
		return links
	}
	words := sel.Words()
	picked := func(l *model.Link) bool { return slices.Contains(words, l.Word().Typed()) || l == link }
	end := len(links)
	for !picked(links[end-1]) {
		end--
	}
	return links[slices.IndexFunc(links, picked):end]
}

// SelectedStretch returns the selected item if it is a stretch, or else nil.
func (l ReviewList) SelectedStretch(sel Selection) *review.Stretch {
	if sel.Range.Duration() > 0 {
		if i := l.Current(sel); i >= 0 {
			return l.Items[i].Stretch
		}
	}
	return nil
}

// Decided reports whether an error has been edited and is waiting for its new score.
func (l ReviewList) Decided(link *model.Link) bool { return l.decided[review.MarkOf(link)] }

// Progress counts the items of the current recording that were fixed or kept, and
// all of them.
func (l ReviewList) Progress(docs *Documents) (done, total int) {
	for _, c := range docs.Log() {
		if c.Recording == docs.Recording && (c.Action == review.ActionTake || c.Action == review.ActionBoth) {
			done++
		}
	}
	total = done + len(l.all)
	for _, it := range l.all {
		if docs.Checked(it.Link) {
			done++
		}
	}
	for i := range l.Stretches {
		total++
		if docs.Marked(review.Item{Stretch: &l.Stretches[i]}.Mark()) {
			done++
		}
	}
	return done, total
}
