// Package clips is the model of a test set of short recordings: which segments and
// errors belong to each clip, what looks wrong with it, and the table that lists them.
package clips

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Set is the clips of a reference. It never changes, so any goroutine may read it.
type Set struct {
	format.ClipList
	// Places says where each clip is in the reference.
	Places []Place

	index map[string]int
}

// Place is how a clip's segments name it.
type Place struct {
	Recording string
	// IsUtterance is false for a clip that is a whole recording.
	IsUtterance bool
	// Timed reports that the segments have times, which count from the start of the file.
	Timed bool
}

// NewSet returns the set that format.ListClips has listed for ref.
func NewSet(list format.ClipList, ref *transcript.Transcript) *Set {
	s := &Set{ClipList: list, Places: make([]Place, len(list.Clips)), index: make(map[string]int, len(list.Clips))}
	for i := range list.Clips {
		s.index[list.Clips[i].ID] = i
	}
	for i := range slices.Backward(ref.Segments) {
		seg := &ref.Segments[i]
		if clip, ok := s.findNear(idOf(seg), i); ok {
			s.Places[clip] = Place{seg.Recording, seg.Utterance != "", seg.Timed}
		}
	}
	return s
}

func idOf(s *transcript.Segment) string { return cmp.Or(s.Utterance, s.Recording) }

// Find returns the index of the clip with an id.
func (s *Set) Find(id string) (clip int, ok bool) {
	clip, ok = s.index[id]
	return clip, ok
}

// findNear is Find for an id that is likely to be that of the clip guess.
func (s *Set) findNear(id string, guess int) (clip int, ok bool) {
	if guess < len(s.Clips) && s.Clips[guess].ID == id {
		return guess, true
	}
	return s.Find(id)
}

// NamesAudio reports whether the reference gives the audio of its clips.
func (s *Set) NamesAudio() bool {
	return slices.ContainsFunc(s.Clips, func(c format.Clip) bool { return c.Audio != "" })
}

// HasUtterances reports whether any clip is an utterance, and not a whole recording.
func (s *Set) HasUtterances() bool {
	return slices.ContainsFunc(s.Places, func(p Place) bool { return p.IsUtterance })
}
