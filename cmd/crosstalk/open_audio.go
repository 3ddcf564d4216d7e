package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/audionames"
	"github.com/crosstalk-asr/crosstalk/internal/diskfile"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
	"github.com/crosstalk-asr/crosstalk/internal/site"
)

// clipAudio finds the audio of clips on the disk, and offers it on a site. It offers
// only files that start as sound does, so that a manifest cannot publish any other.
type clipAudio struct {
	site *site.Site
	// folders are searched for the files whose paths lead nowhere, and index has their files.
	folders []string
	index   *audionames.Index
	offered map[string]bool
	// missing holds the paths that were not found, and commands the ids of the clips that are commands.
	missing, commands []string
	// ambiguous tells of the names that several files have.
	ambiguous []string
}

// offer offers the audio of clips whose relative paths start at dir.
func (a *clipAudio) offer(clips []format.Clip, dir string) {
	for _, clip := range clips {
		switch {
		case clip.IsCommand:
			a.commands = append(a.commands, clip.ID)
		case clip.Audio == "":
			a.offerFirst("", a.named(clip.ID))
		case !a.offered[clip.Audio] && !a.offerPath(clip.Audio, dir):
			a.missing = append(a.missing, clip.Audio)
		}
	}
}

func (a *clipAudio) offerPath(written, dir string) bool {
	local := filepath.FromSlash(written)
	places := []string{filepath.Join(dir, local), filepath.Join(dir, "clips", local), local} // Common Voice has a folder "clips"
	if filepath.IsAbs(local) {
		places = places[2:]
	}
	return a.offerFirst(written, places) || a.offerFirst(written, a.named(written))
}

// offerFirst offers the first of some files that is sound, under a name or else under its own.
func (a *clipAudio) offerFirst(name string, paths []string) bool {
	for _, file := range paths {
		info, err := os.Stat(file)
		if err != nil || !audio.Detect(fileHead(file)) {
			continue
		}
		if name == "" {
			name = filepath.Base(file)
		}
		if a.offered == nil {
			a.offered = map[string]bool{}
		}
		if !a.offered[name] {
			a.site.Offer(name, file, info.Size())
		}
		a.offered[name] = true
		return true
	}
	return false
}

// named returns the file in the folders that a path or an id stands for, if there is just one.
func (a *clipAudio) named(name string) []string {
	if a.index == nil {
		var paths []string
		for _, dir := range a.folders {
			below, _ := diskfile.List(context.Background(), dir) // what cannot be listed counts as missing
			for _, p := range below {
				paths = append(paths, path.Join(filepath.ToSlash(dir), p))
			}
		}
		a.index = audionames.NewIndex(paths)
	}
	found, err := a.index.Find(name)
	if err == nil {
		return []string{filepath.FromSlash(found)}
	}
	if !errors.Is(err, audionames.ErrNoSuchName) {
		a.ambiguous = append(a.ambiguous, fmt.Sprintf("the audio %s is left out, because %v", name, err))
	}
	return nil
}

func (a *clipAudio) warnings() (all []string) {
	all = slices.Clone(a.ambiguous[:min(len(a.ambiguous), 1)]) // the others are among the missing ones
	if n := len(a.missing); n > 0 {
		all = append(all, fmt.Sprintf("%d of the listed audio files are missing or are not sound: %s; if they lie elsewhere, give that folder with --audio", n, ids.FirstFew(a.missing)))
	}
	if n := len(a.commands); n > 0 {
		all = append(all, fmt.Sprintf("the audio of %d of the clips is a command, and Crosstalk never runs one: %s; write their audio to files", n, ids.FirstFew(a.commands)))
	}
	return all
}
