//go:build js && wasm

package main

import "github.com/crosstalk-asr/crosstalk/audio"

// The page plays sound in pieces, and keeps piecesAhead of them waiting, so that
// the sound goes on while the Worker is busy.
const (
	soundRate   = 48000
	pieceFrames = soundRate / 4
	piecesAhead = 8
)

// speaker hands a stream to the page's Web Audio, which tells how far it has come.
type speaker struct {
	bridge *bridge
	// id tells the page's reports on this stream from those on earlier ones.
	id      int
	stream  *audio.Stream
	frames  int64
	playing bool
}

func (s *speaker) Rate() int { return soundRate }

func (s *speaker) Play(stream *audio.Stream) {
	s.id, s.stream, s.frames, s.playing = s.id+1, stream, 0, true
	s.bridge.send("play", map[string]any{"id": s.id, "rate": soundRate, "ahead": piecesAhead})
	s.feed(s.id)
}

func (s *speaker) Stop() {
	s.stream, s.playing = nil, false
	s.bridge.send("stop", map[string]any{})
}

func (s *speaker) Position() (frames int64, playing bool) { return s.frames, s.playing }

func (s *speaker) heard(id int, frames int64, playing bool) {
	if id == s.id && s.playing {
		s.frames, s.playing = frames, playing
	}
}

// feed sends the next piece. An empty one ends the stream.
func (s *speaker) feed(id int) {
	if id != s.id || s.stream == nil {
		return
	}
	piece := make([]float32, pieceFrames)
	piece = piece[:s.stream.Read(piece)]
	s.bridge.send("sound", map[string]any{"id": id, "samples": fromBytes(floatBytes(piece))})
}
