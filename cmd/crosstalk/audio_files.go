package main

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/costdata"
	"github.com/crosstalk-asr/crosstalk/internal/demo"
	"github.com/crosstalk-asr/crosstalk/internal/ffmpeg"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// audioFiles finds the sound of recordings.
type audioFiles struct {
	// path is that of --audio: a file, a folder or empty.
	path string
	// named holds the paths that a project gives, by recording.
	named map[string]string
	// parts holds the spans of the recordings that are only a part of their file.
	parts map[string]transcript.Span
	// recordings are the reference's.
	recordings []string

	// inFolder holds the folder's files by their stems, in lower case.
	inFolder map[string][]string
	sounds   costdata.Memo[[2]string, *cost.Sound]
	// only is the recording that a single file was taken for.
	only string
}

// useProject takes the audio that the project at path names.
func (a *audioFiles) useProject(p *project.Project, path string) {
	a.named = map[string]string{}
	for _, named := range p.Audio {
		if named.Path != demo.AudioPath && !filepath.IsAbs(named.Path) {
			named.Path = filepath.Join(filepath.Dir(path), filepath.FromSlash(named.Path))
		}
		a.named[named.Recording] = named.Path
	}
}

// sound is a cost.SoundSource. It keeps the features, but not the samples.
func (a *audioFiles) sound(ctx context.Context, recording, channel string) (*cost.Sound, error) {
	return a.sounds.Get([2]string{recording, channel}, func() (*cost.Sound, error) {
		clip, err := a.clipOrPart(ctx, recording)
		if err != nil {
			return nil, err
		}
		return costdata.Sound(ctx, clip, channel)
	})
}

// clip decodes the sound of a recording.
func (a *audioFiles) clip(ctx context.Context, recording string) (*audio.Clip, error) {
	path, err := a.find(recording)
	if err != nil {
		return nil, err
	}
	if path == demo.AudioPath {
		return audio.Decode(bytes.NewReader(demo.Files()[0].Data), path)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, openError(path, err)
	}
	defer f.Close()
	return ffmpeg.DecodeAny(ctx, f, path)
}

func (a *audioFiles) find(recording string) (string, error) {
	if a.path == "" {
		if path, ok := a.named[recording]; ok {
			return path, nil
		}
		return "", fmt.Errorf("give its file with --audio, or a folder that holds %s.wav", recording)
	}
	info, err := os.Stat(a.path)
	if err != nil {
		return "", openError(a.path, err)
	}
	if info.IsDir() {
		return a.search(recording)
	}
	// One file is the sound of the recording that it is named after, or else of the first.
	if i := slices.IndexFunc(a.recordings, func(id string) bool { return strings.EqualFold(id, fileStem(a.path)) }); i >= 0 {
		a.only = a.recordings[i]
	} else if a.only == "" {
		a.only = recording
	}
	if a.only != recording {
		return "", fmt.Errorf("%s is already used for the recording %s; for several recordings, give --audio a folder in which each file is named after its recording", a.path, a.only)
	}
	return a.path, nil
}

// search returns the audio file in the folder, at any depth, that is named
// after a recording.
func (a *audioFiles) search(recording string) (string, error) {
	if a.inFolder == nil {
		a.inFolder = map[string][]string{}
		if err := indexByStem(a.path, a.inFolder); err != nil {
			return "", openError(a.path, err)
		}
	}
	named := a.inFolder[strings.ToLower(recording)]
	found := filesThat(audio.Detect, named)
	if len(found) == 0 { // then a file of an unknown kind is worth a try
		found = filesThat(ffmpeg.MayBeSound, named)
	}
	switch len(found) {
	case 0:
		return "", fmt.Errorf("%s holds no audio file named after it, such as %s.wav", a.path, recording)
	case 1:
		return found[0], nil
	}
	return "", fmt.Errorf("it could be any of %s; keep one in the folder", strings.Join(found, ", "))
}

// indexByStem adds the files in and below a folder, by their names without extension and in lower case.
func indexByStem(dir string, index map[string][]string) error {
	// The separator makes the walk follow a link to the folder.
	return filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if stem := strings.ToLower(fileStem(path)); err == nil && !entry.IsDir() {
			index[stem] = append(index[stem], path)
		}
		return err
	})
}

func fileStem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// filesThat returns the files whose first bytes pass a test.
func filesThat(test func(head []byte) bool, paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !test(fileHead(path)) })
}
