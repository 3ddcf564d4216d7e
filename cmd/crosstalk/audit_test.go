package main

import (
	"encoding/json"
	"math"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/internal/demo"
)

type auditJSON struct {
	Findings []struct {
		Utterance       string
		Start           *float64
		Index           int
		Ref, Suggestion []string
		Listen          bool
		Probability     float64
		Reasons         []string
	}
	UsedLexicon bool `json:"used_lexicon"`
}

func audited(t *testing.T, args string) (out auditJSON) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(succeed(t, "audit --json "+args)), &out))
	return out
}

func TestAuditWritesAWorkListAndACopy(t *testing.T) {
	const ref = "we put the =1+1 notes up on the board (u)\nund dann gingen wir nach hause (v)\n"
	inFiles(t, map[string]string{
		"ref.trn": ref, "a.trn": "we put the meeting notes up on the board (u)\n", "dir/u.txt": "we put",
		"de.trn": "und dann gingen wir nach hause zu uns (v)\n", "both.csv": "id,reference,hypothesis\nu,good mourning,good morning\n",
	})
	requireOutput(t, "audit ref.trn a.trn --csv work.csv -o copy.trn --threshold 0", exitOK, "[=1+1 -> meeting]", "favours them", "one system alone")
	for name, want := range map[string]string{"ref.trn": ref, "copy.trn": "we put the meeting notes", "work.csv": ",3,we put the,'=1+1,meeting,"} {
		got, err := os.ReadFile(name)
		require.NoError(t, err)
		require.Contains(t, string(got), want)
	}
	out := audited(t, "both.csv")
	require.True(t, out.UsedLexicon)
	require.Equal(t, []string{"morning"}, out.Findings[0].Suggestion)
	require.Contains(t, out.Findings[0].Reasons, "the two sound the same")
	require.False(t, audited(t, "de.trn ref.trn").UsedLexicon)
	require.False(t, audited(t, "both.csv --language fr").UsedLexicon)

	requireOutput(t, "audit ref.trn", exitBadUsage, "holds only a reference")
	requireOutput(t, "audit ref.trn a.trn -o ./ref.trn", exitBadUsage, "would replace")
	requireOutput(t, "audit dir a.trn --csv dir/u.txt", exitBadUsage, "would replace")
	requireOutput(t, "audit ref.trn a.trn --threshold 50", exitBadUsage, "from 0 to 1")
	requireOutput(t, "audit ref.trn a.trn --audio dir", exitBadInput, "no audio for recording u")
}

func TestAuditHearsATurnThatHasNoSegment(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "demo .")
	whole, err := os.ReadFile("demo.ref.stm")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile("less.stm", regexp.MustCompile(`.*how much money.*\n`).ReplaceAll(whole, nil), 0o600))
	require.Regexp(t, `at 16\.\d+ s: .*@ -> \?.*\n +no word covers 1\.\d s`, succeed(t, "audit less.stm --audio demo.mp3 --top 4"))
}

func TestAuditHearsTheMistakesOfTheDemo(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "demo .")
	succeed(t, "consensus demo.ref.stm demo.ref.stm -o alone.crosstalk")
	for args, fewest := range map[string]int{"alone.crosstalk --audio demo.mp3": 3, "demo.ref.stm --audio demo.mp3": 3, "demo.ref.stm demo.hyp.ctm --audio demo.mp3": 5} {
		findings := audited(t, args).Findings
		require.GreaterOrEqual(t, len(findings), fewest, args)
		for _, f := range findings[:fewest] {
			isNear := func(m demo.Mistake) bool { return math.Abs(m.Start.Seconds()-*f.Start) < 0.3 }
			require.True(t, slices.ContainsFunc(demo.Mistakes(), isNear), "%s: %+v", args, f)
		}
	}
}
