// Package timing reads the times of formats that have no fixed layout: it finds
// the fields that hold them, works out their unit, estimates those that are
// missing, and notices those that cannot be right.
package timing

import (
	"math"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Unit is the number of a file's units in a second. Zero means that it is not
// known; numbers are then read as seconds.
type Unit float64

// The units that files use.
const (
	Seconds      Unit = 1
	Milliseconds Unit = 1e3
	// Ticks are the 100 nanoseconds that Microsoft counts in.
	Ticks Unit = 1e7
)

// maxSeconds keeps sums of times far from overflow.
const maxSeconds = 1e11

var isoDuration = lazy.Regexp(`^PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$`)

// Parse reads a number in the given unit, or a time that shows its own unit:
// 1.5s, 0:01.5, 00:00:01,500 or PT1.5S.
func Parse(text string, unit Unit) (transcript.Time, bool) {
	text = strings.TrimSpace(text)
	parts := strings.Split(strings.TrimSuffix(text, "s"), ":")
	if strings.HasPrefix(text, "PT") {
		m := isoDuration().FindStringSubmatch(text)
		if m == nil {
			return 0, false
		}
		parts = []string{"0" + m[1], "0" + m[2], "0" + m[3]}
	}
	if unit == 0 || len(parts) > 1 || strings.HasSuffix(text, "s") {
		unit = Seconds
	}
	var total float64
	for _, part := range parts {
		n, err := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64)
		if err != nil || len(parts) > 1 && n < 0 || strings.ContainsAny(part, "xX_") {
			return 0, false
		}
		total = 60*total + n
	}
	total /= float64(unit)
	return transcript.Seconds(total), len(parts) <= 3 && math.Abs(total) <= maxSeconds
}

var unpaddedClock = lazy.Regexp(`^\d+:(\d:\d\d?|\d\d?:\d)\.\d{1,3}$`)

// IsUnpadded reports a clock time that lacks its leading zeros, as 0:0:3.90.
// Older versions of Teams write those, and their milliseconds lack them too.
func IsUnpadded(clock string) bool { return unpaddedClock().MatchString(clock) }

// PadMilliseconds makes 0:0:3.090 of 0:0:3.90.
func PadMilliseconds(clock string) string {
	whole, fraction, found := strings.Cut(clock, ".")
	if !found || len(fraction) >= 3 {
		return clock
	}
	return whole + "." + strings.Repeat("0", 3-len(fraction)) + fraction
}
