package corpus

import (
	"context"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Counter counts the word errors of plain texts. It gives the counts that
// score.Score gives, and builds no object for a word. It is not safe for concurrent use.
type Counter struct {
	weights cost.Weights
	aligner *Aligner
	// compared gives the form in which a word is compared.
	compared func(string) string
	// numbers has the same number for all spellings of a word.
	numbers  map[string]int32
	ref, hyp []int32
}

// NewCounter returns a Counter for a cost model.
func NewCounter(w cost.Weights, caseSensitive bool) *Counter {
	c := &Counter{weights: w, aligner: NewAligner(w), compared: normalize.Fold, numbers: map[string]int32{}}
	if caseSensitive {
		c.compared = normalize.Compose
	}
	return c
}

// mostSpellings bounds the memory of a Counter.
const mostSpellings = 1 << 16

// Count compares two texts that have one space between words, and none at their
// ends. It fails only if ctx does.
func (c *Counter) Count(ctx context.Context, ref, hyp string) (score.Counts, error) {
	counts := score.Counts{RefWords: countWords(ref)}
	if len(c.numbers) > mostSpellings {
		clear(c.numbers)
	}
	ref, hyp = withoutCommonEnds(ref, hyp)
	c.ref, c.hyp = c.appendWords(c.ref[:0], ref), c.appendWords(c.hyp[:0], hyp)
	kinds, err := c.aligner.Align(ctx, c.ref, c.hyp)
	var n [score.Insertion + 1]int
	for _, kind := range kinds {
		n[kind]++
	}
	counts.Substitutions, counts.Deletions, counts.Insertions = n[score.Substitution], n[score.Deletion], n[score.Insertion]
	counts.Correct = counts.RefWords - counts.Substitutions - counts.Deletions
	counts.Cost = c.weights.Substitution*float64(counts.Substitutions) + c.weights.Deletion*float64(counts.Deletions) + c.weights.Insertion*float64(counts.Insertions)
	return counts, err
}

func countWords(text string) int {
	if text == "" {
		return 0
	}
	return strings.Count(text, " ") + 1
}

// withoutCommonEnds removes the words that both texts start or end with. That
// changes no count, and leaves little of a good hypothesis.
func withoutCommonEnds(a, b string) (string, string) {
	if a == b {
		return "", ""
	}
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	n = strings.LastIndexByte(a[:n], ' ') + 1
	a, b = a[n:], b[n:]
	n = 0
	for n < len(a) && n < len(b) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	if space := strings.IndexByte(a[len(a)-n:], ' '); space >= 0 {
		return a[:len(a)-n+space], b[:len(b)-n+space]
	}
	return a, b
}

func (c *Counter) appendWords(numbers []int32, text string) []int32 {
	for text != "" {
		var word string
		word, text, _ = strings.Cut(text, " ")
		n, known := c.numbers[word]
		if !known {
			n = c.learn(strings.Clone(word)) // a part of the text would keep all of it in memory
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func (c *Counter) learn(spelling string) int32 {
	form := c.compared(spelling)
	n, known := c.numbers[form]
	if !known {
		n = int32(len(c.numbers) + 1)
		c.numbers[form] = n
	}
	c.numbers[spelling] = n
	return n
}
