package forced

import (
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// wordGraph is a text as it may be spoken. Its nodes are numbered in topological
// order, and every path leads from node 0 to the last.
type wordGraph struct {
	nodes int
	// arcs is sorted by from.
	arcs []wordArc
	// words is the number of written words.
	words int
}

// wordArc is one spoken word, or a null arc.
type wordArc struct {
	from, to int
	// word is the index of the written word, or -1 on a null arc. A number has several arcs.
	word int
	// pronunciations is empty if the word could sound like anything.
	pronunciations []pronunciation
}

func (a *wordArc) isNull() bool { return a.word < 0 }

// graphBuilder adds arcs whose ends are set later: those are called open.
type graphBuilder struct {
	wordGraph
	dictionary *dictionary
}

func newWordGraph(text transcript.Sequence, d *dictionary) *wordGraph {
	b := graphBuilder{wordGraph: wordGraph{nodes: 1}, dictionary: d}
	b.close(b.sequence(0, text, b.written))
	slices.SortStableFunc(b.arcs, func(x, y wordArc) int { return x.from - y.from })
	return &b.wordGraph
}

// sequence adds items that start at a node, and returns the open arcs. add does
// the same for one word.
func (b *graphBuilder) sequence(from int, seq transcript.Sequence, add func(int, *transcript.Word) []int) (open []int) {
	if len(seq) == 0 {
		return []int{b.arc(from, -1, nil)}
	}
	for i := range seq {
		if i > 0 {
			from, open = b.close(open), nil
		}
		for _, alt := range seq[i].Alts {
			open = append(open, b.sequence(from, alt, add)...)
		}
		if !seq[i].IsAlternation() {
			open = add(from, &seq[i].Word)
		}
	}
	return open
}

// written adds the readings of a word of the text.
func (b *graphBuilder) written(from int, w *transcript.Word) (open []int) {
	index := b.words
	b.words++
	if wordform.IsTag(w.Text) {
		return []int{b.arc(from, index, nil), b.arc(from, -1, nil)}
	}
	open = b.sequence(from, b.dictionary.expand(w.Text), func(from int, spoken *transcript.Word) []int {
		ways := b.dictionary.pronounce(spoken.Text)
		if w.Fragment { // "th-" is not the word "th"
			ways = slices.DeleteFunc(append(ways, b.dictionary.fromLetters(spoken.Text)), func(p pronunciation) bool { return p == nil })
		}
		return []int{b.arc(from, index, ways)}
	})
	if w.Optional {
		open = append(open, b.arc(from, -1, nil))
	}
	return open
}

func (b *graphBuilder) arc(from, word int, ways []pronunciation) int {
	b.arcs = append(b.arcs, wordArc{from: from, word: word, pronunciations: ways})
	return len(b.arcs) - 1
}

// close ends arcs at a new node.
func (b *graphBuilder) close(open []int) int {
	for _, i := range open {
		b.arcs[i].to = b.nodes
	}
	b.nodes++
	return b.nodes - 1
}

// leaving returns the range of the arcs that start at a node.
func (g *wordGraph) leaving(node int) (first, end int) {
	startsAt := func(a wordArc, node int) int { return a.from - node }
	first, _ = slices.BinarySearchFunc(g.arcs, node, startsAt)
	end, _ = slices.BinarySearchFunc(g.arcs, node+1, startsAt)
	return first, end
}

// fewestPhones returns the length of the shortest path.
func (g *wordGraph) fewestPhones() int {
	fewest := slices.Repeat([]int{math.MaxInt32}, g.nodes)
	fewest[0] = 0
	for _, a := range g.arcs {
		phones := 0
		if len(a.pronunciations) > 0 {
			phones = len(slices.MinFunc(a.pronunciations, func(p, q pronunciation) int { return len(p) - len(q) }))
		}
		fewest[a.to] = min(fewest[a.to], fewest[a.from]+phones)
	}
	return fewest[g.nodes-1]
}

// adjacent reports whether one arc can follow another, directly or after one null arc.
func (g *wordGraph) adjacent(before, after int) bool {
	node, next := g.arcs[before].to, g.arcs[after].from
	first, end := g.leaving(node)
	return node == next || slices.ContainsFunc(g.arcs[first:end], func(a wordArc) bool { return a.isNull() && a.to == next })
}
