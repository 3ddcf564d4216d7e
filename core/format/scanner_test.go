package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv/seeded"
)

// scanAll puts together what a Scanner gives.
func scanAll(r io.Reader, name string, opt Options) (*transcript.Transcript, error) {
	s, err := NewScanner(r, name, opt)
	if err != nil {
		return nil, err
	}
	t, words := s.Texts()[0], 0
	for {
		utterances, err := s.Next()
		switch {
		case errors.Is(err, io.EOF) && words != Summarize(t).Words:
			return nil, fmt.Errorf("%d words were counted", words)
		case errors.Is(err, io.EOF):
			return t, nil
		case err != nil:
			return nil, err
		}
		for _, u := range utterances {
			t.Segments = append(t.Segments, transcript.Segment{Utterance: u.ID, Speaker: u.Speaker, Items: u.Texts[0].Items(), Line: int32(u.Line)})
			words += int(u.Texts[0].Count)
		}
	}
}

func TestScannerReadsAsReadDoes(t *testing.T) {
	defer func(old int) { blockBytes = old }(blockBytes)
	blockBytes = 100
	// Each layout has a header, the pattern of a line, and lines that may stand among those.
	layouts := map[string][]string{
		"a.trn":   {"", "%[2]s (u_%[1]d)\n", ";; note\n", "no id\n", "{ a (x_1)\n", "a (x_2)\rb (x_3)\n"},
		"a.text":  {"", "u_%d %s\r\n", "\ufeffx_1\n", "x_2 caf\xe9\n", "x_3 \x1b[1mred\n"},
		"a.txt":   {"", "%[2]s%[1]d\n"},
		"a.csv":   {"id,speaker,text\n", "u_%d,Ann,%s\n", "x_1,ANN,\"a\nb\"\n", "x_2,Bo,a, b\n", ",,a\n", "Total,1,2\n", "x_3,Bo,\"a\n"},
		"a.tsv":   {"path\tsentence\n", "clips/u_%d.mp3\t%s\n", "x_1.mp3\t\"a \"\"b\"\"\"\n", "x_2.mp3\t\"a\n"},
		"a.jsonl": {"", `{"id":"u_%d","text":%q}` + "\n", `{"id":"x_1"}` + "\n", `{"id":"x_2","text":"a","more":1}` + "\n", `{"id":"x_3","text":"a","speaker":"Bo"}` + "\n", "{\"id\":\"x_4\",\n\"text\":\"a\"}\n", "{\"id\n"},
	}
	word := rapid.SampledFrom([]string{"a", "bc", "(uh)", "th-", "{ a / @ }", "@", "é", "\u00a0", "\u3000", "", "Ann:", "10:30:15", "1.5 2.5"})
	for name, layout := range layouts {
		whole, runs := 0, 0
		seeded.Check(t, func(r *rapid.T) {
			lines := []string{layout[0]}
			for i := range 2*sampleLines + 20 { // the head
				lines = append(lines, fmt.Sprintf(layout[1], i, "some words"))
			}
			for i, words := range rapid.SliceOfN(rapid.SliceOfN(word, 0, 5), 0, 20).Draw(r, "texts") {
				lines = append(lines, fmt.Sprintf(layout[1], 1000+i, strings.Join(words, " ")))
			}
			odd := rapid.SampledFrom(append([]string{"", "\n"}, layout[2:]...)).Draw(r, "odd line")
			lines[len(lines)-1-rapid.IntRange(0, 40).Draw(r, "place")] += odd
			file := strings.TrimSuffix(strings.Join(lines, ""), rapid.SampledFrom([]string{"", "\n"}).Draw(r, "end"))
			opt := Options{ByLine: true}
			runs++
			got, err := scanAll(strings.NewReader(file), name, opt)
			if errors.Is(err, ErrReadWhole) {
				whole++
				return
			}
			want, wantErr := Read(strings.NewReader(file), name, opt)
			require.Equal(r, wantErr, err)
			if err == nil {
				want.Source.Data = nil
				for i := range want.Segments {
					want.Segments[i].Items = want.Segments[i].Items.Clone() // no words are nil
				}
				require.Equal(r, want, got)
			}
		})
		assert.Less(t, 4*whole, 3*runs, "%s is too often left to Read", name)
	}
}

func TestScannerRefusesACutGzipFile(t *testing.T) {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	for i := range 20000 {
		fmt.Fprintf(w, "some words (u_%d)\n", i)
	}
	require.NoError(t, w.Close())
	_, err := scanAll(bytes.NewReader(file.Bytes()[:file.Len()-100]), "a.trn.gz", Options{})
	require.ErrorContains(t, err, "a.trn.gz: cannot be read")
}
