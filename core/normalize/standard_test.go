package normalize_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
)

var standards = []string{"whisper", "whisper-basic", "chime8"}

func preset(t testing.TB, level string) *normalize.Normalizer {
	n, err := normalize.New(normalize.Options{Level: level})
	require.NoError(t, err)
	return n
}

func sampleLines(t testing.TB, name string) []string {
	data, err := os.ReadFile(filepath.Join(testenv.Data(t, "normalizers"), name+".txt"))
	require.NoError(t, err)
	return strings.Split(string(data), "\n")
}

func TestStandardsEqualTheOriginals(t *testing.T) {
	input := sampleLines(t, "input")
	for _, level := range standards {
		n, want := preset(t, level), sampleLines(t, level)
		require.Len(t, want, len(input))
		for i, line := range input {
			require.Equal(t, want[i], format.FormatWords(n.Tokens(line)), "%s, line %d", level, i+1)
		}
	}
}

func TestStandardsKeepTheirFaults(t *testing.T) {
	for level, cases := range map[string]map[string]string{
		"whisper": {
			"Mr. O'Neil's colour, uh, won't [beep] do (really)": "mister 0 neil is color will not do",
			"two million three hundred and five thousand":       "2305000",
			"$20 million in nineteen eighty-four, 3 rd, Q3":     "$20000000 in 1984 3rd q 3",
			"two dollars and seven cents or $0.40":              "$2.07 or ¢40",
			"minus two and a half per cent":                     "-2.5%",
			"double oh seven, one oh one, the twenties":         "007101 the 20s",
			"the ninth and the twenty-first":                    "the ninth and the 21st",
			"1 of 2.1 for $1":                                   "one of 2 one for one",
			"and a half of 1,2,3":                               "of 12 3",
			"the point and the point two":                       "the and the .2",
			"it’s Ærø™ archaeology gage, wait… so":              "it s aeroTM archeology</span> gauge wait . so",
			"٣٤ decillion":                                      "34000000000000000000000000000000000",
		},
		"whisper-basic": {
			"Straße, ΟΔΟΣ: it's <b>½</b>!": "straße οδος it s 1 2",
			"हिंदी ﬁne™":                   "ह द finetm",
		},
		"chime8": {
			"Ummm, okay, huh? It’s a sci-fi setup.":     "ok it is a swifi set up",
			"$20, 5% of 365 or 100, 1000, 1001, 70 000": "twenty dollars five percent of three hundred sixty five or hundred thousand 1001 seventy thousand",
			"the 9th, the 21st and the 90s, $5m":        "the nineth the 21st and the nineties five dollarsm", //nolint:misspell // The fault is the original's.
			"I ain't goin, ain't, shan't ohhh":          "i ain not going aint shall not oh",
		},
	} {
		for typed, want := range cases {
			assert.Equal(t, want, format.FormatWords(preset(t, level).Tokens(typed)), level)
		}
	}
}

func TestStandardsAreComparedAsTheyAre(t *testing.T) {
	assert.Equal(t, 1, count(t, normalize.Options{Level: "whisper-basic"}, "Die Straße", "die Strasse").Errors())
	assert.Zero(t, count(t, normalize.Options{Level: "basic"}, "Die Straße", "die Strasse").Errors())
}

func TestStandardTokensLeadToTheTypedWords(t *testing.T) {
	typed := plain("Uh, it's Twenty [noise] one dollars, (sic) wi-twenty two")
	for i := range typed.Segments[0].Items {
		w := &typed.Segments[0].Items[i]
		w.ID, w.Timed, w.Span = int32(i+1), true, transcript.Span{Start: transcript.Time(10 * i), End: transcript.Time(10*i + 10)}
	}
	items := apply(t, normalize.Options{Level: "whisper"}, typed, normalize.Reference).Segments[0].Items
	require.Equal(t, "it is $21 wi 22", tokens(items))
	assert.Equal(t, "it it's[is] Twenty [noise] one dollars, wi wi-twenty two[22]", format.FormatWords(items))
	assert.Same(t, &typed.Segments[0].Items[1].Word, items[1].From)
	money := items[2]
	assert.Equal(t, []any{int32(3), uint16(3), transcript.Span{Start: 20, End: 60}}, []any{money.ID, money.Joined, money.Span})
}

// Whatever the text, the tokens of its words are those of the whole line, and their origins are in order.
func TestStandardsOfAnyWords(t *testing.T) {
	pieces := strings.Fields(`one twenty hundred thousand point and a half oh double minus dollars cents per cent third
		0 1 07 2.50 ٣ $ ¢ % . , ' ’ [ ] ( ) - … é ß won t s n d been mr um wi fi i`)
	word := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 2), func(parts []string) string { return strings.Join(parts, "") })
	seeded.Check(t, func(rt *rapid.T) {
		line := strings.Join(rapid.SliceOfN(word, 0, 40).Draw(rt, "words"), " ")
		typed := plain(line)
		for i := range typed.Segments[0].Items {
			typed.Segments[0].Items[i].ID = int32(i)
		}
		for _, level := range standards {
			items := apply(t, normalize.Options{Level: level}, typed, normalize.Reference).Segments[0].Items
			require.Equal(rt, format.FormatWords(preset(t, level).Tokens(line)), tokens(items))
			for i, it := range items {
				require.Equal(rt, strings.Join(strings.Fields(line)[it.ID:][:1+it.Joined], " "), it.From.Text)
				require.True(rt, i == 0 || it.From == items[i-1].From || it.ID > items[i-1].ID+int32(items[i-1].Joined))
			}
		}
	})
}

func BenchmarkPresets(b *testing.B) {
	text, words := &transcript.Transcript{}, 0
	for _, line := range sampleLines(b, "input") {
		text.Segments, words = append(text.Segments, plain(line).Segments...), words+len(strings.Fields(line))
	}
	for _, level := range normalize.Levels()[1:] {
		b.Run(level, func(b *testing.B) {
			for b.Loop() {
				apply(b, normalize.Options{Level: level}, text, normalize.Reference)
			}
			b.ReportMetric(float64(words*b.N)/b.Elapsed().Seconds(), "words/s")
		})
	}
}
