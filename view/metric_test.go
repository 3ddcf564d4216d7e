package view

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// misheard has a system that gives Ben's "right" and Ana's "later" to the other.
func misheard(t *testing.T) *bench {
	return newBench(t, texts(
		"m.ref.stm", "m 1 Ana 0 4 we put the notes up\nm 1 Ben 5 9 yes I saw them\nm 1 Ben 10 11 right\nm 1 Ana 12 16 see you all later\n",
		"m.hyp.stm", "m 1 x 0 4 we put the notes up\nm 1 y 5 9 yes I saw them\nm 1 x 10 11 right\nm 1 x 12 15 see you all\nm 1 y 15 16 later\n")...)
}

func TestEachMetricCanBeChosen(t *testing.T) {
	e := misheard(t)
	for _, want := range []string{"SA-WER 14.29%", "cpWER 21.43%", "tcpWER 21.43%", "tcORC-WER 14.29%", "ORC-WER 14.29%", "DI-cpWER 0.00%", "DI-tcpWER 0.00%", "WER 0.00%"} {
		e.keys("*")
		require.Equal(t, want, e.Chrome().Score.Rate)
	}
}

func TestCollarIsTypedAndCostsAreFixed(t *testing.T) {
	e := misheard(t)
	e.keys("&")
	require.True(t, e.Chrome().Refused)
	e.keys("* * * &")
	e.enter("0.1")
	require.Equal(t, 4, e.errors())
	require.Equal(t, 0.1, *e.ws.Docs.Settings.Collar)
	e.keys("$")
	require.Contains(t, e.Chrome().Status, "unit costs")
}

func TestSpeakerErrorsAreShownAndDecided(t *testing.T) {
	e := misheard(t)
	e.keys("* n")
	require.Contains(t, e.Chrome().Score.Counts, "W 2  WER 0.00%")
	require.Contains(t, e.Chrome().Detail, "said by Ben, given to Ana")
	require.Equal(t, "W", e.Rows(0, 1)[0].Badge)
	texts := e.settle().Texts
	row := e.timeline.Layout.Rows[e.find("right").Partner().Segment.Lane]
	require.True(t, slices.ContainsFunc(texts, func(text scene.Text) bool {
		return text.Text == "= Ana" && text.Y > row.Y && text.Bottom() <= row.Bottom()
	}), "the lane names the speaker that it is mapped to")

	before := e.exported()
	e.keys("b")
	require.Equal(t, before, e.exported())
	e.keys("t")
	require.Contains(t, e.exported(), "m 1 Ana 10 11 right")
	require.Equal(t, 1, e.errors())

	// The other is only a part of its segment.
	require.Equal(t, score.SpeakerError, e.link().Kind)
	e.keys("t")
	require.Contains(t, e.Chrome().Status, "only a part of this segment")
	e.keys("X")
	e.choose("later")
	e.keys("t B")
	require.Zero(t, e.errors())
	require.Equal(t, "mapped to x", e.Rows(0, 1)[0].Note)
}
