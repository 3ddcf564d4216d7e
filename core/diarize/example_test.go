package diarize_test

import (
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/format"
)

// The system hears one speaker where there are two.
func ExampleScore() {
	ref, _ := format.Read(strings.NewReader("m 1 Ana 0 8 hello\nm 1 Ben 8 10 hi\n"), "ref.stm", format.Options{})
	hyp, _ := format.Read(strings.NewReader("m 1 X 0 10 hello hi\n"), "hyp.stm", format.Options{})
	result, err := diarize.Score(ref, hyp, diarize.Options{})
	if err != nil {
		panic(err)
	}
	rate, _ := result.Rate()
	fmt.Printf("DER %.0f%%, from %s s with the wrong speaker\n", 100*rate, result.Confusion)
	// Output: DER 20%, from 2.000 s with the wrong speaker
}
