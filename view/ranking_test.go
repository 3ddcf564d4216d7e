package view

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/demo"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// rows returns the first cell of each row of the side panel, with a tick if it is done.
func (b *bench) rows() (cells []string) {
	for _, row := range b.Rows(0, 100) {
		cells = append(cells, map[bool]string{true: "✓ "}[row.Done]+row.Cells[0])
	}
	return cells
}

func (b *bench) sentences() (all []string) {
	for _, s := range b.ws.Docs.Ref().Segments {
		all = append(all, format.FormatWords(s.Items))
	}
	return all
}

func (b *bench) spot() *review.Spot { return b.ws.Ranking.State().At(b.ws.Selection) }

func (b *bench) goToRow(text string) {
	require.Contains(b.t, b.rows(), text)
	b.OpenRow(slices.Index(b.rows(), text))
	b.settle()
}

func TestDemoMistakesComeFirstAndOneKeyFixesEach(t *testing.T) {
	b := demoBench(t)
	b.keys("L")
	require.Regexp(t, `^0 of \d+ · about \d+ mistakes? left$`, b.Chrome().Panel.Heading)
	for _, m := range demo.Mistakes() {
		i := slices.IndexFunc(b.ws.Ranking.State().Spots, func(s *review.Spot) bool { return s.Words == review.Confusion{Ref: m.Reference, Hyp: m.Said} })
		require.GreaterOrEqual(t, i, 0, "%+v", m)
		require.Less(t, i, 8, "%+v", m)
		require.Regexp(t, "sure|nothing here", b.Rows(i, i+1)[0].Note)
		cost := b.result().Cost
		b.OpenRow(i)
		require.Regexp(t, "sure|nothing here", b.Chrome().Detail)
		b.keys("t")
		require.Less(t, b.result().Cost, cost)
	}
	require.Contains(t, b.Chrome().Panel.Heading, "5 of ")
}

func TestTheSoundAloneSaysWhereToListen(t *testing.T) {
	b := newBench(t, workspace.DemoFiles()[:2]...)
	b.keys("L")
	b.goToRow("is → ?")
	b.keys("t")
	b.enter("is almost")
	require.Contains(t, strings.Join(b.sentences(), " "), "is almost finished")
	require.Contains(t, b.rows(), "✓ is → ?")
}

// twoSystems is a table with a reference and two systems.
const twoSystems = `id,reference,hypothesis 1,hypothesis 2
a,we are gonna go to the beech,we are going to go to the beach,we are going to go to the beach
b,she is gonna stay,she is going to stay,she is going to stay at home
c,they are gonna sit down,they are going to sit down,they are going to sit down
`

func TestFindingsSpanTheClipsAndTheSystems(t *testing.T) {
	b := benchIn(t, "", texts("set.csv", twoSystems)...)
	b.keys("L")
	require.ElementsMatch(t, []string{"gonna → going to", "gonna → going to", "gonna → going to", "beech → beach", "(missing) → at home"}, b.rows())

	b.goToRow("(missing) → at home")
	require.Equal(t, 1, b.ws.Docs.Active, "only the second system has it")
	require.Equal(t, 1, b.ws.Clips.State().Current)
	b.keys("b")
	b.goToRow("gonna → going to")
	b.keys("t")
	require.Contains(t, b.Chrome().Status, "2 identical items")
	b.keys("Shift+Enter")
	require.Equal(t, "beech", b.spot().Words.Ref)
	b.keys("k")
	require.Equal(t, []string{"we are going to go to the beech", "she is going to stay { @ / at home }", "they are going to sit down"}, b.sentences())
	require.Equal(t, "5 of 5 reviewed", b.Chrome().Panel.Heading)

	b.keys("L")
	require.Equal(t, []string{"✓ beech → beach"}, b.rows(), "what is kept in one order is kept in the other")
	b.keys("Ctrl+Z Ctrl+Z L")
	require.Len(t, b.rows(), 3)
}

func TestTheRankingLearnsAndUnlearns(t *testing.T) {
	var ref, hyp strings.Builder
	for i := range 6 {
		fmt.Fprintf(&ref, "so we cull to the beach at hull or ten (u%d)\n", i)
		fmt.Fprintf(&hyp, "so we call to the beach at hall or ten (u%d)\n", i)
	}
	b := textBench(t, "ref.trn", ref.String(), "hyp.trn", hyp.String())
	b.keys("L n")
	was, before := b.rows(), b.ws.Ranking.State().Remaining
	b.keys("k")
	require.Equal(t, []string{"✓ " + was[0], was[1]}, b.rows()[:2], "the rows that were passed stay")
	require.Contains(t, was[2:7], was[0])
	require.NotContains(t, b.rows()[2:7], was[0], "the same change has sunk")
	require.Less(t, b.ws.Ranking.State().Remaining, before-b.ws.Ranking.State().Spots[0].Probability)
	b.keys("Ctrl+Z")
	require.InDelta(t, before, b.ws.Ranking.State().Remaining, 1e-9)
}

func TestFindingsInOneTypedWordAreTakenInTurn(t *testing.T) {
	b := textBench(t, "ref.trn", "今天天汽很好我们去园玩 (u)\n", "hyp.trn", "今天天气很好我们去公园玩 (u)\n")
	b.Do("unit-mixed")
	b.settle()
	b.keys("L n t t")
	require.Equal(t, []string{"今天天气很好我们去公园玩"}, b.sentences())
}

func TestAKeyBeforeTheAuditEndsIsNotLost(t *testing.T) {
	b := meeting(t)
	b.Key("L")
	b.Key("n")
	b.settle()
	require.NotNil(t, b.spot())
	require.Zero(t, b.Chrome().Panel.Selected)

	for _, key := range []string{"K", "K", "Escape", "n"} {
		b.Key(key)
	}
	b.settle()
	require.Equal(t, "yeah", b.spot().Words.Ref, "the only deletion")
}

func TestDisputedPlacesComeLeastCertainFirst(t *testing.T) {
	word := func(text string, confidence float64) transcript.Sequence {
		return transcript.Sequence{{Word: transcript.Word{Text: text, Confidence: confidence, HasConfidence: true}}}
	}
	choice := func(alts ...transcript.Sequence) transcript.Item { return transcript.Item{Alts: alts} }
	p := &project.Project{Clips: &project.Clips{Shown: true}, Reference: &transcript.Transcript{Segments: []transcript.Segment{
		{Utterance: "a", Items: transcript.Sequence{choice(word("their", 0.9), word("there", 0.1)), choice(nil, word("own", 0.3)), word("notes", 1)[0]}},
		{Utterance: "b", Items: transcript.Sequence{choice(word("to", 0.4), word("too", 0.35), word("two", 0.25)), choice(word("a", 0.8), word("the", 0.2))}},
	}}}
	doc.New(p)
	data, err := p.Marshal()
	require.NoError(t, err)
	b := benchIn(t, "", workspace.Memory("d.crosstalk", data))
	require.Equal(t, []string{"to / too / two", "(nothing) / own", "a / the", "their / there"}, b.rows())
	b.keys("n 3 k b t")
	require.Equal(t, []string{"there notes", "two { a / the }"}, b.sentences())
	require.Equal(t, "4 of 4 reviewed", b.Chrome().Panel.Heading)
}

func TestTheListAndARepeatedDecisionSpanTheClips(t *testing.T) {
	b := benchIn(t, "", texts("set.csv", twoSystems)...)
	require.Equal(t, []string{"gonna → going to", "beech → beach", "gonna → going to", "gonna → going to"}, b.rows())
	b.OpenRow(2)
	b.settle()
	require.Equal(t, 1, b.ws.Clips.State().Current)
	require.Equal(t, 2, b.Chrome().Panel.Selected)
	b.keys("t")
	require.Contains(t, b.Chrome().Panel.Below[0][0].Label, "Take 2 more")
	b.keys("Shift+Enter")
	require.Equal(t, []string{"we are going to go to the beech", "she is going to stay", "they are going to sit down"}, b.sentences())
	require.Equal(t, []string{"beech → beach"}, b.rows())
	require.Equal(t, "2 of 3 clips reviewed", b.Chrome().Panel.Heading)
	b.keys("Ctrl+Z")
	require.Len(t, b.rows(), 3)
}

func TestTakingEveryFindingInAnyOrderGivesTheSystemsText(t *testing.T) {
	words := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c", "dd"}), 1, 9)
	rapid.Check(t, func(t *rapid.T) {
		ref, hyp := strings.Join(words.Draw(t, "ref"), " "), strings.Join(words.Draw(t, "hyp"), " ")
		sides := make([]*transcript.Transcript, 2)
		for i, text := range []string{ref, hyp} {
			sides[i], _ = format.Read(strings.NewReader(text+" (u)\n"), "side.trn", format.Options{})
		}
		d := doc.New(&project.Project{Reference: sides[0], Hypotheses: sides[1:]})
		result, err := audit.Run(t.Context(), d.Ref(), sides[1:], audit.Options{})
		require.NoError(t, err)
		spots, err := review.Findings(t.Context(), d.Ref(), result)
		require.NoError(t, err)
		for _, s := range rapid.Permutation(spots).Draw(t, "order") {
			require.NoError(t, d.Try(s.Decide(d, review.ActionTake)))
			_, stands := s.Find(d.Ref())
			require.False(t, stands, "%+v", s.Words)
		}
		require.Equal(t, hyp, format.FormatWords(d.Ref().Segments[0].Items))
	})
}
