package view

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

const flights = `id,speaker,accent,reference,hypothesis
1,p,us,fly to boston now,fly two austin now
2,q,us,the white paper,the whitepaper
3,r,in,thank you,thank you thank you thank you thank you
4,s,in,back to new york,back to new work
`

// showTable opens a table of the Breakdown panel.
func (b *bench) showTable(name string) {
	b.Choose("panel", slices.Index(b.Chrome().Panel.Tabs.Options, "Breakdown"))
	b.settle()
	b.Choose("breakdown", slices.Index(b.Chrome().Panel.Above[0][0].Options, name))
	b.settle()
}

func (b *bench) cells() (rows []string) {
	for _, row := range b.Rows(0, 99) {
		rows = append(rows, strings.Join(row.Cells, " "))
	}
	return rows
}

func TestKeywordsAreCountedAndFiltered(t *testing.T) {
	e := newBench(t, texts("set.csv", flights)...)
	e.toPick = texts("names.txt", "\n")
	e.Do("open-keywords")
	e.settle()
	require.Contains(t, e.Chrome().Dialog.Body, "names.txt: the list has no keywords")
	e.answer(e.Chrome().Dialog.Buttons[0])

	e.toPick = texts("names.txt", "Boston\nnew york\nfly\n")
	e.Do("open-keywords")
	e.settle()
	require.Equal(t, "B-WER 50.00% · U-WER 100.00%", e.Chrome().Panel.Heading)
	require.Equal(t, []string{"All keywords 3 0 33.3% 100.0%", "Boston 1 0 0.0% –", "new york 1 0 0.0% –", "fly 1 0 100.0% 100.0%"}, e.cells())

	e.OpenRow(0)
	e.settle()
	require.Equal(t, []string{"boston → austin"}, e.listed())
	e.keys("t")
	require.Equal(t, []string{"york → work"}, e.listed(), "the filter holds for the next score and the next clip")

	e.Do("save")
	e.settle()
	again := newBench(t, workspace.Memory("p.crosstalk", e.saved["set.crosstalk"]))
	again.showTable("Keywords")
	require.Equal(t, "All keywords 2 0 50.0% 100.0%", again.cells()[0])
}

func TestBreakdownByColumn(t *testing.T) {
	e := newBench(t, texts("set.csv", flights)...)
	e.Do("join-compounds")
	e.showTable("By accent")
	require.Equal(t, []string{"in 6 7 116.7%", "us 7 2 28.6%"}, e.cells())
	require.Equal(t, "0.0% to 50.0%, 2 speakers", e.Rows(1, 2)[0].Note)
	e.OpenRow(0)
	e.settle()
	require.Equal(t, "3", e.link().Group.Utterance)
}

func TestHallucinationLeadsToItsRecording(t *testing.T) {
	e := newBench(t, texts("ref.stm", "a 1 A 0 2 yes\nb 1 A 0 9 good bye\n", "hyp.stm", "a 1 x 0 2 no\nb 1 x 0 9 could bye la la la la la\n")...)
	e.showTable("Likely hallucinations")
	require.Equal(t, "They make 5 of 7 errors (71.43%)", e.Chrome().Panel.Heading)
	e.OpenRow(0)
	e.settle()
	require.Equal(t, "b", e.ws.Docs.Recording)
	require.Len(t, e.items()[0].Links(), 5)
}

func TestTokenOfSeveralWordsIsDecidedWhole(t *testing.T) {
	for keys, want := range map[string]string{"n t": "we had thirty two of them", "n b": "we had { twenty one / thirty two } of them"} {
		e := benchIn(t, "", texts("m.ref.stm", "m 1 A 0 6 we had twenty one of them\n", "m.hyp.stm", "m 1 x 0 6 we had thirty two of them\n")...)
		e.Do("normalize-whisper")
		e.settle()
		require.Equal(t, []string{"twenty one → thirty two"}, e.listed())
		e.keys(keys)
		require.Contains(t, e.exported(), want)
		require.Zero(t, e.errors())
	}
}

func TestEditorSaysWhatIsRecognition(t *testing.T) {
	e := misheard(t)
	e.keys("* * B")
	e.until(func() bool { return !e.result().Provisional })
	e.settle()
	require.Contains(t, e.Chrome().Score.Counts, "DI-cpWER 0.00%")
	require.Equal(t, "Errors: 0 recognition, 3 who spoke", e.Chrome().Panel.Heading)
}
