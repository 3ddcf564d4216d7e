package view

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// tone returns a WAV file of a sine wave, which is cut off at full scale.
func tone(t *testing.T, seconds, amplitude float64) string {
	samples := make([]float32, int(16000*seconds))
	for i := range samples {
		samples[i] = float32(max(-1, min(1, amplitude*math.Sin(float64(i)/5))))
	}
	file, err := os.Create(filepath.Join(t.TempDir(), "tone.wav"))
	require.NoError(t, err)
	defer file.Close()
	require.NoError(t, audio.NewClip(16000, [][]float32{samples}).WriteWAV(file))
	data, err := os.ReadFile(file.Name())
	require.NoError(t, err)
	return string(data)
}

// tree writes pairs of a path and its content into a new folder.
func tree(t *testing.T, pairs ...string) string {
	dir := t.TempDir()
	for pair := range slices.Chunk(pairs, 2) {
		path := filepath.Join(dir, pair[0])
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(pair[1]), 0o600))
	}
	return dir
}

func openIn(t *testing.T, dir string, names ...string) *bench {
	var files []File
	for _, name := range names {
		files = append(files, onDisk(filepath.Join(dir, name)))
	}
	b := benchIn(t, "", files...)
	require.Nil(t, b.Chrome().Dialog)
	return b
}

func (b *bench) clips() workspace.ClipState { return b.ws.Clips.State() }
func (b *bench) clip() string               { return b.clips().Clips[b.clips().Current].ID }

// column returns the cells of the listed clips, joined by "|".
func (b *bench) column(key string) string {
	require.True(b.t, b.clips().On(), "no clips are shown")
	columns := b.clips().Columns()
	i := slices.IndexFunc(columns, func(c clips.Column) bool { return c.Key == key })
	require.GreaterOrEqual(b.t, i, 0, key)
	var cells []string
	for _, clip := range b.clips().Order {
		cells = append(cells, columns[i].Cell(clip))
	}
	return strings.Join(cells, "|")
}

// playing returns the span that is being played, in seconds.
func (b *bench) playing() string {
	if p := b.ws.Player.State(); p.Playing() {
		return fmt.Sprintf("%g-%g", p.Span.Start.Seconds(), p.Span.End.Seconds())
	}
	return ""
}

func (b *bench) shows(text string) bool {
	for _, t := range b.settle().Texts {
		if strings.Contains(t.Text, text) {
			return true
		}
	}
	return false
}

const threeClips = `{"audio_filepath": "wav/a.wav", "duration": 1, "text": "the red fox", "pred_text": "the red box", "accent": "north", "snr": 9}
{"audio_filepath": "wav/b.wav", "duration": 2, "text": "dogs bark", "pred_text": "dogs bark", "accent": "south", "snr": 30}
{"audio_filepath": "wav/c.wav",  "duration": 3, "text": "a red fox ran", "pred_text": "the red box ran", "accent": "north east", "snr": 12}
`

func threeClipsIn(t *testing.T, more ...string) string {
	return tree(t, append(more, "set.jsonl", threeClips, "wav/a.wav", tone(t, 1, 0.5), "wav/b.wav", tone(t, 2, 0.5), "wav/c.wav", tone(t, 3, 0.5))...)
}

func TestArrowKeysPlayOneClipAfterAnother(t *testing.T) {
	b := openIn(t, threeClipsIn(t), "set.jsonl")
	require.Empty(t, b.playing())
	b.keys("Down")
	require.Equal(t, "0-2", b.playing())
	require.Len(t, b.ws.Model.Text, 1)
	require.Equal(t, 2*transcript.Second, b.find("bark").At.End, "the words are spread over the sound")
	b.Key("Down")
	require.Equal(t, "0-3", b.playing(), "the next clip was read ahead")
	b.keys("Down")
	require.Equal(t, "There are no more clips in this direction.", b.ws.Status.Text)
	b.keys("Up Up Escape Space")
	require.Equal(t, "a", b.clip())
	require.Equal(t, "0-1", b.playing())
}

func TestAnotherSystemsLoopDoesNotMoveTheWords(t *testing.T) {
	dir := tree(t, "set.csv", "path,reference,hyp_a,hyp_b\na.wav,red fox,red fox,red fox no no no no no no\ngone.wav,x,x,x\n", "a.wav", tone(t, 2, 0.5))
	b := openIn(t, dir, "set.csv")
	require.InDelta(t, 2, b.find("fox").At.End.Seconds(), 0.001)
	require.True(t, b.shows("2 clips: at least 0:02 of audio"))
}

func TestAClipThatIsStillBeingReadPlaysWhenItArrives(t *testing.T) {
	b := openIn(t, threeClipsIn(t), "set.jsonl")
	b.ws.Clips.Visit(2)
	require.Empty(t, b.playing())
	b.settle()
	require.Equal(t, "0-3", b.playing())
	b.ws.Clips.Visit(0)
	b.keys("Escape")
	require.Empty(t, b.playing())
}

func TestTheLayoutsOfTestSets(t *testing.T) {
	one, two, long := tone(t, 1, 0.5), tone(t, 2, 0.5), tone(t, 5, 0.5)
	for name, c := range map[string]struct {
		files, open []string
		// played is the span of the second clip.
		played string
	}{
		"a folder with a manifest": {[]string{"m.jsonl", `{"audio_filepath":"w/a.wav","text":"x"}` + "\n" + `{"audio_filepath":"w/b.wav","text":"y"}`, "w/a.wav", one, "w/b.wav", two}, []string{"."}, "0-2"},
		"another machine's paths":  {[]string{"m.csv", "path,text\nC:\\d\\s1\\a.sph,x\nC:\\d\\s2\\a.sph,y\n", "w/s1/a.wav", one, "w/s2/a.wav", two}, []string{"m.csv", "w"}, "0-2"},
		"single files":             {[]string{"m.csv", "path,text\n/d/a.wav,x\n/d/b.wav,y\n", "w/a.wav", one, "w/b.wav", two}, []string{"m.csv", "w/a.wav", "w/b.wav"}, "0-2"},
		"offsets": {[]string{"m.jsonl", `{"audio_filepath":"r.wav","offset":0.5,"duration":1,"text":"x","pred_text":"x"}` + "\n" +
			`{"audio_filepath":"r.wav","offset":2,"duration":2,"text":"y","pred_text":"z"}`, "r.wav", long}, []string{"m.jsonl"}, "2-4"},
		"Common Voice": {[]string{"test.tsv", "client_id\tpath\tsentence\tup_votes\nc1\ta.wav\tx\t2\nc2\tb.wav\ty\t3\n", "clips/a.wav", one, "clips/b.wav", two}, []string{"test.tsv"}, "0-2"},
		"Kaldi": {[]string{"data/test/text", "u1 x\nu2 y\n", "data/test/wav.scp", "r wav/r.wav\n", "data/test/segments", "u1 r 0 1\nu2 r 2.5 4\n", "wav/r.wav", long},
			[]string{"data/test"}, "2.5-4"},
		"lhotse": {[]string{"supervisions.jsonl", `{"id":"u1","recording_id":"r","start":0,"duration":1,"channel":0,"text":"x"}` + "\n" +
			`{"id":"u2","recording_id":"r","start":3,"duration":1,"channel":0,"text":"y"}`,
			"recordings.jsonl", `{"id":"r","sources":[{"type":"file","channels":[0],"source":"r.wav"}],"sampling_rate":16000,"num_samples":80000,"duration":5}`, "r.wav", long},
			[]string{"."}, "3-4"},
		"LibriSpeech": {[]string{"1/2/1-2.trans.txt", "1-2-0000 X Y\n", "1/2/1-2-0000.wav", one, "1/3/1-3.trans.txt", "1-3-0000 Y Z\n", "1/3/1-3-0000.wav", two, "BOOKS.TXT", "about"},
			[]string{"."}, "0-2"},
		"utterances and a folder": {[]string{"ref.trn", "x (a)\ny (b)\n", "w/a.wav", one, "w/b.wav", two, "w/notes.txt", "notes"}, []string{"ref.trn", "w"}, "0-2"},
		"recordings and a folder": {[]string{"ref.stm", "a 1 s 0 1 x\nb 1 s 0.5 1 y\n", "w/a.wav", one, "w/b.wav", two}, []string{"ref.stm", "w"}, "0-2"},
	} {
		t.Run(name, func(t *testing.T) {
			b := openIn(t, tree(t, c.files...), c.open...)
			require.Equal(t, "|", b.column("flags"))
			b.keys("Ctrl+Down")
			require.Equal(t, c.played, b.playing())
		})
	}
}

func TestAFolderWithSeveralManifestsAsksWhichToOpen(t *testing.T) {
	b := openIn(t, threeClipsIn(t, "other.tsv", "path\tsentence\na.wav\tx\n"), ".")
	b.enter("set")
	require.Equal(t, "1.00|2.00|3.00", b.column("duration"))
	require.Equal(t, "||", b.column("flags"))
}

func TestAFolderOfAudioIsAddedToWhatIsOpen(t *testing.T) {
	dir := threeClipsIn(t)
	b := benchIn(t, "", texts("set.jsonl", threeClips)...)
	require.Equal(t, "missing|missing|missing", b.column("flags"))
	require.True(t, b.shows("The audio wav/a.wav was not found."))
	b.toPick = []File{onDisk(tree(t, "other.wav", tone(t, 1, 0.5)))}
	b.Do("open-audio-folder")
	b.settle()
	require.Contains(t, b.ws.Status.Text, "no audio has the name of an utterance")

	b.keys("Down")
	dropped := onDisk(dir)
	dropped.Role = Guess
	b.openFiles(dropped)
	require.Nil(t, b.Chrome().Dialog, "its manifest is not opened again")
	require.Equal(t, "||", b.column("flags"))
	require.Equal(t, "b", b.clip())
}

func TestAFaultyClipMarksItsRowAndStopsNothing(t *testing.T) {
	fine := tone(t, 2, 0.5)
	dir := tree(t, "set.csv", `path,duration,text,hypothesis
gone.wav,2,one two,one two
junk.wav,2,one two,one two
quiet.wav,2,one two,one two
loud.wav,2,one two,one two
cut.wav,2,one two,one two
empty.wav,2,,one
fast.wav,2,`+strings.Repeat("seventeen ", 9)+`,seventeen
loop.wav,2,thank you all,thank you thank you thank you thank you
twice.wav,2,no no no no no no no,no no no no no no no
`, "junk.wav", "RIFF, and no more", "quiet.wav", tone(t, 2, 0.001), "loud.wav", tone(t, 2, 3), "cut.wav", fine[:len(fine)/2],
		"empty.wav", fine, "fast.wav", fine, "loop.wav", fine, "twice.wav", fine)
	b := openIn(t, dir, "set.csv")
	require.Equal(t, "missing|damaged|silent|clipping|length|empty|rate|loop|", b.column("flags"))
	b.keys("Down")
	require.Empty(t, b.playing())
	require.Contains(t, b.ws.Status.Text, "Its audio cannot be read.")
	b.keys("Down Down")
	require.Equal(t, "0-2", b.playing())
	b.ws.Clips.ShowSubset(clips.FlaggedClips)
	require.Len(t, b.clips().Order, 8)
}

func TestACommandInWAVSCPIsNeverRun(t *testing.T) {
	witness := filepath.Join(t.TempDir(), "ran")
	b := openIn(t, tree(t, "text", "a x\nb y\n", "wav.scp", "a touch "+witness+" |\nb b.wav\n", "b.wav", tone(t, 1, 0.5)), ".")
	b.keys("Down Up")
	require.Equal(t, "command|", b.column("flags"))
	require.True(t, b.shows("Crosstalk never runs one"))
	require.NoFileExists(t, witness)
}

func TestSortingAndFilteringClips(t *testing.T) {
	b := openIn(t, threeClipsIn(t), "set.jsonl")
	require.Equal(t, "33.3%|0.0%|50.0%", b.column("wer1"))
	require.Equal(t, "3.0|1.0|1.3", b.column("rate"))
	for _, c := range [][2]string{{"WER", "c|a|b"}, {"WER", "b|a|c"}, {"snr", "b|c|a"}, {"accent", "a|c|b"}, {"order of", "a|b|c"}} {
		b.keys("Shift+F4")
		b.enter(c[0])
		require.Equal(t, c[1], b.column("id"), c[0])
		require.Equal(t, c[1][:1], b.clip())
	}
	for filter, want := range map[string]string{
		"wer>40": "c", "errors<=1 duration!=2": "a", "accent=North": "a", "accent:north": "a|c", `accent="north east"`: "c",
		"snr>=12": "b|c", "BOX": "a|c", `"fox ran"`: "c", "south": "b", "": "a|b|c",
	} {
		b.keys("F4")
		b.enter(filter)
		require.Equal(t, want, b.column("id"), filter)
	}
	for filter, want := range map[string]string{"age>3": "no column", "wer>high": "holds numbers", "accent>3": "does not hold numbers", "zebra": "No clip passes"} {
		b.keys("F4")
		b.enter(filter)
		require.Contains(t, b.Chrome().Prompt.Hint, want)
		b.keys("Escape")
	}
}

func TestTheCountsOfClipsAddUpToTheScore(t *testing.T) {
	stm := testenv.Data(t, "call/call.stm")
	data, err := os.ReadFile(stm)
	require.NoError(t, err)
	var text, segments strings.Builder
	for i, line := range strings.Split(string(data), "\n") {
		if f := strings.Fields(line); len(f) > 5 && f[0] != ";;" {
			fmt.Fprintf(&text, "u%d %s\n", i, strings.Join(f[5:], " "))
			fmt.Fprintf(&segments, "u%d %s %s %s\n", i, f[0], f[3], f[4])
		}
	}
	kaldi := []File{onDisk(tree(t, "text", text.String(), "segments", segments.String())), onDisk(testenv.Data(t, "call/call.hyp.ctm"))}
	for _, files := range [][]File{kaldi, shared(t, "timit/ref.ctm", "timit/hyp.ctm"), shared(t, "librispeech/ref.trn", "librispeech/best.trn")} {
		b := benchIn(t, "", files...)
		b.Do("show-clips")
		b.keys("Ctrl+Down")
		s := b.clips()
		sum := s.Sum(s.Order, 0).Counts
		require.Equal(t, [2]int{b.result().RefWords, b.errors()}, [2]int{sum.RefWords, sum.Errors()})
		_, errors, _ := s.Systems[0].Counts(s.Current)
		require.Len(t, b.ws.Review.List().Errors, errors)
	}
}

func TestReviewSpansTheSet(t *testing.T) {
	b := openIn(t, threeClipsIn(t), "set.jsonl")
	b.keys("n n")
	require.Equal(t, "c", b.clip())
	require.Equal(t, "a", b.word().Text)
	require.NotEmpty(t, b.playing())
	b.keys("p t")
	require.Equal(t, "c", b.clip(), "the decision leads on")
	b.keys("k")
	require.Equal(t, "reviewed||", b.column("review"))
	b.keys("k")
	require.Equal(t, "2 of 3 clips reviewed", b.Chrome().Panel.Heading)
	require.Contains(t, b.ws.Status.Text, "That was the last item")
	b.keys("Ctrl+Z Ctrl+Z Ctrl+Z")
	require.Equal(t, "a", b.clip())
	require.Equal(t, "||", b.column("review"))

	for row, want := range [][]string{{"fox → box", "2"}, {"a → the", "1"}} {
		b.Choose("panel", slices.Index(b.Chrome().Panel.Tabs.Options, "Breakdown"))
		require.Equal(t, want, b.Rows(0, 2)[row].Cells)
		b.OpenRow(row)
	}
	require.Equal(t, "c", b.clip())
	b.ws.Review.ShowInstances(review.Filter{Confusion: review.Confusion{Ref: "fox", Hyp: "box"}})
	b.keys("p")
	require.Equal(t, "a", b.clip())
}

func TestSearchAndReplaceSpanTheSet(t *testing.T) {
	b := openIn(t, threeClipsIn(t), "set.jsonl")
	b.keys("Ctrl+F")
	b.enter("ran")
	require.Equal(t, "c", b.clip())
	b.keys("Ctrl+F")
	b.enter("fox")
	b.keys("F3 F3")
	require.Equal(t, "fox", b.word().Text)
	b.keys("Ctrl+F")
	b.enter("zebra")
	require.Contains(t, b.Chrome().Prompt.Hint, "not found in the listed clips")

	b.keys("Escape Ctrl+H")
	b.enter("fox")
	b.enter("box")
	b.ws.Replacer.Show(b.ws.Replacer.State().Matches[0])
	require.Equal(t, "a", b.clip())
	b.keys("Ctrl+Enter")
	require.Equal(t, "0|0|1", b.column("errors1"))
	require.Equal(t, "edited||edited", b.column("review"))
}

func TestExportChangesOnlyTheEditedAndExcludedLines(t *testing.T) {
	b := openIn(t, threeClipsIn(t), "set.jsonl")
	b.keys("n t Up Ctrl+G Up Ctrl+D")
	require.Equal(t, "reviewed|excluded|", b.column("review"))
	lines := slices.Collect(strings.Lines(threeClips))
	require.Equal(t, strings.Replace(lines[0], "fox", "box", 1)+lines[2], b.exported())
	require.Equal(t, "b\n", string(b.saved["set.excluded.txt"]))
	b.keys("Ctrl+Z")
	require.Equal(t, "reviewed|good|", b.column("review"))
	b.keys("Ctrl+G")
	require.Equal(t, "reviewed||", b.column("review"))
}

func TestExcludedRowsLeaveAnyManifestThatHasALineForEach(t *testing.T) {
	const cut = `{"id":"c","start":0,"duration":2,"channel":0,"type":"MonoCut","supervisions":[` +
		`{"id":"a","recording_id":"r","start":0,"duration":1,"text":"x"},{"id":"b","recording_id":"r","start":1,"duration":1,"text":"y"}]}` + "\n"
	for _, c := range [][3]string{
		{"m.csv", "path,text,note\r\na.wav,x,\"two\r\nlines\"\r\nb.wav,y,\r\n", "path,text,note\r\nb.wav,y,\r\n"},
		{"ref.trn", "x (a)\ny (b)\n", "y (b)\n"},
		{"cuts.jsonl", cut, cut},
	} {
		b := benchIn(t, "", texts(c[0], c[1])...)
		if !b.clips().On() {
			b.Do("show-clips")
		}
		b.keys("Ctrl+D Ctrl+E")
		require.Equal(t, c[1] == c[2], b.Chrome().Dialog != nil, "the user is told if they stay")
		require.Equal(t, c[2], b.exported())
	}
}

func TestAProjectSavesTheClips(t *testing.T) {
	dir := tree(t, "data/text", "a x\nb y z\nc z\n", "data/wav.scp", "a /far/1.wav\nb /far/2.wav\nc 3.wav\n", "hyp.trn", "x (a)\nx (b)\nx (c)\n",
		"w/1.wav", tone(t, 1, 0.5), "w/2.wav", tone(t, 2, 0.5), "data/3.wav", tone(t, 3, 0.5))
	b := openIn(t, dir, "data", "hyp.trn", "w")
	b.keys("Ctrl+G F4")
	b.enter("duration>1")
	b.keys("Shift+F4")
	b.enter("Seconds")
	b.dir = dir
	b.keys("Ctrl+D Ctrl+S")
	require.NoError(t, os.Remove(filepath.Join(dir, "data", "wav.scp")))
	moved := filepath.Join(t.TempDir(), "moved")
	require.NoError(t, os.Rename(dir, moved))

	b = openIn(t, moved, "text.crosstalk")
	require.Equal(t, "c|b", b.column("id"))
	require.Equal(t, "excluded|", b.column("review"))
	require.Equal(t, clips.Good, b.clips().States[0])
	b.keys("Space")
	require.Equal(t, "0-2", b.playing())
	b.keys("Up")
	require.Equal(t, "0-3", b.playing())
}

func TestAVersion1ProjectOfAManifestOpensWholeAndCanShowClips(t *testing.T) {
	dir := threeClipsIn(t)
	b := openIn(t, dir, "set.jsonl")
	b.keys("n t Ctrl+S")
	var saved map[string]any
	require.NoError(t, json.Unmarshal(b.saved["set.crosstalk"], &saved))
	saved["crosstalk_project"] = 1
	delete(saved, "clips")
	delete(saved, "checked")
	old, err := json.Marshal(saved)
	require.NoError(t, err)

	b = openIn(t, tree(t, "old.crosstalk", string(old)), "old.crosstalk")
	require.Len(t, b.ws.Model.Text, 3)
	require.Equal(t, 2, b.errors())
	b.openFiles(onDisk(filepath.Join(dir, "wav")))
	require.Equal(t, "edited||", b.column("review"))
	require.Equal(t, "||", b.column("flags"))
}

func TestTheAcousticCostReadsTheClips(t *testing.T) {
	dir := tree(t, "ref.ctm", "a 1 0 0.4 x\na 1 0.5 0.4 y\nb 1 0 0.5 z\n", "hyp.ctm", "a 1 0 0.9 y\nb 1 0 0.5 x\n", "w/a.wav", tone(t, 1, 0.5), "w/b.wav", tone(t, 1, 0.2))
	b := openIn(t, dir, "ref.ctm", "hyp.ctm", "w")
	b.ws.Costs.Use("acoustic")
	b.settle()
	require.False(t, b.ws.Status.Refused, b.ws.Status.Text)
	require.Equal(t, "acoustic", b.result().Settings.Cost)
}

func TestAdviceOnALargeSetComesFromASample(t *testing.T) {
	slow(t)
	b := benchIn(t, "", onDisk(testenv.ManyClips(t, 10_400)))
	remedy := b.ws.Advisor.Remedies()[0]
	require.True(t, b.shows("WER about "))
	b.ws.Advisor.Use(remedy)
	b.settle()
	estimate, _ := remedy.Counts.Rate()
	exact, _ := b.result().Rate()
	require.InDelta(t, exact, estimate, 0.01)
}

func manyClips(b *testing.B) *bench { return benchIn(b, "", onDisk(testenv.ManyClips(b, 100_000))) }

// BenchmarkClips works on a set of 100,000 clips. Each part includes drawing the next frame.
func BenchmarkClips(b *testing.B) {
	e := manyClips(b)
	for _, column := range e.clips().Columns() {
		if slices.Contains([]string{"wer1", "id", "text"}, column.Key) {
			b.Run("sort by "+column.Key, func(b *testing.B) {
				for b.Loop() {
					e.ws.Clips.Sort(&column)
					e.Scene(width, height)
				}
			})
		}
	}
	for name, rows := range map[string]int{"key to sound": 1, "click to sound": 50} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				e.settle()
				b.StartTimer()
				e.ws.Clips.Step(rows)
				e.Scene(width, height)
				e.until(e.Playing)
				e.speaker.stream.Read(make([]float32, 1024))
			}
		})
	}
	b.Run("replace all", func(b *testing.B) {
		for b.Loop() {
			e.ws.Replacer.Start()
			e.ws.Prompts.Cancel()
			e.ws.Replacer.Change(func(q *workspace.Query) { q.Find, q.With = "greasy", "oily" })
			e.ws.Replacer.Apply()
			e.Scene(width, height)
			b.StopTimer()
			e.keys("Ctrl+Z")
			b.StartTimer()
		}
	})
	b.Run("edit to score", func(b *testing.B) {
		for b.Loop() {
			e.Key("n")
			e.Key("t")
			e.until(e.scored)
			e.Scene(width, height)
		}
	})
}
