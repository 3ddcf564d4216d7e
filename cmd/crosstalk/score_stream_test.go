package main

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
)

// readWhole is a flag that changes nothing, but that no stream takes.
const readWhole = "--max-overlap=0"

type line struct{ id, text string }

// layouts write the lines of one side. The keys are the extensions.
var layouts = map[string]func(*bytes.Buffer, []line){
	".trn": func(file *bytes.Buffer, lines []line) {
		for _, l := range lines {
			fmt.Fprintf(file, "%s (%s)\n", l.text, l.id)
		}
	},
	".text": func(file *bytes.Buffer, lines []line) {
		for _, l := range lines {
			fmt.Fprintf(file, "%s %s\r\n", l.id, l.text)
		}
	},
	".csv": func(file *bytes.Buffer, lines []line) {
		rows := [][]string{{"id", "speaker", "text", "note"}}
		for _, l := range lines {
			rows = append(rows, []string{l.id, "by " + l.id[len(l.id)-1:], l.text, "x"})
		}
		_ = csv.NewWriter(file).WriteAll(rows)
	},
	".jsonl": func(file *bytes.Buffer, lines []line) {
		for _, l := range lines {
			_ = json.NewEncoder(file).Encode(map[string]any{"audio_filepath": "/data/" + l.id + ".wav", "duration": 2.5, "text": l.text})
		}
	},
}

// writeSide writes lines as a file or a folder of shards, and returns its name.
func writeSide(t *rapid.T, name string, lines []line) string {
	extension := rapid.SampledFrom([]string{".trn", ".trn", ".text", ".csv", ".jsonl"}).Draw(t, "format")
	zipped, shards := rapid.Bool().Draw(t, "gzip"), rapid.IntRange(1, 3).Draw(t, "shards")
	require.NoError(t, os.RemoveAll(name))
	require.NoError(t, os.Mkdir(name, 0o700))
	var path string
	for i, part := range slices.Collect(slices.Chunk(lines, len(lines)/shards+1)) {
		var file bytes.Buffer
		layouts[extension](&file, part)
		path = filepath.Join(name, fmt.Sprint("part", i, extension))
		if zipped {
			path, file = path+".gz", gzipped(file.Bytes())
		}
		require.NoError(t, os.WriteFile(path, file.Bytes(), 0o600))
	}
	if shards > 1 {
		return name
	}
	return path
}

func gzipped(data []byte) (file bytes.Buffer) {
	w := gzip.NewWriter(&file)
	_, _ = w.Write(data)
	_ = w.Close()
	return file
}

func drawLines(t *rapid.T, n int) (lines []line) {
	words := slices.Concat(slices.Repeat([]string{"a", "b", "ab", "A"}, 12),
		[]string{"(uh)", "th-", "{ a / b c / @ }", "@", "é", "a,", "\u00a0", "", "[a", "b]", "中文", "10:30:15", "Ann:", "don't", "20", "-"})
	text := rapid.SliceOfN(rapid.SampledFrom(words), 0, 12)
	for i := range n {
		lines = append(lines, line{fmt.Sprint("utt_", i), strings.Join(text.Draw(t, "text"), " ")})
	}
	return lines
}

// disturb reorders some lines, and may drop, add, rename or repeat one.
func disturb(t *rapid.T, lines []line) []line {
	if rapid.Bool().Draw(t, "reorder") {
		lines = rapid.Permutation(lines).Draw(t, "order")
	}
	switch rapid.IntRange(0, 9).Draw(t, "fault") {
	case 5, 6:
		return lines[1:]
	case 7:
		return append(lines[1:], line{"other_1", "a b"})
	case 8:
		lines[0].id = strings.ToUpper(lines[0].id)
	case 9:
		return append(lines, lines[0])
	}
	return lines
}

// streams reports that a command's files were not read whole.
func streams(t *testing.T, args []string) bool {
	cmd := scoreCommand()
	cmd.SetContext(t.Context())
	cmd.SetErr(new(bytes.Buffer))
	var f scoreFlags
	cmd.ResetFlags()
	f.register(cmd.Flags())
	require.NoError(t, cmd.ParseFlags(args))
	require.NoError(t, f.check(cmd.Flags().Args()))
	_, err := f.streamWithRows(cmd, cmd.Flags().Args())
	return err == nil
}

func TestStreamingChangesNoResult(t *testing.T) {
	t.Chdir(t.TempDir())
	runs, streamed := 0, 0
	seeded.Check(t, func(r *rapid.T) {
		n := rapid.IntRange(3, 14).Draw(r, "utterances")
		args := []string{writeSide(r, "ref", drawLines(r, n))}
		for i := range rapid.IntRange(1, 2).Draw(r, "systems") {
			args = append(args, writeSide(r, fmt.Sprint("hyp", i), disturb(r, drawLines(r, n))))
		}
		args = append(args, strings.Fields(rapid.SampledFrom([]string{
			"", "--cost levenshtein", "--case-sensitive --literal", "--normalize basic", "--normalize english", "--count-spaces",
			"--normalize basic --unit mixed", "--normalize basic --count-spaces", "--language tr --unit char",
		}).Draw(r, "flags"))...)
		for _, output := range []string{"--json", "--utterances=-"} {
			want, wantWarnings, wantCode := call(t.Context(), "", slices.Concat([]string{"score", output, readWhole}, args)...)
			got, warnings, code := call(t.Context(), "", slices.Concat([]string{"score", output}, args)...)
			require.Equal(r, wantCode, code, "%s\n%s", wantWarnings, warnings)
			require.Equal(r, want, got)
			if code == exitOK { // of several faults, the two ways may find different ones first
				require.Equal(r, wantWarnings, warnings)
			}
		}
		runs++
		if streams(t, args) {
			streamed++
		}
	})
	assert.Greater(t, 2*streamed, runs, "most cases should be streamed")
}

func TestRowsOfUtterances(t *testing.T) {
	inFiles(t, map[string]string{
		"ref.trn": "one two (=u1)\n(u2)\n", "hyp.trn": "three (u2)\none too (=u1)\n", "bad.trn": "one (=u1)\ntwo\n",
		"ref.stm": "a 1 A 0 2 one two\n", "hyp.ctm": "a 1 0 1 one\n",
	})
	const header = "\ufeffsystem,utterance,recording,channel,start,end,ref_words,correct,substitutions,deletions,insertions,errors,error_rate\n"
	const rows = header + "hyp.trn,'=u1,,,,,2,1,1,0,0,1,0.5\nhyp.trn,u2,,,,,0,0,0,0,1,1,\n"
	for _, c := range []struct{ args, want, message string }{
		{"ref.stm hyp.ctm", header + "hyp.ctm,,a,1,0,2,2,1,0,1,0,1,0.5\n", ""},
		{"ref.trn hyp.trn", rows, ""},
		{"ref.trn bad.trn", rows, "bad.trn:2: the line does not end with an id"}, // the old file stays
	} {
		_, stderr, _ := call(t.Context(), "", strings.Fields("score --utterances rows.csv "+c.args)...)
		assert.Contains(t, stderr, c.message)
		got, err := os.ReadFile("rows.csv")
		require.NoError(t, err)
		assert.Equal(t, c.want, strings.ReplaceAll(string(got), ".000", ""))
	}
	for args, message := range map[string]string{
		"--utterances rows.txt": "end the name with .jsonl or .csv", "--utterances hyp.trn": "would replace the input", "--utterances - --json": "takes the place of the report",
	} {
		_, stderr, code := call(t.Context(), "", strings.Fields("score ref.trn hyp.trn "+args)...)
		assert.Equal(t, exitBadUsage, code)
		assert.Contains(t, stderr, message)
	}
}

func TestStreamedManifestKeepsPathsWhoseNamesAreTheSame(t *testing.T) {
	inFiles(t, map[string]string{"m.jsonl": `{"audio_filepath":"a/1.wav","text":"one","pred_text":"one"}
{"audio_filepath":"b/1.wav","text":"two","pred_text":"too"}
`})
	require.True(t, streams(t, []string{"m.jsonl"}))
	stdout, _, _ := call(t.Context(), "", "score", "m.jsonl", "--utterances", "-")
	assert.Contains(t, stdout, `"utterance":"b/1.wav"`)
}

func TestTooLargeFileSaysWhyItWasNotStreamed(t *testing.T) {
	inFiles(t, map[string]string{"ref.trn": "one (u1)\n", "hyp.trn": "one (u1)\n"})
	require.NoError(t, os.Truncate("hyp.trn", 300<<20))
	_, stderr, code := call(t.Context(), "", "score", "ref.trn", "hyp.trn", "--align")
	assert.Equal(t, exitBadInput, code)
	assert.Contains(t, stderr, format.ErrTooLarge.Error())
	assert.Contains(t, stderr, "must be read whole for --align")
}
