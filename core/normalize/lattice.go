package normalize

import (
	"cmp"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// lattice rewrites each arc's word on its own. An arc that becomes several
// gets nodes of its own, numbered after the node that it leaves.
func (r *rewriter) lattice(l *transcript.Lattice) *transcript.Lattice {
	out, number := &transcript.Lattice{}, make([]int, len(l.Nodes))
	arcs := l.Arcs
	for node, at := range l.Nodes {
		number[node], out.Nodes = len(out.Nodes), append(out.Nodes, at)
		for ; len(arcs) > 0 && arcs[0].From == node; arcs = arcs[1:] {
			var words transcript.Sequence
			if typed := &arcs[0].Word; typed.Text != "" {
				words = r.rewrite(transcript.Sequence{{Word: r.deriveWord(typed)}})
			}
			out.AddPath(words, number[node], -arcs[0].To) // that node has no number yet
		}
	}
	for i := range out.Arcs {
		if to := &out.Arcs[i].To; *to < 0 {
			*to = number[-*to]
		}
	}
	sorting.Stable(out.Arcs, func(a, b transcript.Arc) int { return cmp.Compare(a.From, b.From) })
	return out
}
