package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/internal/atomicfile"
	"github.com/crosstalk-asr/crosstalk/internal/diskfile"
	"github.com/crosstalk-asr/crosstalk/internal/ffmpeg"
	"github.com/crosstalk-asr/crosstalk/internal/filedialog"
	"github.com/crosstalk-asr/crosstalk/view"
)

func checkFile(path string) error {
	_, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: no such file; check the path", path)
	}
	return err
}

func diskFile(path string, role view.Role) view.File {
	absolute, err := filepath.Abs(path)
	if err != nil {
		absolute = path
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return view.File{Name: absolute, Path: absolute, Role: role, Folder: diskFolder(path)}
	}
	return view.File{Name: path, Path: absolute, Role: role, Open: func() (io.ReadCloser, error) {
		if err := checkFile(path); err != nil {
			return nil, err
		}
		return diskfile.Open(path)
	}, Fallback: func() (*audio.Clip, error) { return ffmpeg.Open(context.Background(), path) }}
}

// Find implements view.Host.
func (s *shell) Find(path string) (view.File, bool) {
	info, err := os.Stat(path)
	return diskFile(path, view.Guess), err == nil && (info.Mode().IsRegular() || info.IsDir())
}

func (s *shell) dropped(uris []fyne.URI) {
	var files []view.File
	for _, uri := range uris {
		files = append(files, diskFile(uri.Path(), view.Guess))
	}
	s.editor.Open(files)
}

// Pick implements view.Host.
func (s *shell) Pick(then func([]view.File)) {
	s.fileDialogs.ask(filedialog.Request{Kind: filedialog.Files}, "", func(paths []string) {
		var files []view.File
		for _, path := range paths {
			files = append(files, diskFile(path, view.Guess))
		}
		then(files)
	})
}

// Save implements view.Host.
func (s *shell) Save(saving view.Saving) {
	write := func(path string) {
		data, err := saving.Make(path)
		if err == nil {
			err = atomicfile.Write(path, data)
		}
		saving.Done(path, err)
	}
	if saving.Path != "" {
		write(saving.Path)
		return
	}
	s.dialogs.close() // closing it later would take this one with it
	s.fileDialogs.ask(filedialog.Request{Kind: filedialog.Save, Name: saving.Name}, saving.Near, func(paths []string) { write(paths[0]) })
}
