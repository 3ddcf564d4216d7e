package format_test

import (
	"os"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
)

// Read detects the format, and Write converts to any other.
func Example() {
	subtitles := "1\n00:00:01,000 --> 00:00:02,500\ngood morning\n"
	t, err := format.Read(strings.NewReader(subtitles), "talk.srt", format.Options{})
	if err != nil {
		panic(err)
	}
	if _, err := format.Write(os.Stdout, t, "stm"); err != nil {
		panic(err)
	}
	// Output: talk 1 unknown 1.000 2.500 good morning
}
