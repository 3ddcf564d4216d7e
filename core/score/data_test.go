package score_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
)

func TestRT04SEqualsAsclite(t *testing.T) {
	ref, hyp := load(t, "rt04s/ref.stm"), load(t, "rt04s/hyp.ctm")
	r := mustScore(t, ref, hyp, score.Options{})
	assert.Equal(t, 20785, r.RefWords)
	assert.Equal(t, 41507.0, r.Cost)
	assert.True(t, r.Exact)

	tsv, err := os.ReadFile(testenv.Data(t, "rt04s/asclite-groups.tsv"))
	require.NoError(t, err)
	var got []string
	for _, g := range r.Groups {
		if len(g.Steps) > 0 {
			got = append(got, fmt.Sprintf("%s\t%.3f\t%.3f\t%d\t%v", g.Recording, g.Start.Seconds(), g.End.Seconds(), g.RefWords, g.Cost))
		}
	}
	assert.ElementsMatch(t, strings.Split(strings.TrimSpace(string(tsv)), "\n")[1:], got)
	assert.Equal(t, 14771, mustScore(t, ref, hyp, score.Options{MaxOverlap: 3}).RefWords)
}

func TestUtterancesEqualSclite(t *testing.T) {
	for name, want := range map[string][3]int{
		"librispeech/baseline": {3903, 563, 563}, "librispeech/nnlm": {2820, 568, 459}, "librispeech/bias100": {3562, 536, 501},
		"librispeech/bias500": {3671, 530, 528}, "librispeech/best": {2225, 496, 344},
		"earnings21/google": {2313, 1607, 865}, "earnings21/amazon": {2653, 1278, 844},
	} {
		set, _, _ := strings.Cut(name, "/")
		r := mustScore(t, load(t, set+"/ref.trn"), load(t, name+".trn"), score.Options{})
		assert.Equal(t, want, [3]int{r.Substitutions, r.Deletions, r.Insertions}, name)
	}
}

func TestMeetingsAreExact(t *testing.T) {
	// The figures come from another search, which orders words by their
	// midpoints. SCTK and Crosstalk go by their starts.
	for name, want := range map[string]float64{
		"ami/ES2004a.": 3732, "ami/ES2004b.": 8783, "ami/ES2004d.": 9036,
		"ami/IS1009a.": 2198, "ami/IS1009b.": 7032, "ami/TS3003a.": 3000, "libricss/": 23549,
	} {
		if testing.Short() && name != "ami/ES2004a." {
			continue
		}
		ref, hyp := load(t, name+"ref.stm"), load(t, name+"hyp.ctm")
		assert.True(t, mustScore(t, ref, hyp, score.Options{}).Exact, name)

		var midpoints strings.Builder
		for _, s := range hyp.Segments {
			for w := range s.Words() {
				fmt.Fprintf(&midpoints, "%s %s %.6f 0 %s\n", s.Recording, s.Channel, (w.Start+w.End).Seconds()/2, w.Text)
			}
		}
		r := mustScore(t, ref, parse(t, "ctm: "+midpoints.String()), score.Options{})
		assert.True(t, r.Exact, name)
		if name == "libricss/" { // seven midpoints lie on a boundary, and could fall either way
			assert.InDelta(t, want, r.Cost, 4)
		} else {
			assert.Equal(t, want, r.Cost, name)
		}
	}
}

func TestGuessedTimesCreateNoErrors(t *testing.T) {
	skipIfShort(t)
	const tcpWERErrors = 3466 // by MeetEval, whose alignments are a subset of ours
	r := mustScore(t, load(t, "libricss/ref.stm"), load(t, "libricss/hyp.stm"), score.Options{Cost: cost.Levenshtein(), Budget: 4_000_000})
	assert.Equal(t, 53629, r.RefWords)
	assert.Less(t, r.Errors(), tcpWERErrors)
	assert.True(t, r.PlacedCuts)
}

func TestProofClosesTheGapAmongSeveralSpeakers(t *testing.T) {
	skipIfShort(t)
	ref, hyp := load(t, "ami/ES2004b.ref.stm"), load(t, "ami/ES2004b.hyp.stm")
	// This is one group, with 332 words from three speakers.
	group := []transcript.Region{{Recording: "ES2004b", Channel: "1", Span: transcript.Span{Start: 1638 * transcript.Second, End: 1723 * transcript.Second}}}
	quick, proved := mustScore(t, ref, hyp, score.Options{UEM: group, SkipProof: true}), mustScore(t, ref, hyp, score.Options{UEM: group})
	assert.True(t, quick.Provisional)
	assert.Equal(t, quick.Counts, mustScore(t, ref, hyp, score.Options{UEM: group, Hasty: true}).Counts, "the deprecated name")
	assert.Greater(t, quick.Cost-quick.LowerBound, 10.0)
	assert.True(t, proved.Exact)
	assert.Less(t, proved.Cost, quick.Cost)
	assert.GreaterOrEqual(t, proved.Cost, quick.LowerBound)
}

func TestLatticeIsNoWorseThanItsBestPath(t *testing.T) {
	skipIfShort(t)
	for name, kind := range map[string]string{"ami-audio/tst00": ".stm", "ami-audio/dev00": ".words.rttm"} {
		ref := load(t, name+kind)
		lattice := mustScore(t, ref, load(t, name+".slf.gz"), score.Options{})
		path := mustScore(t, ref, load(t, name+".hyp.ctm"), score.Options{})
		assert.True(t, lattice.Oracle && lattice.Exact && !path.Oracle, name)
		assert.Equal(t, path.RefWords, lattice.RefWords, name)
		assert.LessOrEqual(t, lattice.Cost, path.Cost, name)
	}
}

func TestMatrixRefusesALongCall(t *testing.T) {
	long := parse(t, "trn: "+strings.Repeat("a b ", 1500)+"(u)")
	_, err := mustScore(t, long, long, score.Options{}).Groups[0].Matrix(0, 0)
	assert.ErrorContains(t, err, "3000 by 3000 words is too large")
}

// BenchmarkFirstScore times the first score of the six AMI meetings with several
// hypothesis streams, beside the whole search up to the proofs.
func BenchmarkFirstScore(b *testing.B) {
	var ref, hyp transcript.Transcript
	for _, meeting := range []string{"ES2004a", "ES2004b", "ES2004d", "IS1009a", "IS1009b", "TS3003a"} {
		ref.Segments = append(ref.Segments, load(b, "ami/"+meeting+".ref.stm").Segments...)
		hyp.Segments = append(hyp.Segments, load(b, "ami/"+meeting+".hyp.stm").Segments...)
	}
	for b.Loop() {
		start := time.Now()
		first := mustScore(b, &ref, &hyp, score.Options{SkipProof: true})
		taken := time.Since(start)
		mustScore(b, &ref, &hyp, score.Options{Budget: 200_000_000})
		b.ReportMetric(taken.Seconds(), "first-s")
		b.ReportMetric((time.Since(start)-taken).Seconds()/taken.Seconds(), "times-quicker")
		b.ReportMetric(first.Cost, "cost")
		b.ReportMetric(first.LowerBound, "bound")
	}
}

// BenchmarkRescore times what an editor does after a change: "same" finds every
// group in the cache, and "edit" changes one word each time.
func BenchmarkRescore(b *testing.B) {
	for _, files := range [][2]string{{"ref.stm", "hyp.ctm"}, {"words.rttm", "hyp.ctm"}, {"ref.stm", "hyp.stm"}} {
		ref, hyp := load(b, "ami/IS1009b."+files[0]), load(b, "ami/IS1009b."+files[1])
		opt := score.Options{Cache: score.NewCache(), Workers: 1}
		b.Run(files[0]+"/"+files[1]+"/same", func(b *testing.B) {
			mustScore(b, ref, hyp, opt)
			b.ReportAllocs()
			for b.Loop() {
				mustScore(b, ref, hyp, opt)
			}
		})
		b.Run(files[0]+"/"+files[1]+"/edit", func(b *testing.B) {
			var words []*transcript.Word
			for i := range ref.Segments {
				words = slices.AppendSeq(words, ref.Segments[i].Words())
			}
			mustScore(b, ref, hyp, opt)
			rng := rand.New(rand.NewPCG(1, 1))
			var times []float64
			for b.Loop() {
				w, start := words[rng.IntN(len(words))], time.Now()
				w.Text += "x"
				mustScore(b, ref, hyp, opt)
				w.Text = strings.TrimSuffix(w.Text, "x")
				times = append(times, 1000*time.Since(start).Seconds())
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2], "median-ms")
			b.ReportMetric(times[len(times)*95/100], "p95-ms")
		})
	}
}
