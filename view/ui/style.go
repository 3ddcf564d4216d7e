package ui

import (
	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Style is how a kind of step or error is named and marked.
type Style struct {
	Name, Letter string
	Hue          scene.Color
}

// StyleOf returns the style of a kind of alignment step.
func (c *Context) StyleOf(k score.Kind) Style {
	switch k {
	case score.Substitution:
		return Style{wording.KindName(k), "S", c.Palette.Substitution}
	case score.Deletion:
		return Style{wording.KindName(k), "D", c.Palette.Deletion}
	case score.Insertion:
		return Style{wording.KindName(k), "I", c.Palette.Insertion}
	case score.SpeakerError:
		return Style{wording.KindName(k), "W", c.Palette.SpeakerError}
	}
	return Style{wording.KindName(k), "C", c.Palette.Quiet}
}

// StepKind maps each kind of diarization error to the kind of step whose colour it
// shares.
var StepKind = [...]score.Kind{diarize.Miss: score.Deletion, diarize.FalseAlarm: score.Insertion, diarize.Confusion: score.Substitution}

// MistakeStyle returns the style of a kind of diarization error.
func (c *Context) MistakeStyle(k diarize.Kind) Style {
	return Style{wording.MistakeName(k), "MFS"[k : k+1], c.StyleOf(StepKind[k]).Hue}
}

// StretchStyle returns the style of an item of the review list that has no words.
func (c *Context) StretchStyle(s *review.Stretch) Style {
	if s.Mistake == nil {
		return Style{"speech with no segment", "+", c.Palette.Alarm}
	}
	return c.MistakeStyle(s.Mistake.Kind)
}

// WordLook returns the box and the text colour for a word. Errors stand out, and
// correct words do not.
func (c *Context) WordLook(w *model.Word, r scene.Rect) (scene.Shape, scene.Color) {
	p := c.Palette
	box, ink := scene.Shape{Rect: r, Radius: 4, Width: 1, Fill: p.Word, Stroke: p.Quiet}, p.Ink
	if w.Lead != nil {
		w = w.Lead
	}
	switch {
	case w.Wrong() && c.Docs.Checked(w.Link):
		box.Fill, box.Stroke = scene.Mix(p.Word, p.Good, 0.14), p.Good
	case w.Wrong():
		hue := c.StyleOf(w.Link.Kind).Hue
		box.Fill, box.Stroke = scene.Mix(p.Word, hue, 0.32), hue
	case c.Docs.Result() != nil && w.Partner() == nil:
		ink = p.Muted
	}
	return box, ink
}
