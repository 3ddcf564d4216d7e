package scstats

import (
	"fmt"
	"io"
	"math"

	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
)

// named is a pair with the names of its systems.
type named struct {
	*stats.Pair
	a, b string
}

func matchedPairsDetails(w io.Writer, p named) {
	m := p.MatchedPairs
	var words, a, b int
	for _, s := range m.Segments {
		words, a, b = words+s.Words, a+s.ErrorsA, b+s.ErrorsB
	}
	each := float64(len(m.Segments)) / float64(p.Sentences)
	rateA, rateB := aligned.Percent(a, words), aligned.Percent(b, words)
	fmt.Fprintf(w, "      SEGMENTATION REPORT FOR SYSTEMS\n              %s and %s\nMinimum Number of Correct Boundary words 2\n\n", p.a, p.b)
	fmt.Fprintf(w, "  Number of Segments %3d,     %5.3f per sentence\n  Number of Sentences %d\n\n", len(m.Segments), each, p.Sentences)
	fmt.Fprintf(w, "    # Ref wrds      Err %s   Err %s\n---------------------------------------\n", p.a, p.b)
	fmt.Fprintf(w, "Totals %4d           %4d        %4d\n\nPct err              %5.1f%%      %5.1f%%\n\n", words, a, b, rateA, rateB)
	fmt.Fprintf(w, "MTCH_PR_RESULTS (systems: %s %s) (# segs: %d) (Seg per Sent: %.3f) (%% Error: %.2f %.2f) "+
		"(mean: %.3f) (std dev: %.3f) (Z Stat: %.3f) (Stat Diff: %s)\n", p.a, p.b, len(m.Segments), each, rateA, rateB,
		m.Mean, m.Deviation, m.Z, map[bool]string{true: "Yes", false: "No"}[tabled(m.Z) < level])
}

// writeSpeakers lists each speaker's error rates in percent.
func writeSpeakers(w io.Writer, heading string, p named) {
	width := len("Spkr")
	for _, s := range p.Speakers {
		width = max(width, len(s.Speaker))
	}
	widthA, widthB := max(len(p.a), 7), max(len(p.b), 7)
	row := func(name string, a, b float64) {
		fmt.Fprintf(w, "        %-*s  %*.2f  %*.2f  %10.2f\n", width, name, widthA, 100*a, widthB, 100*b, 100*a-100*b)
	}
	fmt.Fprintf(w, "%s for Systems %s and %s\n\n", heading, p.a, p.b)
	fmt.Fprintf(w, "        %-*s  %*s  %*s  Difference\n", width, "Spkr", widthA, p.a, widthB, p.b)
	var a, b float64
	for _, s := range p.Speakers {
		row(s.Speaker, s.A, s.B)
		a, b = a+s.A, b+s.B
	}
	n := float64(max(len(p.Speakers), 1))
	row("Avg.", a/n, b/n)
	fmt.Fprintln(w)
}

// worseFirst turns the figures by speaker so that, as in sc_stats, the system
// that is worse on average comes first.
func worseFirst(p named) named {
	var a, b float64
	turned := *p.Pair
	turned.Speakers = nil
	for _, s := range p.Speakers {
		a, b, turned.Speakers = a+s.A, b+s.B, append(turned.Speakers, stats.SpeakerRates{Speaker: s.Speaker, A: s.B, B: s.A})
	}
	if a > b {
		return p
	}
	turned.Sign.ABetter, turned.Sign.BBetter = p.Sign.BBetter, p.Sign.ABetter
	turned.Wilcoxon.RanksA, turned.Wilcoxon.RanksB = p.Wilcoxon.RanksB, p.Wilcoxon.RanksA
	return named{&turned, p.b, p.a}
}

func signDetails(w io.Writer, p named) {
	p = worseFirst(p)
	writeSpeakers(w, "Sign Test Calculations Table", p)
	const line = "No. Speakers with %s Speaker Word Error Rate (%%) Differences = N(%s) = %2d\n"
	fmt.Fprintf(w, line+line+line, "Positive", "+", p.Sign.BBetter, "Negative", "-", p.Sign.ABetter, "No", "0", p.Sign.Ties)
}

func wilcoxonDetails(w io.Writer, p named) {
	p = worseFirst(p)
	writeSpeakers(w, "Wilcoxon Test Calculations Table", p)
	fmt.Fprintf(w, "Sum of positive ranks = %4.1f\nSum of negative ranks = %4.1f\nThe Z statistic = %.2f\n",
		p.Wilcoxon.RanksB, p.Wilcoxon.RanksA, -math.Abs(p.Wilcoxon.Z))
}

func mcNemarDetails(w io.Writer, p named) {
	m, width := p.McNemar, max(len(p.a), 21)
	fmt.Fprintf(w, "%*s       McNemar test results\n\n%*s                %s\n", width, "", width, "", p.b)
	fmt.Fprintf(w, "%*s             corr     incorr\n", width, "")
	fmt.Fprintf(w, "%*s      corr %5d      %5d\n", width, p.a, m.BothRight, m.OnlyBWrong)
	fmt.Fprintf(w, "%*s    incorr %5d      %5d\n", width, "", m.OnlyAWrong, m.BothWrong)
}
