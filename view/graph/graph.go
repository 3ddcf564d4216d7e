// Package graph lays out word graphs from left to right, so that no label
// touches another.
package graph

import (
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

const (
	// RowHeight is the distance between alternatives.
	RowHeight = 46
	// LabelHeight is the height of a word's label.
	LabelHeight = 24
	// lead is the length of line on each side of a label.
	lead = 14
	// bend is the width in which an alternative leaves and rejoins its node.
	bend = 26
)

// Node is a place between words.
type Node struct {
	doc.Node
	At    scene.Point
	Taken bool
}

// Label is a word on an edge. Word is nil on an empty alternative.
type Label struct {
	Word *transcript.Word
	// Path leads to the sequence that holds the word.
	Path  doc.Path
	Rect  scene.Rect
	Taken bool
}

// Edge is a line of the graph.
type Edge struct {
	Points []scene.Point
	Taken  bool
}

// Branch is one alternative, and the place for a handle on it.
type Branch struct {
	Path doc.Path
	At   scene.Point
}

// Graph is a laid-out segment. Its first node is at the origin.
type Graph struct {
	Nodes    []Node
	Labels   []Label
	Edges    []Edge
	Branches []Branch
	// W is the distance to the last node, and H that to the lowest row.
	W, H float32
}

// Style tells Lay what it cannot know.
type Style struct {
	// Width returns the width of a label; the word is nil on an empty alternative.
	Width func(*transcript.Word) float32
	// Taken returns which alternative the alignment took, or -1.
	Taken func(*transcript.Item) int
}

// Lay lays out the items from up to to of a segment. A sequence runs along one
// row, and the alternatives of a choice are stacked beneath each other, each
// with rows of its own, which is why labels cannot collide.
func Lay(items transcript.Sequence, from, to int, style Style) *Graph {
	l := layout{Style: style, Graph: &Graph{}}
	w, rows := l.measure(items[from:to])
	l.W, l.H = w, float32(rows-1)*RowHeight
	l.Nodes = append(l.Nodes, Node{Node: doc.Node{Index: from}, Taken: true})
	l.sequence(items[from:to], doc.Node{Index: from}, scene.Point{}, true)
	if to > from {
		l.Nodes = append(l.Nodes, Node{doc.Node{Index: to}, scene.Point{X: w}, true})
	}
	return l.Graph
}

type layout struct {
	Style
	*Graph
}

func (l *layout) measure(seq transcript.Sequence) (width float32, rows int) {
	rows = 1
	for i := range seq {
		w, r := l.measureItem(&seq[i])
		width, rows = width+w, max(rows, r)
	}
	return width, rows
}

func (l *layout) measureItem(it *transcript.Item) (width float32, rows int) {
	if !it.IsAlternation() {
		return l.Width(&it.Word) + 2*lead, 1
	}
	width = l.Width(nil) + 2*lead
	for _, alt := range it.Alts {
		w, r := l.measure(alt)
		width, rows = max(width, w), rows+r
	}
	return width + 2*bend, rows
}

// sequence lays out seq from the node start, which is at p. It adds the nodes
// between its items; those at its ends are the caller's.
func (l *layout) sequence(seq transcript.Sequence, start doc.Node, p scene.Point, taken bool) {
	for i := range seq {
		it, here := &seq[i], doc.Node{Path: start.Path, Index: start.Index + i}
		if i > 0 {
			l.Nodes = append(l.Nodes, Node{here, p, taken})
		}
		width, _ := l.measureItem(it)
		if it.IsAlternation() {
			l.choice(it, here, p, width, taken)
		} else {
			l.word(&it.Word, here.Path, p, width, taken)
		}
		p.X += width
	}
}

func (l *layout) word(w *transcript.Word, path doc.Path, p scene.Point, width float32, taken bool) {
	l.Edges = append(l.Edges, Edge{[]scene.Point{p, {X: p.X + width, Y: p.Y}}, taken})
	rect := scene.Rect{X: p.X + lead, Y: p.Y - LabelHeight/2, W: width - 2*lead, H: LabelHeight}
	l.Labels = append(l.Labels, Label{w, path, rect, taken})
}

func (l *layout) choice(it *transcript.Item, here doc.Node, p scene.Point, width float32, taken bool) {
	chosen, end, y := l.Taken(it), scene.Point{X: p.X + width, Y: p.Y}, p.Y
	for a, alt := range it.Alts {
		path, on := here.Path.Into(here.Index, a), taken && a == chosen
		w, rows := l.measure(alt)
		if len(alt) == 0 {
			w = l.Width(nil) + 2*lead
		}
		first := scene.Point{X: p.X + (width-w)/2, Y: y}
		last := scene.Point{X: first.X + w, Y: y}
		l.Edges = append(l.Edges,
			Edge{append(scene.Curve(nil, p, scene.Point{X: p.X + bend, Y: y}), first), on},
			Edge{scene.Curve([]scene.Point{last}, scene.Point{X: end.X - bend, Y: y}, end), on})
		l.Branches = append(l.Branches, Branch{path, scene.Point{X: last.X - lead/2 + 3, Y: y}})
		if len(alt) == 0 {
			l.word(nil, path, first, w, on)
		}
		l.sequence(alt, doc.Node{Path: path}, first, on)
		y += float32(rows) * RowHeight
	}
}
