package align

import "sort"

// ofRow returns the comparisons of hypothesis word j.
func ofRow(list []comparison, j int32) []comparison {
	from := func(j int32) int { return sort.Search(len(list), func(n int) bool { return list[n].hyp >= j }) }
	return list[from(j):from(j+1)]
}

// charged returns the row below hypothesis word j and the word's pairs, changed
// so that the plain recurrence takes the comparisons' losses. A path that consumes
// the word at node i has the reference words up to i before it, and the rest after.
func (c *cycles) charged(t *table, j int32, row []comparison) (below, pairs []int32) {
	below, pairs = t.row(j+1), t.coarse[int(j)*t.width:][:t.width]
	if len(row) == 0 {
		return below, pairs
	}
	c.below, c.pairs = resized(c.below, t.width), append(c.pairs[:0], pairs...)
	var loss, from int32
	for n := range row {
		loss += row[n].loss[after]
	}
	lower := func(to int32) {
		for i, d := range below[from:to] {
			c.below[int(from)+i] = d - loss
		}
		from = to
	}
	for n := range row {
		x := &row[n]
		lower(x.ref + 1)
		loss += x.loss[before] - x.loss[after]
		c.pairs[x.ref] += x.loss[before] - x.loss[paired]
	}
	lower(int32(t.width))
	c.meter.spend(t.width/2 + len(row))
	return c.below, c.pairs
}

// fill is table.fill with the losses.
func (c *cycles) fill(n int) {
	t, list := &c.tables[n], c.comparisons[n]
	if len(list) == 0 {
		t.fill(c.meter)
		return
	}
	clear(t.row(t.hyp.last()))
	for j := t.hyp.last() - 1; j >= 0; j-- {
		row := ofRow(list, j)
		below, pairs := c.charged(t, j, row)
		c.meter.spend(4 + t.ref.fillRow(t.row(j), below, pairs, t.hyp.quanta[j:j+1]))
		if len(row) > 0 {
			// A charged row may fall from left to right, which fillRow does not expect.
			for cells, i := t.row(j), t.width-2; i >= 0; i-- {
				cells[i] = min(cells[i], cells[i+1])
			}
		}
	}
}

// countOrders is table.countPairs with the losses, and notes each order.
func (c *cycles) countOrders(n int) {
	t, list := &c.tables[n], c.comparisons[n]
	if len(list) == 0 {
		t.countPairs()
		return
	}
	for i, j := int32(0), int32(0); j < t.hyp.last(); j++ {
		row := ofRow(list, j)
		below, pairs := c.charged(t, j, row)
		d := t.row(j)[i]
		for below[i] != d && below[i+1]+pairs[i]-t.ref.quanta[i]-t.hyp.quanta[j] != d {
			i++
		}
		first := i
		if below[i] != d {
			t.ref.excess[i]++
			t.hyp.excess[j]++
			i++
		}
		for k := range row {
			switch x := &row[k]; {
			case x.ref < first:
				x.order = before
			case x.ref < i:
				x.order = paired
			default:
				x.order = after
			}
		}
	}
}
