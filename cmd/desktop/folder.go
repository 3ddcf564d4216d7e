package main

import (
	"context"
	"path/filepath"

	"github.com/crosstalk-asr/crosstalk/internal/diskfile"
	"github.com/crosstalk-asr/crosstalk/internal/filedialog"
	"github.com/crosstalk-asr/crosstalk/view"
)

func diskFolder(dir string) *view.Folder {
	return &view.Folder{
		List: func(ctx context.Context) ([]string, error) { return diskfile.List(ctx, dir) },
		File: func(path string) view.File { return diskFile(filepath.Join(dir, filepath.FromSlash(path)), view.Guess) },
	}
}

// PickFolder implements view.Host.
func (s *shell) PickFolder(then func(view.File)) {
	s.fileDialogs.ask(filedialog.Request{Kind: filedialog.Folder}, "", func(paths []string) { then(diskFile(paths[0], view.Guess)) })
}
