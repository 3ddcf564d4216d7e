package jiwer

import "slices"

// matrix is the Levenshtein matrix D[i][j] of i reference and j hypothesis symbols. It is
// filled by Myers's bit-parallel algorithm (J. ACM 46(3), 1999) within Ukkonen's band,
// one strip of 64 reference symbols at a time.
type matrix struct {
	// matches has, for each symbol, the bits of its places in the current strip.
	matches []uint64
	// carries[j-1] is D[i][j] - D[i][j-1] at the lower edge of the last strip.
	carries []carry
	// cells holds the columns of all strips. Column j of strip s is at offsets[s]+j-1.
	cells   []column
	offsets []int
}

// column has a bit for each i of a strip at which D[i][j] - D[i-1][j] is +1, or -1.
type column struct{ plus, minus uint64 }

// carry is a difference of +1, -1 or 0, as two bits.
type carry struct{ plus, minus uint8 }

const stripHeight = 64

// align appends the steps of an alignment, whose cost is known to be at most limit.
func (m *matrix) align(steps []byte, ref, hyp []int32, limit int) []byte {
	ref, hyp, prefix, suffix := trimCommon(ref, hyp)
	steps = repeat(steps, Correct, prefix)
	limit = min(limit, max(len(ref), len(hyp)))
	// Where a long problem is divided affects the ties, so these sizes are RapidFuzz's.
	const mostCells, leastRef, leastHyp = 4 << 20, 65, 10
	if int64(min(len(ref), 2*limit+1))*int64(len(hyp)) < mostCells || len(ref) < leastRef || len(hyp) < leastHyp {
		steps = m.traceBack(steps, ref, hyp, limit)
	} else {
		steps = m.divide(steps, ref, hyp, limit)
	}
	return repeat(steps, Correct, suffix)
}

// divide is Hirschberg's method. It cuts the hypothesis in the middle, and the reference at
// the first place that a cheapest alignment allows.
func (m *matrix) divide(steps []byte, ref, hyp []int32, limit int) []byte {
	middle := len(hyp) / 2
	before, after := m.lastColumn(ref, hyp[:middle], limit), m.lastColumn(reversed(ref), reversed(hyp[middle:]), limit)
	slices.Reverse(after)
	cut := 0
	for i := range before {
		if before[i]+after[i] < before[cut]+after[cut] {
			cut = i
		}
	}
	steps = m.align(steps, ref[:cut], hyp[:middle], before[cut])
	return m.align(steps, ref[cut:], hyp[middle:], after[cut])
}

func reversed(symbols []int32) []int32 {
	symbols = slices.Clone(symbols)
	slices.Reverse(symbols)
	return symbols
}

// lastColumn returns D[i][len(hyp)] for each i. Values above limit may be too high.
func (m *matrix) lastColumn(ref, hyp []int32, limit int) []int {
	m.start(ref, hyp)
	costs := append(make([]int, 0, len(ref)+1), len(hyp))
	for top := 0; top < len(ref); top += stripHeight {
		m.cells = m.cells[:0]
		last := m.fillStrip(ref, hyp, top, limit)
		for bit := range min(stripHeight, len(ref)-top) {
			costs = append(costs, costs[top+bit]+int(last.plus>>bit&1)-int(last.minus>>bit&1))
		}
	}
	return costs
}

// traceBack fills the matrix and walks back from its last cell. Among steps of equal cost it
// takes a deletion, then a substitution, then an insertion, and a match last.
func (m *matrix) traceBack(steps []byte, ref, hyp []int32, limit int) []byte {
	m.start(ref, hyp)
	for top := 0; top < len(ref); top += stripHeight {
		m.offsets = append(m.offsets, len(m.cells)-bandStart(top, limit))
		m.fillStrip(ref, hyp, top, limit)
	}
	first, i, j := len(steps), len(ref), len(hyp)
	for i > 0 && j > 0 {
		strip, bit := (i-1)/stripHeight, uint64(1)<<((i-1)%stripHeight)
		at := m.offsets[strip] + j - 1
		switch {
		case m.cells[at].plus&bit != 0:
			steps, i = append(steps, Deletion), i-1
		case j-1 > bandStart(strip*stripHeight, limit) && m.cells[at-1].minus&bit != 0:
			steps, j = append(steps, Insertion), j-1
		case ref[i-1] != hyp[j-1]:
			steps, i, j = append(steps, Substitution), i-1, j-1
		default:
			steps, i, j = append(steps, Correct), i-1, j-1
		}
	}
	steps = repeat(repeat(steps, Deletion, i), Insertion, j)
	slices.Reverse(steps[first:])
	return steps
}

func (m *matrix) start(ref, hyp []int32) {
	m.cells, m.offsets, m.carries = m.cells[:0], m.offsets[:0], m.carries[:0]
	var highest int32
	for _, symbol := range ref {
		highest = max(highest, symbol)
	}
	for _, symbol := range hyp {
		highest, m.carries = max(highest, symbol), append(m.carries, carry{plus: 1})
	}
	if int(highest) >= len(m.matches) {
		m.matches = make([]uint64, 2*int(highest)+1)
	}
}

// bandStart returns the number of columns that the strip below row top leaves out.
func bandStart(top, limit int) int { return max(top-limit, 0) }

// fillStrip appends the band's columns in the strip below row top to m.cells, and returns
// the last. Outside the band D is taken to grow by one a step, which is never too little.
func (m *matrix) fillStrip(ref, hyp []int32, top, limit int) column {
	strip := ref[top:min(top+stripHeight, len(ref))]
	for bit, symbol := range strip {
		m.matches[symbol] |= 1 << bit
	}
	to := min(top+stripHeight+limit, len(hyp))
	from := min(bandStart(top, limit), to)
	hyp = hyp[from:to]
	m.cells = slices.Grow(m.cells, len(hyp))[:len(m.cells)+len(hyp)]
	cells, carries, matches := m.cells[len(m.cells)-len(hyp):], m.carries[from:to], m.matches
	c := column{plus: ^uint64(0)}
	for j, symbol := range hyp {
		in := carries[j]
		equal := matches[symbol] | uint64(in.minus)
		level := ((equal & c.plus) + c.plus) ^ c.plus | equal | c.minus // D[i][j] = D[i-1][j-1]
		rises, falls := c.minus|^(level|c.plus), level&c.plus           // from D[i][j-1] to D[i][j]
		carries[j] = carry{uint8(rises >> 63), uint8(falls >> 63)}
		rises, falls = rises<<1|uint64(in.plus), falls<<1|uint64(in.minus)
		c = column{falls | ^(level | rises), level & rises}
		cells[j] = c
	}
	for _, symbol := range strip {
		m.matches[symbol] = 0
	}
	return c
}
