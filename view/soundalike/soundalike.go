// Package soundalike finds the words that sound like some others.
package soundalike

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lookup"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/costdata"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// Offer is a word that sounds alike.
type Offer struct {
	Word, Phones string
	// Used reports that one of the transcripts has the word.
	Used     bool
	distance float64
}

// Sources are where words come from.
type Sources struct {
	// Lexicons ends with CMUdict.
	Lexicons []*lexicon.Lexicon
	Texts    []*transcript.Transcript
	// Asset returns a file of package assets.
	Asset func(name string) ([]byte, error)
}

// Finder keeps the index of each lexicon. The zero value is ready.
type Finder struct {
	common  costdata.Memo[struct{}, map[string]bool]
	indexes costdata.Memo[*lexicon.Lexicon, *lookup.Index]
}

const (
	// candidates is the number taken from each search, and most the number offered.
	candidates, most = 400, 20
	// A feature costs 0.45. Most of CMUdict is rare names, which are less likely
	// to have been said than common words, and those than words in use.
	usedBonus, rarePenalty = 0.5, 1.9
)

// Find returns the phones of words said in a row, and what sounds like them,
// the best first.
func (f *Finder) Find(ctx context.Context, words []string, from Sources) (said string, offers []Offer, err error) {
	common, err := f.common.Get(struct{}{}, func() (map[string]bool, error) { return wordform.CommonWords(from.Asset) })
	if err != nil {
		return "", nil, err
	}
	lexicons := from.Lexicons
	ways, _ := wordform.Pronounce(words[0], lexicons)
	for _, word := range words[1:] {
		next, _ := wordform.Pronounce(word, lexicons)
		ways = []string{ways[0] + " " + next[0]}
	}
	used, params := vocabulary(ctx, from.Texts), lookup.Default()
	params.PDel = 0.2 // so that a phone fewer costs about as much as a phone more
	for i, l := range lexicons {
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
				} else if i == len(lexicons)-1 && !common[o.Word] {
					o.distance += rarePenalty
				}
				offers = append(offers, o)
			}
		}
	}
	sorting.Stable(offers, func(a, b Offer) int { return cmp.Compare(a.distance, b.distance) })
	seen := map[string]bool{normalize.Fold(strings.Join(words, " ")): true}
	offers = slices.DeleteFunc(offers, func(o Offer) bool {
		repeated := seen[o.Word]
		seen[o.Word] = true
		return repeated
	})
	return ways[0], offers[:min(len(offers), most)], nil
}

func vocabulary(ctx context.Context, texts []*transcript.Transcript) map[string]bool {
	used := map[string]bool{}
	for _, t := range texts {
		for i := 0; i < len(t.Segments) && (i%64 > 0 || checkpoint.Reach(ctx) == nil); i++ {
			for w := range t.Segments[i].Words() {
				used[normalize.Fold(w.Text)] = true
			}
		}
	}
	return used
}
