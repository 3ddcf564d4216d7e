package pane

import (
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// confusionTable lists the commonest errors.
type confusionTable struct {
	// ofSet holds those of a whole set of clips, as counted from result.
	ofSet  []review.Tally
	result *score.Result
}

func (p *confusionTable) Table(c *ui.Context) *Table {
	heading, tallies := "This recording's commonest errors", review.Confusions(c.Review.Errors)
	if result := c.Docs.Result(); c.Clips.On() && result != nil {
		if result != p.result {
			p.ofSet, p.result = review.AllConfusions(result), result
		}
		heading, tallies = "The commonest errors of all clips", p.ofSet
	}
	return &Table{
		Contents: Contents{
			Heading: heading, Count: len(tallies), Progress: -1,
			Columns: []Column{{Title: "Reference → hypothesis"}, {"Times", 50, true}},
		},
		Row: func(i int) Row {
			return badged(c, tallies[i].Kind, wording.Pair(tallies[i].Ref, tallies[i].Hyp), strconv.Itoa(tallies[i].Count))
		},
		Open: func(ws *workspace.Workspace, i int) {
			ws.Review.ShowInstances(review.Filter{Confusion: tallies[i].Confusion})
		},
	}
}
