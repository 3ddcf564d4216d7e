package corpus

import (
	"context"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Counter counts the errors of plain texts. It gives the counts that score.Score
// gives, and builds no object for a word. It is not safe for concurrent use.
type Counter struct {
	weights  cost.Weights
	aligner  *Aligner
	words    vocabulary
	ref, hyp []int32
}

// NewCounter returns a Counter of words for a cost model.
func NewCounter(w cost.Weights, caseSensitive bool) *Counter {
	return &Counter{weights: w, aligner: NewAligner(w), words: newVocabulary(caseSensitive)}
}

// Count compares two texts that have one space between words, and none at their
// ends. It fails only if ctx does.
func (c *Counter) Count(ctx context.Context, ref, hyp string) (counts score.Counts, err error) {
	c.words.makeRoom()
	if c.words.rewriter == nil { // each word is one token, so equal words need not be looked up
		counts.RefWords = countWords(ref)
		ref, hyp = withoutCommonWords(ref, hyp)
	}
	c.ref, c.hyp = c.words.appendTokens(c.ref[:0], ref), c.words.appendTokens(c.hyp[:0], hyp)
	counts.RefWords = max(counts.RefWords, len(c.ref))
	a, b := withoutCommonTokens(c.ref, c.hyp)
	kinds, err := c.aligner.Align(ctx, a, b)
	return c.count(kinds, counts.RefWords), err
}

// count takes the words that have no step to be correct.
func (c *Counter) count(kinds []score.Kind, refWords int) score.Counts {
	counts := score.Counts{RefWords: refWords}
	var n [score.Insertion + 1]int
	for _, kind := range kinds {
		n[kind]++
	}
	counts.Substitutions, counts.Deletions, counts.Insertions = n[score.Substitution], n[score.Deletion], n[score.Insertion]
	counts.Correct = counts.RefWords - counts.Substitutions - counts.Deletions
	counts.Cost = c.weights.Substitution*float64(counts.Substitutions) + c.weights.Deletion*float64(counts.Deletions) + c.weights.Insertion*float64(counts.Insertions)
	return counts
}

func countWords(text string) int {
	if text == "" {
		return 0
	}
	return strings.Count(text, " ") + 1
}

// withoutCommonTokens removes what both sequences start or end with. That changes
// no count, and leaves little of a good hypothesis.
func withoutCommonTokens(a, b []int32) ([]int32, []int32) {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a, b
}

// withoutCommonWords is withoutCommonTokens for texts.
func withoutCommonWords(a, b string) (string, string) {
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
