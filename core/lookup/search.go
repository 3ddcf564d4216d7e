package lookup

import (
	"cmp"
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Match is a word and the distance of its closest pronunciation.
type Match struct {
	Word     string
	Distance float64
}

// Search returns the n closest words, the closest first and equals in the
// lexicon's order. The result is that of a full scan. p must pass Check.
func (x *Index) Search(ctx context.Context, slots []Slot, p Params, n int) ([]Match, error) {
	s := x.newSearch(ctx, slots, p)
	s.wanted = n
	if n > 0 {
		s.run()
	}
	matches := make([]Match, len(s.best))
	for i, m := range s.best {
		matches[i] = Match{x.words[m.word], m.distance.float()}
	}
	return matches, checkpoint.Reach(ctx)
}

// distances returns the distance of every word.
func (x *Index) distances(ctx context.Context, slots []Slot, p Params) []units {
	s := x.newSearch(ctx, slots, p)
	s.all = slices.Repeat([]units{infinite}, len(x.words))
	s.run()
	return s.all
}

type match struct {
	distance units
	word     int32
}

func (m match) compare(o match) int {
	return cmp.Or(cmp.Compare(m.distance, o.distance), cmp.Compare(m.word, o.word))
}

// search walks the trie, depth first. A node's column holds the distance of its
// phones from each prefix of the slots; words that begin alike share columns.
type search struct {
	*Index
	ctx     context.Context
	warping bool
	slots   int
	// pair is indexed by phone × slots + slot.
	pair, deletion []units
	insertion      units
	// From slot k on, the slots cost at least rest[k], and each that is
	// deleted at least dropping[k] more.
	rest, dropping []units

	// Either all gets every word's distance, or best the wanted closest.
	all    []units
	best   []match
	wanted int
	// limit is the greatest distance that can still enter best.
	limit units

	// columns and children are stacks, with a run for each node on the path.
	columns  []units
	children []child
	work     int
}

// child is a node to visit, with a distance that none of its words is below.
type child struct {
	bound        units
	node, column int32
}

// pollCells is the work between two looks at the context.
const pollCells = 200_000

func (x *Index) newSearch(ctx context.Context, slots []Slot, p Params) *search {
	n := len(slots)
	s := &search{
		Index: x, ctx: ctx, warping: p.Method == DTW, slots: n, insertion: p.insertion(), limit: infinite - 1,
		pair: slices.Repeat([]units{p.unlisted()}, n*len(x.phones)), deletion: make([]units, n),
		rest: make([]units, n+1), dropping: slices.Repeat([]units{infinite}, n+1),
	}
	for k, slot := range slices.Backward(slots) {
		top := slot.top()
		if p.Method == Levenshtein && len(slot) > 0 {
			slot = slot[slices.IndexFunc(slot, func(g Guess) bool { return g.P == top }):][:1]
		}
		// Of guesses that come to one phone, as ah0 and ah1 do, the likeliest counts.
		for _, g := range sorting.Sorted(slices.Values(slot), func(a, b Guess) int { return cmp.Compare(a.P, b.P) }) {
			if phone, ok := x.phones[x.lexicon.Phone(g.Phone)]; ok {
				s.pair[int(phone)*n+k] = p.listed(g.P, top)
			}
		}
		s.deletion[k] = p.deletion(top)
		least := min(0, s.deletion[k])
		s.rest[k], s.dropping[k] = s.rest[k+1]+least, min(s.dropping[k+1], s.deletion[k]-least)
	}
	return s
}

func (s *search) run() {
	s.columns = make([]units, s.slots+1, 256*(s.slots+1))
	for k, deletion := range s.deletion {
		s.columns[k+1] = s.columns[k] + deletion
		if s.warping {
			s.columns[k+1] = infinite
		}
	}
	s.visit(&s.nodes[0], 0)
}

// visit takes a node's words, and then its children, the most promising first,
// so that the limit falls early.
func (s *search) visit(n *node, column int) {
	for _, word := range s.ends[n.firstWord:n.endWord] {
		s.offer(match{s.columns[column+s.slots], word})
	}
	height, first, top := s.slots+1, len(s.children), len(s.columns)
	count := int(n.endChild - n.firstChild)
	s.work += count * height
	if s.work > pollCells {
		s.work = 0
		if checkpoint.Reach(s.ctx) != nil {
			s.limit = -infinite
		}
	}
	s.columns = slices.Grow(s.columns, count*height)[:top+count*height]
	for i := range count {
		at, next := top+i*height, &s.nodes[int(n.firstChild)+i]
		if bound := s.extend(s.columns[column:][:height], s.columns[at:][:height], next); bound <= s.limit {
			s.children = append(s.children, child{bound, n.firstChild + int32(i), int32(at)})
		}
	}
	end := len(s.children)
	if s.all == nil && end-first > 1 {
		sorting.Sort(s.children[first:], func(a, b child) int { return cmp.Compare(a.bound, b.bound) })
	}
	for i := first; i < end && s.children[i].bound <= s.limit; i++ {
		s.visit(&s.nodes[s.children[i].node], int(s.children[i].column))
	}
	s.children, s.columns = s.children[:first], s.columns[:top]
}

// extend computes a node's column from its parent's, and returns a distance
// that no word below it is under.
//
//	MWLD  d[k] = min(parent[k-1] + pair, parent[k] + insertion, d[k-1] + deletion)
//	DTW   d[k] = min(parent[k-1], parent[k], d[k-1]) + pair
func (s *search) extend(parent, d []units, n *node) (bound units) {
	pairs := s.pair[int(n.phone)*s.slots:][:s.slots]
	if s.warping {
		d[0], bound = infinite, infinite
		for k, pair := range pairs {
			d[k+1] = min(parent[k], parent[k+1], d[k]) + pair
			bound = min(bound, d[k+1])
		}
		return bound
	}
	d[0] = parent[0] + s.insertion
	for k, pair := range pairs {
		d[k+1] = min(parent[k]+pair, parent[k+1]+s.insertion, d[k]+s.deletion[k])
	}
	if s.all != nil {
		return 0
	}
	// What is left of the slots and of the word may differ in length.
	bound = infinite
	for k, so := range d {
		if left := int32(s.slots - k); left > n.mostLeft {
			so += units(left-n.mostLeft) * s.dropping[k]
		} else if left < n.fewestLeft {
			so += units(n.fewestLeft-left) * s.insertion
		}
		bound = min(bound, so+s.rest[k])
	}
	return bound
}

func (s *search) offer(m match) {
	if s.all != nil {
		s.all[m.word] = min(s.all[m.word], m.distance)
		return
	}
	if m.distance > s.limit {
		return
	}
	if i := slices.IndexFunc(s.best, func(o match) bool { return o.word == m.word }); i >= 0 {
		m.distance = min(m.distance, s.best[i].distance)
		s.best = slices.Delete(s.best, i, i+1)
	}
	at, _ := slices.BinarySearchFunc(s.best, m, match.compare)
	s.best = slices.Insert(s.best, at, m)
	if len(s.best) >= s.wanted {
		s.best = s.best[:s.wanted]
		s.limit = s.best[s.wanted-1].distance
	}
}
