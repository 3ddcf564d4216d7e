package view

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

const wordsRTTM = `;; word times, with and without turns
SPEAKER m 1 0.00 3.00 <NA> <NA> A <NA> <NA>
LEXEME m 1 0.10 0.40 we lex A <NA> <NA>
LEXEME m 1 0.50 0.5  put lex A <NA> <NA>
LEXEME m 1 1.10 0.40 their lex A <NA> <NA>
LEXEME m 1 2.10 0.40 yeah lex B <NA> <NA>
LEXEME m 1 3.20 0.40 right lex B <NA> <NA>
LEXEME m 1 5.10 0.40 see lex A <NA> <NA>
`

var samples = [][]string{
	{"ref.stm", meetingRef, "hyp.ctm", meetingHyp},
	{"ref.stm", strings.ReplaceAll(meetingRef, "\n", "\r\n"), "hyp.stm", "m 1 x 0 4 we put there notes right\nm 1 y 2 7 up see you\n", "hyp.ctm", meetingHyp},
	{"ref.rttm", wordsRTTM, "hyp.ctm", meetingHyp},
	{"ref.ctm", strings.ReplaceAll(meetingHyp, "there", "their"), "hyp.ctm", meetingHyp},
	{"ref.txt", "We put their $20 notes.\n\n我们明天开会\n", "hyp.txt", "we put there twenty notes 我们今天开大会"},
	{"ref.vtt", "WEBVTT\n\n00:00.000 --> 00:03.000\n<v A>We put their notes.\n\n00:02.000 --> 00:04.000\n<v B>Yeah, it's right\n", "hyp.ctm", meetingHyp},
	{"ref.trn", "we put { their / @ } notes (a-1)\n(uh) see  you (a-2)\n", "hyp.trn", "we put there up (a-1)\nsee you all (a-2)\n"},
}

// monkey does what a user might, in any order: commands, typing and dragging.
func monkey(t *rapid.T, b *bench) {
	var ids []string
	for _, c := range b.Commands() {
		switch c.Menu {
		case "Edit", "Segment", "Review":
			ids = append(ids, c.ID, c.ID)
		case "Go", "View", "Play":
			ids = append(ids, c.ID)
		}
	}
	typed := rapid.SampledFrom([]string{"", "there", "up all", "{ we / you see / @ }", "(uh) th-", "B", "C", "é 你好", "{ a", "@", "2.5"})
	point := rapid.Custom(func(t *rapid.T) scene.Point {
		return scene.Point{X: float32(rapid.IntRange(0, width/4).Draw(t, "x") * 4), Y: float32(rapid.IntRange(0, height/4).Draw(t, "y") * 4)}
	})
	for range rapid.IntRange(1, 40).Draw(t, "steps") {
		switch kind := rapid.IntRange(0, 9).Draw(t, "kind"); {
		case kind < 3 && len(b.ws.Model.RefLanes()) > 0:
			if words := rapid.SampledFrom(b.ws.Model.RefLanes()).Draw(t, "lane").Words; len(words) > 0 {
				b.ws.Select.ExtendTo(words[rapid.IntRange(0, len(words)-1).Draw(t, "word")])
			}
			fallthrough
		case kind < 8:
			b.Do(rapid.SampledFrom(ids).Draw(t, "command"))
		default:
			b.drag(point.Draw(t, "from"), point.Draw(t, "to"))
		}
		if b.ws.Prompts.Current() != nil {
			b.Typed(typed.Draw(t, "text"))
			b.Key("Enter")
			if b.ws.Prompts.Current() != nil {
				b.Key("Escape")
			}
		}
		if rapid.Bool().Draw(t, "wait") {
			b.settle()
		}
		requireNoOverprint(t, b.Scene(width, height))
		b.Rows(0, b.Chrome().Panel.Count)
	}
	b.settle()
}

func TestRandomEdits(t *testing.T) {
	t.Parallel()
	seeded.Check(t, func(t *rapid.T) {
		sample := rapid.SampledFrom(samples).Draw(t, "files")
		files := texts(sample...)
		files[0].Role = InOrder
		b := benchIn(t, rapid.SampledFrom([]arrangement{textOnly, textAndLanes, timelineOnly}).Draw(t, "layout"), files...)
		b.Do(rapid.SampledFrom([]string{"unit-word", "unit-word", "unit-mixed", "unit-char"}).Draw(t, "unit"))
		b.Do(rapid.SampledFrom([]string{"normalize-none", "normalize-none", "normalize-english", "normalize-whisper", "join-compounds"}).Draw(t, "level"))
		monkey(t, b)
		requireScoresAreFull(t, b)
		requireSavingChangesNothing(t, b)
		requireExportScoresTheSame(t, b)

		edited := b.ws.Doc().Ref()
		undone := 0
		for ; b.ws.Doc().Last() != nil; undone++ {
			b.Do("undo")
		}
		b.settle()
		require.Equal(t, sample[1], b.exported(), "undoing all gives the original bytes")
		require.Empty(t, b.ws.Doc().Marks())
		for range undone {
			b.Do("redo")
		}
		require.Equal(t, edited.Segments, b.ws.Doc().Ref().Segments)
	})
}

// freshOptions has the editor's settings, but remembers nothing.
func freshOptions(t *rapid.T, b *bench) score.Options {
	opt, err := b.ws.Docs.Settings.Options()
	require.NoError(t, err)
	return opt
}

func requireScoresAreFull(t *rapid.T, b *bench) {
	for _, s := range b.ws.Docs.Systems {
		full, err := score.Score(context.Background(), b.ws.Doc().Ref(), s.Transcript, freshOptions(t, b))
		if err != nil {
			require.Nil(t, s.Result, err)
			continue
		}
		require.Equal(t, full.Counts, s.Result.Counts)
		require.Equal(t, full.BySpeaker, s.Result.BySpeaker)
		require.True(t, slices.EqualFunc(full.Groups, s.Result.Groups, func(a, b score.Group) bool { return reflect.DeepEqual(a.Steps, b.Steps) }))
	}
}

func requireSavingChangesNothing(t *rapid.T, b *bench) {
	b.Do("save")
	saved := b.saved["ref.crosstalk"]
	again := newBench(t, workspace.Memory("ref.crosstalk", saved))
	require.Nil(t, again.Chrome().Dialog)
	require.Equal(t, b.Chrome().Score.Counts, again.Chrome().Score.Counts)
	require.Equal(t, b.exported(), again.exported())
	again.ws.Selection.Cursor, again.ws.Docs.Recording = b.ws.Selection.Cursor, b.ws.Docs.Recording
	again.Do("save")
	require.Equal(t, string(saved), string(again.saved["ref.crosstalk"]))
}

// requireExportScoresTheSame holds for STM and TRN, which can say all that scoring sees.
func requireExportScoresTheSame(t *rapid.T, b *bench) {
	name := b.ws.Doc().Ref().Source.Format
	if name != "stm" && name != "trn" || b.result() == nil {
		return
	}
	for _, s := range b.ws.Doc().Ref().Segments {
		for w := range s.Words() {
			if w.Timed && b.result().PlacedCuts { // STM holds no word times, which guide the cuts
				return
			}
		}
	}
	ref, err := format.Read(strings.NewReader(b.exported()), "ref."+name, format.Options{})
	require.NoError(t, err)
	result, err := score.Score(context.Background(), ref, b.ws.Docs.Systems[b.ws.Docs.Active].Transcript, freshOptions(t, b))
	require.NoError(t, err)
	require.Equal(t, b.result().Counts, result.Counts, b.exported())
}
