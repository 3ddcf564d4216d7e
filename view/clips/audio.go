package clips

import (
	"errors"

	"github.com/crosstalk-asr/crosstalk/internal/audionames"
)

// FindAudio returns the file of a clip: the one with the name of its audio, or else of its
// id, or else of its recording.
func (s *Set) FindAudio(n *audionames.Index, clip int) (string, error) {
	c, place := &s.Clips[clip], s.Places[clip]
	names := []string{c.Audio, c.ID}
	if c.IsCommand {
		names[0] = ""
	}
	if place.Timed { // a file named after the utterance would have other times
		names[1] = place.Recording
	}
	for _, name := range names {
		if found, err := n.Find(name); !errors.Is(err, audionames.ErrNoSuchName) {
			return found, err
		}
	}
	return "", audionames.ErrNoSuchName
}

// HasAudioIn reports whether any clip has a file in an index.
func (s *Set) HasAudioIn(n *audionames.Index) bool {
	for clip := range s.Clips {
		if found, err := s.FindAudio(n, clip); audionames.IsSound(found) || err != nil && !errors.Is(err, audionames.ErrNoSuchName) {
			return true
		}
	}
	return false
}
