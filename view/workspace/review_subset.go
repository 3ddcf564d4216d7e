package workspace

import (
	"cmp"
	"errors"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// ShowSubset lists the errors of a subset. If this recording has none, it shows the first that has.
func (rv *Review) ShowSubset(only *review.Subset) {
	docs, recording := rv.ws.Docs, ""
	for i := 0; docs.Result() != nil && i < len(docs.Result().Groups) && !docs.clips.shown; i++ {
		if g := &docs.Result().Groups[i]; (recording == "" || g.Recording == docs.Recording) && only.HasError(g) {
			recording = g.Recording
		}
	}
	if recording != "" && recording != docs.Recording {
		rv.ws.ShowRecording(recording)
	}
	rv.ShowInstances(review.Filter{Only: only})
}

// ShowKeyword lists the errors on one keyword or, for "", on any. They include those
// where only the hypothesis has it.
func (rv *Review) ShowKeyword(name string) {
	matcher, err := rv.ws.Docs.Settings.Matcher()
	if matcher == nil {
		rv.ws.Status.Refuse(cmp.Or(err, errors.New("no keywords are open")))
		return
	}
	title := "keywords"
	if name != "" {
		title = wording.Quote(name)
	}
	rv.ShowSubset(review.NewSubset(title, func(g *score.Group) []bool {
		marked := make([]bool, len(g.Steps))
		for _, o := range matcher.Find(g) {
			for _, n := range o.Wrong {
				marked[n] = marked[n] || name == "" || matcher.Key(o.Keyword) == matcher.Key(name)
			}
		}
		return marked
	}))
}

// settingsChanged drops the filter by a subset, which was made for the old settings.
func (rv *Review) settingsChanged() { rv.list.Filter.Only = nil }
