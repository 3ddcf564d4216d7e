package pane

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/ui"
)

// recordingResult returns the score of the current recording, or of a whole set of clips.
func recordingResult(c *ui.Context) *score.Result {
	if r := c.Docs.Result(); r != nil && c.Clips.On() {
		return r
	} else if r != nil {
		return r.Of(c.Docs.Recording)
	}
	return &score.Result{}
}

// attributed reports whether the current score counts speaker errors.
func attributed(c *ui.Context) bool { return c.Docs.Result() != nil && c.Docs.Result().Flexible != nil }

// countsTable returns a table with n rows of error counts. first is the title of its
// first column.
func countsTable(c *ui.Context, heading, first string, n int) *Table {
	columns := []Column{{Title: first}, {"Words", 46, true}, {"S", 36, true}, {"D", 36, true}, {"I", 40, true}, {"Rate", 52, true}}
	if attributed(c) {
		columns = []Column{columns[0], {"Words", 42, true}, {"S", 30, true}, {"D", 28, true}, {"I", 36, true}, {"W", 28, true}, {"Rate", 46, true}}
	}
	return &Table{Contents: Contents{Heading: heading, Count: n, Progress: -1, Columns: columns}}
}

func countsRow(c *ui.Context, name string, r score.SpeakerRow) Row {
	cells := []string{
		name, strconv.Itoa(r.RefWords), strconv.Itoa(r.Substitutions), strconv.Itoa(r.Deletions),
		strings.TrimSuffix(fmt.Sprintf("%.1f", r.Insertions), ".0"),
	}
	if attributed(c) {
		cells = append(cells, strconv.Itoa(r.SpeakerErrors))
	}
	return Row{Cells: append(cells, shortShare(r.Rate()))}
}
