package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// succeed runs a command that must work, and returns what it prints.
func succeed(t testing.TB, args string) string {
	t.Helper()
	stdout, stderr, code := call(t.Context(), "", strings.Fields(args)...)
	require.Equal(t, exitOK, code, stderr)
	return stdout
}

// refused requires a command to fail with the given code and message.
func refused(t *testing.T, args string, want int, message string) {
	t.Helper()
	stdout, stderr, code := call(t.Context(), "", strings.Fields(args)...)
	assert.Equal(t, want, code, args)
	assert.Contains(t, stderr, message, args)
	assert.Empty(t, stdout, args)
}

// threeSystems has 40 utterances by 10 speakers. good errs in none, fair in 6
// and poor in all.
func threeSystems(t *testing.T) {
	files := map[string]string{"short.trn": "one two three (s0-0)\n"}
	for i := range 40 {
		for name, wrong := range map[string]bool{"ref": false, "good": false, "fair": i < 6, "poor": true} {
			word := map[bool]string{false: "two", true: "too" + strings.Repeat(" uh", i%2)}[wrong]
			files[name+".trn"] += fmt.Sprintf("one %s three (s%d-%d)\n", word, i%10, i)
		}
	}
	inFiles(t, files)
}

func TestCompareText(t *testing.T) {
	threeSystems(t)
	text := strings.ReplaceAll(succeed(t, "compare ref.trn poor.trn good.trn fair.trn"), "\n  ", "\n")
	assert.Contains(t, text, "Better  good     fair\npoor    N: good  N: fair\n      P: good  P: fair\n")
	text = strings.Join(strings.Fields(text), " ")
	assert.Contains(t, text, "good is better than poor (0.00% against 50.00%, p < 0.001).")
	assert.Contains(t, text, "There is too little data to tell good from fair (0.00% against 7.50%; segments with an error: 6), "+
		"though the McNemar and Wilcoxon tests find good better.")
	assert.Contains(t, text, "MAPSSWE needs 30 segments")
}

func TestCompareJSON(t *testing.T) {
	threeSystems(t)
	type test struct {
		P       float64
		PHolm   float64 `json:"p_holm"`
		Verdict string
	}
	var got struct {
		Schema int
		Pairs  []struct {
			A, B    string
			McNemar struct {
				test
				OnlyBWrong int `json:"only_b_wrong"`
			}
			MAPSSWE        struct{ Segments int }
			Sign, Wilcoxon test
			Bootstrap      struct{ Low, High float64 }
		}
	}
	const args = "compare ref.trn good.trn fair.trn ref.trn --holm --json --cost levenshtein"
	out := succeed(t, args)
	assert.Equal(t, out, succeed(t, args), "the bootstrap is seeded")
	require.NoError(t, json.Unmarshal([]byte(out), &got))
	require.Len(t, got.Pairs, 3)
	p := got.Pairs[0]
	assert.Equal(t, []any{1, "good.trn", "fair.trn", 6, 6}, []any{got.Schema, p.A, p.B, p.McNemar.OnlyBWrong, p.MAPSSWE.Segments})
	assert.InDelta(t, 1.0/32, p.McNemar.P, 1e-9)
	assert.InDelta(t, 3.0/32, p.McNemar.PHolm, 1e-9)
	assert.Equal(t, "same", p.McNemar.Verdict, "Holm's correction takes the verdict away")
	assert.True(t, p.Bootstrap.Low < -0.075 && -0.075 < p.Bootstrap.High && p.Bootstrap.High < 0, p.Bootstrap)
}

func TestCompareRefuses(t *testing.T) {
	threeSystems(t)
	refused(t, "compare ref.trn good.trn", exitBadUsage, "at least two hypotheses")
	refused(t, "compare ref.trn good.trn fair.trn --alpha 5", exitBadUsage, "--alpha")
	refused(t, "compare ref.trn good.trn fair.trn --buffer 0", exitBadUsage, "--buffer")
	refused(t, "compare ref.trn good.trn fair.trn --cost nist,levenshtein", exitBadUsage, "one cost model")
	refused(t, "compare ref.trn good.trn short.trn", exitBadInput, "different utterances: short.trn lacks 39 that good.trn has (s1-1, ")
	assert.Contains(t, succeed(t, "compare ref.trn good.trn short.trn --allow-missing"), "good is better than short")
}
