package view

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/textview"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Chrome is all that a shell shows with native controls, around the scene.
type Chrome struct {
	Title   string
	Dark    bool
	Unsaved bool
	Toolbar []Control
	Score   Score
	// Working names background work that is taking a while. Progress is how
	// far it has come, from 0 to 1, or -1 if that is not known.
	Working  string
	Progress float64
	// Cancel is the command that stops that work, if one does.
	Cancel string
	// Status is the last message, a refusal if Refused. Detail describes the selection.
	Status  string
	Refused bool
	Detail  string
	// Conventions are those under which the score was made.
	Conventions string
	Panel       Panel
	// SideHidden reports that the panel is folded away.
	SideHidden bool
	// Input is set while keys type in the text. SelectedText is what Copy takes.
	Input        *TextInput
	SelectedText string
	Prompt       *Prompt
	Dialog       *Dialog
	Steps        Steps
}

// TextInput tells a shell that keys type in the text. The shell passes on characters and
// Keys with Editor.Key, and other text with Editor.Insert.
type TextInput struct {
	// Caret is where an input method shows its text. It is empty if that is out of sight.
	Caret    scene.Rect
	FontSize float32
	Keys     []string
}

var editingKeys = textview.EditingKeys()

// Steps tells a shell's hints for newcomers how far the user has come.
type Steps struct{ Demo, Selected, Edited bool }

// Chrome returns the present chrome. A shell calls it after Scene, because the place of
// a prompt depends on the scene.
func (e *Editor) Chrome() Chrome {
	c := e.context()
	chrome := Chrome{
		Title: windowTitle(c), Dark: c.Palette.Dark, Unsaved: c.Docs.Unsaved() || c.Input.Pending, Toolbar: toolbar(c, e.layout.choice()), SideHidden: e.layout.sideHidden, Score: header(c),
		Status: c.Commands.WithUsersKeys(e.ws.Status.Text), Refused: e.ws.Status.Refused, Detail: detail(c), Conventions: conventions(c),
		Panel: e.panes.Side.Contents(c), Prompt: e.placedPrompt(), Dialog: e.ws.Dialogs.Current(),
		Steps: Steps{c.Docs.IsDemo(), c.Selection.Word() != nil, c.Docs.Edited()},
	}
	chrome.SelectedText = c.Selection.Text()
	if e.takesText() {
		chrome.Input, chrome.SelectedText = &TextInput{e.text.Caret, c.Habits.TextSize, editingKeys}, c.Input.SelectedText()
	}
	if c.Opening {
		chrome.Working, chrome.Progress = "Opening…", -1
	} else if c.Scoring.Slow {
		chrome.Working, chrome.Progress, chrome.Cancel = "Scoring…", c.Scoring.Progress, "stop-scoring"
		if c.Scoring.Proving {
			chrome.Working = "Proving…"
		}
	}
	return chrome
}

// Rows returns the side panel's rows from one index up to another, as far as they exist.
func (e *Editor) Rows(from, to int) []Row { return e.panes.Side.Rows(from, to) }

func windowTitle(c *ui.Context) string {
	if c.Docs.Empty() {
		return "Crosstalk"
	}
	title := cmp.Or(c.Docs.ProjectName(), wording.BaseName(c.Docs.Ref().Name), c.Docs.Title())
	if c.Docs.IsDemo() {
		title = cmp.Or(c.Docs.ProjectName(), "Demo") + " (a synthetic meeting)"
	}
	if c.Docs.Unsaved() {
		title = "• " + title
	}
	return title + " – Crosstalk"
}

func toolbar(c *ui.Context, layout command.Choice) []Control {
	play := c.Button("play", "Play")
	if c.Playback.Playing() {
		play.Label = "Pause"
	}
	controls := []Control{
		c.Button("open", "Open"), c.Button("save", "Save"), c.Button("undo", "Undo"), c.Button("redo", "Redo"),
		play, c.Button("loop", "Loop"), c.Picker(command.SpeedChoice), c.Button("find", "Find"),
	}
	if len(c.Model.Text) > 0 {
		controls = append(controls, c.Picker(layout))
	}
	controls = append(controls, metricControls(c)...)
	for _, choice := range []command.Choice{command.RecordingChoice, command.HypothesisChoice} {
		if picker := c.Picker(choice); len(picker.Options) > 1 {
			controls = append(controls, picker)
		}
	}
	if c.Scoring.Stopped {
		controls = append(controls, c.Button("rescore", "Score again"))
	}
	if n := len(c.Docs.Warnings()); n > 0 {
		controls = append(controls, c.Button("warnings", wording.Count(n, "warning")))
	}
	return controls
}

// metricControls returns the picker of the metric, and the controls for the settings
// that this metric uses.
func metricControls(c *ui.Context) []Control {
	switch m := c.Docs.Metric(); {
	case m.HasCollar():
		return []Control{c.Picker(command.MetricChoice), c.Button("collar", "Collar "+c.Docs.Collar()+" s")}
	case m.UnitCosts():
		return []Control{c.Picker(command.MetricChoice)}
	}
	return []Control{c.Picker(command.MetricChoice), c.Picker(command.CostChoice)}
}

// describeFinding gives a finding's words, its kind and all its reasons, for which its row has no room.
func describeFinding(s *review.Spot) string {
	f := s.Finding
	parts := []string{wording.Quote(cmp.Or(wording.Pair(strings.Join(f.Ref, " "), f.Text()), "…"))}
	if !f.Listen {
		parts = append(parts, s.Kind().String())
	}
	return strings.Join(append(parts, f.Reasons()...), " · ")
}

// detail describes the selection.
func detail(c *ui.Context) string {
	span, ok := c.Selection.Span()
	if s := c.Ranked.Deciding(c.Selection); s != nil && s.Finding != nil {
		return describeFinding(s)
	}
	switch w := c.Selection.Word(); {
	case len(c.Review.SelectedErrors(c.Selection)) > 1:
		return c.Describe(w) + fmt.Sprintf(" · one of %d adjacent errors", len(c.Review.SelectedErrors(c.Selection)))
	case w != nil:
		return c.Describe(w)
	case c.Model.Untimed:
		return ""
	case ok:
		return fmt.Sprintf("%s–%s · %.2f s", wording.Clock(span.Start, 2), wording.Clock(span.End, 2), span.Duration().Seconds())
	}
	return wording.Clock(c.Selection.Cursor, 2)
}
