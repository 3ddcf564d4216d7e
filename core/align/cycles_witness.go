package align

// witness returns the bound as it stands. At a state, only the cycles count whose
// four words are all to come, and only the comparisons of two words to come.
func (c *cycles) witness() witness {
	w := c.bound.witness()
	for n, list := range c.comparisons {
		if len(list) == 0 {
			continue
		}
		t := &c.tables[n]
		// passed is what the rows so far lose to the reference words before a node.
		passed := make([]int32, t.width)
		for j := t.hyp.last() - 1; j >= 0; j-- {
			for _, x := range c.ofRow(n, j) {
				for i := range passed[x.ref+1:] {
					passed[int(x.ref)+1+i] += x.loss[before]
				}
			}
			for i, loss := range passed {
				w.toEnd[n][int(j)*t.width+i] += loss
			}
		}
	}
	for _, l := range c.links {
		w.ties = append(w.ties, c.tie(l))
	}
	return w
}

// tie holds the weights of a link's cycles that are still to come.
type tie struct {
	// streams are those of a, b, c and d, and first has each one's first anchor
	// from each node on.
	streams [4]int
	first   [4][]int32
	// quanta sums the weights from each two anchors on.
	quanta [][]int32
}

func (c *cycles) tie(l link) (t tie) {
	for n, s := range []*anchored{l.x, l.y} {
		t.streams[2*n], t.streams[2*n+1] = s.ref, len(c.ref)+s.hyp
		for side, nodes := range []int{c.ref[s.ref].nodes, c.hyp[s.hyp].nodes} {
			first, anchor := make([]int32, nodes), 0
			for node := range first {
				for anchor < len(s.anchors) && int(s.anchors[anchor][side]) < node {
					anchor++
				}
				first[node] = int32(anchor)
			}
			t.first[2*n+side] = first
		}
	}
	rows, columns := len(l.x.anchors), len(l.y.anchors)
	t.quanta = make([][]int32, rows+1)
	t.quanta[rows] = make([]int32, columns+1)
	for p := rows - 1; p >= 0; p-- {
		t.quanta[p] = make([]int32, columns+1)
		for q, sum := columns-1, int32(0); q >= 0; q-- {
			for _, weight := range l.knots[p*columns+q].weight {
				sum += int32(weight / c.quantum)
			}
			t.quanta[p][q] = t.quanta[p+1][q] + sum
		}
	}
	return t
}

func (t *tie) at(nodes []int32) int32 {
	first := func(n int) int32 { return t.first[n][nodes[t.streams[n]]] }
	return t.quanta[max(first(0), first(1))][max(first(2), first(3))]
}
