package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var analysedFiles = map[string]string{
	"set.csv": "id,speaker,accent,reference,hypothesis\n1,p,=us,fly to boston,fly to austin\n2,q,=us,the white paper,the whitepaper\n" +
		"3,r,<b>,thank you,thank you thank you thank you thank you\n",
	"words.txt": "Boston\nwhite paper\n", "empty.txt": "\n",
	"ref.stm": "r 1 A 0 2 a b\nr 1 B 2 4 c d\nr 1 A 4 6 e\n", "hyp.stm": "r 1 x 0 2 a b\nr 1 y 2 4 c z\nr 1 y 4 6 e\n",
}

func TestAnalysisIsInEveryReport(t *testing.T) {
	inFiles(t, analysedFiles)
	args := strings.Fields("score set.csv --keywords words.txt --by accent --bootstrap --join-compounds --html page.html --csv tables")
	text, stderr, code := call(t.Context(), "", args...)
	require.Equal(t, exitOK, code, stderr)
	page, err := os.ReadFile("page.html")
	require.NoError(t, err)
	for _, phrase := range []string{"By accent", "Keywords (B-WER)", "loop, 4 times", "found 1 of 2 keywords", "makes 6 of the 7 errors", "over 3 speakers", "compounds joined"} {
		assert.Contains(t, strings.Join(strings.Fields(text), " "), phrase)
		assert.Contains(t, string(page), phrase)
	}
	assert.Contains(t, string(page), `<td class="label">&lt;b&gt;`)
	table, err := os.ReadFile("tables/by_accent.csv")
	require.NoError(t, err)
	assert.Contains(t, string(table), "'=us,6,5,1,0,0,1,16.67,")

	stdout, _, _ := call(t.Context(), "", append(args, "--json")...)
	var out struct {
		Systems []struct {
			Keywords   struct{ Errors, Hits, Misses int }
			OtherWords totals `json:"other_words"`
			By         []struct{ Rows []totals }
			Interval   struct{ Units int }

			Hallucinations struct {
				Places []struct{ Utterance, Kind, Text string }
			}
		}
	}
	require.NoError(t, json.Unmarshal([]byte(stdout), &out))
	assert.Equal(t, "{{1 1 1} {5 6} [{[{2 6} {6 1}]}] {3} {[{3 loop thank you}]}}", fmt.Sprint(out.Systems[0]))
}

func TestStreamedHallucinationsEqualThoseOfWholeFiles(t *testing.T) {
	inFiles(t, analysedFiles)
	streamed, _, _ := call(t.Context(), "", "score", "set.csv", "--json")
	whole, _, _ := call(t.Context(), "", "score", "set.csv", "--json", "--budget", "0")
	assert.Equal(t, whole, streamed)
	assert.Contains(t, streamed, `"kind": "loop"`)
}

func TestRecognitionOrAttribution(t *testing.T) {
	inFiles(t, analysedFiles)
	for metric, name := range map[string]string{"cpwer": "DI-cpWER", "tcpwer": "DI-tcpWER"} {
		stdout, _, _ := call(t.Context(), "", "score", "ref.stm", "hyp.stm", "--metric", metric)
		assert.Contains(t, strings.Join(strings.Fields(stdout), " "), "of the 3 errors, 1 is recognition ("+name+" 20.00%) and 2 are who spoke")
	}
	stdout, _, _ := call(t.Context(), "", "score", "ref.stm", "hyp.stm", "--metric", "cpwer", "--skip-attribution")
	assert.NotContains(t, stdout, "who spoke")
}

func TestNormalizePrintsEveryLine(t *testing.T) {
	for preset, want := range map[string]string{
		"whisper": "it is $20\n\n\nmister gray\n", "chime8": "it is twenty dollars\n\n\nmister gray\n",
		"whisper-basic": "it s 20\n\num\nmr grey\n", "none": "it's $20.\n\num\nmr. grey\n",
	} {
		stdout, stderr, _ := call(t.Context(), "\ufeffIt's  $20.\r\n\num\nMr. Grey", "normalize", preset)
		assert.Equal(t, want, stdout, stderr)
	}
}

func TestAnalysisFailures(t *testing.T) {
	inFiles(t, analysedFiles)
	for _, c := range []struct {
		args, message string
		code          int
	}{
		{"score set.csv --keywords empty.txt", "empty.txt: the list has no keywords; write", exitBadInput},
		{"score set.csv --keywords nowhere.txt", "nowhere.txt: no such file", exitBadInput},
		{"score set.csv --by age", `set.csv has no column "age"; choose from "id", "accent"`, exitBadInput},
		{"score ref.stm hyp.stm --by label", `choose from "speaker", "recording"`, exitBadInput},
		{"score set.csv --bootstrap --resamples 5", "--resamples must be", exitBadUsage},
		{"normalize", "needs a preset", exitBadUsage},
		{"normalize wisper", "choose from none, basic, english, whisper", exitBadUsage},
		{"normalize whisper nowhere.txt", "nowhere.txt: no such file", exitBadInput},
	} {
		stdout, stderr, code := call(t.Context(), "", strings.Fields(c.args)...)
		assert.Equal(t, []any{c.code, ""}, []any{code, stdout}, c.args)
		assert.Contains(t, stderr, c.message, c.args)
	}
}
