package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Verdict is what a test says of two systems.
type Verdict uint8

// The verdicts. Same means that no difference was shown, not that there is none.
const (
	Same Verdict = iota
	ABetter
	BBetter
	TooLittleData
)

// The least data on which a test gives a verdict.
const (
	// With fewer tosses of a coin, no outcome has a probability under 0.05.
	leastTosses = 6
	// These two tests lean on the normal distribution.
	leastSegments, leastRanks = 30, 8
)

// Test is the outcome of a two-sided test.
type Test struct {
	// P is the probability of so great a difference by chance. Adjusted is P
	// after Holm's correction if that was asked for, and else the same.
	P, Adjusted float64
	Verdict     Verdict

	// lean is the verdict if the difference is significant.
	lean Verdict
}

// newTest takes a statistic that is below zero if the first system errs less.
func newTest(p, statistic float64, enough bool) Test {
	t := Test{P: p, Adjusted: p}
	switch {
	case !enough:
		t.lean, t.Verdict = TooLittleData, TooLittleData
	case statistic < 0:
		t.lean = ABetter
	case statistic > 0:
		t.lean = BBetter
	}
	return t
}

// binomialP is the probability that a fair coin falls as unevenly as a to b.
func binomialP(a, b int) float64 {
	if a == b {
		return 1
	}
	return min(1, 2*mathext.RegIncBeta(float64(max(a, b)), float64(min(a, b)+1), 0.5))
}

// normalP is the probability of a standard normal value beyond ±z.
func normalP(z float64) float64 { return math.Erfc(math.Abs(z) / math.Sqrt2) }

// McNemar tests the sentences that only one system has wrong. Its P is exact.
type McNemar struct {
	Test
	BothRight, OnlyAWrong, OnlyBWrong, BothWrong int
	// ChiSquare has one degree of freedom and a correction for continuity.
	ChiSquare, ChiSquareP float64
}

func mcNemar(sentences []tally) (m McNemar) {
	for _, s := range sentences {
		switch {
		case s.errorsA > 0 && s.errorsB > 0:
			m.BothWrong++
		case s.errorsA > 0:
			m.OnlyAWrong++
		case s.errorsB > 0:
			m.OnlyBWrong++
		default:
			m.BothRight++
		}
	}
	n, difference := m.OnlyAWrong+m.OnlyBWrong, float64(m.OnlyAWrong-m.OnlyBWrong)
	excess := max(math.Abs(difference)-1, 0)
	m.ChiSquare = excess * excess / float64(max(n, 1))
	m.ChiSquareP = normalP(math.Sqrt(m.ChiSquare))
	m.Test = newTest(binomialP(m.OnlyAWrong, m.OnlyBWrong), difference, n >= leastTosses)
	return m
}

// MatchedPairs is MAPSSWE, the matched-pairs sentence-segment word error test.
type MatchedPairs struct {
	Test
	Segments []Segment
	// Mean and Deviation are those of the first system's errors less the second's.
	Mean, Deviation float64
	// Z is zero if the difference is the same in every segment. Unless that is
	// no difference, P is then the chance that all have the same sign.
	Z float64
}

func matchedPairs(segments []Segment) MatchedPairs {
	m, n := MatchedPairs{Segments: segments}, float64(len(segments))
	var sum, squares float64
	for _, s := range segments {
		d := float64(s.ErrorsA - s.ErrorsB)
		sum, squares = sum+d, squares+d*d
	}
	m.Mean = sum / max(n, 1)
	m.Deviation = math.Sqrt(max(squares-sum*m.Mean, 0) / max(n-1, 1))
	p := 1.0
	if m.Deviation > 0 {
		m.Z = m.Mean / m.Deviation * math.Sqrt(n)
		p = normalP(m.Z)
	} else if sum != 0 {
		p = binomialP(len(segments), 0)
	}
	m.Test = newTest(p, sum, len(segments) >= leastSegments)
	return m
}

// equalRates is the difference up to which sc_stats takes two rates as equal.
const equalRates = 0.00005

// Sign tests for how many speakers each system is the better.
type Sign struct {
	Test
	ABetter, BBetter, Ties int
}

// signTest shares out the ties as sc_stats does: an odd one goes to the system
// that is worse on average.
func signTest(speakers []SpeakerRates) (s Sign) {
	for _, r := range speakers {
		switch d := r.A - r.B; {
		case d < -equalRates:
			s.ABetter++
		case d > equalRates:
			s.BBetter++
		default:
			s.Ties++
		}
	}
	a, b := s.ABetter+s.Ties/2, s.BBetter+s.Ties/2
	if aIsWorse(speakers) {
		a += s.Ties % 2
	} else {
		b += s.Ties % 2
	}
	s.Test = newTest(binomialP(a, b), float64(b-a), len(speakers) >= leastTosses)
	return s
}

func aIsWorse(speakers []SpeakerRates) bool {
	var a, b float64
	for _, r := range speakers {
		a, b = a+r.A, b+r.B
	}
	return a > b
}

// Wilcoxon is the signed-rank test of the speakers' error rates.
type Wilcoxon struct {
	Test
	// RanksA sums the ranks of the speakers for whom the first system is the
	// better, and RanksB the others. Z is below zero if RanksA is the greater.
	RanksA, RanksB, Z float64
}

// wilcoxon follows sc_stats: ties are ranked too and dealt to each system in
// turn, first to the one that is better on average, and the variance is not
// corrected for equal ranks.
func wilcoxon(speakers []SpeakerRates) (w Wilcoxon) {
	sizes := make([]float64, len(speakers))
	for i, r := range speakers {
		// In percent and never fused, so that rounding makes the same ties as in sc_stats.
		sizes[i] = math.Abs(float64(100*r.A) - float64(100*r.B))
	}
	tieToA, differ := !aIsWorse(speakers), false
	for i, rank := range ranks(sizes) {
		d := speakers[i].A - speakers[i].B
		toA := d < 0
		if math.Abs(d) <= equalRates {
			toA, tieToA = tieToA, !tieToA
		} else {
			differ = true
		}
		if toA {
			w.RanksA += rank
		} else {
			w.RanksB += rank
		}
	}
	if n := float64(len(speakers)); differ {
		w.Z = (w.RanksB - n*(n+1)/4) / math.Sqrt(n*(n+1)*(2*n+1)/24)
	}
	w.Test = newTest(normalP(w.Z), w.Z, len(speakers) >= leastRanks)
	return w
}

// ranks numbers values from 1 in ascending order. Equal ones share the mean.
func ranks(values []float64) []float64 {
	sorted, out := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, v := range values {
		below, _ := slices.BinarySearch(sorted, v)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		out[i] = float64(below+1+upTo) / 2
	}
	return out
}

// holm adjusts a family of tests, so that the chance of any false verdict
// among them stays within the level of one.
func holm(family []*Test) {
	sorting.Stable(family, func(a, b *Test) int { return cmp.Compare(a.P, b.P) })
	var least float64
	for i, t := range family {
		least = max(least, min(1, float64(len(family)-i)*t.P))
		t.Adjusted = least
	}
}
