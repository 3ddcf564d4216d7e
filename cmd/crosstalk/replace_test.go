package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutputDoesNotReplaceAFileInAFolderOrAList(t *testing.T) {
	files := map[string]string{
		"ref.trn": "one (u1)\n", "other.trn": "two (u1)\n",
		"hyp/a.csv":   "id,text\nu1,one\n",
		"mixed/a.csv": "id,text\nu1,one\n", "mixed/a.trn": "one (u1)\n",
	}
	for _, args := range []string{
		"score ref.trn hyp --utterances hyp/a.csv",
		"score ref.trn other.trn,hyp/a.csv --utterances hyp/a.csv",
		"score ref.trn mixed --hyp-format csv --utterances mixed/a.csv",
		"consensus ref.trn hyp -o hyp/a.csv",
		"audit ref.trn hyp --csv hyp/a.csv",
		"audit ref.trn mixed --hyp-format csv --csv mixed/a.csv",
	} {
		t.Run(args, func(t *testing.T) {
			inFiles(t, files)
			_, stderr, code := call(t.Context(), "", strings.Fields(args)...)
			assert.Equal(t, exitBadUsage, code)
			assert.Contains(t, stderr, "would replace")
			for path, want := range files {
				got, err := os.ReadFile(path)
				require.NoError(t, err)
				assert.Equal(t, want, string(got))
			}
		})
	}
}
