package keyword_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
)

func scored(t *testing.T, list, formatName, ref, hyp string, text normalize.Options) (*keyword.Result, error) {
	t.Helper()
	parsed, err := keyword.Parse(list, "list")
	require.NoError(t, err)
	said, err := format.Read(strings.NewReader(ref), "ref", format.Options{Format: formatName})
	require.NoError(t, err)
	heard, err := format.Read(strings.NewReader(hyp), "hyp", format.Options{Format: formatName})
	require.NoError(t, err)
	var opt score.Options
	opt.Text, err = normalize.New(text)
	require.NoError(t, err)
	r, err := score.Score(t.Context(), said, heard, opt)
	require.NoError(t, err)
	out, err := keyword.NewMatcher(parsed, opt).Score(r)
	if err == nil {
		assert.Equal(t, r.Counts, out.Listed.Add(out.Others))
	}
	return out, err
}

func TestPublishedRates(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(testenv.Data(t, "librispeech"), name))
		require.NoError(t, err)
		return string(data)
	}
	for system, want := range map[string][]float64{"baseline": {30.56, 7.22}, "bias100": {23.40, 7.12}, "best": {14.15, 4.91}} {
		r, err := scored(t, read("rare-words.tsv"), "trn", read("ref.trn"), read(system+".trn"), normalize.Options{})
		require.NoError(t, err)
		listed, _ := r.Listed.Rate()
		others, _ := r.Others.Rate()
		assert.InDeltaSlice(t, want, []float64{100 * listed, 100 * others}, 0.005, system)
	}
}

func TestCounting(t *testing.T) {
	for _, c := range []struct {
		list, ref, hyp string
		text           normalize.Options
		// want is the listed words and their errors, then the hits, the misses and the false alarms.
		want [5]int
	}{
		{list: "Boston", ref: "to boston", hyp: "to BOSTON boston", want: [5]int{1, 1, 1, 0, 1}},
		{list: "boston", ref: "Boston, or Boston?", hyp: "Boston, or Boston.", want: [5]int{2, 1, 1, 1, 1}},
		{list: "boston", ref: "to austin", hyp: "to boston", want: [5]int{0, 0, 0, 0, 1}},
		{list: "new york", ref: "a new day in new york", hyp: "a knew day in new work", want: [5]int{2, 1, 0, 1, 0}},
		{list: "new york", ref: "in new york", hyp: "in new uh york", want: [5]int{2, 0, 0, 1, 0}},
		{list: "new york\nyork\nNew  York\t\n", ref: "new york", hyp: "new york", want: [5]int{2, 0, 2, 0, 0}},
		{list: "u\tb c\nv\ta", ref: "a b c", hyp: "x b y", want: [5]int{2, 1, 1, 1, 0}},
		{list: "u\ta b c\t[\"a b\"]\t[\"c\"]", ref: "a b c", hyp: "a b", want: [5]int{2, 0, 1, 0, 0}},
		{list: "u\ta b\tc", ref: "b a b c", hyp: "a b", want: [5]int{3, 1, 1, 1, 0}},
		{list: "COVID-19", ref: "covid nineteen", hyp: "Covid 19.", text: normalize.Options{Level: "whisper"}, want: [5]int{2, 0, 1, 0, 0}},
		{list: "Dr. Who", ref: "doctor who", hyp: "Dr. Who", text: normalize.Options{Level: "english"}, want: [5]int{2, 0, 1, 0, 0}},
		{list: "北京", ref: "我在北京", hyp: "我在北经", text: normalize.Options{Unit: "mixed"}, want: [5]int{2, 1, 0, 1, 0}},
		{list: "a b", ref: "a b c", hyp: "a b", text: normalize.Options{Unit: "char", CountSpaces: true}, want: [5]int{3, 0, 1, 0, 0}},
	} {
		r, err := scored(t, c.list, "trn", c.ref+" (u)", c.hyp+" (u)", c.text)
		require.NoError(t, err)
		assert.Equal(t, c.want, [5]int{r.Listed.RefWords, r.Listed.Errors(), r.Hits, r.Misses, r.FalseAlarms}, c)
	}
}

func TestPhraseIsOneSpeakers(t *testing.T) {
	const meeting = "r 1 A 0 4 new york\nr 1 B 1 3 york new\n"
	r, err := scored(t, "r\t[\"new york\", \"new new\"]", "stm", meeting, meeting, normalize.Options{})
	require.NoError(t, err)
	assert.Equal(t, []keyword.Row{{Keyword: "new york", Tally: keyword.Tally{Hits: 1}}}, r.Rows)
}

func TestBadLists(t *testing.T) {
	for text, message := range map[string]string{"": "no keywords", "\r\n\n": "no keywords", "u\t\nv\t[]\n": "no keywords", "u\t\nv\t\n": "no keywords", "u\ta\r\nv\t[b]": "list:2: "} {
		_, err := keyword.Parse(text, "list")
		assert.ErrorContains(t, err, message, text)
	}
	_, err := scored(t, "boston\t2.5", "trn", "boston (u)", "boston (u)", normalize.Options{})
	require.ErrorContains(t, err, "the reference has none of them: boston")

	r, err := scored(t, "u\tum b\nv\ta", "trn", "a um (u)", "a (u)", normalize.Options{Level: "whisper"})
	require.NoError(t, err)
	assert.Regexp(t, `not scored: v.*leaves nothing: "um".*no keyword of list`, strings.Join(r.Warnings, " "))
}
