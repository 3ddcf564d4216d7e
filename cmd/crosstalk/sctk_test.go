package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALinkNamesTheStandIn(t *testing.T) {
	for line, want := range map[string]string{
		"/bin/sclite -h x": "sclite -h x", "asclite -F": "asclite -F", "./sc_stats.exe -p": "sc_stats -p",
		"bin/md-eval.pl -1": "md-eval -1", "md-eval -1": "md-eval -1", "sclite/crosstalk score a b": "score a b",
	} {
		assert.Equal(t, strings.Fields(want), arguments(strings.Fields(line)))
	}
}

func TestStandInsKeepTheExitCodes(t *testing.T) {
	const files = " -r testdata/meeting.stm stm -h testdata/meeting.ctm ctm"
	for _, c := range []struct {
		line, text string
		code       int
	}{
		{"sclite" + files, "Sum/Avg", exitOK},
		{"asclite -F -D" + files, "38.5", exitOK},
		{"sclite --help", "-c [NOASCII] [DH]", exitOK},
		{"md-eval -h", "-c SECONDS", exitOK},
		{"sclite -d" + files, "-d (alignment by diff) is not supported", exitBadUsage},
		{"sc_stats -p -t mcn", "fewer than two systems", exitBadInput},
		{"md-eval -r absent -s absent", "absent: no such file", exitBadInput},
	} {
		var out strings.Builder
		assert.Equal(t, c.code, run(t.Context(), strings.NewReader(""), &out, &out, strings.Fields(c.line)), c.line)
		assert.Contains(t, out.String(), c.text)
	}
}
