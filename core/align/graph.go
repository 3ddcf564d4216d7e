package align

import "slices"

// Null is the word of an arc that is crossed without a step. Real words are
// numbered from 1.
const Null = 0

// Arc carries a word from one node to a later one.
type Arc struct{ From, To, Word int32 }

// Graph is a stream. Its arcs are sorted by From. Every path starts at node 0
// and ends at the highest node, and every node lies on such a path.
type Graph struct{ Arcs []Arc }

// Nodes returns the number of nodes.
func (g Graph) Nodes() int {
	if len(g.Arcs) == 0 {
		return 1
	}
	return int(g.Arcs[len(g.Arcs)-1].To) + 1
}

// Between returns the graph of the paths from one node to another, and the
// number that each of its nodes has in g. There must be such a path.
func (g Graph) Between(from, to int32) (part Graph, nodes []int32) {
	reached, leads := make([]bool, g.Nodes()), make([]bool, g.Nodes())
	reached[from], leads[to] = true, true
	for k, forth := range g.Arcs {
		back := g.Arcs[len(g.Arcs)-1-k]
		reached[forth.To] = reached[forth.To] || reached[forth.From]
		leads[back.From] = leads[back.From] || leads[back.To]
	}
	renumbered := make([]int32, g.Nodes())
	for n := from; n <= to; n++ {
		if reached[n] && leads[n] {
			renumbered[n], nodes = int32(len(nodes)), append(nodes, n)
		}
	}
	for _, arc := range g.Arcs {
		if reached[arc.From] && leads[arc.To] {
			part.Arcs = append(part.Arcs, Arc{renumbered[arc.From], renumbered[arc.To], arc.Word})
		}
	}
	return part, nodes
}

// stream is a Graph with the indexes that the searches need.
type stream struct {
	Graph
	nodes int
	// chain reports that there is one path and no null arc, so that arc k
	// leads from node k to node k+1.
	chain bool
	// The arcs out of node n are out[n] up to out[n+1].
	out []int32
	// alone is each arc's cost without a partner: deleted or inserted.
	alone []Cost
}

func (a *Aligner) streams(graphs []Graph, alone func(int32) Cost) []stream {
	streams := a.arena.streams.take(len(graphs))
	for i, g := range graphs {
		s := stream{Graph: g, nodes: g.Nodes()}
		s.chain = len(g.Arcs) == s.nodes-1
		s.out = a.arena.indexes.take(s.nodes + 1)
		s.alone = a.arena.costs.take(len(g.Arcs))
		s.out[s.nodes-1], s.out[s.nodes] = int32(len(g.Arcs)), int32(len(g.Arcs))
		for k, arc := range slices.Backward(g.Arcs) {
			s.out[arc.From] = int32(k)
			if arc.Word == Null {
				s.chain, s.alone[k] = false, 0
			} else {
				s.alone[k] = alone(arc.Word)
			}
		}
		streams[i] = s
	}
	return streams
}

func (s *stream) last() int32 { return int32(s.nodes - 1) }

// toEnd sets rest[n] to the least sum of weights on a path from n to the end.
func (s *stream) toEnd(weight, rest []Cost) {
	fill(rest, Forbidden)
	rest[s.last()] = 0
	for k, arc := range slices.Backward(s.Arcs) {
		rest[arc.From] = min(rest[arc.From], weight[k]+rest[arc.To])
	}
}

// cheapestPath returns the arcs that lead from one node to another at the
// least cost without partners.
func (s *stream) cheapestPath(from, to int32) []int32 {
	if from == to {
		return nil
	}
	rest := slices.Repeat([]Cost{Forbidden}, int(to-from)+1)
	best := make([]int32, to-from)
	rest[to-from] = 0
	for k := s.out[to] - 1; k >= s.out[from]; k-- {
		arc := s.Arcs[k]
		if arc.To <= to && s.alone[k]+rest[arc.To-from] <= rest[arc.From-from] {
			rest[arc.From-from], best[arc.From-from] = s.alone[k]+rest[arc.To-from], k
		}
	}
	path := best[:0] // never overtakes the entry being read
	for n := from; n < to; n = s.Arcs[path[len(path)-1]].To {
		path = append(path, best[n-from])
	}
	return path
}

// pairRow sets out to the costs of pairing hyp with the arcs of s from first
// on. A pair with a null arc is Forbidden.
func (s *stream) pairRow(costs Costs, hyp, first int32, out []Cost) {
	if hyp == Null {
		fill(out, Forbidden)
		return
	}
	arcs := s.Arcs[first:][:len(out)]
	costs.Pair(hyp, arcs, out)
	if s.chain {
		return
	}
	for k, arc := range arcs {
		if arc.Word == Null {
			out[k] = Forbidden
		}
	}
}

// extent holds, for each node of a stream, the fewest and the most words on a
// path to the end, and the least that one of them costs without a partner.
type extent struct {
	fewest, most []int32
	leastAlone   Cost
}

func (s *stream) extent(mem *arena) extent {
	e := extent{mem.indexes.filled(s.nodes, int32(s.nodes)), mem.indexes.filled(s.nodes, 0), Forbidden}
	e.fewest[s.last()] = 0
	for k, arc := range slices.Backward(s.Arcs) {
		var words int32
		if arc.Word != Null {
			words, e.leastAlone = 1, min(e.leastAlone, s.alone[k])
		}
		e.fewest[arc.From] = min(e.fewest[arc.From], e.fewest[arc.To]+words)
		e.most[arc.From] = max(e.most[arc.From], e.most[arc.To]+words)
	}
	return e
}

// arcsInto lists the arcs by the node that they enter: those into node n are
// arcs[start[n]:start[n+1]], in the graph's order.
func (s *stream) arcsInto(mem *arena) (start, arcs []int32) {
	start, arcs = mem.indexes.filled(s.nodes+2, 0), mem.indexes.take(len(s.Arcs))
	for _, arc := range s.Arcs {
		start[arc.To+2]++
	}
	for n := 2; n < len(start); n++ {
		start[n] += start[n-1]
	}
	for k, arc := range s.Arcs {
		arcs[start[arc.To+1]] = int32(k)
		start[arc.To+1]++
	}
	return start, arcs
}
