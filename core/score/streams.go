package score

import (
	"cmp"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// entry is a word of a group.
type entry struct {
	*transcript.Word
	// when is the word's own time or, lacking that, its share of its piece.
	when transcript.Span
	// place is the word's item in its piece, or its arc in a lattice.
	place int32
	// piece is the index of the word's piece, if the side was made by buildFrom.
	piece  int32
	stream int16
	// approximate reports that the word may lie anywhere in when.
	approximate bool
}

// side holds the streams of one side of a group as graphs of word numbers.
type side struct {
	// words is indexed by word number. The first stands for a null arc.
	words []entry
	// graphs has one element for each stream that has words.
	// graphOf holds those streams' numbers.
	graphs  []align.Graph
	graphOf []int
	// names are the speakers, if the side was made by build.
	names   []string
	lattice bool
	// byCharacters shares a piece's time by the lengths of its words.
	byCharacters bool

	arcs   []align.Arc
	open   []int // arcs that end at the node to be made next
	node   int32 // the latest node
	piece  int32
	stream int16
}

func (s *side) reset() {
	s.words, s.graphs, s.arcs = append(s.words[:0], entry{stream: -1, piece: -1}), s.graphs[:0], s.arcs[:0]
	s.graphOf, s.lattice = s.graphOf[:0], false
}

// build makes a stream of each named speaker's pieces.
func (s *side) build(names []string, pieces []piece) {
	s.reset()
	s.names = names
	for n, name := range names {
		first := s.startStream(n)
		for i := range pieces {
			if pieces[i].seg.Speaker == name {
				s.addPiece(&pieces[i])
			}
		}
		s.endStream(first, n)
	}
}

// startStream returns the index of the stream's first arc.
func (s *side) startStream(n int) int {
	s.node, s.stream = 0, int16(n)
	return len(s.arcs)
}

func (s *side) endStream(first, n int) {
	arcs := s.arcs[first:]
	if len(arcs) > int(s.node) {
		sorting.Stable(arcs, func(a, b align.Arc) int { return cmp.Compare(a.From, b.From) })
	}
	if len(arcs) > 0 {
		s.graphs, s.graphOf = append(s.graphs, align.Graph{Arcs: arcs}), append(s.graphOf, n)
	}
}

func (s *side) addPiece(p *piece) {
	if p.seg.Lattice != nil {
		s.lattice = true
		s.addLattice(p)
		return
	}
	var ruler ruler
	if s.byCharacters {
		ruler = newRuler(p.Span, p.items)
	}
	for i := range p.items {
		if s.node == 0 && p.items[i].Text == transcript.Space {
			continue // spaces count only between words
		}
		first, guess := len(s.words), transcript.Span{}
		switch {
		case p.seg.Approximate && p.seg.Timed:
			guess = p.Span
		case s.byCharacters:
			guess = ruler.next(&p.items[i])
		case !p.items[i].Timed:
			guess = share(p.Span, i, i+1, len(p.items))
		}
		s.addItem(&p.items[i], s.node)
		s.closeArcs(0)
		for n := first; n < len(s.words); n++ {
			e := &s.words[n]
			e.place = int32(i)
			if !e.Timed {
				e.when, e.approximate = guess, p.seg.Approximate
			}
		}
	}
}

// addItem adds a word or an alternation that starts at a node, and leaves the
// arcs that end it open.
func (s *side) addItem(it *transcript.Item, from int32) {
	if from == 0 && it.Text == transcript.Space { // at the start of an alternative
		s.openArc(from, align.Null)
	} else if !it.IsAlternation() {
		s.openArc(from, s.number(&it.Word))
	}
	for _, alt := range it.Alts {
		if len(alt) == 0 {
			s.openArc(from, align.Null)
		}
		node, mark := from, len(s.open)
		for i := range alt {
			if i > 0 {
				node = s.closeArcs(mark)
			}
			s.addItem(&alt[i], node)
		}
	}
}

func (s *side) number(w *transcript.Word) int32 {
	if w.Text == "" {
		return align.Null
	}
	s.words = append(s.words, entry{Word: w, when: w.Span, piece: s.piece, stream: s.stream})
	return int32(len(s.words) - 1)
}

func (s *side) openArc(from, word int32) {
	s.open, s.arcs = append(s.open, len(s.arcs)), append(s.arcs, align.Arc{From: from, Word: word})
}

// closeArcs makes a node and ends the open arcs from mark on at it.
func (s *side) closeArcs(mark int) int32 {
	s.node++
	for _, k := range s.open[mark:] {
		s.arcs[k].To = s.node
	}
	s.open = s.open[:mark]
	return s.node
}

// addLattice adds the arcs that lie on a path between the piece's two nodes.
func (s *side) addLattice(p *piece) {
	lattice := p.seg.Lattice
	if p.to <= p.from {
		return
	}
	// Until the words are numbered, an arc's Word is its index.
	all := align.Graph{Arcs: make([]align.Arc, len(lattice.Arcs))}
	for k := range lattice.Arcs {
		all.Arcs[k] = align.Arc{From: int32(lattice.Arcs[k].From), To: int32(lattice.Arcs[k].To), Word: int32(k)}
	}
	part, nodes := all.Between(int32(p.from), int32(p.to))
	for _, arc := range part.Arcs {
		word := s.number(&lattice.Arcs[arc.Word].Word)
		s.arcs = append(s.arcs, align.Arc{From: s.node + arc.From, To: s.node + arc.To, Word: word})
		if e := &s.words[word]; word != align.Null {
			e.place = arc.Word
			if !e.Timed {
				e.when = share(p.Span, int(arc.From), int(arc.To), len(nodes)-1)
			}
		}
	}
	s.node += int32(len(nodes) - 1)
}
