package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/internal/audionames"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// clipSounds holds the audio of the current clip and of its neighbours in the table, so
// that an arrow key plays at once.
type clipSounds struct {
	reader *clipReader
	// ctx ends when the reader is replaced.
	ctx    context.Context
	cancel context.CancelFunc
	// files holds each clip's whole file, or nil if that cannot be played.
	files   map[int]*audio.Clip
	reading map[int]bool
	// playWanted reports that the current clip is to be played as soon as it arrives.
	playWanted bool
}

// mostReads bounds the clips that are read at once while an arrow key is held down.
const mostReads = 3

func (cl *Clips) startReading() {
	docs := cl.ws.Docs
	ctx, cancel := context.WithCancel(context.Background())
	cl.sounds = clipSounds{
		reader: &clipReader{host: cl.ws.host, clipSource: docs.clips, opened: docs.sounds},
		ctx:    ctx, cancel: cancel, files: map[int]*audio.Clip{}, reading: map[int]bool{},
	}
	cl.startChecking()
	cl.wantSounds()
}

func (cl *Clips) stopReading() {
	if cl.sounds.cancel != nil {
		cl.sounds.cancel()
	}
}

// wantSounds starts to read the current clip, and after that its neighbours.
func (cl *Clips) wantSounds() {
	s, sounds := &cl.state, &cl.sounds
	wanted := []int{s.Current}
	for _, row := range []int{s.Row + 1, s.Row - 1} {
		if row >= 0 && row < len(s.Order) {
			wanted = append(wanted, s.Order[row])
		}
	}
	maps.DeleteFunc(sounds.files, func(clip int, _ *audio.Clip) bool { return !slices.Contains(wanted, clip) })
	for _, clip := range wanted {
		if _, known := sounds.files[clip]; known {
			continue
		}
		if !sounds.reading[clip] && len(sounds.reading) < mostReads {
			cl.readSound(clip)
		}
		return
	}
}

func (cl *Clips) readSound(clip int) {
	reader, ctx, span := cl.sounds.reader, cl.sounds.ctx, cl.state.Span(clip)
	cl.sounds.reading[clip] = true
	cl.ws.Jobs.Run(func() func() {
		file, report := reader.read(cl.ws.Jobs.Context(ctx), clip, span)
		return func() {
			if ctx.Err() == nil {
				cl.soundArrived(clip, file, report)
			}
		}
	})
}

func (cl *Clips) soundArrived(clip int, file *audio.Clip, report clips.Report) {
	delete(cl.sounds.reading, clip)
	cl.sounds.files[clip] = file
	cl.note(clip, report)
	if clip != cl.state.Current {
		cl.wantSounds()
		return
	}
	cl.useSound()
	cl.ws.rebuild()
	cl.ws.notify(ClipHeard{})
	if _, selected := cl.ws.Selection.Span(); !selected {
		cl.ws.Selection.Cursor = cl.ws.start()
	}
	if cl.sounds.playWanted {
		cl.play()
	}
}

// useSound gives the documents the audio of the current clip, if that has been read.
func (cl *Clips) useSound() {
	s := &cl.state
	file := cl.sounds.files[s.Current]
	if file != nil && !s.Places[s.Current].Timed {
		file = clips.Cut(file, s.Span(s.Current))
	}
	cl.ws.Docs.clipSound = file
	if file != nil {
		cl.ws.Player.connect()
	}
	cl.wantSounds()
}

// play plays the selection, or else the whole clip.
func (cl *Clips) play() {
	if span, selected := cl.ws.Selection.Span(); selected {
		cl.ws.Player.PlayAround(span)
	} else {
		cl.ws.Player.Play(cmp.Or(cl.window(), cl.ws.Extent()))
	}
}

// playLater asks for the current clip to be played once it has been read.
func (cl *Clips) playLater() {
	_, known := cl.sounds.files[cl.state.Current]
	cl.sounds.playWanted = cl.state.On() && !known
}

// playStopped withdraws that request.
func (cl *Clips) playStopped() { cl.sounds.playWanted = false }

// sayCurrent names the current clip in the status line, with what is wrong with it.
func (cl *Clips) sayCurrent() {
	s := &cl.state
	text := fmt.Sprintf("Clip %d of %d: %s.", s.Row+1, len(s.Order), s.Clips[s.Current].ID)
	if flags := s.Flags(s.Current); flags != 0 {
		text += " " + wording.Sentence(flags.Meaning())
	}
	cl.ws.Status.Say("%s", text)
}

// Problem says why a clip cannot be heard, or is empty. findable reports that a folder of
// audio might help.
func (s ClipState) Problem(clip int) (text string, findable bool) {
	c, r := &s.Clips[clip], s.Reports[clip]
	switch {
	case r.Err == nil:
		return "", false
	case errors.Is(r.Err, audionames.ErrNoSuchName) && r.Flags == 0:
		return "These clips have no audio yet.", true
	case errors.Is(r.Err, audionames.ErrNoSuchName):
		return "The audio " + cmp.Or(c.Audio, "of "+c.ID) + " was not found.", true
	}
	return wording.Sentence(r.Err.Error()), r.Flags&clips.Damaged == 0
}
