package view

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/textview"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// pick chooses the first option that matches text in the open prompt.
func (b *bench) pick(text string) {
	require.NotEmpty(b.t, b.Chrome().Prompt.Options)
	b.enter(text)
}

func TestPaletteFindsAndRunsACommand(t *testing.T) {
	b := meeting(t)
	b.keys("Ctrl+K")
	b.Typed("error prev")
	options := b.Chrome().Prompt.Options
	require.Equal(t, []string{"Previous error", "p"}, []string{options[0].Label, options[0].Note})
	b.enter("no such thing")
	require.True(t, b.Chrome().Prompt.Refused)
	b.enter("next error")
	require.Equal(t, "their", b.word().Text)

	b.keys("Ctrl+K" + strings.Repeat(" Down", 12) + " Up")
	require.Equal(t, 8, b.Chrome().Prompt.Chosen, "the list has scrolled")
	b.Typed("change the words")
	b.PickOption(0)
	require.Equal(t, "Change “their”", b.Chrome().Prompt.Label, "a command may ask in its turn")
	b.keys("Escape Ctrl+K")
	b.pick("redo")
	require.Equal(t, "There is nothing to redo.", b.Chrome().Status)
}

func TestKeysCanBeChangedAndAreRemembered(t *testing.T) {
	b := meeting(t)
	b.Do("change-keys")
	b.pick("next error")
	b.enter("pedal")
	require.Contains(t, b.Chrome().Prompt.Hint, "is not a key")
	b.enter("f4 shift+ctrl+j k")
	require.Contains(t, b.Chrome().Status, "“Keep the reference” has lost")

	again := meeting(t)
	again.LoadHabits("settings.json", b.habits)
	require.False(t, again.Key("n"))
	again.keys("F4 Ctrl+Shift+J k")
	require.Equal(t, "all", again.word().Text)
	require.Empty(t, again.ws.Doc().Marks())
	require.Contains(t, again.Chrome().Status, "Press t to take the hypothesis, “Keep the reference” in the menu to keep")
	again.keys("Escape t")
	require.Contains(t, again.Chrome().Status, "press F4 to go to the next one")
	again.Do("reset-keys")
	again.keys("n k")
	require.Len(t, again.ws.Doc().Marks(), 1)
}

func TestFaultySettingsAreReportedAndLeftAlone(t *testing.T) {
	for settings, want := range map[string]string{
		`{"text_size": 15,}`:                       "invalid character",
		`{"text_size": 400}`:                       "text_size must be",
		`{"keys": {"fly": ["F4"]}}`:                `no command "fly"`,
		`{"keys": {"play": [""]}}`:                 "is not a key",
		`{"keys": {"play": ["x"], "back": ["x"]}}`: "given to both",
		`{"recent": [[]]}`:                         "is empty",
	} {
		b := meeting(t)
		b.LoadHabits("settings.json", []byte(settings))
		require.Contains(t, b.Chrome().Dialog.Body, want)
		b.answer("Close")
		b.keys("Ctrl+]")
		require.Nil(t, b.habits)
	}
}

func TestTextSize(t *testing.T) {
	b := textMeeting(t)
	usual := placeOf(t, b.words(), "notes")
	b.keys("Ctrl+] Ctrl+]")
	require.Greater(t, placeOf(t, b.inText(workspace.DefaultTextSize+4), "notes").W, usual.W)
	b.keys(strings.Repeat("Ctrl+] ", 20))
	requireNoOverprint(t, b.settle())
}

func TestPauseWhileTyping(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := benchIn(t, textOnly, append(texts("m.stm", meetingRef), silentWAV("m.wav", 8*transcript.Second, transcript.Second))...)
		b.keys("e Ctrl+Home F8 x")
		require.True(t, b.Playing(), "the sound goes on unless the user asks otherwise")
		start := b.speaker.stream.At(0)
		b.Do("pause-while-typing")
		b.Do("rewind")
		b.enter("0,5")
		b.speaker.frames = 3 * 16000
		b.Tick()
		b.write("so")
		require.False(t, b.Playing())
		b.settle()
		require.Equal(t, start+2500*transcript.Millisecond, b.speaker.stream.At(0))

		b.write("me")
		b.Key("Escape")
		b.keys("Escape")
		require.False(t, b.Playing(), "stopping the sound ends the wait")
	})
}

func TestRecentFilesOpenAsTheyWere(t *testing.T) {
	dir := t.TempDir()
	file := func(name, content string) File {
		path := filepath.Join(dir, name)
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		return onDisk(path)
	}
	b := newBench(t, file("z.stm", meetingRef))
	hyp := file("a.ctm", meetingHyp)
	hyp.Role = AsHypothesis
	b.openFiles(hyp)
	counts := b.Chrome().Score.Counts
	b.openFiles(file("other.trn", "a b (1)\n"))

	again := newBench(t)
	again.LoadHabits("settings.json", b.habits)
	again.Do("open-recent")
	require.Equal(t, "z.stm and 1 other file", again.Chrome().Prompt.Options[1].Label)
	again.keys("Down Enter")
	require.Equal(t, counts, again.Chrome().Score.Counts)

	again.dir = dir
	again.keys("Ctrl+S")
	require.NoError(t, os.Remove(filepath.Join(dir, "z.crosstalk")))
	again.Do("open-recent")
	again.keys("Enter")
	require.Contains(t, again.Chrome().Dialog.Body, "z.crosstalk is no longer there")
}

func TestParagraphsAsPlainData(t *testing.T) {
	require.Equal(t, []Paragraph{
		{Heading: "0:00 A", Runs: []textview.Run{{Text: "we put "}, {Text: "their", Wrong: true, Heard: "there"}, {Text: " notes up"}}},
		{Heading: "0:02 B", Runs: []textview.Run{{Text: "yeah", Wrong: true}, {Text: " right"}}},
		{Heading: "0:05 A", Runs: []textview.Run{{Text: "see you"}, {Wrong: true, Heard: "all"}, {Text: " next week"}}},
	}, meeting(t).Paragraphs())
}
