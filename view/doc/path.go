package doc

import (
	"errors"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Path leads to a sequence inside a segment: pairs of an alternation's index
// and the index of one of its alternatives. The empty path is the segment's
// own sequence.
type Path []int

// Into returns the path to alternative alt of item in the sequence at p.
func (p Path) Into(item, alt int) Path { return append(slices.Clip(p), item, alt) }

// In returns the sequence that p leads to.
func (p Path) In(items *transcript.Sequence) *transcript.Sequence {
	for i := 0; i < len(p); i += 2 {
		items = &(*items)[p[i]].Alts[p[i+1]]
	}
	return items
}

// Split returns the place before the alternation that p ends in, and the index
// of the alternative. p must not be empty.
func (p Path) Split() (Node, int) { return Node{p[:len(p)-2], p[len(p)-2]}, p[len(p)-1] }

// Node is a node of a segment's word graph: the place before item Index of the
// sequence at Path.
type Node struct {
	Path  Path
	Index int
}

// Next returns the node after the item that follows n.
func (n Node) Next() Node { return Node{n.Path, n.Index + 1} }

func (n Node) order() []int { return append(slices.Clip(n.Path), n.Index) }

// outermost names n in the shallowest sequence that has it, since an
// alternative shares its two ends with the sequence around it.
func (n Node) outermost(items transcript.Sequence) Node {
	for len(n.Path) > 0 {
		before, _ := n.Path.Split()
		switch n.Index {
		case 0:
			n = before
		case len(*n.Path.In(&items)):
			n = before.Next()
		default:
			return n
		}
	}
	return n
}

// Find returns the node before the word with the given ID.
func Find(items transcript.Sequence, id int32) (Node, bool) {
	for i := range items {
		if items[i].ID == id && !items[i].IsAlternation() {
			return Node{Index: i}, true
		}
		for a, alt := range items[i].Alts {
			if n, ok := Find(alt, id); ok {
				n.Path = append(Path{i, a}, n.Path...)
				return n, true
			}
		}
	}
	return Node{}, false
}

// Run is the items From up to To of the sequence at Path in a segment. It is
// empty at a place between words.
type Run struct {
	Segment  int32
	Path     Path
	From, To int
}

// In returns the items of the run, given the segment's.
func (r Run) In(items transcript.Sequence) transcript.Sequence {
	return (*r.Path.In(&items))[r.From:r.To]
}

// Why a path between two nodes cannot be added.
var (
	ErrCycle    = errors.New("that would make a cycle: an alternative must end after the place where it starts")
	ErrDeadEnd  = errors.New("that would leave a dead end: every path must lead on to the end of the segment")
	ErrCrossing = errors.New("that would cross into or out of another alternative: start and end inside it, or both outside")
)

// Between returns the run that lies between two nodes of a segment.
func Between(s *transcript.Segment, from, to Node) (Run, error) {
	a, b := from.outermost(s.Items), to.outermost(s.Items)
	for _, path := range []Path{from.Path, to.Path, a.Path, b.Path} {
		i, j := indexIn(s.Items, path, a), indexIn(s.Items, path, b)
		if i >= 0 && j > i {
			return Run{s.ID, path, i, j}, nil
		}
	}
	if precedes(b, a) {
		return Run{}, ErrCycle
	}
	return Run{}, ErrCrossing
}

// indexIn returns where the sequence at path has node n, or -1.
func indexIn(items transcript.Sequence, path Path, n Node) int {
	last := len(*path.In(&items))
	for _, i := range []int{n.Index, 0, last} {
		if i <= last && slices.Equal(Node{path, i}.outermost(items).order(), n.order()) {
			return i
		}
	}
	return -1
}

// precedes reports whether a is b or has a path to it.
func precedes(a, b Node) bool {
	x, y := a.order(), b.order()
	for i := 0; i < len(x) && i < len(y); i++ {
		if x[i] != y[i] {
			return i%2 == 0 && x[i] < y[i] // at odd places they lie in rival alternatives
		}
	}
	return len(x) <= len(y)
}

// Cover returns the shortest run of a segment that holds two of its words.
func Cover(s *transcript.Segment, first, last int32) (Run, bool) {
	a, okA := Find(s.Items, first)
	b, okB := Find(s.Items, last)
	if !okA || !okB {
		return Run{}, false
	}
	x, y := a.order(), b.order()
	depth := 0
	for depth+2 < min(len(x), len(y)) && x[depth] == y[depth] && x[depth+1] == y[depth+1] {
		depth += 2
	}
	return Run{s.ID, a.Path[:depth], min(x[depth], y[depth]), max(x[depth], y[depth]) + 1}, true
}
