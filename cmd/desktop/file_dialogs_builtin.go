package main

import (
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/widget"

	"github.com/crosstalk-asr/crosstalk/internal/filedialog"
)

// askBuiltIn shows a file dialog within the window. It takes one file at a time.
func (s *shell) askBuiltIn(r filedialog.Request, then func(paths []string)) {
	failed := func(err error) {
		then(nil)
		if err != nil {
			s.editor.Fail("Cannot open it", err)
		}
	}
	switch r.Kind {
	case filedialog.Save:
		s.askPath(filepath.Join(r.Folder, r.Name), then)
	case filedialog.Files:
		s.browse(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
			if file == nil || err != nil {
				failed(err)
				return
			}
			file.Close()
			then([]string{file.URI().Path()})
		}, s.window), r.Folder)
	case filedialog.Folder:
		s.browse(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
			if folder == nil || err != nil {
				failed(err)
				return
			}
			then([]string{folder.Path()})
		}, s.window), r.Folder)
	}
}

func (s *shell) browse(d *dialog.FileDialog, folder string) {
	if location, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		d.SetLocation(location)
	}
	d.SetView(dialog.ListView)
	d.Show()
	d.Resize(s.window.Canvas().Size().SubtractWidthHeight(200, 120))
}

// askPath asks where to save. Fyne's own dialog empties the chosen file before
// there is anything to put in it, so a failed save would destroy the old one.
func (s *shell) askPath(suggestion string, then func(paths []string)) {
	var popUp *widget.PopUp
	dismiss := func() {
		popUp.Hide()
		s.takeFocus()
	}
	entry, note := newKeyEntry(dismiss), paragraph(" ")
	save, confirmed := widget.NewButton("Save", nil), ""
	save.OnTapped = func() {
		path := resolve(entry.Text, filepath.Dir(suggestion))
		if _, err := os.Stat(path); err == nil && path != confirmed {
			confirmed = path
			note.SetText(filepath.Base(path) + " exists. Save again to replace it.")
			return
		}
		dismiss()
		then([]string{path})
	}
	entry.OnSubmitted = func(string) { save.OnTapped() }
	entry.SetText(suggestion)
	folders := widget.NewButton("Folder…", func() {
		s.browse(dialog.NewFolderOpen(func(folder fyne.ListableURI, _ error) {
			if folder != nil {
				entry.SetText(filepath.Join(folder.Path(), filepath.Base(entry.Text)))
			}
		}, s.window), filepath.Dir(resolve(entry.Text, filepath.Dir(suggestion))))
	})
	content := container.NewVBox(container.NewBorder(nil, nil, nil, folders, entry), note)
	popUp = s.modal("Save as", content, fyne.NewSize(dialogWidth+140, 0), save, widget.NewButton("Cancel", dismiss))
	s.window.Canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// resolve makes a typed path absolute, from folder or from the home folder.
func resolve(typed, folder string) string {
	typed = strings.TrimSpace(typed)
	if rest, ok := strings.CutPrefix(typed, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(folder, typed)
}
