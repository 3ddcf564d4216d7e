package view

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

func TestOneKeyDecisions(t *testing.T) {
	for key, want := range map[string][]string{
		"t": {"A 0:00.00 0:03.00 we put there notes up", "B 0:02.00 0:04.00 right", "A 0:05.00 0:07.00 see you all next week"},
		"b": {
			"A 0:00.00 0:03.00 we put { their / there } notes up", "B 0:02.00 0:04.00 { yeah / @ } right",
			"A 0:05.00 0:07.00 see you { @ / all } next week",
		},
		"k": segmentLines(meeting(t)),
	} {
		b := meeting(t)
		require.Equal(t, []string{"their → there", "yeah", "all"}, b.listed())
		b.keys("n " + key + " " + key)
		require.Equal(t, "2 of 3 reviewed", b.Chrome().Panel.Heading)
		b.keys(key)
		require.Equal(t, want, segmentLines(b))
		require.Equal(t, "3 of 3 reviewed", b.Chrome().Panel.Heading)
		require.Equal(t, key == "k", b.errors() > 0)

		b.keys("Ctrl+Z Ctrl+Z Ctrl+Z")
		require.Equal(t, "0 of 3 reviewed", b.Chrome().Panel.Heading)
	}
}

func TestKeysFasterThanTheScorerDecideEachErrorOnce(t *testing.T) {
	b := meeting(t)
	for _, key := range []string{"n", "t", "t", "t", "t"} {
		b.Key(key)
	}
	b.settle()
	require.Zero(t, b.errors())
	require.Len(t, b.ws.Doc().Log(), 3)
}

func TestTakingAWordFromOutsideEverySegment(t *testing.T) {
	b := newBench(t, texts("ref.stm", "m 1 A 1 2 hello\n", "hyp.ctm", "m 1 1.2 0.5 HELLO\nm 1 2.1 0.4 THERE\nm 1 9 0.5 BYE\n")...)
	b.keys("n t t")
	require.Equal(t, []string{"A 0:01.00 0:02.50 hello there", "A 0:09.00 0:09.50 bye"}, segmentLines(b))
	require.Zero(t, b.errors())
}

func TestTakingAWordPairedWithAnotherMoment(t *testing.T) {
	b := newBench(t, texts("ref.stm", "m 1 A 0 6 it is done\nm 1 B 5 6 yeah\n",
		"hyp.ctm", "m 1 0 0.4 it\nm 1 0.5 0.4 is\nm 1 1 0.4 almost\nm 1 1.5 0.4 done\n")...)
	require.Equal(t, []string{"yeah → almost"}, b.listed())
	b.keys("n t")
	require.Equal(t, []string{"A 0:00.00 0:06.00 it is almost done", "B 0:05.00 0:06.00 yeah"}, segmentLines(b))
}

func TestAPhraseHeardAtAnotherMomentIsOneItem(t *testing.T) {
	b := newBench(t, texts("ref.stm", "m 1 A 0 6 it is done\nm 1 B 5 6 oh yeah\n",
		"hyp.ctm", "m 1 0 0.4 it\nm 1 0.5 0.4 is\nm 1 1 0.2 very\nm 1 1.2 0.2 nearly\nm 1 1.5 0.4 done\n")...)
	require.Equal(t, []string{"oh yeah → very nearly"}, b.listed())
	b.keys("n t")
	require.Equal(t, []string{"A 0:00.00 0:06.00 it is very nearly done", "B 0:05.00 0:06.00 oh yeah"}, segmentLines(b))
}

func TestFiltersAndPanels(t *testing.T) {
	b := meeting(t)
	b.keys("K K")
	require.Equal(t, []string{"yeah"}, b.listed())
	b.keys("C P")
	require.Equal(t, []string{"their → there", "all"}, b.listed())
	b.keys("C V")
	require.Equal(t, []string{"all"}, b.listed())

	b.keys("B")
	require.Equal(t, []string{"B", "2", "0", "1", "0", "50.0%"}, b.Rows(0, 9)[1].Cells)
	b.OpenRow(1)
	require.Equal(t, []string{"yeah"}, b.listed())
	require.Equal(t, "yeah", b.word().Text)

	b.keys("B B Alt+Down Alt+Down Alt+Enter")
	require.Equal(t, []string{"their → there", "yeah"}, b.listed())
	b.keys("B B B")
	b.OpenRow(2)
	require.Equal(t, []string{"all"}, b.listed())
}

func TestNextErrorAndOverlapPlayWithContext(t *testing.T) {
	b := demoBench(t)
	b.keys("n")
	span := review.Span(b.link())
	require.Equal(t, transcript.Span{Start: span.Start - workspace.Lead, End: span.End + workspace.Lead}, b.ws.Snapshot().Playback.Span)

	b.keys("o")
	require.Equal(t, b.ws.Model.Overlaps[0].Start-workspace.Lead, b.speaker.stream.At(0))
	first := b.ws.Selection.Range
	b.keys("o O")
	require.Equal(t, first, b.ws.Selection.Range)
}

func TestFind(t *testing.T) {
	b := meeting(t)
	b.keys("/")
	b.enter("You NE")
	require.Equal(t, b.find("you"), b.word())
	b.keys("/")
	b.enter("the")
	require.Equal(t, "their", b.word().Text)
	b.keys("F3")
	require.Equal(t, "there", b.word().Text)
	b.keys("/")
	b.enter("absent")
	require.True(t, b.Chrome().Prompt.Refused)
}

func TestWordsAreFoundAsTheyAreCompared(t *testing.T) {
	b := newBench(t, texts("ref.trn", "Straße cafe\u0301 (u)\n", "hyp.trn", "trasse x (u)\n")...)
	for _, query := range []string{"STRASSE", "café"} {
		b.keys("/")
		b.Typed(query)
		require.Len(t, b.ws.Search.Matches(), 1, query)
		b.keys("Escape")
	}
	b.ws.Review.ShowInstances(review.Filter{Confusion: review.Confusion{Ref: "strasse", Hyp: "trasse"}})
	require.Len(t, b.items(), 1)
}
