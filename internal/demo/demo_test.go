package demo

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

func load(t *testing.T) (clip *audio.Clip, ref, hyp *transcript.Transcript) {
	t.Helper()
	files := Files()
	clip, err := audio.Decode(bytes.NewReader(files[0].Data), files[0].Name)
	require.NoError(t, err)
	read := func(f File) *transcript.Transcript {
		got, err := format.Read(bytes.NewReader(f.Data), f.Name, format.Options{})
		require.NoError(t, err)
		require.Empty(t, got.Warnings)
		return got
	}
	return clip, read(files[1]), read(files[2])
}

func speakersAt(ref *transcript.Transcript, at transcript.Time) (speakers []string) {
	for _, seg := range ref.Segments {
		if seg.Holds(at) {
			speakers = append(speakers, seg.Speaker)
		}
	}
	return speakers
}

// wordAt returns the zero word if none is spoken at the time.
func wordAt(tr *transcript.Transcript, at transcript.Time) transcript.Word {
	for _, seg := range tr.Segments {
		for w := range seg.Words() {
			if w.Holds(at) {
				return *w
			}
		}
	}
	return transcript.Word{}
}

func TestMeeting(t *testing.T) {
	clip, ref, hyp := load(t)
	assert.Less(t, len(Files()[0].Data), 250_000)
	assert.InDelta(t, 45, clip.Duration().Seconds(), 3)
	assert.True(t, slices.ContainsFunc(ref.Segments, func(s transcript.Segment) bool { return len(speakersAt(ref, s.Start)) == 3 }))
	result, err := score.Score(t.Context(), ref, hyp, score.Options{})
	require.NoError(t, err)
	assert.InDelta(t, 0.325, float64(result.Errors())/float64(result.RefWords), 0.075)
}

func TestMistakesCanBeHeardAndTheHypothesisIsRight(t *testing.T) {
	clip, ref, hyp := load(t)
	require.GreaterOrEqual(t, len(Mistakes()), 4)
	for _, m := range Mistakes() {
		assert.Equal(t, []string{m.Speaker}, speakersAt(ref, m.Mid()), m)
		assert.Equal(t, m.Reference, wordAt(ref, m.Mid()).Text, m)
		heard := wordAt(hyp, m.Mid())
		assert.Equal(t, m.Said, heard.Text, m)
		if m.Said == "" {
			assert.Less(t, clip.Level(m.Span), 0.002, m)
			continue
		}
		assert.Greater(t, clip.Level(m.Span), 0.02, m)
		assert.Greater(t, heard.Confidence, 0.9, m)
		assert.InDelta(t, m.Start.Seconds(), heard.Start.Seconds(), 0.05, m)
	}
}
