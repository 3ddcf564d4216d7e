package scstats

import (
	"fmt"
	"io"
	"math"

	"github.com/crosstalk-asr/crosstalk/core/stats"
)

// level is that at which a difference is significant.
const level = 0.05

// test is one of the four tests, as sc_stats shows it.
type test struct {
	flag, short, title string
	// index is the test's place in stats.Pair.Tests.
	index int
	// outcome returns p, and a figure that is below zero if the first system is the better.
	outcome func(*stats.Pair) (p, lean float64)
	details func(io.Writer, named)
	matrix  func(*job, io.Writer, test)
}

// tests returns the tests in the order of the reports.
func tests() []test {
	return []test{
		{"mapsswe", "MP", "Matched Pair Sentence Segment (Word Error)", 1, func(p *stats.Pair) (float64, float64) {
			return tabled(p.MatchedPairs.Z), p.MatchedPairs.Z
		}, matchedPairsDetails, (*job).writeMatrix},
		{"sign", "SI", "Signed Paired Comparison (Speaker Word Error Rate (%))", 2, func(p *stats.Pair) (float64, float64) {
			return p.Sign.P, float64(p.Sign.BBetter - p.Sign.ABetter)
		}, signDetails, (*job).writeMatrix},
		{"wilc", "WI", "Wilcoxon Signed Rank (Speaker Word Error Rate (%))", 3, func(p *stats.Pair) (float64, float64) {
			return tabled(p.Wilcoxon.Z), p.Wilcoxon.Z
		}, wilcoxonDetails, (*job).writeMatrix},
		{"mcn", "MN", "McNemar (Sentence Error)", 0, func(p *stats.Pair) (float64, float64) {
			return p.McNemar.P, float64(p.McNemar.OnlyAWrong - p.McNemar.OnlyBWrong)
		}, mcNemarDetails, (*job).writeMcNemarMatrix},
	}
}

// tabled returns the probability of a normal value beyond ±z as sc_stats finds
// it, in a table of hundredths.
func tabled(z float64) float64 { return math.Erfc(math.Floor(math.Abs(z)*100) / 100 / math.Sqrt2) }

// better returns the name of the better system, or tie if no difference is shown.
func (j *job) better(t test, pair *stats.Pair, tie string) string {
	switch p, lean := t.outcome(pair); {
	case p >= level:
		return tie
	case lean < 0:
		return j.systems[pair.A].Name
	}
	return j.systems[pair.B].Name
}

func (j *job) decision(t test, pair *stats.Pair) string {
	p, _ := t.outcome(pair)
	verdict := "no difference is shown"
	if p < level {
		verdict = j.better(t, pair, "") + " is the better system"
	}
	return fmt.Sprintf("\nDecision: p = %.3f, so at the level of %g %s.\n", p, level, verdict)
}
