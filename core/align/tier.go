package align

import "sort"

// entry is a state in a row.
type entry struct {
	cell int32
	mark mark
}

// keyed is a row: the states that share a key. Its entries are those of its block
// from start up to end. The derived ones come second, and the pending ones last.
type keyed struct {
	key                          uint64
	start, derived, pending, end int32
	// first and last are the lowest and highest cells.
	first, last int32
	// only is the one move that is made from the row, or anyMove.
	only int16
}

// block is some rows of a tier. Blocks are used again and again, where a list for
// the whole tier would leave garbage each time that it grew.
type block struct {
	rows    []keyed
	entries []entry
}

// blockSize is the size at which a block is full.
var blockSize = 1 << 14

// size counts memory in entries, of which a row takes that of rowSize.
func (b *block) size() int {
	const rowSize = 5
	return len(b.entries) + rowSize*len(b.rows)
}

// tier is the rows whose outer nodes have one sum, in order of key.
type tier struct {
	blocks []*block
	// filled is the size of all blocks but the last.
	filled int
}

func (t *tier) size() int {
	if len(t.blocks) == 0 {
		return 0
	}
	return t.filled + t.blocks[len(t.blocks)-1].size()
}

// find returns the entries of the row with a key, if there is one.
func (t *tier) find(key uint64) []entry {
	for _, b := range t.blocks {
		n := sort.Search(len(b.rows), func(n int) bool { return b.rows[n].key >= key })
		if n < len(b.rows) && b.rows[n].key == key {
			return b.entries[b.rows[n].start:b.rows[n].end]
		}
	}
	return nil
}

// stock holds the blocks that no tier needs.
type stock []*block

// open returns the block for a tier's next row.
func (s *stock) open(t *tier) *block {
	if n := len(t.blocks); n > 0 && t.blocks[n-1].size() < blockSize {
		return t.blocks[n-1]
	}
	b := new(block)
	if n := len(*s); n > 0 {
		b, *s = (*s)[n-1], (*s)[:n-1]
		b.rows, b.entries = b.rows[:0], b.entries[:0]
	}
	t.filled, t.blocks = t.size(), append(t.blocks, b)
	return b
}
