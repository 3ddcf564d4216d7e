package main

import (
	"reflect"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/crosstalk-asr/crosstalk/view"
)

// controlRow shows a row of the editor's controls as buttons and drop-downs.
type controlRow struct {
	shell *shell
	box   *fyne.Container
	shown []view.Control
}

// newControlRow returns a row whose controls have their natural widths, shrunk
// if they must be and, if spread is set, stretched to fill it.
func newControlRow(s *shell, spread bool) *controlRow {
	r := &controlRow{shell: s}
	r.box = container.New(rowLayout{r, spread})
	return r
}

func (r *controlRow) update(controls []view.Control) {
	if reflect.DeepEqual(controls, r.shown) {
		return
	}
	same := func(a, b view.Control) bool { return a.ID == b.ID }
	if !slices.EqualFunc(controls, r.shown, same) {
		r.box.Objects = nil
		for _, c := range controls {
			r.box.Objects = append(r.box.Objects, r.create(c))
		}
	}
	r.shown = controls
	for i, c := range controls {
		switch w := r.box.Objects[i].(type) {
		case *widget.Select:
			w.Options, w.Selected = c.Options, c.Options[c.Index]
		case *widget.Button:
			dress(w, c)
		}
	}
	r.box.Refresh()
}

func (r *controlRow) create(c view.Control) fyne.CanvasObject {
	s := r.shell
	if len(c.Options) == 0 {
		return widget.NewButton("", func() { s.act(func() { s.editor.Do(c.ID) }) })
	}
	picker := &widget.Select{PlaceHolder: " "}
	picker.ExtendBaseWidget(picker)
	picker.OnChanged = func(string) {
		index := picker.SelectedIndex()
		go fyne.Do(func() { s.act(func() { s.editor.Choose(c.ID, index) }) }) // once its list has closed
	}
	return picker
}

func dress(b *widget.Button, c view.Control) {
	icons := map[string]fyne.Resource{
		"Open": theme.FolderOpenIcon(), "Save": theme.DocumentSaveIcon(), "Undo": theme.ContentUndoIcon(), "Redo": theme.ContentRedoIcon(),
		"Play": theme.MediaPlayIcon(), "Pause": theme.MediaPauseIcon(), "Find": theme.SearchIcon(),
		"‹": theme.NavigateBackIcon(), "›": theme.NavigateNextIcon(),
	}
	b.Text, b.Icon, b.Importance = c.Label, icons[c.Label], widget.MediumImportance
	if b.Icon != nil && c.ID != "open" && c.ID != "save" {
		b.Text = ""
	}
	if c.ID == "warnings" {
		b.Icon = theme.WarningIcon()
	}
	if c.On {
		b.Importance = widget.HighImportance
	}
	if c.Enabled {
		b.Enable()
	} else {
		b.Disable()
	}
}

type rowLayout struct {
	row    *controlRow
	spread bool
}

const (
	controlHeight = 30
	controlGap    = 4
)

func (rowLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, controlHeight) }

func (l rowLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	widths := make([]float32, len(objects))
	room := size.Width - controlGap*float32(len(objects)-1)
	var total, flexible float32
	for i, o := range objects {
		widths[i] = max(o.MinSize().Width, controlHeight+4)
		if c := l.row.shown[i]; len(c.Options) > 0 {
			widths[i] = min(l.row.shell.ruler.Width(c.Options[c.Index], bodyFont)+46, 260)
			flexible += widths[i]
		}
		total += widths[i]
	}
	var x float32
	for i, o := range objects {
		switch {
		case l.spread:
			widths[i] *= room / total
		case total > room && len(l.row.shown[i].Options) > 0:
			widths[i] = max(56, widths[i]*(1-(total-room)/flexible))
		}
		o.Move(fyne.NewPos(x, (size.Height-controlHeight)/2))
		o.Resize(fyne.NewSize(float32(int(widths[i])), controlHeight))
		x += float32(int(widths[i])) + controlGap
	}
}
