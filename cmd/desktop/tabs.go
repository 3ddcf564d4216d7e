package main

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/crosstalk-asr/crosstalk/view"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

const tabHeight = 32

var tabFont = scene.Font{Size: 12, Bold: true}

// tab is a label on a blank button. A button's own label can be made smaller only by a
// theme override, for each of which Fyne loads 5 MB of fonts.
type tab struct {
	name   string
	button *widget.Button
	label  *canvas.Text
}

// tabBar shows a choice as tabs, on as many lines as they need.
type tabBar struct {
	shell *shell
	box   *fyne.Container
	tabs  []tab
	mark  *canvas.Rectangle
	index int
}

func newTabBar(s *shell) *tabBar {
	t := &tabBar{shell: s, mark: &canvas.Rectangle{}}
	t.box = container.New(placed{place: func(size fyne.Size) { t.height(size.Width) }}, t.mark)
	return t
}

func (t *tabBar) update(c view.Control) {
	for i := len(t.tabs); i < len(c.Options); i++ {
		b := widget.NewButton("", func() { t.shell.act(func() { t.shell.editor.Choose(c.ID, i) }) })
		b.Importance = widget.LowImportance
		t.tabs = append(t.tabs, tab{c.Options[i], b, &canvas.Text{}})
		t.box.Objects = append(t.box.Objects, b, t.tabs[i].label)
	}
	t.index = c.Index
}

// height places the tabs within a width, and returns the height that they take.
func (t *tabBar) height(width float32) float32 {
	at := scene.Rect{Y: 2, H: tabHeight - 2}
	for i, tab := range t.tabs {
		const margin = 5
		at.W = t.shell.ruler.Width(tab.name, tabFont) + 2*margin
		if at.Right() > width {
			at.X, at.Y = 0, at.Y+tabHeight
		}
		tab.button.Move(fyne.NewPos(at.X, at.Y))
		tab.button.Resize(fyne.NewSize(at.W, at.H))
		t.shell.setText(tab.label, scene.Rect{X: at.X + margin, Y: at.Y, W: at.W, H: at.H}, tab.name, tabFont, t.shell.palette().Ink, false)
		if i == t.index {
			paint(t.mark, scene.Rect{X: at.X + 4, Y: at.Bottom() - 1, W: at.W - 8, H: 2}, t.shell.palette().Accent)
		}
		at.X = at.Right()
	}
	return at.Bottom() + 2
}
