package pane

import (
	"cmp"
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// speakerPanel counts the errors of each reference speaker.
type speakerPanel struct{}

func (speakerPanel) Name() string { return "Speakers" }

func (speakerPanel) Table(c *ui.Context) *Table {
	result := recordingResult(c)
	rows := result.BySpeaker
	t := countsTable(c, "This recording, by speaker", "Speaker", len(rows))
	if c.Clips.On() {
		t.Heading = "All clips, by speaker"
	}
	if plain := result.Invariant; plain != nil {
		t.Heading = fmt.Sprintf("Errors: %d recognition, %d who spoke", plain.Errors(), max(0, result.Errors()-plain.Errors()))
	}
	t.Notes = len(result.Mapping) > 0
	t.Row = func(i int) Row {
		row := countsRow(c, cmp.Or(rows[i].Speaker, "(nobody)"), rows[i])
		if t.Notes {
			row.Note = mappingNote(c, rows[i].Speaker)
		}
		return row
	}
	t.Open = func(ws *workspace.Workspace, i int) {
		f := review.Filter{Speaker: rows[i].Speaker}
		if f.Speaker == "" && rows[i].RefWords == 0 {
			f.Kind = score.Insertion
		}
		ws.Review.ShowInstances(f)
	}
	return t
}

// mappingNote says which hypothesis speaker a reference speaker is mapped to.
func mappingNote(c *ui.Context, speaker string) string {
	switch p, ok := c.Docs.PairOf(speaker, true); {
	case !ok:
		return "between the segments"
	case p.Missed:
		return "mapped to no hypothesis speaker"
	default:
		return "mapped to " + cmp.Or(p.Hyp, "the hypothesis")
	}
}
