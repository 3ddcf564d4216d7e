package main

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/score"
)

func TestTheBarShowsTheFirstScoreAndThenTheLatest(t *testing.T) {
	r, w := io.Pipe()
	bar := startBar(w, "hyp.stm")
	defer bar.finish()
	defer r.Close()
	show, screen := bar.showInterim("hyp.stm"), bufio.NewReader(r)
	show(score.Interim{Counts: score.Counts{RefWords: 40, Deletions: 10, Cost: 30}, LowerBound: 20.5, Open: 2})
	show(score.Interim{Counts: score.Counts{RefWords: 40, Deletions: 9, Cost: 27}, LowerBound: 24, Open: 1})

	line, err := screen.ReadString('\n')
	require.NoError(t, err)
	assert.Equal(t, "hyp.stm: first score 25.00%; the least cost is 20 to 30; groups to prove: 2\n", line[strings.LastIndex(line, "\r")+1:])
	line, err = screen.ReadString('|')
	require.NoError(t, err)
	assert.Contains(t, line, "22.50%, cost 24 to 27, 1 left")
}

func TestNoInterimScoreWithoutATerminal(t *testing.T) {
	var opt score.Options
	showScoring(io.Discard, "hyp.stm", &opt)()
	assert.Nil(t, opt.Interim, "its work would be wasted")
}
