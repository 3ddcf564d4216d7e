package pane

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// rankedTable is the review panel's table in any order but that of time.
func rankedTable(c *ui.Context) *Table {
	l, stretches := c.Ranked, c.Review.Stretches
	t := &Table{Contents: Contents{Count: len(l.Spots) + len(stretches), Notes: true, Above: reviewControls(c)}}
	t.Heading, t.Progress = rankedHeading(l)
	t.Columns = []Column{{Title: "Reference → suggestion"}, {Title: "Likely", Width: 48, Right: true}}
	if l.Order == workspace.ByDispute {
		t.Columns = []Column{{Title: "Choices"}, {Title: "Sure", Width: 48, Right: true}}
	} else if len(c.Docs.Systems) > 0 && c.Docs.Clip() != nil {
		t.Above = append(t.Above, []command.Control{c.Button("listen", "Check the words against the audio")})
	}
	t.Row = func(i int) Row {
		if i < len(l.Spots) {
			return spotRow(c, l.Spots[i])
		}
		s := &stretches[i-len(l.Spots)]
		row := stretchRow(c, review.Item{Stretch: s})
		row.Cells, row.Note = []string{wording.StretchText(s), ""}, wording.Clock(s.Start, 0)
		return row
	}
	t.Open = func(ws *workspace.Workspace, i int) { ws.Ranking.VisitRow(i) }
	return t
}

func rankedHeading(l workspace.RankedList) (heading string, progress float64) {
	switch {
	case l.Searching && l.Listening && l.Order == workspace.ByMistakes:
		return "Checking the words against the audio…", min(l.Heard, 1)
	case l.Err != nil && !l.Searching:
		return wording.Sentence(l.Err.Error()), -1
	case !l.Ready:
		return "Looking through the reference…", -1
	case len(l.Spots) == 0:
		return "Nothing was found.", -1
	}
	heading = fmt.Sprintf("%d of %d reviewed", l.Decided, len(l.Spots))
	if left := int(math.Round(l.Remaining)); l.Order == workspace.ByMistakes && l.Decided < len(l.Spots) {
		heading = fmt.Sprintf("%d of %d · about %s left", l.Decided, len(l.Spots), wording.Count(left, "mistake"))
	}
	return heading, float64(l.Decided) / float64(len(l.Spots))
}

func percent(p float64) string { return fmt.Sprintf("%.0f%%", min(100*p, 99)) }

func spotRow(c *ui.Context, s *review.Spot) Row {
	row, p := badged(c, s.Kind(), "", ""), c.Ranked.Probability(s)
	var notes []string
	switch f := s.Finding; {
	case f == nil:
		row.Cells[0], row.Cells[1], notes = choicesOf(s)
	case f.Listen:
		row.Cells, notes = []string{cmp.Or(strings.Join(f.Ref, " "), "(missing words)") + " → ?", percent(p)}, f.Reasons()
	default:
		words := review.Confusion{Ref: cmp.Or(strings.Join(f.Ref, " "), "(missing)"), Hyp: cmp.Or(f.Text(), "(nothing)")}
		row.Cells, notes = []string{pairText(c, words), percent(p)}, f.Reasons()
	}
	if span, timed := s.Span(); timed && !c.Clips.On() && s.Segment.Timed {
		notes = slices.Insert(notes, 0, wording.Clock(span.Start, 0))
	} else if len(notes) == 0 {
		notes = []string{cmp.Or(s.Segment.Utterance, s.Segment.Recording)}
	}
	row.Note, row.Done = strings.Join(notes, " · "), !c.Ranked.IsOpen(s)
	return row
}

// choicesOf writes the alternatives of a disputed place, how sure the first one is, and the share of each.
func choicesOf(s *review.Spot) (text, sure string, notes []string) {
	shares, known := s.Shares()
	var choices []string
	for i, share := range shares {
		choices = append(choices, choiceText(s, i))
		if known {
			sure, notes = percent(shares[0]), append(notes, choices[i]+" "+percent(share))
		}
	}
	return strings.Join(choices, " / "), sure, notes
}

func choiceText(s *review.Spot, i int) string {
	if len(s.Choices()[i]) == 0 {
		return "(nothing)"
	}
	return s.Choice(i)
}

// choiceButtons returns a button for each of the first choices of a disputed place, and those to move on.
func choiceButtons(c *ui.Context, s *review.Spot) (rows [][]command.Control) {
	var buttons []command.Control
	for i, id := range []string{"keep", "take", "third-choice", "fourth-choice"}[:min(4, len(s.Choices()))] {
		label := "Nothing"
		if len(s.Choices()[i]) > 0 {
			label = wording.Quote(c.Metrics.Shorten(s.Choice(i), ui.WordFont, 90))
		}
		buttons = append(buttons, keyed(c, id, label))
	}
	return append(slices.Collect(slices.Chunk(buttons, 2)), []command.Control{c.Button("previous-error", "‹"), keyed(c, "both", "Allow all"), c.Button("next-error", "›")})
}

// keyed returns a button whose label ends with its key.
func keyed(c *ui.Context, id, label string) command.Control {
	return c.Button(id, label+"  "+c.Commands.KeyOf(id))
}
