package transcript

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Time is a moment in a recording, or a duration, in microseconds. It is an
// integer so that boundaries written alike in two files compare as equal.
type Time int64

// Common durations.
const (
	Millisecond Time = 1000
	Second           = 1000 * Millisecond
	Minute           = 60 * Second
	Hour             = 60 * Minute
)

// maxSeconds keeps sums of times far from overflow. It admits Unix timestamps.
const maxSeconds = 1e11

// Seconds returns the Time nearest to s seconds.
func Seconds(s float64) Time { return Time(math.Round(s * float64(Second))) }

// ParseTime reads a decimal number of seconds.
func ParseTime(text string) (Time, error) {
	s, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(s) || math.Abs(s) > maxSeconds || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%q is not a time in seconds", text)
	}
	return Seconds(s), nil
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / float64(Second) }

// String gives t in seconds, exactly, with at least three decimals.
func (t Time) String() string {
	sign := ""
	if t < 0 {
		sign, t = "-", -t
	}
	s := fmt.Sprintf("%s%d.%06d", sign, t/Second, t%Second)
	milli := len(s) - 3
	return s[:milli] + strings.TrimRight(s[milli:], "0")
}

// Span is the time from Start up to End.
type Span struct{ Start, End Time }

// Duration returns the length of s.
func (s Span) Duration() Time { return s.End - s.Start }

// Mid returns the midpoint of s, rounded towards Start.
func (s Span) Mid() Time { return s.Start + s.Duration()/2 }

// Holds reports whether t lies in s, which includes its start but not its end.
func (s Span) Holds(t Time) bool { return s.Start <= t && t < s.End }

// Overlaps reports whether s and o share time. Touching is not overlapping.
func (s Span) Overlaps(o Span) bool { return s.Start < o.End && o.Start < s.End }

// Union returns the shortest span that covers s and o.
func (s Span) Union(o Span) Span { return Span{min(s.Start, o.Start), max(s.End, o.End)} }
