package align

import "slices"

// waypoint is a state of a census, with the least that it has saved.
type waypoint struct {
	tier int
	key  uint64
	entry
}

// traceBack returns the alignment that goes to a state and pairs nothing after it. It fills
// the tiers between the fronts again, but only the rows that may lead to the state.
func (c *census) traceBack(fronts []front, end waypoint) (backwards Alignment, finished bool) {
	for a, reached := range c.nodesAt(&end) {
		for node := c.axes[a].last(); node > reached; node-- {
			backwards.add(c.step(a, node))
		}
	}
	c.goal, c.filler.plain = &end, true
	if !c.retrace(fronts, &backwards) {
		return Alignment{}, false
	}
	first := new(tier)
	for c.filler.start(c.ceilings[0], c.stock.open(first)); end.cell > 0; {
		c.stepBack([3]*tier{first}, &backwards)
	}
	slices.Reverse(backwards.Steps)
	return backwards, true
}

// retrace takes the goal back to the first front, unless it has to give up.
func (c *census) retrace(fronts []front, out *Alignment) bool {
	for _, f := range slices.Backward(fronts) {
		if c.goal.tier <= f.n {
			continue
		}
		again := c.travel(f, c.goal.tier, func(front) bool { return true })
		if again == nil || c.goal.tier > f.n+1 && !c.retrace(again, out) {
			return false
		}
		for c.goal.tier > f.n {
			c.stepBack([3]*tier{again[1].now, f.now, f.old}, out)
		}
	}
	return true
}

// stepBack takes the goal back by one step, given its tier and the two before.
func (c *census) stepBack(tiers [3]*tier, out *Alignment) {
	nodes := c.nodesAt(c.goal)
	for a, x := range c.axes {
		for b, with := range x.with[:a] {
			if with == nil || nodes[a] == 0 || nodes[b] == 0 {
				continue
			}
			if saving := with.savings(nodes[a] - 1)[nodes[b]-1]; saving > 0 && c.undo(tiers, saving, a, b) {
				one, other := c.step(a, nodes[a]), c.step(b, nodes[b])
				out.add(Step{one.Ref + other.Ref, one.Hyp + other.Hyp, one.Cost + other.Cost - Cost(saving)*c.grain})
				return
			}
		}
	}
	for a, node := range nodes {
		if node > 0 && c.undo(tiers, 0, a) {
			out.add(c.step(a, node))
			return
		}
	}
	panic("align: a state of the census has no origin")
}

// undo takes the goal back by a word in some axes, if a state there has saved enough.
func (c *census) undo(tiers [3]*tier, saving int16, axes ...int) bool {
	from := *c.goal
	from.mark -= markScale * mark(saving)
	for _, a := range axes {
		if a < outer {
			from.cell -= c.cellStep(a)
		} else {
			from.tier, from.key = from.tier-1, from.key-1<<c.axes[a].shift
		}
	}
	enough := func(e entry) bool { return e.cell == from.cell && e.mark&(retired-1) >= from.mark }
	if !slices.ContainsFunc(tiers[c.goal.tier-from.tier].find(from.key), enough) {
		return false
	}
	*c.goal = from
	return true
}

func (g *grid) nodesAt(w *waypoint) []int32 {
	nodes := make([]int32, len(g.axes))
	nodes[innerRef], nodes[innerHyp] = w.cell>>g.shift, w.cell&(1<<g.shift-1)
	g.unpack(w.key, nodes)
	return nodes
}

// step returns the step that leaves the word before a node unpaired.
func (g *grid) step(a int, node int32) Step {
	x := &g.axes[a]
	if x.isRef {
		return Step{Ref: x.Arcs[node-1].Word, Cost: x.alone[node-1]}
	}
	return Step{Hyp: x.Arcs[node-1].Word, Cost: x.alone[node-1]}
}

// leadsTo reports whether no outer node of a key is past the goal's.
func (g *grid) leadsTo(key, goal uint64) bool {
	for a := outer; a < len(g.axes); a++ {
		if x := &g.axes[a]; x.node(key) > x.node(goal) {
			return false
		}
	}
	return true
}
