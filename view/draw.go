package view

import (
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

var (
	wordFont  = scene.Font{Size: 13}
	smallFont = scene.Font{Size: 11}
	nameFont  = scene.Font{Size: 12, Bold: true}
	badgeFont = scene.Font{Size: 10, Bold: true}
)

// Scene draws the editor at the given size. Only what is in sight is drawn.
func (e *Editor) Scene(w, h float32) *scene.Scene {
	w, h = max(w, 2*gutter), max(h, 200)
	c := scene.NewCanvas(w, h, e.palette.Paper, e.ruler)
	e.pointer.hits = e.pointer.hits[:0]
	e.derive()
	e.arrange(w, h)
	if e.empty() {
		e.drawWelcome(c)
		return c.Scene
	}
	l := &e.layout
	timeline := scene.Rect{X: gutter, Y: l.ruler.Y, W: w - gutter, H: l.lanes.Bottom() - l.ruler.Y}
	e.region(c, hit{Rect: timeline, cursor: CursorText, press: e.pressTime, wheel: e.wheelTimeline})
	e.drawOverview(c)
	e.drawRuler(c)
	e.drawSound(c)
	e.drawLanes(c)
	c.Clip(timeline)
	e.drawCursor(c, timeline)
	e.drawPane(c)
	if d := e.pointer.drag; d != nil && d.moved && d.ghost != nil {
		c.Clip(scene.Rect{W: w, H: h})
		d.ghost(c)
	}
	return c.Scene
}

func (e *Editor) drawWelcome(c *scene.Canvas) {
	if len(e.opening.queue) > 0 {
		return
	}
	at := c.Bounds().Centre()
	c.Centred(scene.Point{X: at.X, Y: at.Y - 40}, "Drop audio, a reference and a hypothesis here", scene.Font{Size: 20}, e.palette.Muted)
	x := e.drawButton(c, at.X-96, at.Y, "Open files", "open")
	e.drawButton(c, x+8, at.Y, "Open the demo", "demo")
}

// drawCursor marks the selected range, or else the cursor.
func (e *Editor) drawCursor(c *scene.Canvas, timeline scene.Rect) {
	accent := e.palette.Accent
	if span := e.selection.span; span.Duration() > 0 {
		r := e.across(span, timeline)
		c.Fill(r, scene.Fade(accent, 0.12))
		c.Fill(scene.Rect{X: r.X, Y: r.Y, W: 1, H: r.H}, accent)
		c.Fill(scene.Rect{X: r.Right() - 1, Y: r.Y, W: 1, H: r.H}, accent)
		e.layout.anchor = r.Intersect(timeline)
		return
	}
	sound := scene.Rect{Y: timeline.Y, H: e.layout.sound.Bottom() - timeline.Y}
	if span, ok := e.selectedSpan(); ok {
		c.Fill(e.across(span, sound), scene.Fade(accent, 0.16))
		timeline = sound
	}
	c.Fill(e.across(transcript.Span{Start: e.selection.cursor, End: e.selection.cursor}, timeline), scene.Fade(accent, 0.7))
}

// shadeOverlap tints the times in which people talk at once, the more the darker.
func (e *Editor) shadeOverlap(c *scene.Canvas, r scene.Rect) {
	window := e.window()
	for _, o := range e.board.Overlaps {
		if o.Overlaps(window) {
			c.Fill(e.across(o.Span, r), e.overlapTint(o.Depth, 1))
		}
	}
}

func (e *Editor) overlapTint(depth int, strength float32) scene.Color {
	tint := e.palette.Overlap
	tint.A = uint8(min(255, float32(tint.A)*strength*float32(min(depth, 5)-1)))
	return tint
}

// rule draws a thin line from the left edge.
func (e *Editor) rule(c *scene.Canvas, y, width float32) {
	c.Fill(scene.Rect{Y: y, W: width, H: 1}, e.palette.Rule)
}

// note writes a remark in the middle of r.
func (e *Editor) note(c *scene.Canvas, r scene.Rect, text string) {
	c.Centred(r.Centre(), c.Shorten(text, wordFont, r.W-20), wordFont, e.palette.Muted)
}

// drawButton draws a button for a command from x on, and returns where it ends.
func (e *Editor) drawButton(c *scene.Canvas, x, y float32, label, id string) float32 {
	control := e.button(id, label)
	return e.drawChip(c, x, y, control, func() { e.Do(id) })
}

// drawChip draws a small button, if it fits, and returns where it ends.
func (e *Editor) drawChip(c *scene.Canvas, x, y float32, control Control, do func()) float32 {
	p := &e.palette
	r := scene.Rect{X: x, Y: y - 10, W: float32(int(c.Width(control.Label, smallFont))) + 15, H: 20}
	if r.Right() > c.Bounds().Right() {
		return r.Right()
	}
	shape, ink := scene.Shape{Rect: r, Radius: 4, Width: 1, Fill: p.Paper, Stroke: p.Quiet}, p.Ink
	if control.On {
		shape.Fill, shape.Stroke, ink = p.Accent, p.Accent, p.Paper
	} else if !control.Enabled {
		shape.Fill, shape.Stroke, ink = p.Panel, p.Rule, scene.Mix(p.Muted, p.Panel, 0.35)
	}
	c.Add(shape)
	c.Centred(r.Centre(), control.Label, smallFont, ink)
	e.clickable(c, r, control.Tip, do)
	return r.Right()
}
