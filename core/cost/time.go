package cost

import (
	"fmt"
	"math"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Distance is a way to measure between two (start, end) pairs.
type Distance uint8

// The distances.
const (
	Manhattan Distance = iota
	Euclidean
	Chebyshev
)

// Distances names the distances in the order of their values.
func Distances() []string { return []string{"manhattan", "euclidean", "chebyshev"} }

// seconds returns the distance between two spans.
func (d Distance) seconds(a, b transcript.Span) float64 {
	start, end := math.Abs((a.Start - b.Start).Seconds()), math.Abs((a.End - b.End).Seconds())
	switch d {
	case Euclidean:
		return math.Hypot(start, end)
	case Chebyshev:
		return max(start, end)
	}
	return start + end
}

// Time is the time-mediated GapModel of Dobrišek and Mihelič (Interspeech 2011,
// section 2): Weight × NIST's cost + (1 − Weight) × the distance in seconds.
type Time struct {
	// Weight is from 0 to 1.
	Weight   float64
	Distance Distance
}

// Name gives the parameters too.
func (t Time) Name() string {
	if t.Distance == Manhattan {
		return fmt.Sprintf("time (weight %g)", t.Weight)
	}
	return fmt.Sprintf("time (weight %g, %s)", t.Weight, Distances()[t.Distance])
}

// Timed returns true.
func (Time) Timed() bool { return true }

// Pair returns the cost of a correct or a substituted word.
func (t Time) Pair(ref, hyp *Token) float64 {
	return t.Weight*NIST().Pair(ref, hyp) + t.apart(ref.Span, hyp.Span)
}

// Delete returns the word's share of the cost of a deletion.
func (t Time) Delete(ref *Token) float64 { return t.Weight * NIST().Delete(ref) }

// Insert returns the word's share of the cost of an insertion.
func (t Time) Insert(hyp *Token) float64 { return t.Weight * NIST().Insert(hyp) }

// DeleteAt measures a deleted word against the timed null symbol.
func (t Time) DeleteAt(ref *Token, gap transcript.Span) float64 { return t.apart(ref.Span, gap) }

// InsertAt measures an inserted word against the timed null symbol.
func (t Time) InsertAt(hyp *Token, gap transcript.Span) float64 { return t.apart(hyp.Span, gap) }

func (t Time) apart(a, b transcript.Span) float64 { return (1 - t.Weight) * t.Distance.seconds(a, b) }

// tieBreak is what sclite -T adds to a substitution, so that of two pairs that
// are otherwise alike the correct one wins.
const tieBreak = 0.001

// NISTTime returns the model of sclite -T. A pair costs the Manhattan distance
// between its times, and 0.001 more if the words differ; a word without a
// partner costs its duration.
func NISTTime() Model { return nistTime{} }

type nistTime struct{}

func (nistTime) Name() string              { return "nist-time" }
func (nistTime) Timed() bool               { return true }
func (nistTime) Delete(ref *Token) float64 { return max(0, ref.Duration().Seconds()) }
func (nistTime) Insert(hyp *Token) float64 { return max(0, hyp.Duration().Seconds()) }

func (nistTime) Pair(ref, hyp *Token) float64 {
	if ref.Matches(hyp) {
		return Manhattan.seconds(ref.Span, hyp.Span)
	}
	return Manhattan.seconds(ref.Span, hyp.Span) + tieBreak
}
