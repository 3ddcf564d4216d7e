package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRulesFromStandardInputOutlastAStreamThatDeclines(t *testing.T) {
	inFiles(t, map[string]string{"ref.trn": "ok (u1)\n", "hyp.trn": "okay (u1)\n", "ref.stm": "a 1 A 0 2 ok\n", "hyp.ctm": "a 1 0 1 okay\n"})
	for _, files := range []string{"ref.trn hyp.trn", "ref.stm hyp.ctm"} {
		stdout, stderr, _ := call(t.Context(), ";;\nok => okay / [ ] __ [ ]\n", strings.Fields("score --glm - --utterances - "+files)...)
		assert.Contains(t, stdout, `"correct":1`, stderr)
	}
}
