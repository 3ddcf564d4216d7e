package corpus

import "hash/maphash"

// index numbers ids from 0, in about 20 bytes for each, whatever their length. It
// keeps a hash of 96 bits in place of an id. Among a billion ids, the chance
// that two are taken for one is below 1 in 100 billion.
type index struct {
	seeds [2]maphash.Seed
	// tables holds 32 bits of each hash, and checks the other 64, by number. Those
	// choose the table. With many tables, little is copied when one grows.
	tables [64]table
	checks pages[uint64]
	size   int
	// fetched only keeps the compiler from dropping the reads of prefetch.
	fetched uint64
}

// table is a hash table with linear probing. A slot holds 32 bits of the hash above
// the id's number plus one.
type table struct {
	slots []uint64
	used  int
}

// mostIDs keeps the numbers within 31 bits.
const mostIDs = 2_000_000_000

func newIndex() *index {
	return &index{seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}}
}

// hash stands for an id. The low bits of its tag are zero.
type hash struct{ tag, check uint64 }

const low = 1<<32 - 1

func (x *index) hash(id string) hash {
	return hash{maphash.String(x.seeds[0], id) &^ low, maphash.String(x.seeds[1], id)}
}

func (x *index) table(h hash) *table { return &x.tables[h.check%uint64(len(x.tables))] }

// prefetch reads the slots of some hashes. The processor then waits for all of them
// at once, and not for one after another.
func (x *index) prefetch(hashes []hash) {
	for _, h := range hashes {
		if t := x.table(h); t.used > 0 {
			x.fetched += t.slots[t.home(h.tag)]
		}
	}
}

// number returns the number of an id, which is the next free one for a new id.
func (x *index) number(id string) int { return x.numberOf(x.hash(id)) }

func (x *index) numberOf(h hash) int {
	tag, check, t := h.tag, h.check, x.table(h)
	if t.used >= len(t.slots)/4*3 {
		t.grow()
	}
	at := t.home(tag)
	for ; t.slots[at] != 0; at = t.after(at) {
		if n := int(t.slots[at]&low) - 1; t.slots[at]&^low == tag && x.checks.get(n) == check {
			return n
		}
	}
	*x.checks.at(x.size) = check
	x.size++
	t.used++
	t.slots[at] = tag | uint64(x.size)
	return x.size - 1
}

// home is the first place to try. It rises with the hash, so that grow writes in order.
func (t *table) home(slot uint64) int { return int((slot >> 32) * uint64(len(t.slots)) >> 32) }

func (t *table) after(at int) int { return (at + 1) & (len(t.slots) - 1) }

func (t *table) grow() {
	const least = 64
	old := t.slots
	t.slots = make([]uint64, max(2*len(old), least))
	for _, slot := range old {
		at := t.home(slot)
		for slot != 0 && t.slots[at] != 0 {
			at = t.after(at)
		}
		t.slots[at] |= slot
	}
}

// pages is an endless array of zeros, which grows without being copied.
type pages[T any] struct{ list [][]T }

const pageSize = 1 << 12

func (p *pages[T]) at(i int) *T {
	for len(p.list) <= i/pageSize {
		p.list = append(p.list, nil)
	}
	page := &p.list[i/pageSize]
	if *page == nil {
		*page = make([]T, pageSize)
	}
	return &(*page)[i%pageSize]
}

// get is at for reading. It makes no page.
func (p *pages[T]) get(i int) (value T) {
	if i/pageSize < len(p.list) && p.list[i/pageSize] != nil {
		return p.list[i/pageSize][i%pageSize]
	}
	return value
}
