package audit_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lexicon/cmudict"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assets"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

func read(t testing.TB, name, text string) *transcript.Transcript {
	t.Helper()
	got, err := format.Read(strings.NewReader(text), name, format.Options{})
	require.NoError(t, err)
	return got
}

// run audits texts that are in the format of a file name each.
func run(t *testing.T, opt audit.Options, namesAndTexts ...string) (*transcript.Transcript, *audit.Result) {
	t.Helper()
	var sides []*transcript.Transcript
	for pair := range slices.Chunk(namesAndTexts, 2) {
		sides = append(sides, read(t, pair[0], pair[1]))
	}
	result, err := audit.Run(t.Context(), sides[0], sides[1:], opt)
	require.NoError(t, err)
	return sides[0], result
}

func withAll(t *testing.T, ref *transcript.Transcript, r *audit.Result) string {
	t.Helper()
	var file strings.Builder
	_, err := format.Write(&file, audit.Apply(ref, r.Likely(0)), ref.Source.Format)
	require.NoError(t, err)
	return file.String()
}

func textAs(t *testing.T, text normalize.Options) audit.Options {
	n, err := normalize.New(text)
	require.NoError(t, err)
	return audit.Options{Scoring: score.Options{Text: n}}
}

func TestSuggestionsAreWrittenInTheStyleOfTheReference(t *testing.T) {
	for name, c := range map[string]struct {
		text           normalize.Options
		ref, hyp, want string
	}{
		"swapped, missing and extra": {ref: "a x c e f y g", hyp: "A B C D E F G", want: "a b c d e f g"},
		"empty":                      {ref: "", hyp: "yes", want: "yes"},
		"punctuation and capitals":   {ref: "Their it is, by the doer.", hyp: "there it is by the door", want: "There it is, by the door."},
		"markup stays":               {ref: "{ a / b } [laughter] so (uh) now thin", hyp: "c so now then", want: "{ a / b } [laughter] so (uh) now then"},
		"a divided word":             {normalize.Options{Level: "basic"}, "A well-none fact.", "a well known fact", "A well known fact."},
		"no spaces":                  {normalize.Options{Unit: "mixed"}, "今天天汽很好，我们去园玩。", "今天天气很好，我们去公园玩。", "今天天气很好，我们去公园玩。"},
		"characters":                 {normalize.Options{Unit: "char"}, "the kat sat", "the cat sat", "the cat sat"},
	} {
		ref, result := run(t, textAs(t, c.text), "ref.trn", c.ref+" (u)\nsame (v)\n", "hyp.trn", c.hyp+" (u)\nsame (v)\n")
		require.Equal(t, c.want+" (u)\nsame (v)\n", withAll(t, ref, result), name)
	}
}

func TestMissingWordsGoWhereTheyWereHeard(t *testing.T) {
	const hyp = "m 1 0 0.4 it\nm 1 0.5 0.4 is\nm 1 1 0.4 almost\nm 1 1.5 0.4 done\nm 1 20 0.5 bye\n"
	ref, result := run(t, audit.Options{}, "ref.stm", "m 1 A 0 6 it is done\nm 1 B 5 6 yeah\n", "hyp.ctm", hyp)
	require.Equal(t, []string{"m 1 A 0.000 6.000 it is almost done", "m 1 A 20.000 20.500 bye", "m 1 B 5.000 6.000"}, stmLines(audit.Apply(ref, result.Likely(0))))

	ref, result = run(t, audit.Options{}, "ref.ctm", "m 1 0 0.4 it\nm 1 0.5 0.6 is\nm 1 1.5 0.4 dome\n", "hyp.ctm", hyp)
	corrected := read(t, "out.ctm", withAll(t, ref, result))
	scores, err := audit.Score(t.Context(), corrected, []*transcript.Transcript{read(t, "hyp.ctm", hyp)}, score.Options{})
	require.NoError(t, err)
	require.Zero(t, scores[0].Errors())
}

func stmLines(t *transcript.Transcript) (lines []string) {
	for _, s := range t.Segments {
		lines = append(lines, strings.TrimSpace(fmt.Sprint(s.Recording, " ", s.Channel, " ", s.Speaker, " ", s.Start, " ", s.End, " ", format.FormatWords(s.Items))))
	}
	return lines
}

func TestASystemThatLacksAnUtteranceHasNoVoteOnIt(t *testing.T) {
	_, result := run(t, audit.Options{}, "ref.trn", "a b (u)\nc d (v)\n", "hyp.trn", "a b (u)\n")
	require.Empty(t, result.Findings)
}

func TestACopyOfASystemAddsNoEvidence(t *testing.T) {
	const ref, hyp = "we put their notes up on the board today (u)\n", "we put there notes up on a board today (u)\n"
	_, once := run(t, audit.Options{}, "ref.trn", ref, "a.trn", hyp)
	_, twice := run(t, audit.Options{}, "ref.trn", ref, "a.trn", hyp, "b.trn", hyp)
	require.Len(t, twice.Findings, 2)
	for i, f := range twice.Findings {
		require.InDelta(t, once.Findings[i].Probability, f.Probability, 0.02)
		require.Contains(t, f.Reasons()[0], "much alike")
	}
}

func TestFindingsAreRankedApartAndLeadToTheSystem(t *testing.T) {
	words := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c", "dd"}), 1, 12)
	rapid.Check(t, func(rt *rapid.T) {
		own := words.Draw(rt, "ref")
		texts := []string{"ref.trn", strings.Join(own, " ") + " (u)\n"}
		for range rapid.IntRange(1, 3).Draw(rt, "systems") {
			texts = append(texts, "hyp.trn", strings.Join(words.Draw(rt, "hyp"), " ")+" (u)\n")
		}
		ref, result := run(t, audit.Options{}, texts...)
		for i, f := range result.Findings {
			require.True(rt, f.Probability > 0 && f.Probability < 1)
			require.True(rt, slices.Equal(own[f.Index:f.EndIndex()], f.Ref))
			for _, earlier := range result.Findings[:i] {
				require.GreaterOrEqual(rt, earlier.Probability, f.Probability)
				require.True(rt, earlier.EndIndex() < f.Index || f.EndIndex() < earlier.Index)
			}
		}
		if corrected := withAll(t, ref, result); len(texts) == 4 {
			require.Equal(rt, texts[3], corrected)
		}
		require.Equal(rt, strings.Join(own, " "), format.FormatWords(ref.Segments[0].Items))
	})
}

func TestDecisionsMoveTheSameChangeMost(t *testing.T) {
	var ref, hyp strings.Builder
	for i := range 8 {
		fmt.Fprintf(&ref, "so uh we went to the beach at nine (u%d)\n", i)
		fmt.Fprintf(&hyp, "so we went to the bench at nine (u%d)\n", i)
	}
	_, result := run(t, audit.Options{}, "ref.trn", ref.String(), "hyp.trn", hyp.String())
	var decisions []audit.Decision
	for i := range result.Findings {
		if f := &result.Findings[i]; f.Segment < 4 {
			decisions = append(decisions, audit.Decision{Finding: f, Taken: f.Ref[0] == "beach"})
		}
	}
	before, after := audit.Learn(nil, 1), audit.Learn(decisions, 1)
	for i := range result.Findings {
		f := &result.Findings[i]
		require.InDelta(t, f.Probability, before(f), 1e-4)
		require.Equal(t, f.Ref[0] == "beach", after(f) > 0.5, "%v: %v", f.Ref, after(f))
	}
}

func crowd(t testing.TB, quality string) (ref, truth *transcript.Transcript, systems []*transcript.Transcript, opt audit.Options) {
	file := func(name string) *transcript.Transcript {
		data, err := os.ReadFile(testenv.Data(t, name+".trn"))
		require.NoError(t, err)
		return read(t, name+".trn", string(data))
	}
	for name := range strings.FieldsSeq("best nnlm baseline bias100 bias500") {
		systems = append(systems, file("librispeech/"+name))
	}
	english, err := cmudict.Load()
	require.NoError(t, err)
	opt.Lexicons = []*lexicon.Lexicon{english}
	opt.Common, err = wordform.CommonWords(assets.Read)
	require.NoError(t, err)
	return file("crowd/" + quality), file("librispeech/ref"), systems, opt
}

// The weights were fitted to these files, so this guards against weights that no longer suit the
// features. The program in internal/fit gives the results on speakers that were held out.
func TestCrowdTranscriptsBecomeBetterThanTheBestSystem(t *testing.T) {
	for _, quality := range []string{"rough", "careful"} {
		ref, truth, systems, opt := crowd(t, quality)
		result, err := audit.Run(t.Context(), ref, systems, opt)
		require.NoError(t, err)
		require.True(t, result.UsedLexicon)
		scores, err := audit.Score(t.Context(), audit.Apply(ref, result.Likely(0.5)), []*transcript.Transcript{truth}, score.Options{})
		require.NoError(t, err)
		const errorsOfBestSystem = 1526
		require.Less(t, scores[0].Errors(), errorsOfBestSystem, quality)
	}
}

func BenchmarkRun(b *testing.B) {
	ref, _, systems, opt := crowd(b, "rough")
	for b.Loop() {
		_, err := audit.Run(b.Context(), ref, systems, opt)
		require.NoError(b, err)
	}
}
