// Package alike finds the words that sound like some others.
package alike

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lookup"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
	"github.com/crosstalk-asr/crosstalk/internal/supply"
)

// Offer is a word that sounds alike.
type Offer struct {
	Word, Phones string
	// Used reports that one of the transcripts has the word.
	Used     bool
	distance float64
}

// Finder keeps the index of each lexicon. The zero value is ready.
type Finder struct {
	indexes supply.Memo[*lexicon.Lexicon, *lookup.Index]
}

const (
	// candidates is the number taken from each search, and Most the number offered.
	candidates, Most = 150, 20
	// usedBonus is worth three features. Most of CMUdict is rare names, and a
	// word that the speakers use is a likelier mishearing than those.
	usedBonus = 1.4
)

// Find returns the phones of words said in a row, and what sounds like them,
// the best first.
func (f *Finder) Find(ctx context.Context, words []string, lexicons []*lexicon.Lexicon, texts []*transcript.Transcript) (said string, offers []Offer, err error) {
	ways := pronounce(words[0], lexicons)
	for _, word := range words[1:] {
		ways = []string{ways[0] + " " + pronounce(word, lexicons)[0]}
	}
	used, params := vocabulary(ctx, texts), lookup.Default()
	params.PDel = 0.2 // so that a phone fewer costs about as much as a phone more
	for _, l := range lexicons {
		index, err := f.indexes.Get(l, func() (*lookup.Index, error) { return lookup.NewIndex(ctx, l) })
		if err != nil {
			return "", nil, err
		}
		for _, way := range ways {
			matches, err := index.Search(ctx, lookup.Like(way), params, candidates)
			if err != nil {
				return "", nil, err
			}
			for _, m := range matches {
				o := Offer{normalize.Fold(m.Word), l.Find(m.Word)[0].Phones, used[normalize.Fold(m.Word)], m.Distance}
				if o.Used {
					o.distance -= usedBonus
				}
				offers = append(offers, o)
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b Offer) int { return cmp.Compare(a.distance, b.distance) })
	seen := map[string]bool{normalize.Fold(strings.Join(words, " ")): true}
	offers = slices.DeleteFunc(offers, func(o Offer) bool {
		repeated := seen[o.Word]
		seen[o.Word] = true
		return repeated
	})
	return ways[0], offers[:min(len(offers), Most)], nil
}

// pronounce returns one way or more to say a word, as the phonetic cost does.
func pronounce(word string, lexicons []*lexicon.Lexicon) (ways []string) {
	for _, l := range lexicons {
		for _, e := range l.Find(word) {
			ways = append(ways, e.Phones)
		}
		if ways != nil {
			return ways
		}
	}
	var names []string
	for _, phone := range phonology.Letters(word) {
		names = append(names, phone.Name)
	}
	return []string{strings.Join(names, " ")}
}

func vocabulary(ctx context.Context, texts []*transcript.Transcript) map[string]bool {
	used := map[string]bool{}
	for _, t := range texts {
		for i := 0; i < len(t.Segments) && (i%64 > 0 || ctx.Err() == nil); i++ {
			for w := range t.Segments[i].Words() {
				used[normalize.Fold(w.Text)] = true
			}
		}
	}
	return used
}
