package workspace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/audionames"
	"github.com/crosstalk-asr/crosstalk/view/clips"
)

// clipReader finds and decodes the audio of clips. Any goroutine may use it.
type clipReader struct {
	host Host
	clipSource
	// opened holds the audio that the user has opened for whole recordings.
	opened []sound

	mu sync.Mutex
	// recent holds the last few files, since many clips may be parts of one.
	recent []sound
}

const (
	recentFiles = 4
	// readAtOnce is the size up to which a file is fetched with a single read.
	readAtOnce = 4 << 20
	// parentsSearched is how far above the reference a relative path may start, as in a Kaldi recipe.
	parentsSearched = 3
)

var errCommand = errors.New("its entry in wav.scp is a command, and Crosstalk never runs one")

// find returns the file of a clip: the one at its path, or else one of its name in a folder.
func (r *clipReader) find(clip int) (File, error) {
	c := &r.set.Clips[clip]
	if c.Audio != "" && !c.IsCommand && filepath.IsAbs(r.base) {
		for _, p := range r.placesOf(c.Audio) {
			if f, found := r.host.Find(p); found && f.Folder == nil {
				return f, nil
			}
		}
	}
	for _, d := range slices.Backward(r.folders) {
		name, err := r.set.FindAudio(d.names, clip)
		if err == nil {
			return d.Folder.File(name), nil
		}
		if !errors.Is(err, audionames.ErrNoSuchName) {
			return File{}, err
		}
	}
	if c.IsCommand {
		return File{}, errCommand
	}
	return File{}, audionames.ErrNoSuchName
}

// placesOf lists where an audio path may point. Common Voice keeps its audio in "clips".
func (r *clipReader) placesOf(audioPath string) []string {
	if filepath.IsAbs(audioPath) {
		return []string{audioPath}
	}
	audioPath = filepath.FromSlash(strings.ReplaceAll(audioPath, `\`, "/"))
	places := []string{filepath.Join(r.base, audioPath), filepath.Join(r.base, "clips", audioPath)}
	for dir, n := r.base, 0; n < parentsSearched; n++ {
		dir = filepath.Dir(dir)
		places = append(places, filepath.Join(dir, audioPath))
	}
	return places
}

// expectsAudio reports whether a clip without audio is worth a flag.
func (r *clipReader) expectsAudio(clip int) bool {
	return r.set.Clips[clip].Audio != "" || len(r.folders)+len(r.lost) > 0
}

// notFound is the report on a clip for which find has returned err.
func (r *clipReader) notFound(clip int, err error) clips.Report {
	report := clips.Report{Final: true, Err: err}
	if errors.Is(err, errCommand) {
		report.Flags = clips.Command
	} else if r.expectsAudio(clip) {
		report.Flags = clips.Missing
	}
	return report
}

func (r *clipReader) openedFor(clip int) *audio.Clip {
	for _, s := range r.opened {
		if s.recording != "" && s.recording == r.set.Places[clip].Recording {
			return s.clip
		}
	}
	return nil
}

// locate reports on a clip without reading it. The report is final only if the clip is not found.
func (r *clipReader) locate(clip int) clips.Report {
	if _, err := r.find(clip); err != nil && r.openedFor(clip) == nil {
		return r.notFound(clip, err)
	}
	return clips.Report{}
}

// read returns the sound of a clip's whole file, or nil, and the report on the clip.
func (r *clipReader) read(ctx context.Context, clip int, span transcript.Span) (*audio.Clip, clips.Report) {
	file := r.openedFor(clip)
	if file == nil {
		f, err := r.find(clip)
		if err != nil {
			return nil, r.notFound(clip, err)
		}
		file, err = r.decode(ctx, f)
		if err != nil {
			return nil, clips.Report{Final: true, Flags: clips.Damaged, Err: err}
		}
	}
	report := clips.Inspect(ctx, file, span, r.set.Clips[clip].Duration)
	if report.Duration == 0 {
		return nil, report
	}
	return file, report
}

func (r *clipReader) decode(ctx context.Context, f File) (*audio.Clip, error) {
	key := cmp.Or(f.Path, f.Name)
	r.mu.Lock()
	recent := r.recent
	r.mu.Unlock()
	if i := slices.IndexFunc(recent, func(s sound) bool { return s.path == key }); i >= 0 {
		return recent[i].clip, nil
	}
	clip, err := openSound(ctx, f)
	if err == nil {
		r.mu.Lock()
		r.recent = append([]sound{{path: key, clip: clip}}, r.recent[:min(len(r.recent), recentFiles-1)]...)
		r.mu.Unlock()
	}
	return clip, err
}

// openSound decodes a file. A long one stays open until its sound is no longer used.
func openSound(ctx context.Context, f File) (*audio.Clip, error) {
	source, err := f.Open()
	if err != nil {
		return nil, err
	}
	var from io.Reader = source
	if file, ok := source.(audio.File); ok && file.Size() <= readAtOnce {
		data := make([]byte, file.Size())
		n, err := file.ReadAt(data, 0)
		if n < len(data) {
			source.Close()
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		from = bytes.NewReader(data)
	}
	clip, isKept, err := readSound(ctx, f, from, from)
	if !isKept {
		source.Close()
	}
	return clip, err
}

// recording returns the sound in which the word times of a recording, or of an utterance, count.
func (r *clipReader) recording(ctx context.Context, name string) (*audio.Clip, error) {
	clip, ok := r.set.Find(name)
	if !ok {
		clip = slices.IndexFunc(r.set.Places, func(p clips.Place) bool { return p.Recording == name })
	}
	if clip < 0 {
		return nil, audionames.ErrNoSuchName
	}
	span := r.set.Clips[clip].Span
	file, report := r.read(ctx, clip, span)
	if file == nil {
		return nil, report.Err
	}
	if r.set.Places[clip].Timed {
		return file, nil
	}
	return clips.Cut(file, span), nil
}
