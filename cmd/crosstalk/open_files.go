package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/ffmpeg"
	"github.com/crosstalk-asr/crosstalk/internal/site"
)

// siteFiles adds the arguments of the open command to a site.
type siteFiles struct {
	*site.Site
	in     inputs
	sounds clipAudio
	// hasReference reports that further transcripts are hypotheses.
	hasReference bool
}

func addToSite(s *site.Site, in inputs, paths []string, audio string) (warnings []string, err error) {
	f := siteFiles{Site: s, in: in, sounds: clipAudio{site: s}}
	if isFolder(audio) {
		f.sounds.folders = []string{audio}
	} else if audio != "" {
		paths = append(slices.Clone(paths), audio)
	}
	for _, path := range slices.Concat(f.sounds.folders, paths) {
		if _, err := os.Stat(path); err != nil {
			return nil, openError(path, err)
		}
	}
	for _, path := range paths {
		if err := f.add(path); err != nil {
			return nil, err
		}
	}
	return f.sounds.warnings(), nil
}

func (f *siteFiles) add(path string) error {
	switch {
	case isProject(path):
		return f.addProject(path)
	case ffmpeg.MayBeSound(fileHead(path)):
		f.Open("audio", path)
	case slices.Contains([]string{".uem", ".glm", ".dict", ".dic", ".lex"}, strings.ToLower(filepath.Ext(path))):
		f.Open("file", path)
	default:
		return f.addTranscript(path)
	}
	return nil
}

func (f *siteFiles) addProject(path string) error {
	p, err := f.in.project(path)
	if err != nil {
		return err
	}
	f.Open("project", path)
	f.hasReference = true
	list, err := format.ListClips(p.Reference, nil)
	for _, named := range p.Audio {
		list.Clips = append(list.Clips, format.Clip{ID: named.Recording, Audio: named.Path})
	}
	f.sounds.offer(list.Clips, filepath.Dir(path))
	return err
}

// addTranscript reads a file or a folder, so that a fault shows here and not only in the browser.
func (f *siteFiles) addTranscript(path string) error {
	set, err := findFiles(path, "")
	if err != nil {
		return err
	}
	parameter, read := "hyp", fileReader(format.ReadSystems)
	if !f.hasReference {
		parameter, read = "ref", format.ReadAll
	}
	dir := filepath.Dir(set.paths[0])
	var companions []string
	beside := func(name string) (io.ReadCloser, bool) {
		file, err := os.Open(filepath.Join(dir, name))
		if err == nil && !slices.Contains(companions, name) {
			companions = append(companions, name)
		}
		return file, err == nil
	}
	texts, err := f.in.readFiles(set, "", func(r io.Reader, name string, opt format.Options) ([]*transcript.Transcript, error) {
		if len(set.paths) == 1 {
			opt.Beside = beside
		}
		return read(r, name, opt)
	})
	if err != nil {
		return err
	}
	t := texts[0][0]
	if len(set.paths) == 1 {
		f.Open(parameter, set.paths[0])
	} else {
		t, err = f.addJoined(parameter, set, texts)
	}
	if err != nil {
		return err
	}
	if !f.hasReference {
		err = f.addClips(t, set, beside)
	}
	for _, name := range companions {
		f.Open("file", filepath.Join(dir, name))
	}
	f.hasReference = true
	return err
}

func (f *siteFiles) addClips(ref *transcript.Transcript, set fileSet, beside func(string) (io.ReadCloser, bool)) error {
	list, err := format.ListClips(ref, beside)
	if set.isFolder {
		f.sounds.folders = append(f.sounds.folders, set.argument)
	}
	f.sounds.offer(list.Clips, filepath.Dir(set.paths[0]))
	return err
}

// addJoined adds the files of a folder as one, in a format that has ids.
func (f *siteFiles) addJoined(parameter string, set fileSet, files [][]*transcript.Transcript) (*transcript.Transcript, error) {
	t, err := set.join(column(files, 0))
	if err != nil {
		return nil, err
	}
	name := t.Source.Format
	if !slices.Contains([]string{"kaldi", "trn", "stm", "ctm", "rttm", "seglst"}, name) {
		name = "kaldi"
		if format.Summarize(t).Timed {
			name = "stm"
		}
	}
	var data bytes.Buffer
	if _, err := format.Write(&data, t, name); err != nil {
		return nil, fmt.Errorf("its files cannot be joined: %w", err)
	}
	absolute, _ := filepath.Abs(set.argument)
	f.OpenData(parameter, filepath.Base(absolute)+format.Extension(name), data.Bytes())
	return t, nil
}
