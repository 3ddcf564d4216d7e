package cost_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lexicon/cmudict"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

func english(t testing.TB, own ...*lexicon.Lexicon) cost.Model {
	t.Helper()
	dictionary, err := cmudict.Load()
	require.NoError(t, err)
	return cost.Phonetic(append(own, dictionary)...)
}

func parse(t testing.TB, kind, lines string) *transcript.Transcript {
	t.Helper()
	tr, err := format.Read(strings.NewReader(strings.ReplaceAll(lines, "|", "\n")), "test."+kind, format.Options{Format: kind})
	require.NoError(t, err)
	return tr
}

func links(r *score.Result) string {
	var all []string
	for ref, hyp := range r.Pairs() {
		all = append(all, ref+"~"+hyp)
	}
	return strings.Join(all, " ")
}

func TestPhoneticAlignsFigure1(t *testing.T) {
	r := mustScore(t, parse(t, "trn", "BASING IT ON CERTAIN ITEMS UH OVER THIS (u)"),
		parse(t, "trn", "BASING UM CERTAIN ITEM A HALF OR THIS (u)"), english(t))
	assert.Equal(t, "basing~basing it~ on~um certain~certain items~item ~a uh~half over~or this~this", links(r))
}

func TestPhoneticCountsFeatures(t *testing.T) {
	own, err := lexicon.Read(t.Context(), strings.NewReader("BAT P AE1 T\nBLICK B L IH1 K\n"), "own")
	require.NoError(t, err)
	model, word := english(t), func(text string) *cost.Token { return &cost.Token{Text: text} }
	for pair, want := range map[string]float64{
		"pat bat":     1,     // voiced
		"pat bad":     2,     // twice
		"pat cat":     2,     // labial for velar
		"item items":  5,     // all of z
		"read rid":    1,     // r iy d or r eh d: tense, or high
		"read reed":   0.001, // the second pronunciation
		"read read":   0,
		"blick plikk": 1, // by their letters
		"你 好":         4,
	} {
		a, b, _ := strings.Cut(pair, " ")
		assert.Equal(t, want, model.Pair(word(a), word(b)), pair)
		assert.Equal(t, want, model.Pair(word(b), word(a)), pair)
	}
	assert.Equal(t, 3.0+5+3, model.Delete(word("pat")))
	assert.Equal(t, 7.0, model.Insert(&cost.Token{Text: "pat", Optional: true}))
	assert.Equal(t, 0.001, english(t, own).Pair(word("pat"), word("bat")), "the user's lexicon comes first")
}

func TestPhoneticReportsUnknownWords(t *testing.T) {
	r := mustScore(t, parse(t, "trn", "zzyx to two th- zzyx (u)"), parse(t, "trn", "qqa to (u)"), english(t))
	assert.Equal(t, []string{"3 of 7 words (2 different) are in no lexicon, and were compared by their letters: zzyx, qqa"}, r.Warnings)
	r = mustScore(t, parse(t, "trn", "too two (u)"), parse(t, "trn", "too (u)"), english(t))
	assert.Equal(t, "too~too two~", links(r), "a homophone does not displace the word")
}

// pairByPair claims to depend on time, so that the scorer remembers no costs.
type pairByPair struct{ cost.Model }

func (pairByPair) Timed() bool { return true }

func TestRememberedPairsCostTheSame(t *testing.T) {
	ref := parse(t, "trn", strings.Repeat("the (the) cat th- { sat / @ } on a mat ", 12)+"(u)")
	hyp := parse(t, "trn", strings.Repeat("that cap this sat the mats ", 15)+"(u)")
	model := english(t)
	assert.Equal(t, mustScore(t, ref, hyp, pairByPair{model}).Counts, mustScore(t, ref, hyp, model).Counts)
}

func TestPhonesAsTokens(t *testing.T) {
	r := mustScore(t, parse(t, "trn", "p t k s z m n iy ih ah (u)"), parse(t, "trn", "b t k s z m n iy ih ah (u)"), english(t))
	assert.Equal(t, "phonetic (phones as tokens)", r.Settings.Cost)
	assert.Equal(t, 1.0, r.Cost)
	r = mustScore(t, parse(t, "trn", "uh ah er (u)"), parse(t, "trn", "uh (u)"), english(t))
	assert.Equal(t, "phonetic", r.Settings.Cost)
}
