package pane

import (
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// reviewPanel lists the errors to review.
type reviewPanel struct{}

func (reviewPanel) Name() string { return "Review" }

func (reviewPanel) selected(c *ui.Context) (row int, buttons [][]command.Control) {
	if offer := c.Review.Offer; offer.Count() > 0 {
		verb := map[string]string{review.ActionTake: "Take", review.ActionKeep: "Keep", review.ActionBoth: "Allow"}[offer.Action]
		if offer.Action == review.ActionTake && offer.Words.Hyp == "" {
			verb = "Delete"
		}
		words := c.Metrics.Shorten(wording.Pair(offer.Words.Ref, offer.Words.Hyp), ui.WordFont, 110)
		buttons = append(buttons, []command.Control{c.Button("repeat", fmt.Sprintf("%s %d more “%s”  %s", verb, offer.Count(), words, c.Commands.KeyOf("repeat")))})
	}
	row = c.Review.Current(c.Selection)
	if row >= 0 {
		row += len(c.Review.Before)
	}
	if c.Ranked.Order != workspace.ByTime {
		row = c.Ranked.Row(c.Selection, c.Review.Stretches)
	}
	if s := c.Ranked.Deciding(c.Selection); s != nil && s.Finding == nil {
		return row, append(buttons, choiceButtons(c, s)...)
	}
	return row, append(buttons, []command.Control{
		c.Button("previous-error", "‹"), keyed(c, "take", "Take"), keyed(c, "keep", "Keep"),
		keyed(c, "both", "Both"), c.Button("next-error", "›"),
	})
}

func (reviewPanel) step(ws *workspace.Workspace, by int) { ws.Review.Step(by) }

func (reviewPanel) Table(c *ui.Context) *Table {
	if c.Ranked.Order != workspace.ByTime {
		return rankedTable(c)
	}
	items, before, after := c.Review.Items, c.Review.Before, c.Review.After
	t := &Table{Contents: Contents{Count: c.Review.Count(), Progress: -1, Heading: "There is no score yet."}}
	t.Columns = []Column{{Title: "Time", Width: 52}, {Title: "Reference → hypothesis"}, {Title: "Speaker", Width: 64, Right: true}}
	if c.Model.Untimed {
		t.Columns = []Column{t.Columns[1], {Title: "Utterance", Width: 120, Right: true}}
		if text := c.Model.Text; len(text) > 0 && text[0].Utterance == text[len(text)-1].Utterance {
			t.Columns = t.Columns[:1]
		}
	}
	if c.Clips.On() {
		t.Columns = clipColumns()
	}
	t.Above = reviewControls(c)
	if done, total := c.Review.Progress(&c.Docs); total > 0 {
		t.Heading, t.Progress = fmt.Sprintf("%d of %d reviewed", done, total), float64(done)/float64(total)
		if c.Review.Filter != (review.Filter{}) {
			t.Heading += fmt.Sprintf(" · %d listed", len(items))
		}
	} else if c.Docs.Result() != nil || c.Docs.OnlyTurns() && c.Turns.Result != nil {
		t.Heading = "No errors in this recording."
	}
	if c.Clips.On() {
		done := c.Clips.Progress()
		t.Heading = fmt.Sprintf("%d of %s reviewed", done, wording.Count(len(c.Clips.Clips), "clip"))
		t.Progress = float64(done) / float64(len(c.Clips.Clips))
	}
	if c.Docs.Result() == nil && len(items) > 0 {
		t.Above, t.Columns = t.Above[:1], []Column{{Title: "Time", Width: 52}, {Title: "What to listen to"}, {Title: "Length", Width: 64, Right: true}}
	}
	if c.Docs.Clip() != nil && len(c.Model.RefLanes()) == 0 && !c.Clips.IsUtterance() {
		t.Above = [][]command.Control{{c.Button("segment-speech", "Start a reference from the detected speech")}}
	}
	// runAt returns the item of another clip that a row is.
	runAt := func(i int) (review.Run, bool) {
		switch {
		case i < len(before):
			return before[i], true
		case i >= len(before)+len(items):
			return after[i-len(before)-len(items)], true
		}
		return review.Run{}, false
	}
	t.Row = func(i int) Row {
		if r, ok := runAt(i); ok {
			return runRow(c, r)
		}
		return reviewRow(c, items[i-len(before)])
	}
	t.Open = func(ws *workspace.Workspace, i int) {
		if r, ok := runAt(i); ok {
			ws.SetErrors.Visit(r)
		} else {
			ws.Review.Visit(items[i-len(before)])
		}
	}
	return t
}

// reviewControls returns the pickers of the order and of the filters.
func reviewControls(c *ui.Context) [][]command.Control {
	rows := [][]command.Control{{c.Picker(command.OrderChoice)}}
	if len(c.Docs.Systems) > 0 && c.Ranked.Order != workspace.ByDispute {
		rows = append(rows, []command.Control{c.Picker(command.KindChoice), c.Picker(command.SpeakerChoice), c.Picker(command.OverlapChoice)})
	}
	if only := c.Review.Filter.Confusion; only != (review.Confusion{}) {
		rows = append(rows, []command.Control{c.Button("clear-filter", "Only "+wording.Quote(wording.Pair(only.Ref, only.Hyp))+"; show all")})
	}
	if only := c.Review.Filter.Only; only != nil {
		rows = append(rows, []command.Control{c.Button("clear-filter", "Only "+c.Metrics.Shorten(only.Name, ui.WordFont, 170)+"; show all")})
	} else if c.Docs.Settings.Keywords != nil {
		rows = append(rows, []command.Control{c.Button("filter-keywords", "List only the errors on keywords")})
	}
	return rows
}

const clipColumnWidth = 96

func clipColumns() []Column {
	return []Column{{Title: "Reference → hypothesis"}, {Title: "Clip", Width: clipColumnWidth, Right: true}}
}

// clipCell shortens an id at its start, since the ids of a set differ at their ends.
func clipCell(c *ui.Context, id string) string {
	short := id
	for rest := []rune(id); len(rest) > 1 && c.Metrics.Width(short, ui.WordFont) > clipColumnWidth-4; rest = rest[1:] {
		short = "…" + string(rest[1:])
	}
	return short
}

func runRow(c *ui.Context, r review.Run) Row {
	words := r.Words()
	row := badged(c, r.Kind(), pairText(c, words), clipCell(c, c.Clips.Clips[r.Clip].ID))
	row.Done = c.Clips.States[r.Clip].Done() || r.IsKept(c.Docs.Marked)
	return row
}

func reviewRow(c *ui.Context, it review.Item) Row {
	if it.Stretch != nil {
		return stretchRow(c, it)
	}
	words := pairText(c, review.WordsOf(it.Links()))
	row := badged(c, review.KindOf(it.Links()), words, it.Group.Utterance)
	if c.Clips.On() {
		row.Cells[1] = clipCell(c, c.Clips.Clips[c.Clips.Current].ID)
	} else if !c.Model.Untimed {
		row.Cells = []string{wording.Clock(it.Word().At.Start, 0), words, strings.Join(review.Speakers(c.Model, it.Link), ", ")}
	}
	row.Done = c.Docs.Checked(it.Link)
	return row
}

// pairText writes two readings. It shortens a long reference, so that the start of the
// hypothesis is in sight too.
func pairText(c *ui.Context, words review.Confusion) string {
	const room = 180
	if strings.Contains(words.Ref, " ") && words.Hyp != "" && (!c.Model.Untimed || c.Clips.On()) {
		words.Ref = c.Metrics.Shorten(words.Ref, ui.WordFont, max(0.45*room, room-20-c.Metrics.Width(words.Hyp, ui.WordFont)))
	}
	return wording.Pair(words.Ref, words.Hyp)
}

func stretchRow(c *ui.Context, it review.Item) Row {
	s, style := it.Stretch, c.StretchStyle(it.Stretch)
	row := Row{Badge: style.Letter, Kind: style.Name, Hue: style.Hue, Done: c.Docs.Marked(it.Mark())}
	row.Cells = []string{wording.Clock(s.Start, 0), style.Name, fmt.Sprintf("%.2f s", s.Duration().Seconds())}
	if s.Mistake != nil {
		row.Cells[1] = wording.MistakeText(s.Mistake)
	}
	if c.Clips.On() && c.Docs.Result() != nil {
		row.Cells = []string{row.Cells[1], clipCell(c, c.Clips.Clips[c.Clips.Current].ID)}
	}
	return row
}

// badged returns a row whose badge shows a kind of error.
func badged(c *ui.Context, kind score.Kind, cells ...string) Row {
	style := c.StyleOf(kind)
	if kind == score.Correct {
		style.Letter, style.Name = "?", "doubtful word"
	}
	return Row{Badge: style.Letter, Kind: style.Name, Hue: style.Hue, Cells: cells}
}
