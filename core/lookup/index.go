// Package lookup ranks the words of a dictionary against slots of likely phones,
// by the modified weighted Levenshtein distance of Ziółko, Gałka, Skurzok and
// Jadczyk (2010). docs/lookup.md is the manual.
package lookup

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Index is a lexicon as a trie of phones. It never changes, so it is safe for
// concurrent use.
type Index struct {
	lexicon *lexicon.Lexicon
	phones  map[string]int32
	// words holds each word once, in the lexicon's order, which breaks ties.
	words []string
	// nodes starts with the root. The children of a node lie side by side.
	nodes []node
	// ends lists the words of each node.
	ends []int32
}

type node struct {
	phone                int32
	firstChild, endChild int32
	firstWord, endWord   int32
	fewestLeft, mostLeft int32 // phones from here to the end of a word
}

// pending is what is left of a pronunciation.
type pending struct {
	rest        string
	word, phone int32
}

// NewIndex builds the trie of a lexicon.
func NewIndex(ctx context.Context, l *lexicon.Lexicon) (*Index, error) {
	x := &Index{lexicon: l, phones: map[string]int32{}, nodes: make([]node, 1, 2*len(l.Entries()))}
	all, last := make([]pending, len(l.Entries())), ""
	for i, e := range l.Entries() {
		if i%pollEntries == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		if key := normalize.Fold(e.Word); key != last {
			x.words, last = append(x.words, e.Word), key
		}
		all[i] = pending{rest: e.Phones, word: int32(len(x.words) - 1)}
	}
	b := builder{Index: x, ctx: ctx, spare: make([]pending, len(all))}
	b.grow(0, all)
	return x, checkpoint.Reach(ctx)
}

// pollEntries is the work between two looks at the context.
const pollEntries = 8192

type builder struct {
	*Index
	ctx    context.Context
	spare  []pending
	starts []int
	work   int
}

// grow fills in a node from the pronunciations that pass through it.
func (b *builder) grow(at int32, entries []pending) {
	n := node{phone: b.nodes[at].phone, firstWord: int32(len(b.ends)), fewestLeft: math.MaxInt32}
	going := entries[:0]
	for _, e := range entries {
		b.work++
		if b.work%pollEntries == 0 && checkpoint.Reach(b.ctx) != nil {
			return
		}
		if e.rest == "" {
			b.ends, n.fewestLeft = append(b.ends, e.word), 0
			continue
		}
		var name string
		name, e.rest, _ = strings.Cut(e.rest, " ")
		var known bool
		e.phone, known = b.phones[name]
		if !known {
			e.phone = int32(len(b.phones))
			b.phones[name] = e.phone
		}
		going = append(going, e)
	}
	n.endWord, n.firstChild = int32(len(b.ends)), int32(len(b.nodes))
	b.sort(going)
	for i, e := range going {
		if i == 0 || e.phone != going[i-1].phone {
			b.nodes = append(b.nodes, node{phone: e.phone})
		}
	}
	n.endChild = int32(len(b.nodes))
	for child := n.firstChild; child < n.endChild; child++ {
		end := 1
		for end < len(going) && going[end].phone == going[0].phone {
			end++
		}
		b.grow(child, going[:end])
		n.fewestLeft, n.mostLeft = min(n.fewestLeft, b.nodes[child].fewestLeft+1), max(n.mostLeft, b.nodes[child].mostLeft+1)
		going = going[end:]
	}
	b.nodes[at] = n
}

// sort orders entries by phone. Many are counted out, which is quick enough
// not to need a look at the context.
func (b *builder) sort(entries []pending) {
	if len(entries) < len(b.phones) {
		sorting.Sort(entries, func(a, b pending) int { return int(a.phone - b.phone) })
		return
	}
	b.starts = append(b.starts[:0], make([]int, len(b.phones)+1)...)
	for _, e := range entries {
		b.starts[e.phone+1]++
	}
	for i := range len(b.phones) {
		b.starts[i+1] += b.starts[i]
	}
	for _, e := range entries {
		b.spare[b.starts[e.phone]] = e
		b.starts[e.phone]++
	}
	copy(entries, b.spare)
}

// Words returns the number of different words.
func (x *Index) Words() int { return len(x.words) }

// Has reports whether any pronunciation has that phone.
func (x *Index) Has(phone string) bool {
	_, ok := x.phones[x.lexicon.Phone(phone)]
	return ok
}

// number returns the place of a word in words.
func (x *Index) number(word string) (int, bool) {
	return slices.BinarySearchFunc(x.words, normalize.Fold(word), func(w, key string) int { return strings.Compare(normalize.Fold(w), key) })
}
