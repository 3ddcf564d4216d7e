package format

import (
	"math"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// timit is TIMIT's .phn, .wrd and .txt: a first and a last sample at 16 kHz, and a label.
var timit = codec{name: "timit", extensions: []string{".phn", ".wrd"}, matches: matchesTIMIT, read: readTIMIT}

const timitLayout = "a TIMIT line is: first-sample last-sample label"

func matchesTIMIT(f []string) bool {
	return len(f) >= 3 && isDigits(f[0]) && isDigits(f[1]) && len(f[1]) >= max(3, len(f[0])) && !isTime(f[2])
}

func readTIMIT(in *input) ([]transcript.Segment, error) {
	var segments []transcript.Segment
	sentence := false
	for f := range in.rows() {
		if err := in.fieldCount(f, 3, math.MaxInt, timitLayout); err != nil {
			return nil, err
		}
		span, err := in.ticks(f, 16000, timitLayout)
		if err != nil {
			return nil, err
		}
		sentence = sentence || len(f) > 3
		segments = append(segments, transcript.Segment{
			Recording: stemOf(in.name), Span: span, Timed: true, Items: plainWords(strings.Join(f[2:], " ")), Line: int32(in.line),
		})
	}
	if sentence {
		return segments, nil
	}
	return asWords(segments), nil
}
