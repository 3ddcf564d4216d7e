package view

import (
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/ui"
)

// frame is what the editor remembers of the last scene.
type frame struct {
	size scene.Point
	// model is the timeline model that was drawn.
	model *model.Timeline
	// anchor is where the selection was drawn.
	anchor scene.Rect
}

// Scene draws the editor at the given size. Only what is in sight is drawn.
func (e *Editor) Scene(w, h float32) *scene.Scene {
	w, h = max(w, 2*ui.Gutter), max(h, 200)
	c := ui.NewCanvas(e.update(w, h), w, h)
	e.draw(c)
	e.last, e.pointer.Regions = frame{scene.Point{X: w, Y: h}, c.Model, c.Anchor}, c.Regions
	return c.Scene
}

// update does all that a frame changes: it starts background work, and lets the views
// lay themselves out and scroll. It returns the state to draw.
func (e *Editor) update(w, h float32) *ui.Context {
	e.ws.Waveform.Want()
	e.ws.Speech.Want()
	e.ws.WordTimes.Want(e.timeline.Camera.Window().Mid(), e.text.TimeInSight())
	e.ws.Advisor.Want()
	e.ws.Ranking.Want()
	e.ws.SetErrors.Want()
	e.panes.StartFrame(e.ws)
	c := e.context()
	e.text.Advance(c.Model, c.Playback)
	e.layout.update(e.ws, c, w, h)
	if !c.Docs.Empty() {
		e.panes.Tabs.Update(e.ws, c)
	}
	return c
}

// draw changes nothing but c.
func (e *Editor) draw(c *ui.Canvas) {
	if c.Docs.Empty() {
		drawWelcome(c)
		return
	}
	e.layout.draw(c)
	e.pointer.DrawPreview(c)
}

func drawWelcome(c *ui.Canvas) {
	if c.Opening {
		return
	}
	at := c.Bounds().Centre()
	c.Centred(scene.Point{X: at.X, Y: at.Y - 40}, "Drop audio, a reference and a hypothesis here", scene.Font{Size: 20}, c.Palette.Muted)
	x := c.DrawButton(at.X-96, at.Y, "Open files", "open")
	c.DrawButton(x+8, at.Y, "Open the demo", "demo")
}

// Playing reports whether the shell should call Tick at each frame.
func (e *Editor) Playing() bool { return e.ws.Player.Playing() }

// Tick follows the sound and returns the playhead. When that leaves the screen, the
// timeline turns the page.
func (e *Editor) Tick() Playhead {
	playback, before := e.ws.Player.Advance()
	lit := e.text.Advance(e.ws.Model, playback)
	if lit {
		e.host.Changed()
	}
	if !playback.Playing() {
		return Playhead{}
	}
	if !e.pointer.Dragging() {
		turned := e.timeline.TurnPage(playback, before)
		if turned {
			e.host.Changed()
		}
	}
	head := e.timeline.Playhead(playback.At)
	if bottom, ok := e.panes.Tabs.PlayheadBottom(); ok && !e.layout.showsText(e.ws.Snapshot()) {
		head.Bottom = bottom
	}
	return head
}
