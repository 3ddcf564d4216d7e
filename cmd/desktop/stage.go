package main

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/crosstalk-asr/crosstalk/internal/raster"
	"github.com/crosstalk-asr/crosstalk/view"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// wheelGain turns Fyne's scroll units into pixels.
const wheelGain = 4

// stage shows the editor's scene and passes the pointer and keys to it.
type stage struct {
	widget.BaseWidget
	shell *shell
	scene *scene.Scene

	painter  raster.Painter
	shapes   *canvas.Raster
	texts    *fyne.Container
	playhead *canvas.Rectangle
	// ticker moves the playhead; it is nil when nothing plays.
	ticker *fyne.Animation

	hover view.Hover
	last  view.Pointer
}

func newStage(s *shell) *stage {
	st := &stage{shell: s, texts: container.NewWithoutLayout(), playhead: &canvas.Rectangle{}, scene: &scene.Scene{W: 1, H: 1}}
	st.shapes = canvas.NewRaster(func(w, h int) image.Image { return st.painter.Paint(st.scene, w, h) })
	st.shapes.ScaleMode = canvas.ImageScalePixels
	st.ExtendBaseWidget(st)
	return st
}

func (st *stage) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.New(placed{place: func(size fyne.Size) {
		if size != st.shapes.Size() {
			st.shapes.Resize(size)
			st.shell.Changed()
		}
	}}, st.shapes, st.texts, st.playhead))
}

// update draws the scene anew. Fyne does not reorder mixed-direction text, so
// each run is an object of its own.
func (st *stage) update() {
	size := st.Size()
	if size.IsZero() {
		return
	}
	st.scene = st.shell.editor.Scene(size.Width, size.Height)
	for len(st.texts.Objects) < len(st.scene.Texts) {
		st.texts.Objects = append(st.texts.Objects, newText())
	}
	st.texts.Objects = st.texts.Objects[:len(st.scene.Texts)]
	for i, text := range st.scene.Texts {
		if t, ok := st.texts.Objects[i].(*canvas.Text); ok {
			show(t, text)
		}
	}
	st.texts.Resize(size)
	st.shapes.Refresh()
	st.tick()
}

func (st *stage) tick() {
	editor := st.shell.editor
	var at scene.Rect
	if head := editor.Tick(); head.Visible {
		at = scene.Rect{X: head.X - 1, Y: head.Top, W: 2, H: head.Bottom - head.Top}
	}
	paint(st.playhead, at, st.shell.palette().Ink)
	switch playing := editor.Playing(); {
	case playing && st.ticker == nil:
		st.ticker = &fyne.Animation{Duration: time.Second, RepeatCount: fyne.AnimationRepeatForever, Tick: func(float32) { st.tick() }}
		st.ticker.Start()
	case !playing && st.ticker != nil:
		st.ticker.Stop()
		st.ticker = nil
	}
}

func (st *stage) pointer(at fyne.Position) view.Pointer {
	held := heldKeys()
	st.last = view.Pointer{
		Point: scene.Point{X: at.X, Y: at.Y},
		Shift: held&fyne.KeyModifierShift != 0, Ctrl: held&(fyne.KeyModifierControl|fyne.KeyModifierSuper) != 0,
	}
	return st.last
}

func (st *stage) MouseDown(ev *desktop.MouseEvent) {
	if ev.Button == desktop.MouseButtonPrimary {
		st.shell.act(func() { st.shell.editor.Press(st.pointer(ev.Position)) })
	}
}

func (st *stage) MouseUp(ev *desktop.MouseEvent) {
	if ev.Button == desktop.MouseButtonPrimary {
		st.shell.act(func() { st.shell.editor.Release(st.pointer(ev.Position)) })
	}
}

func (st *stage) Dragged(ev *fyne.DragEvent) { st.shell.editor.Move(st.pointer(ev.Position)) }

// DragEnd is all that Fyne reports of a release outside the stage.
func (st *stage) DragEnd() { st.shell.act(func() { st.shell.editor.Release(st.last) }) }

func (st *stage) MouseIn(ev *desktop.MouseEvent) { st.MouseMoved(ev) }

func (st *stage) MouseMoved(ev *desktop.MouseEvent) {
	st.setHover(st.shell.editor.Move(st.pointer(ev.Position)))
}

func (st *stage) MouseOut() { st.setHover(view.Hover{}) }

func (st *stage) setHover(h view.Hover) {
	if h != st.hover {
		st.hover = h
		st.shell.footer.update()
	}
}

func (st *stage) Scrolled(ev *fyne.ScrollEvent) {
	st.shell.editor.Wheel(st.pointer(ev.Position), -wheelGain*ev.Scrolled.DX, -wheelGain*ev.Scrolled.DY)
}

func (st *stage) Cursor() desktop.Cursor {
	switch st.hover.Cursor {
	case view.CursorHand:
		return desktop.PointerCursor
	case view.CursorText:
		return desktop.TextCursor
	case view.CursorAcross:
		return desktop.HResizeCursor
	case view.CursorUpDown:
		return desktop.VResizeCursor
	case view.CursorCross:
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

func (st *stage) FocusGained() {}

func (st *stage) FocusLost() {}

func (st *stage) TypedRune(r rune) { st.shell.typedRune(r) }

func (st *stage) TypedKey(ev *fyne.KeyEvent) { st.shell.typedKey(ev) }

func (st *stage) TypedShortcut(shortcut fyne.Shortcut) { st.shell.typedShortcut(shortcut) }
