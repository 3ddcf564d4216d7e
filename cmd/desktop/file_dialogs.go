package main

import (
	"cmp"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"

	"github.com/crosstalk-asr/crosstalk/internal/filedialog"
)

// fileDialogs asks for paths with the system's dialogs or, where there are none, with Fyne's.
type fileDialogs struct {
	shell *shell
	// folder is where the user last opened or saved.
	folder string
	// waiting reports that a dialog of the system is open.
	waiting bool
}

// ask calls then with the chosen paths, unless the user cancels. A first dialog starts
// beside the file near, if that is not empty.
func (d *fileDialogs) ask(r filedialog.Request, near string, then func(paths []string)) {
	if d.waiting {
		return
	}
	if near != "" {
		near = filepath.Dir(near)
	}
	here, _ := os.Getwd()
	r.Folder, r.Parent = cmp.Or(d.folder, near, here), d.nativeWindow()
	done := func(paths []string) {
		d.shell.takeFocus()
		if len(paths) == 0 {
			return
		}
		d.folder = paths[0]
		if r.Kind != filedialog.Folder {
			d.folder = filepath.Dir(paths[0])
		}
		d.shell.act(func() { then(paths) })
	}
	if os.Getenv("CROSSTALK_DIALOGS") == "builtin" {
		d.shell.askBuiltIn(r, done)
		return
	}
	d.waiting = true
	go func() {
		paths, err := filedialog.Ask(r)
		fyne.Do(func() {
			d.waiting = false
			if err != nil {
				d.shell.askBuiltIn(r, done)
			} else {
				done(paths)
			}
		})
	}()
}

func (d *fileDialogs) nativeWindow() (handle uintptr) {
	if window, ok := d.shell.window.(driver.NativeWindow); ok {
		window.RunNative(func(context any) {
			switch c := context.(type) {
			case driver.X11WindowContext:
				handle = c.WindowHandle
			case driver.WindowsWindowContext:
				handle = c.HWND
			}
		})
	}
	return handle
}
