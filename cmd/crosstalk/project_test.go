package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestScoreReadsAProject(t *testing.T) {
	dir := t.TempDir()
	saved, other := filepath.Join(dir, "work.crosstalk"), filepath.Join(dir, "other.trn")
	require.NoError(t, os.WriteFile(other, []byte("(u)\n"), 0o600))
	require.NoError(t, os.WriteFile(saved, []byte(`{"crosstalk_project":1, "settings":{"cost":"levenshtein","case_sensitive":true},
		"reference":{"name":"r", "segments":[{"id":1,"utterance":"u","words":[{"id":2,"text":"Bill"}]}]},
		"hypotheses":[{"name":"h", "segments":[{"id":3,"utterance":"u","words":[{"id":4,"text":"bill"}]}]}]}`), 0o600))
	for more, want := range map[string]string{
		"":                       `"cost": 1,`,
		"--cost=nist":            `"cost": 4,`,
		"--case-sensitive=false": `"errors": 0,`,
		other:                    `"deletions": 1,`,
	} {
		var out strings.Builder
		require.Zero(t, run(t.Context(), strings.NewReader(""), &out, &out, append([]string{"score", "--json", saved}, strings.Fields(more)...)))
		require.Contains(t, out.String(), want)
	}
}
