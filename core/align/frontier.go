package align

import (
	"math/bits"
	"slices"
)

// state is a node in every stream, reached at some cost. The nodes themselves
// are packed into a key that is stored beside it.
type state struct {
	cost     Cost
	estimate Cost // cost plus the bound on the rest
	rank     Cost // by which a beam chooses
	move     move
}

// frontier holds the states that wait to be expanded, by layer. A state's
// layer is the sum of its hypothesis nodes, or of all its nodes if deletions
// are moves of their own, so every move leads to a later layer.
type frontier struct {
	layers []layer
	fields []field
	stride int // words in a key

	spare []layer // emptied layers, for their memory
	taken layer
	slots []int32 // hash table of the layer being taken: index + 1
	ranks []Cost
}

type layer struct {
	states []state
	keys   []uint64
}

// field is the place of one stream's node in a key.
type field struct {
	word    int
	shift   uint8
	mask    uint64
	layered int32 // 1 if the node counts towards the layer
}

// advance moves one stream on by some nodes.
type advance struct {
	stream int
	nodes  int32
}

func (f *frontier) init(ref, hyp []stream, layerByAll bool) {
	f.fields, f.stride = f.fields[:0], 1
	used, layers := 0, 1
	add := func(streams []stream, layered bool) {
		for i := range streams {
			width := bits.Len32(uint32(streams[i].last()))
			if used+width >= 64 {
				f.stride, used = f.stride+1, 0
			}
			next := field{word: f.stride - 1, shift: uint8(used), mask: 1<<width - 1}
			if layered {
				next.layered, layers = 1, layers+streams[i].nodes-1
			}
			f.fields, used = append(f.fields, next), used+width
		}
	}
	add(ref, layerByAll)
	add(hyp, true)
	f.layers = slices.Grow(f.layers[:0], layers)[:layers]
	clear(f.layers)
}

func (f *frontier) unpack(key []uint64, nodes []int32) {
	for i, field := range f.fields {
		nodes[i] = int32(key[field.word] >> field.shift & field.mask)
	}
}

// start adds the state at which every stream is at its first node.
func (f *frontier) start(st state) { f.push(st, 0, make([]uint64, f.stride), [2]advance{}) }

// push adds a state, given the layer and key of the one that it comes from.
func (f *frontier) push(st state, from int, key []uint64, moved [2]advance) {
	a, b := &f.fields[moved[0].stream], &f.fields[moved[1].stream]
	l := &f.layers[from+int(a.layered*moved[0].nodes+b.layered*moved[1].nodes)]
	if n := len(f.spare); l.states == nil && n > 0 {
		*l, f.spare = f.spare[n-1], f.spare[:n-1]
	}
	at := len(l.keys)
	l.states = append(l.states, st)
	if l.keys = append(l.keys, key[0]); len(key) > 1 { // spares the usual case a call to copy
		l.keys = append(l.keys, key[1:]...)
	}
	l.keys[at+a.word] += uint64(moved[0].nodes) << a.shift
	l.keys[at+b.word] += uint64(moved[1].nodes) << b.shift
}

// take empties a layer. It returns its best states, at most width of them and
// each by its cheapest way, and the lowest estimate among those left out. The
// slices are valid until the next call.
func (f *frontier) take(n, width int, m *meter) (states []state, keys []uint64, dropped Cost) {
	if f.taken.states != nil {
		f.spare = append(f.spare, layer{f.taken.states[:0], f.taken.keys[:0]})
	}
	f.taken, f.layers[n], dropped = f.layers[n], layer{}, Forbidden
	if len(f.taken.states) > 1 {
		f.merge(&f.taken, m)
	}
	if len(f.taken.states) > width {
		dropped = f.narrow(&f.taken, width)
	}
	return f.taken.states, f.taken.keys, dropped
}

// merge keeps the cheapest of the states that share a key; of equals, the first.
func (f *frontier) merge(l *layer, m *meter) {
	size := bits.Len(uint(2 * len(l.states)))
	f.slots = slices.Grow(f.slots[:0], 1<<size)[:1<<size]
	clear(f.slots)
	kept := 0
	for n := range l.states {
		m.spend(stateWork)
		key := l.keys[n*f.stride:][:f.stride]
		var hash uint64
		for _, word := range key {
			hash = (hash ^ word) * 0x9E3779B97F4A7C15
		}
		slot := int(hash >> (64 - size))
		for f.slots[slot] != 0 && !slices.Equal(key, l.keys[int(f.slots[slot]-1)*f.stride:][:f.stride]) {
			slot = (slot + 1) & (len(f.slots) - 1)
		}
		if twin := f.slots[slot] - 1; twin < 0 {
			f.moveState(l, n, kept)
			kept++
			f.slots[slot] = int32(kept)
		} else if l.states[n].cost < l.states[twin].cost {
			l.states[twin] = l.states[n]
		}
	}
	l.states = l.states[:kept]
}

func (f *frontier) moveState(l *layer, from, to int) {
	l.states[to] = l.states[from]
	for w := range f.stride {
		l.keys[to*f.stride+w] = l.keys[from*f.stride+w]
	}
}

// narrow keeps the width states of lowest rank, and returns the lowest estimate
// among the others.
func (f *frontier) narrow(l *layer, width int) Cost {
	f.ranks = f.ranks[:0]
	for i := range l.states {
		f.ranks = append(f.ranks, l.states[i].rank)
	}
	cut := nthSmallest(f.ranks, width)
	ties := 0
	for _, e := range f.ranks[:width] {
		if e == cut {
			ties++
		}
	}
	kept, dropped := 0, Forbidden
	for n := range l.states {
		e := l.states[n].rank
		if e == cut {
			ties--
		}
		if e < cut || e == cut && ties >= 0 {
			f.moveState(l, n, kept)
			kept++
		} else {
			dropped = min(dropped, l.states[n].estimate)
		}
	}
	l.states = l.states[:kept]
	return dropped
}

// nthSmallest is Hoare's selection. It leaves no larger value before index n.
func nthSmallest(v []Cost, n int) Cost {
	for lo, hi := 0, len(v)-1; lo < hi; {
		pivot, i, j := v[n], lo, hi
		for i <= j {
			for v[i] < pivot {
				i++
			}
			for v[j] > pivot {
				j--
			}
			if i <= j {
				v[i], v[j] = v[j], v[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			lo = i
		}
		if n < i {
			hi = j
		}
	}
	return v[n]
}
