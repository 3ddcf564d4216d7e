package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lexicon/cmudict"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assets"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// corpus reads the test data.
type corpus struct {
	folder   string
	lexicons []*lexicon.Lexicon
	common   map[string]bool
	// seed is that of the last planting.
	seed uint64
}

func newCorpus(folder string) *corpus {
	return &corpus{folder, []*lexicon.Lexicon{must(cmudict.Load())}, must(wordform.CommonWords(assets.Read)), 0}
}

func (c *corpus) open(name string) io.Reader {
	return bytes.NewReader(must(os.ReadFile(filepath.Join(c.folder, name))))
}

func (c *corpus) read(name string) *transcript.Transcript {
	return must(format.Read(c.open(name), name, format.Options{}))
}

// plain returns t in lower case, without punctuation, tags and markup.
func plain(t *transcript.Transcript) *transcript.Transcript {
	t = must(must(normalize.New(normalize.Options{Level: "basic"})).Apply(context.Background(), t, normalize.Reference))
	for i := range t.Segments {
		var items transcript.Sequence
		for _, it := range t.Segments[i].Items {
			if !it.IsAlternation() && !it.Optional {
				it.Text, it.From, it.Part = normalize.Fold(it.Text), nil, false
				items = append(items, it)
			}
		}
		t.Segments[i].Items = items
	}
	return t
}

func wordsOf(s *transcript.Segment) (words []string) {
	for w := range s.Words() {
		words = append(words, normalize.Fold(w.Text))
	}
	return words
}

// byUtterance returns the words of each utterance.
func byUtterance(t *transcript.Transcript) map[string][]string {
	words := map[string][]string{}
	for i := range t.Segments {
		words[t.Segments[i].Utterance] = wordsOf(&t.Segments[i])
	}
	return words
}

// truthFor returns the words of truth for each segment of t.
func truthFor(t, truth *transcript.Transcript) (words [][]string) {
	known := byUtterance(truth)
	for i := range t.Segments {
		words = append(words, known[t.Segments[i].Utterance])
	}
	return words
}

// errorRate is the percentage of errors at unit costs.
func errorRate(texts, truth [][]string) float64 {
	var errors, words int
	for i := range truth {
		errors, words = errors+wordform.Distance(texts[i], truth[i]), words+len(truth[i])
	}
	return 100 * float64(errors) / float64(words)
}
