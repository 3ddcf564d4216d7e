package view

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

func TestAdjacentErrorsAreOneItem(t *testing.T) {
	open := func() *bench {
		return textBench(t, "ref.trn", "so we put their notes up and left (1)\n", "hyp.trn", "so we put there no tes up and (1)\n")
	}
	for key, want := range map[string]string{
		"t": "so we put there no tes up and left (1)\n",
		"b": "so we put { their notes / there no tes } up and left (1)\n",
		"k": "so we put their notes up and left (1)\n",
	} {
		b := open()
		require.Equal(t, []string{"their notes → there no tes", "left"}, b.listed())
		b.keys("n " + key)
		require.Equal(t, want, b.exported())
		require.Equal(t, "1 of 2 reviewed", b.Chrome().Panel.Heading)
		require.Equal(t, "left", b.word().Text)
		b.keys("Ctrl+Z")
		require.Equal(t, "0 of 2 reviewed", b.Chrome().Panel.Heading)
	}

	b := open()
	b.click(placeOf(t, b.words(), "their").Centre())
	b.keys("k")
	require.Len(t, b.ws.Doc().Marks(), 1, "a word that is picked is decided alone")
	require.Equal(t, "notes", b.word().Text, "the rest of the item comes next")
}

func TestTakingEveryItemLeavesNoError(t *testing.T) {
	for _, c := range []struct{ setting, ref, hyp, want string }{
		{"normalize-basic", `He said "their notes," twice.`, "he said there no twice", `He said "there no," twice.`},
		{"normalize-english", "It costs $25 today", "it costs twenty nine pounds today", "It costs twenty nine pounds today"},
		{"unit-mixed", "我们明日开会", "我们今天开大会议", "我们今天开大会议"},
		{"unit-char", "abc def", "axy zef", "axy zef"},
		{"unit-word", "one four", "one two three four", "one two three four"},
	} {
		b := textBench(t, "ref.txt", c.ref+"\n", "hyp.txt", c.hyp)
		b.Do(c.setting)
		b.settle()
		b.keys("n" + strings.Repeat(" t", len(b.items())))
		require.Equal(t, c.want+"\n", b.exported())
		require.Zero(t, b.errors())
	}
}

func TestTheCallHasFewItemsToReview(t *testing.T) {
	for _, ref := range []string{"call/call.stm", "call/call.words.rttm"} {
		b := newBench(t, shared(t, ref, "call/call.hyp.ctm")...)
		errors := 0
		for _, it := range b.items() {
			errors += len(it.Links())
		}
		require.Equal(t, b.errors(), errors, "each error is in one item")
		require.LessOrEqual(t, len(b.items()), 400)
	}
}

func TestADecisionIsOfferedForIdenticalItems(t *testing.T) {
	const ref = "gonna go and gonna stay so Gonna sit (1)\nwe gonna (2)\n"
	for key, want := range map[string]string{
		"t": "going to go and going to stay so going to sit (1)\nwe gonna (2)\n",
		"b": "{ gonna / going to } go and { gonna / going to } stay so { Gonna / going to } sit (1)\nwe gonna (2)\n",
		"k": ref,
	} {
		b := textBench(t, "ref.trn", ref, "hyp.trn", "going to go and going to stay so going to sit (1)\nwe gone (2)\n")
		b.keys("n " + key)
		require.Contains(t, b.Chrome().Status, "2 identical items")
		require.Contains(t, b.Chrome().Panel.Below[0][0].Label, "2 more “gonna → going")
		b.keys("Shift+Enter")
		require.Equal(t, want, b.exported())
		require.Equal(t, "3 of 4 reviewed", b.Chrome().Panel.Heading)
		require.Equal(t, "gonna → gone", wording.LinkText(b.link()))
		b.keys("Ctrl+Z")
		require.Equal(t, "1 of 4 reviewed", b.Chrome().Panel.Heading)
		b.keys("Ctrl+Z Shift+Enter")
		require.True(t, b.Chrome().Refused, "a decision that was undone is not offered")
	}
}

func TestReplaceAll(t *testing.T) {
	const ref = "m 1 A 0 2 It is it's bit, it.\nm 1 B 2 4 { it / that } is 20 km\nn 1 A 0 1 it it\n"
	for _, c := range []struct{ options, find, with, want string }{
		{"", "it", "he", "he is it's bit, he.|{ he / that } is 20 km|he he"},
		{"match-case", "It", "he", "he is it's bit, it.|{ it / that } is 20 km|it it"},
		{"whole-word", "it", "", "is 's b, .|{ @ / that } is 20 km|"},
		{"speaker", "it  is", "'tis", "'tis it's bit, it.|{ it / that } is 20 km|it it"},
		{"speaker speaker", "is", "was not", "It is it's bit, it.|{ it / that } was not 20 km|it it"},
		{"regexp", `(\d+) km`, "${1}km", "It is it's bit, it.|{ it / that } is 20km|it it"},
	} {
		b := textBench(t, "ref.stm", ref)
		b.keys("Ctrl+H")
		b.enter(c.find)
		b.enter(c.with)
		for option := range strings.FieldsSeq(c.options) {
			b.Do("replace-" + option)
		}
		require.True(t, shows(b.settle(), "Replace all"))
		requireNoOverprint(t, b.settle())
		require.False(t, b.ws.Docs.Edited(), "the preview changes nothing")
		b.keys("Ctrl+Enter")
		var lines []string
		for _, s := range b.ws.Docs.Ref().Segments {
			lines = append(lines, format.FormatWords(s.Items))
		}
		require.Equal(t, c.want, strings.Join(lines, "|"), c.options)
		b.keys("Ctrl+Z")
		require.Equal(t, ref, b.exported())
	}
}

func TestReplaceAllKeepsOtherWordsAndRefusesBadInput(t *testing.T) {
	b := textBench(t, "ref.rttm", wordsRTTM)
	b.Do("replace-regexp")
	b.keys("Ctrl+H")
	b.enter("(we")
	require.Contains(t, b.Chrome().Prompt.Hint, "not a regular expression")
	b.enter("we|their")
	b.enter("{ x /")
	b.keys("Ctrl+Enter")
	require.True(t, b.Chrome().Refused)
	require.False(t, b.ws.Docs.Edited())

	put, their := *b.find("put").Word, b.find("their").Span
	b.ws.Replacer.Change(func(q *workspace.Query) { q.With = "${0}s" })
	b.keys("Ctrl+Enter")
	require.Equal(t, put, *b.find("put").Word)
	require.Equal(t, their, b.find("theirs").Span)
}

func TestABarOffersToIgnoreWritingStyle(t *testing.T) {
	offers := func(b *bench) (found []scene.Text) {
		return slices.DeleteFunc(b.settle().Texts, func(t scene.Text) bool { return !strings.Contains(t.Text, ": WER ") })
	}
	for i := range 2 {
		b := benchIn(t, "", shared(t, "primock57/day1_consultation01.ref.txt", "primock57/day1_consultation01.whisper.txt")...)
		require.Len(t, offers(b), 2)
		offer := offers(b)[i]
		b.click(offer.Centre())
		require.True(t, strings.HasSuffix(offer.Text, b.Chrome().Score.Rate), "%s gave %s", offer.Text, b.Chrome().Score.Rate)
		require.Len(t, offers(b), 1-i)
	}

	require.Empty(t, offers(meeting(t)))
	b := textBench(t, "ref.txt", "Hello, world.", "hyp.txt", "hello world")
	require.Len(t, offers(b), 1)
	b.click(placeOf(t, b.settle().Texts, "No").Centre())
	require.Empty(t, offers(b))
	require.Equal(t, 2, b.errors())
}
