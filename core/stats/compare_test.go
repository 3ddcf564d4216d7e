package stats

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// stepsOf reads steps such as "C:we S:put I D:up".
func stepsOf(text string) (steps []Step) {
	for field := range strings.FieldsSeq(text) {
		kind, word, _ := strings.Cut(field, ":")
		steps = append(steps, Step{Kind: score.Kind(strings.Index("CSDI", kind)), Word: word})
	}
	return steps
}

// scoresOf scores hypotheses that are given as text.
func scoresOf(t testing.TB, ref string, hyps ...string) (results []*score.Result) {
	t.Helper()
	r, err := format.Read(strings.NewReader(ref), "ref", format.Options{})
	require.NoError(t, err)
	for i, hyp := range hyps {
		h, err := format.Read(strings.NewReader(hyp), "hyp"+strconv.Itoa(i), format.Options{})
		require.NoError(t, err)
		result, err := score.Score(t.Context(), r, h, score.Options{})
		require.NoError(t, err)
		results = append(results, result)
	}
	return results
}

func errorsIn(segments []Segment) (pairs [][2]int) {
	for _, s := range segments {
		pairs = append(pairs, [2]int{s.ErrorsA, s.ErrorsB})
	}
	return pairs
}

func TestSegments(t *testing.T) {
	for _, c := range []struct {
		a, b   string
		buffer int
		want   [][2]int
	}{
		{"C:a C:b", "C:a C:b", 2, nil},
		{"S:a C:b C:c C:d", "C:a C:b C:c D:d", 2, [][2]int{{1, 0}, {0, 1}}},
		{"S:a C:b C:c C:d", "C:a C:b C:c D:d", 3, [][2]int{{1, 1}}},
		{"S:a C:b C:c", "C:a C:b S:c", 1, [][2]int{{1, 0}, {0, 1}}},
		{"S:a C:b C:c S:d", "C:a C:b I C:c C:d", 2, [][2]int{{2, 1}}},
		{"C:a C:b", "I C:a C:b I I", 2, [][2]int{{0, 1}, {0, 2}}},
		{"", "I", 2, [][2]int{{0, 1}}},
		// The systems took different alternatives of { gonna / going to }.
		{"S:i C:gonna C:x C:y S:z", "C:i S:going C:to C:x C:y C:z", 2, [][2]int{{1, 1}, {1, 0}}},
	} {
		assert.Equal(t, c.want, errorsIn(appendSegments(nil, 0, stepsOf(c.a), stepsOf(c.b), c.buffer)), "%s / %s", c.a, c.b)
	}
}

// However two alignments interleave their speakers, each error is in one segment.
func TestSegmentsHoldEveryError(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	interleaved := func() (steps []Step) {
		for next := [2]int{}; next[0]+next[1] < 24; {
			s := random.IntN(2)
			if random.IntN(12) == 0 {
				steps = append(steps, Step{Kind: score.Insertion})
			} else if next[s] < 12 {
				next[s]++
				steps = append(steps, Step{score.Kind(max(0, random.IntN(12)-9)), strconv.Itoa(next[s]), strconv.Itoa(s)})
			}
		}
		return steps
	}
	cuts := 0
	for range 500 {
		a, b := interleaved(), interleaved()
		var got [2]int
		segments := appendSegments(nil, 0, a, b, 1+random.IntN(2))
		for _, s := range segments {
			got[0], got[1] = got[0]+s.ErrorsA, got[1]+s.ErrorsB
			wordsA, _ := counts(a[:s.a[1]])
			wordsB, _ := counts(b[:s.b[1]])
			require.Equal(t, wordsA, wordsB)
		}
		_, errorsA := counts(a)
		_, errorsB := counts(b)
		require.Equal(t, [2]int{errorsA, errorsB}, got)
		cuts += len(segments) - 1
	}
	assert.Greater(t, cuts, 100)
}

func TestOverlapAndPauses(t *testing.T) {
	ctm := func(words string) (text string) {
		for i, word := range strings.Fields(words) {
			if word != "_" {
				text += "m 1 " + strconv.Itoa(i) + ".1 0.5 " + word + "\n"
			}
		}
		return text
	}
	results := scoresOf(t, "m 1 A 0 5 one two three four five\nm 1 B 4 8 six seven eight\nm 1 A 12 14 nine ten\n",
		ctm("won two three four five six seven ate _ um _ _ nine ten"),
		ctm("one two three four five six seven ate _ _ _ er nine tin"))
	pairs, err := CompareResults(t.Context(), results, CompareOptions{})
	require.NoError(t, err)
	p := pairs[0]
	assert.Equal(t, 3, p.Sentences, "two groups, and one pause in which both insert")
	assert.Equal(t, [][2]int{{1, 0}, {1, 1}, {1, 1}, {0, 1}}, errorsIn(p.MatchedPairs.Segments))
	assert.Equal(t, [2]int{2, 1}, [2]int{p.McNemar.BothWrong, p.McNemar.OnlyBWrong})
	for _, test := range p.Tests() {
		assert.Equal(t, TooLittleData, test.Verdict)
	}

	differences, err := Differences(t.Context(), results[0], results[1], 0)
	require.NoError(t, err)
	require.Len(t, differences, 3, "both have ate for eight")
	assert.Equal(t, "won", differences[0].A[0].Hyp.Text)
	assert.Equal(t, "er", differences[1].B[0].Hyp.Text)
	assert.Empty(t, differences[2].A)
}

func TestDifferentUtterances(t *testing.T) {
	results := scoresOf(t, "a b (s-1)\nc d (s-2)\n", "a b (s-1)\n (s-2)\n", "a b (s-1)\n")
	_, err := CompareResults(t.Context(), results, CompareOptions{})
	require.ErrorContains(t, err, "different utterances: hyp1 lacks 1 that hyp0 has (s-2)")
	_, err = CompareResults(t.Context(), results, CompareOptions{AllowMissing: true})
	require.NoError(t, err)

	_, err = Compare(t.Context(), []System{{Name: "x", Sentences: []Sentence{{ID: "1"}}}, {Name: "y"}}, CompareOptions{})
	require.ErrorContains(t, err, "y lacks 1 that x has")
}

func TestDistributions(t *testing.T) {
	assert.InDelta(t, 2*(1+10+45)/1024.0, binomialP(2, 8), 1e-12)
	assert.InDelta(t, 1, binomialP(3, 4), 1e-12)
	assert.InDelta(t, 0.05, normalP(1.959964), 1e-6)
	assert.InDelta(t, normalP(999/math.Sqrt(201_000)), binomialP(100_000, 101_000), 1e-4)
}

func TestHolm(t *testing.T) {
	tests := []*Test{{P: 0.04}, {P: 0.01}, {P: 0.03}, {P: 0.6}}
	holm(append([]*Test{}, tests...))
	for i, want := range []float64{0.09, 0.04, 0.09, 0.6} {
		assert.InDelta(t, want, tests[i].Adjusted, 1e-12)
	}
}

func TestBootstrap(t *testing.T) {
	// The difference is the share of heads in 400 tosses, over ten: 0.05 ± 1.96 × 0.0025.
	sentences := make([]tally, 400)
	for i := range sentences {
		sentences[i] = tally{10, 10, 1 + i%2, 1}
	}
	draw := func(seed uint64) Interval {
		interval, err := bootstrap(t.Context(), sentences, new(CompareOptions{Seed: seed, Resamples: 200 + 4000*int(seed)}.WithDefaults()))
		require.NoError(t, err)
		return interval
	}
	assert.InDelta(t, 0.0451, draw(1).Low, 0.0004)
	assert.InDelta(t, 0.0549, draw(1).High, 0.0004)
	assert.Equal(t, draw(0), draw(0))
}

func TestSystemAgainstItself(t *testing.T) {
	system := System{}
	for i := range 41 {
		system.Sentences = append(system.Sentences, Sentence{strconv.Itoa(i), strconv.Itoa(i), stepsOf("S:a C:b")})
	}
	pairs, err := Compare(t.Context(), []System{system, system}, CompareOptions{})
	require.NoError(t, err)
	for _, test := range pairs[0].Tests() {
		assert.InDelta(t, 1, test.P, 1e-12)
	}
	assert.Equal(t, Interval{Enough: true}, pairs[0].Bootstrap)
}
