package align

import (
	"math"
	"slices"
)

// census visits every state of a grid that is under a ceiling. It does what a sweep
// of every state does, but a row at a time: the states that share a key. A tier is
// the rows whose outer nodes have one sum, in order of key. A move adds the same to
// every key, so a tier is a merge of the two before it, once for each move.
type census struct {
	*grid
	meter   *meter
	filler  filler
	cursors []cursor
	// ceilings has one for each tier, as a term of the rooms.
	ceilings []rooms
	// traces is set if an alignment is wanted, and not only its cost.
	traces bool
	// goal is nil but on the way back. Then only the states that may lead to it are visited.
	goal *waypoint
}

// entry is a state in a row.
type entry struct {
	cell int32
	mark mark
}

// keyed is a row of a tier. Its entries are those from start up to end. The derived
// ones come second, and the pending ones last.
type keyed struct {
	key                          uint64
	start, derived, pending, end int32
	// first and last are the lowest and highest cells.
	first, last int32
	// only is the one move that is made from the row, or anyMove.
	only int16
}

type tier struct {
	rows    []keyed
	entries []entry
}

// front is what a census needs to go on: tier n, and the one before.
type front struct {
	n        int
	old, now *tier
}

// cursor runs through the rows that one move can be made from.
type cursor struct {
	from *tier
	next int
	// key is the one that row next leads to, and saving that of a pair on the way.
	key    uint64
	saving int16
}

const noKey = math.MaxUint64

// A census gives up at a tier of maxTier entries. It keeps fronts of about maxKept
// entries in all for the way back. A row counts as the rowSize that take its memory.
var maxTier, maxKept = 16 << 20, 8 << 20

const rowSize = 5

func (t *tier) tooLarge() bool { return len(t.entries)+rowSize*len(t.rows) > maxTier }

func newCensus(g *grid, m *meter, traces bool) *census {
	c := &census{grid: g, meter: m, traces: traces, cursors: make([]cursor, len(g.moves))}
	c.filler.init(g)
	tiers := 1
	for _, x := range g.axes[outer:] {
		tiers += int(x.last())
	}
	c.ceilings = make([]rooms, tiers)
	return c
}

// below returns the best alignment that costs no more than the ceiling, or else
// a Forbidden cost. It gives up when the meter reaches until.
func (c *census) below(ceiling Cost, until int64) (best Alignment, finished bool) {
	fill(c.ceilings, noRoom+c.room(ceiling)*eachRoom)
	return c.run(ceiling, func(front) bool { return c.meter.work <= until })
}

// run fills tiers for as long as goOn says so of the last. It disregards an alignment
// that costs more than worst.
func (c *census) run(worst Cost, goOn func(front) bool) (best Alignment, finished bool) {
	c.goal, c.filler.plain = nil, false
	start := front{0, new(tier), new(tier)}
	c.filler.start(c.ceilings[0], start.now)
	fronts := c.travel(start, len(c.ceilings)-1, goOn)
	if fronts == nil {
		return Alignment{}, false
	}
	end := c.filler.best
	for _, x := range c.axes[outer:] {
		end.tier += int(x.node(end.key))
	}
	switch cost := c.unpaired - Cost(end.mark.saved())*c.grain; {
	case cost > worst:
		return Alignment{Cost: Forbidden}, true
	case !c.traces:
		return Alignment{Cost: cost}, true
	}
	return c.traceBack(fronts, end)
}

// travel goes on from a front up to tier end. It returns some evenly spaced fronts,
// with the first and the last, or nil if it gave up.
func (c *census) travel(f front, end int, goOn func(front) bool) []front {
	fronts, spacing := []front{f}, 1
	var spare *tier
	for first := f.n; f.n < end; {
		if spare == nil {
			spare = new(tier)
		}
		c.advance(f, spare)
		// The tier that is left behind can be used again, unless a front holds it.
		left := f.old
		f, spare = front{f.n + 1, f.now, spare}, left
		if slices.ContainsFunc(fronts, func(k front) bool { return k.old == left || k.now == left }) {
			spare = nil
		}
		if f.now.tooLarge() || c.meter.err != nil || !goOn(f) {
			return nil
		}
		if c.traces && (f.n-first)%spacing == 0 || f.n == end {
			fronts = append(fronts, f)
		}
		// On the way back some must stay, or it would get no further.
		for f.n < end && sizeOf(fronts[1:]) > maxKept && (c.goal == nil || len(fronts) > 3) {
			spacing *= 2
			fronts = slices.DeleteFunc(fronts, func(k front) bool { return (k.n-first)%spacing != 0 })
		}
	}
	return fronts
}

func sizeOf(fronts []front) (entries int) {
	for _, f := range fronts {
		entries += cap(f.old.entries) + cap(f.now.entries) + rowSize*(cap(f.old.rows)+cap(f.now.rows))
	}
	return entries
}

// advance fills the tier after a front.
func (c *census) advance(f front, next *tier) {
	if next.rows, next.entries = next.rows[:0], next.entries[:0]; c.goal == nil {
		next.rows, next.entries = withRoom(next.rows, len(f.now.rows)), withRoom(next.entries, len(f.now.entries))
	}
	for n, m := range c.moves {
		c.cursors[n] = cursor{from: []*tier{f.now, f.old}[m.words()-1]}
		c.seek(n)
	}
	var arriving []int
	for c.meter.spend(c.filler.takeWork()+rowWork*len(c.moves)) && !next.tooLarge() {
		key := uint64(noKey)
		for n := range c.cursors {
			key = min(key, c.cursors[n].key)
		}
		if key == noKey {
			return
		}
		arriving = arriving[:0]
		for n := range c.cursors {
			if c.cursors[n].key == key {
				arriving = append(arriving, n)
			}
		}
		c.fillRow(key, arriving, c.ceilings[f.n+1], next)
		for _, n := range arriving {
			c.cursors[n].next++
			c.seek(n)
		}
	}
}

// withRoom returns an empty list that is likely to hold the next tier's, given the
// length of the last. Letting it grow would take twice the memory.
func withRoom[T any](list []T, last int) []T {
	if cap(list) < last+last/8 {
		return make([]T, 0, last+last/3)
	}
	return list
}

// rowWork is the work of a row, for each move.
const rowWork = 8

// seek puts a cursor on the next row from which its move is of use.
func (c *census) seek(n int) {
	m, k := &c.moves[n], &c.cursors[n]
	x, other := &c.axes[m.axis], &c.axes[m.other]
	for rows, with := k.from.rows, x.with[m.other]; k.next < len(rows); k.next++ {
		key, only := rows[k.next].key, int(rows[k.next].only)
		if only != anyMove && only != n && c.goal == nil {
			continue
		}
		node := x.node(key)
		if m.words() == 2 {
			k.saving = with.saving[int(node)*with.width+int(other.node(key))]
		}
		if (k.saving > 0 || m.words() == 1 && node < x.last()) && (c.goal == nil || c.leadsTo(key+m.step, c.goal.key)) {
			k.key = key + m.step
			return
		}
	}
	k.key = noKey
}

// fillRow fills a row from those that the arriving cursors are on.
func (c *census) fillRow(key uint64, arriving []int, ceiling rooms, next *tier) {
	f := &c.filler
	f.open(key)
	for _, n := range arriving {
		k, m := &c.cursors[n], &c.moves[n]
		if m.words() == 1 {
			f.consume(m.axis, k.from, &k.from.rows[k.next])
		} else {
			f.pair(m, k.saving, k.from, &k.from.rows[k.next])
		}
	}
	f.close(key, ceiling, next)
	for _, n := range arriving {
		if k, m := &c.cursors[n], &c.moves[n]; m.words() == 1 && !f.plain {
			f.retire(m.axis, k.from, &k.from.rows[k.next])
		}
	}
	f.wipe()
}
