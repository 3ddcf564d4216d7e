package score

import (
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/cost"
)

// generationBytes is the size at which a Cache starts a new generation.
const generationBytes = 32 << 20

// Cache remembers alignments by the content of their groups, so that after an
// edit only the groups that changed are searched again. Results are the same
// with it as without, except that a run with SkipProof gets the proofs already made.
// It holds some 64 MB at most, forgetting what has not been used for longest, and
// is safe for concurrent use.
type Cache struct {
	mu          sync.Mutex
	young, old  map[string]solution
	size, limit int // of young, in bytes
}

// NewCache returns an empty cache.
func NewCache() *Cache { return &Cache{limit: generationBytes} }

func (c *Cache) get(key []byte) (solution, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	s, ok := c.young[string(key)]
	if !ok {
		s, ok = c.old[string(key)]
		if ok {
			c.store(key, s)
		}
	}
	return s, ok
}

func (c *Cache) put(key []byte, s solution) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.store(key, s)
}

func (c *Cache) store(key []byte, s solution) {
	const entryBytes, stepBytes = 128, 17
	if c.young == nil || c.size > c.limit {
		c.young, c.old, c.size = map[string]solution{}, c.young, 0
	}
	c.young[string(key)] = s
	c.size += entryBytes + len(key) + stepBytes*cap(s.Steps)
}

// startKey begins a key with the options and a letter for the kind of entry.
// A key is valid until the next one starts.
func (w *worker) startKey(kind byte) []byte {
	if w.settingsLen == 0 {
		weights, _ := w.opt.Cost.(cost.Weights)
		w.key = fmt.Appendf(w.key[:0], "%q %q %v %t %t %d;", w.opt.Cost.Name(), w.opt.dataKey, weights, w.opt.keepsCase(), w.opt.Literal, w.opt.Budget)
		w.settingsLen = len(w.key)
	}
	return append(w.key[:w.settingsLen], kind)
}

// contentKey spells out all that the alignment of the built streams depends on.
func (w *worker) contentKey(p *plan) []byte {
	key, timed := w.startKey('g'), w.opt.Cost.Timed() || w.several() || w.opt.Metric.HasCollar() || w.opt.Ties == NearestTies
	key = appendFlags(key, timed, w.opt.Metric == SAWER, w.opt.Metric.HasCollar(), w.opt.Ties == NearestTies)
	key = binary.AppendUvarint(key, uint64(w.opt.Collar))
	if w.opt.Metric == SAWER {
		key = fmt.Append(key, w.partners(p), w.ref.graphOf, w.hyp.graphOf)
	}
	if w.opt.Cost.Timed() {
		recording, channel := p.track()
		key = fmt.Appendf(key, "%q %q %d;", recording, channel, p.edges())
	}
	w.key = w.hyp.appendKey(w.ref.appendKey(key, timed), timed)
	return w.key
}

// windowKey spells out all that a first-pass alignment depends on: the segment,
// and the words in reach with their neighbours.
func (a *anchors) windowKey() []byte {
	key, open := a.hyp.appendKey(a.startKey('w'), true), a.arcs
	for n, last := open[0].Word-1, open[len(open)-1].Word+1; n <= last && int(n) < len(a.line); n++ {
		token, isOpen := &a.costs.ref.list[n], len(open) > 0 && open[0].Word == n
		if isOpen {
			open = open[1:]
		}
		key = append(binary.AppendUvarint(key, uint64(len(token.Text))), token.Text...)
		key = appendFlags(key, isOpen, token.CutStart, token.CutEnd)
		key = binary.LittleEndian.AppendUint64(key, uint64(a.line[n].guess))
	}
	a.key = key
	return key
}

func (s *side) appendKey(key []byte, timed bool) []byte {
	key = binary.AppendUvarint(appendFlags(key, s.lattice), uint64(len(s.graphs)))
	for _, g := range s.graphs {
		key = binary.AppendUvarint(key, uint64(len(g.Arcs)))
		for _, arc := range g.Arcs {
			key = binary.AppendUvarint(key, uint64(arc.From))
			key = binary.AppendUvarint(key, uint64(arc.To))
			key = binary.AppendUvarint(key, uint64(arc.Word))
		}
	}
	for i := range s.words[1:] {
		e := &s.words[i+1]
		key = append(binary.AppendUvarint(key, uint64(len(e.Text))), e.Text...)
		key = appendFlags(key, e.Optional, e.Fragment, timed && e.Timed)
		if timed {
			key = binary.LittleEndian.AppendUint64(key, uint64(e.when.Start))
			key = binary.LittleEndian.AppendUint64(key, uint64(e.when.End))
		}
	}
	return key
}

func appendFlags(key []byte, flags ...bool) []byte {
	var bits byte
	for i, flag := range flags {
		if flag {
			bits |= 1 << i
		}
	}
	return append(key, bits)
}
