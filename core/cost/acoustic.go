package cost

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"sync/atomic"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

const (
	frameStep = 10 * transcript.Millisecond
	// overhang is how far a word may end after the sound. Transcripts round
	// their times, and encoders trim a little.
	overhang = 250 * transcript.Millisecond
	// mostFrames bounds the time and memory of one warping. A longer word, as
	// when one is given all of a long segment, is thinned evenly.
	mostFrames = 500
)

// Sound is a recording as feature frames.
type Sound struct {
	frames [][]float32
	serial uint64
}

var soundsMade atomic.Uint64

// NewSound wraps frames of equal width, one for each 10 ms, as those of
// audio.Clip.MFCC. They must not change afterwards.
func NewSound(frames [][]float32) *Sound { return &Sound{frames, soundsMade.Add(1)} }

// during returns the frames whose middles lie in span, and at least one.
func (s *Sound) during(span transcript.Span) [][]float32 {
	first := min(max(int((span.Start+frameStep/2)/frameStep), 0), len(s.frames)-1)
	frames := s.frames[first:min(max(int((span.End+frameStep/2)/frameStep), first+1), len(s.frames))]
	if len(frames) <= mostFrames {
		return frames
	}
	thinned := make([][]float32, mostFrames)
	for i := range thinned {
		thinned[i] = frames[i*len(frames)/mostFrames]
	}
	return thinned
}

// SoundSource returns the sound of a recording, or an error that names it.
// channel is empty unless the transcripts have several in that recording. It is
// called at each run, so it should keep what it has computed: a score.Cache
// knows a Sound by its identity.
type SoundSource func(ctx context.Context, recording, channel string) (*Sound, error)

// Acoustic returns the acoustic-mediated model of Dobrišek and Mihelič
// (Interspeech 2011, section 3). With c the normalised DTW distance between the
// two words' frames, a correct pair costs 3c and a substitution 3 + c; the other
// steps cost as NIST's.
func Acoustic(source SoundSource) DataModel { return &acoustic{source: source} }

type acoustic struct {
	source SoundSource
	sounds map[track]*Sound
}

type track struct{ recording, channel string }

func (*acoustic) Name() string              { return "acoustic" }
func (*acoustic) Timed() bool               { return true }
func (*acoustic) Delete(ref *Token) float64 { return NIST().Delete(ref) }
func (*acoustic) Insert(hyp *Token) float64 { return NIST().Insert(hyp) }

// scale returns the cost of a pair at distance 0, and what distance 1 adds.
func (*acoustic) scale(ref, hyp *Token) (base, slope float64) {
	w := NIST()
	alone := min(w.Deletion, w.Insertion)
	if ref.Matches(hyp) {
		return 0, alone
	}
	return alone, w.Substitution - alone
}

func (a *acoustic) AtLeast(ref, hyp *Token) float64 {
	base, _ := a.scale(ref, hyp)
	return base
}

func (a *acoustic) Pair(ref, hyp *Token) float64 {
	base, slope := a.scale(ref, hyp)
	x, y := a.frames(ref), a.frames(hyp)
	if x == nil || y == nil { // not prepared: the paper's distance from no frames
		return base + slope
	}
	return base + slope*normalised(dtw(x, y, nil), x, y)
}

func (a *acoustic) frames(t *Token) [][]float32 {
	if s := a.sounds[track{t.Recording, t.Channel}]; s != nil {
		return s.during(t.Span)
	}
	return nil
}

func (a *acoustic) Prepare(ctx context.Context, ref, hyp []Token) (Prepared, error) {
	ends, channels := map[track]transcript.Time{}, map[string]int{}
	for _, side := range [][]Token{ref, hyp} {
		for i := range side {
			t := track{side[i].Recording, side[i].Channel}
			end, seen := ends[t]
			ends[t] = max(end, side[i].End)
			if !seen {
				channels[t.recording]++
			}
		}
	}
	ready := &acoustic{a.source, map[track]*Sound{}}
	var key []byte
	for _, t := range sorting.Sorted(maps.Keys(ends), func(a, b track) int {
		return cmp.Or(cmp.Compare(a.recording, b.recording), cmp.Compare(a.channel, b.channel))
	}) {
		wanted := t
		if channels[t.recording] == 1 {
			wanted.channel = ""
		}
		s, err := a.sound(ctx, wanted, ends[t])
		if err != nil {
			return Prepared{}, err
		}
		ready.sounds[t], key = s, fmt.Appendf(key, "%d ", s.serial)
	}
	return Prepared{Model: ready, Key: string(key)}, nil
}

// sound returns a track's sound, which must reach to end.
func (a *acoustic) sound(ctx context.Context, t track, end transcript.Time) (s *Sound, err error) {
	if t.recording == "" {
		return nil, errors.New("the acoustic cost needs a recording and times, and neither side has them; use CTM, STM or RTTM for one side, or another cost")
	}
	if a.source != nil {
		s, err = a.source(ctx, t.recording, t.channel)
	}
	switch {
	case err != nil:
		return nil, err
	case s == nil:
		return nil, fmt.Errorf("recording %s has no audio, which the acoustic cost needs", t.recording)
	}
	if length := transcript.Time(len(s.frames)) * frameStep; length == 0 || end > length+overhang {
		return nil, fmt.Errorf("the audio of recording %s is too short: it ends at %.2f s and the words at %.2f s; check that it is the right file, and whole",
			t.recording, length.Seconds(), end.Seconds())
	}
	return s, nil
}
