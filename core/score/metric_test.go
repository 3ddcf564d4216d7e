package score_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

func under(metric score.Metric) score.Options {
	return score.Options{Metric: metric, Collar: score.DefaultCollar}
}

func TestMetricsEqualMeetEval(t *testing.T) {
	sets := map[string][]string{
		"libricss": {"libricss/"},
		"ami":      {"ami/ES2004a.", "ami/ES2004b.", "ami/ES2004d.", "ami/IS1009a.", "ami/IS1009b.", "ami/TS3003a."},
	}
	for set, want := range map[string][4]int{"ami": {26106, 9043, 9070, 9045}, "libricss": {53629, 3438, 3466, 3259}} {
		if testing.Short() && set != "ami" {
			continue
		}
		var got [4]int
		for _, name := range sets[set] {
			ref, hyp := load(t, name+"ref.stm"), load(t, name+"hyp.stm")
			for i, metric := range []score.Metric{score.CPWER, score.TCPWER, score.TCORCWER} {
				r := mustScore(t, ref, hyp, under(metric))
				assert.True(t, r.Exact, name, metric)
				got[i+1] += r.Errors()
				if i == 0 {
					got[0] += r.RefWords
				}
			}
		}
		assert.Equal(t, want, got, set)
	}
}

// turn is a segment as the plain metrics below take it.
type turn struct {
	speaker    int
	start, end float64
	words      []string
}

// said is a word with its time in seconds.
type said struct {
	text       string
	start, end float64
}

// randomTurns are in order of start. Their odd times keep words off the collar's edge.
func randomTurns(rng *rand.Rand, speakers, n int, ownPlace bool) []turn {
	turns := make([]turn, 1+rng.IntN(n))
	now, ends := 0.0, make([]float64, speakers)
	for i := range turns {
		speaker := rng.IntN(speakers)
		now += float64(1+rng.IntN(2000)) / 997
		if ownPlace {
			now = max(now, ends[speaker])
		}
		ends[speaker] = now + float64(1+rng.IntN(4000))/991
		turns[i] = turn{speaker, now, ends[speaker], strings.Fields(randomText(rng, []string{"a", "b", "ab", "cab"}, 4))}
	}
	return turns
}

func stm(t *testing.T, turns []turn) *transcript.Transcript {
	var lines []string
	for _, s := range turns {
		lines = append(lines, fmt.Sprintf("r 1 s%d %.6f %.6f %s", s.speaker, s.start, s.end, strings.Join(s.words, " ")))
	}
	return parse(t, "stm: "+strings.Join(lines, "|"))
}

// stream lays the chosen turns end to end, with times by characters.
func stream(turns []turn, chosen func(i int) bool) (words []said) {
	for i, s := range turns {
		at, each := s.start, (s.end-s.start)/float64(len(strings.Join(s.words, "")))
		for _, w := range s.words {
			if end := at + each*float64(len(w)); chosen(i) {
				words, at = append(words, said{w, at, end}), end
			}
		}
	}
	return words
}

func distance(ref, hyp []said, collar float64) int {
	row := make([]int, len(hyp)+1)
	for j := range row {
		row[j] = j
	}
	for _, r := range ref {
		above := slices.Clone(row)
		row[0]++
		for j, h := range hyp {
			row[j+1] = min(row[j], above[j+1]) + 1
			if mid := (h.start + h.end) / 2; r.start < mid+collar && mid-collar < r.end {
				row[j+1] = min(row[j+1], above[j]+map[bool]int{false: 1}[r.text == h.text])
			}
		}
	}
	return row[len(hyp)]
}

// everyChoice visits each way to give n things one of k values.
func everyChoice(n, k int, visit func([]int)) {
	choice := make([]int, n)
	for code := range int(math.Pow(float64(k), float64(n)) + 0.5) {
		for i := range choice {
			choice[i], code = code%k, code/k
		}
		visit(choice)
	}
}

const mostSpeakers = 3

func distinct(choice []int) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(choice)))) == len(choice)
}

// bruteForce tries every mapping of speakers, or every stream for every segment.
func bruteForce(ref, hyp []turn, bySegment bool, collar float64) int {
	least, things := math.MaxInt, mostSpeakers
	if bySegment {
		things = len(ref)
	}
	everyChoice(things, mostSpeakers, func(choice []int) {
		if !bySegment && !distinct(choice) {
			return
		}
		total := 0
		for h := range mostSpeakers {
			total += distance(
				stream(ref, func(i int) bool { return bySegment && choice[i] == h || !bySegment && choice[ref[i].speaker] == h }),
				stream(hyp, func(i int) bool { return hyp[i].speaker == h }), collar)
		}
		least = min(least, total)
	})
	return least
}

// bruteForceInvariant tries every reference speaker for every hypothesis segment.
func bruteForceInvariant(ref, hyp []turn, collar float64) int {
	least := math.MaxInt
	everyChoice(len(hyp), mostSpeakers, func(choice []int) {
		total := 0
		for r := range mostSpeakers {
			total += distance(stream(ref, func(i int) bool { return ref[i].speaker == r }), stream(hyp, func(i int) bool { return choice[i] == r }), collar)
		}
		least = min(least, total)
	})
	return least
}

// These cases have too many words for the full search, and few enough segments for brute force.
func TestCorridorSearchLiesWithinItsBounds(t *testing.T) {
	rng, optimal := rand.New(rand.NewPCG(15, 16)), 0
	const trials = 6
	for range trials {
		ref, hyp := randomTurns(rng, mostSpeakers, 1, false), []turn(nil)
		for len(ref) < 4 {
			ref = append(ref, turn{speaker: rng.IntN(mostSpeakers), start: float64(10 * len(ref)), end: float64(10*len(ref) + 9)})
		}
		for i := range ref {
			hyp = append(hyp, turn{(i + rng.IntN(2)) % mostSpeakers, ref[i].start, ref[i].end, nil})
			for range 70 {
				ref[i].words = append(ref[i].words, fmt.Sprint("w", rng.IntN(40)))
				hyp[i].words = append(hyp[i].words, [][]string{nil, {"w1"}, {"w2", "w3"}, ref[i].words[len(ref[i].words)-1:]}[min(3, rng.IntN(12))]...)
			}
		}
		cp := mustScore(t, stm(t, ref), stm(t, hyp), score.Options{Metric: score.CPWER, Recognition: true})
		orc := mustScore(t, stm(t, ref), stm(t, hyp), under(score.ORCWER))
		for r, least := range map[*score.Result]int{orc: bruteForce(ref, hyp, true, math.Inf(1)), cp.Invariant: bruteForce(hyp, ref, true, math.Inf(1))} {
			require.True(t, r.LowerBound <= float64(least) && least <= r.Errors() && r.Errors() <= cp.Errors(), "%v %d %d", r.LowerBound, least, r.Errors())
			require.Equal(t, r.LowerBound == r.Cost, r.Exact)
			optimal += map[bool]int{true: 1}[r.Errors() == least]
		}
	}
	assert.GreaterOrEqual(t, optimal, trials*3/2)
}

func TestCombinationsAreNoWorseThanMeetEvalsGreedyOnes(t *testing.T) {
	ref, hyp := load(t, "libricss/ref.stm"), load(t, "libricss/hyp.stm")
	for metric, greedy := range map[score.Metric]int{score.ORCWER: 3211, score.DICPWER: 3050, score.DITCPWER: 3108} {
		r := mustScore(t, ref, hyp, under(metric))
		assert.LessOrEqual(t, r.Errors(), greedy, metric)
		assert.Equal(t, 53629, r.RefWords, metric)
	}

	// The hypothesis's speakers must not matter. One recording shows it.
	ref.Segments = slices.DeleteFunc(ref.Segments, func(s transcript.Segment) bool { return s.Recording != hyp.Segments[0].Recording })
	want := mustScore(t, ref, hyp, under(score.DICPWER)).Errors()
	for i := range hyp.Segments {
		hyp.Segments[i].Speaker = fmt.Sprint(i % 3)
	}
	assert.Equal(t, want, mustScore(t, ref, hyp, under(score.DICPWER)).Errors())
}

func inCharacters(turns []turn) []turn {
	turns = slices.Clone(turns)
	for i := range turns {
		turns[i].words = strings.Split(strings.Join(turns[i].words, ""), "")
	}
	return turns
}

func TestMetricsEqualBruteForce(t *testing.T) {
	rng, cache := rand.New(rand.NewPCG(9, 10)), score.NewCache()
	characters, err := normalize.New(normalize.Options{Unit: "char"})
	require.NoError(t, err)
	for n := range 400 {
		ref, hyp := randomTurns(rng, 1+rng.IntN(mostSpeakers), 5, false), randomTurns(rng, 1+rng.IntN(mostSpeakers), 6, false)
		sides, collar := [2]*transcript.Transcript{stm(t, ref), stm(t, hyp)}, []float64{0, 0.5, 2, 5}[rng.IntN(4)]
		opt := score.Options{Collar: transcript.Seconds(collar), Cache: cache}
		if n%3 == 0 {
			opt.Text, ref, hyp = characters, inCharacters(ref), inCharacters(hyp)
		}
		errors := func(metric score.Metric) int {
			opt.Metric = metric
			r := mustScore(t, sides[0], sides[1], opt)
			require.True(t, r.Exact)
			require.Len(t, stream(ref, func(int) bool { return true }), r.RefWords)
			require.EqualValues(t, r.Errors(), r.Cost)
			return r.Errors()
		}
		cp, tcp, tcorc := errors(score.CPWER), errors(score.TCPWER), errors(score.TCORCWER)
		want := []int{bruteForce(ref, hyp, false, math.Inf(1)), bruteForce(ref, hyp, false, collar), bruteForce(ref, hyp, true, collar)}
		require.Equal(t, want, []int{cp, tcp, tcorc}, "%v\n%v\n%v", ref, hyp, collar)
		want = []int{bruteForce(ref, hyp, true, math.Inf(1)), bruteForce(hyp, ref, true, math.Inf(1)), bruteForceInvariant(ref, hyp, collar)}
		require.Equal(t, want, []int{errors(score.ORCWER), errors(score.DICPWER), errors(score.DITCPWER)}, "%v\n%v\n%v", ref, hyp, collar)
		require.LessOrEqual(t, cp, tcp)
		require.LessOrEqual(t, tcorc, tcp)
	}
}

// plainAttributed is the least NIST cost from some place in every stream on,
// the reference's first. partner maps hypothesis speakers to the reference's.
func plainAttributed(streams [][]said, partner []int, at [2 * mostSpeakers]int, known map[[2 * mostSpeakers]int]int) int {
	least, ok := known[at]
	if ok {
		return least
	}
	try := func(step int, moved ...int) {
		next := at
		for _, s := range moved {
			next[s]++
			if next[s] > len(streams[s]) {
				return
			}
		}
		if len(moved) == 2 && streams[moved[0]][at[moved[0]]].text != streams[moved[1]][at[moved[1]]].text {
			step = 4
		}
		if total := step + plainAttributed(streams, partner, next, known); !ok || total < least {
			least, ok = total, true
		}
	}
	for s := range streams {
		try(3, s)
		for h := 0; s < mostSpeakers && h < mostSpeakers; h++ {
			try(map[bool]int{false: 1}[partner[h] == s], s, mostSpeakers+h)
		}
	}
	known[at] = least
	return least
}

// overlapOfEveryMapping returns the time for which partners speak together, by
// mapping, and the longest.
func overlapOfEveryMapping(ref, hyp []turn) (overlap map[string]float64, longest float64) {
	overlap = map[string]float64{}
	everyChoice(mostSpeakers, mostSpeakers, func(choice []int) {
		together, mapped := 0.0, []int{-1, -1, -1}
		for _, h := range hyp {
			for i, r := range ref {
				if i < len(ref)-1 && r.speaker == ref[len(ref)-1].speaker {
					continue // the last turn covers this one
				}
				if both := min(r.end, h.end) - max(r.start, h.start); both > 0 && choice[h.speaker] == r.speaker && len(h.words) > 0 {
					together, mapped[h.speaker] = together+both, r.speaker
				}
			}
		}
		if distinct(choice) && together > longest {
			longest = together
		}
		overlap[fmt.Sprint(mapped)] = together
	})
	return overlap, longest
}

func TestSpeakerAttributionEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	speakerErrors := 0
	for range 150 {
		ref, hyp := randomTurns(rng, 1+rng.IntN(mostSpeakers), 4, true), randomTurns(rng, 1+rng.IntN(mostSpeakers), 4, true)
		ref = append(ref, turn{rng.IntN(mostSpeakers), 0, 100, nil}) // makes all one group
		partner := []int{-1, -1, -1}
		overlap, longest := overlapOfEveryMapping(ref, hyp)
		var streams [][]said
		for s := range 2 * mostSpeakers {
			turns := [][]turn{ref, hyp}[s/mostSpeakers]
			streams = append(streams, stream(turns, func(i int) bool { return turns[i].speaker == s%mostSpeakers }))
		}
		sides := [2]*transcript.Transcript{stm(t, ref), stm(t, hyp)}
		r := mustScore(t, sides[0], sides[1], under(score.SAWER))
		for _, p := range r.Mapping {
			if !p.Missed && !p.Extra {
				partner[p.Hyp[1]-'0'] = int(p.Ref[1] - '0')
			}
		}
		require.InDelta(t, longest, overlap[fmt.Sprint(partner)], 1e-9)
		require.EqualValues(t, plainAttributed(streams, partner, [2 * mostSpeakers]int{}, map[[2 * mostSpeakers]int]int{}), r.Cost, "%v\n%v\n%v", ref, hyp, r.Mapping)
		require.EqualValues(t, 4*r.Substitutions+3*(r.Deletions+r.Insertions)+r.SpeakerErrors, r.Cost)
		require.Equal(t, mustScore(t, sides[0], sides[1], score.Options{}).Counts, r.Flexible.Counts)
		require.LessOrEqual(t, r.Flexible.Cost, r.Cost)
		speakerErrors += r.SpeakerErrors
	}
	require.Greater(t, speakerErrors, 50)
}

func TestMetricsKeepTheirOrderWithMarkup(t *testing.T) {
	rng, vocabulary := rand.New(rand.NewPCG(13, 14)), slices.Concat(markedWords, emptyWords)
	for range 100 {
		ref, hyp := meeting(t, 3, randomMeeting(rng, 3, vocabulary)), meeting(t, 3, randomMeeting(rng, 3, vocabulary))
		errors := map[score.Metric]int{}
		for _, metric := range score.Metrics()[2:] {
			r := mustScore(t, ref, hyp, under(metric))
			errors[metric] = r.Errors()
			for i := range r.Groups {
				if g := &r.Groups[i]; len(g.RefStreams) > 0 && len(g.HypStreams) > 0 {
					_, err := g.MatrixContext(t.Context(), 0, 0)
					require.NoError(t, err)
				}
			}
		}
		require.LessOrEqual(t, errors[score.CPWER], errors[score.TCPWER])
		require.LessOrEqual(t, errors[score.ORCWER], min(errors[score.CPWER], errors[score.TCORCWER]))
		require.LessOrEqual(t, errors[score.DICPWER], min(errors[score.CPWER], errors[score.DITCPWER]))
		require.LessOrEqual(t, errors[score.TCORCWER], errors[score.TCPWER])
	}
}

func TestMetricConventions(t *testing.T) {
	const ignored = "stm: r 1 A 0 2 a b|r 1 A 2 4 IGNORE_TIME_SEGMENT_IN_SCORING|r 1 B 4 6 c d"
	for _, c := range []struct {
		metric         score.Metric
		ref, hyp, want string
	}{
		{score.CPWER, "stm: r 1 A 0 2 a b|r 1 B 2 4 c d", "stm: r 1 x 0 3 a b c|r 1 y 3 4 d", "a b|+c -c d"},
		{score.CPWER, "trn: a b (u)", "trn: a c (u)", "a b>c"},
		{score.CPWER, "stm: r A p 0 1 a|r B q 0 1 b", "ctm: r 1 0 1 b|r 2 0 1 a", "a b"},
		{score.TCPWER, "stm: r 1 A 0 1 a", "stm: r 1 x 5.4 6.4 a", "a"},
		{score.TCPWER, "stm: r 1 A 0 1 a", "stm: r 1 x 5.5 6.5 a", "-a|+a"},
		{score.TCPWER, ignored, "stm: r 1 x 0 4 a b e f|r 1 y 4 6 c d", "a b|c d"},
		{score.TCORCWER, "stm: r 1 A 0 1 a|r 1 B 1 2 b|r 1 A 2 3 c", "ctm: r 1 0 1 a|r 1 1 1 b|r 1 2 1 c", "a|b|c"},
		{score.TCORCWER, "stm: r 1 A 0 1 a|q 1 A 0 1 b", "stm: r 1 x 0 1 a", "a|-b"},
	} {
		assert.Equal(t, c.want, spell(mustScore(t, parse(t, c.ref), parse(t, c.hyp), under(c.metric))), c)
	}

	r := mustScore(t, parse(t, "stm: r 1 A 0 2 a b|r 1 B 2 4 c"), parse(t, "ctm: r 1 0 1 a|r 1 1 1 b|r 1 2 1 c"), under(score.SAWER))
	assert.Equal(t, []score.SpeakerPair{{Recording: "r", Ref: "A"}, {Recording: "r", Ref: "B", Missed: true}}, r.Mapping)
	assert.Equal(t, 1, r.SpeakerErrors)
	assert.Contains(t, r.Warnings[0], "names no speakers")

	_, err := score.Score(t.Context(), parse(t, "trn: a (u)"), parse(t, "trn: a (u)"), under(score.TCPWER))
	assert.ErrorContains(t, err, "has no times, which tcpwer needs")
	assert.Equal(t, "levenshtein", mustScore(t, parse(t, "trn: a (u)"), parse(t, "trn: b (u)"), score.Options{Metric: score.CPWER, Cost: cost.NIST()}).Settings.Cost)
}

func BenchmarkCombinations(b *testing.B) {
	ref, hyp := load(b, "libricss/ref.stm"), load(b, "libricss/hyp.stm")
	for _, metric := range []score.Metric{score.ORCWER, score.DICPWER, score.DITCPWER} {
		b.Run(string(metric), func(b *testing.B) {
			for b.Loop() {
				mustScore(b, ref, hyp, under(metric))
			}
		})
	}
}
