package main

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// mistake is a planted one. It is at a word of the new text or, if a word was dropped, in the gap before that.
type mistake struct {
	kind          string
	segment, item int
	// turn is the time of a whole segment that was dropped after that one.
	turn transcript.Span
}

// The kinds of planted mistakes.
var kinds = []string{"swapped", "dropped", "added"}

// plant returns a copy of t in which a share of the words are swapped, dropped or added, in equal
// parts. A new word is drawn from t. Half of the swaps take the most similar of 40 such words.
func plant(t *transcript.Transcript, share float64, seed uint64) (*transcript.Transcript, []mistake) {
	random := rand.New(rand.NewPCG(seed, 0))
	var pool []string
	for i := range t.Segments {
		pool = append(pool, wordsOf(&t.Segments[i])...)
	}
	out := *t
	out.Segments = slices.Clone(t.Segments)
	var planted []mistake
	for i := range out.Segments {
		var items transcript.Sequence
		for _, it := range out.Segments[i].Items {
			if random.Float64() >= share {
				items = append(items, it)
				continue
			}
			m := mistake{kind: kinds[random.IntN(len(kinds))], segment: i, item: len(items)}
			planted = append(planted, m)
			other := it
			other.Text = draw(random, pool, it.Text, m.kind == "swapped" && random.IntN(2) == 0)
			switch m.kind {
			case "swapped":
				items = append(items, other)
			case "added":
				items = append(items, other, it)
			}
		}
		out.Segments[i].Items = items
	}
	return &out, planted
}

func draw(random *rand.Rand, pool []string, unlike string, similar bool) string {
	var drawn []string
	for len(drawn) == 0 || similar && len(drawn) < 40 {
		if word := pool[random.IntN(len(pool))]; word != unlike {
			drawn = append(drawn, word)
		}
	}
	return slices.MinFunc(drawn, func(a, b string) int {
		return cmp.Compare(wordform.SpellingDistance(a, unlike), wordform.SpellingDistance(b, unlike))
	})
}
