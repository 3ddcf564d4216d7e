package sclite

import (
	"math"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// reach is the number of lines within which a cut is first looked for.
const reach = 50

// cutter finds the places at which sclite cuts two ctm files. Cuts bear on the
// counts, so it keeps an oddity that sclite's output shows: see hypEnd.
type cutter struct {
	// refLengths holds the duration on each line of the reference.
	refLengths []float64
	// hypLines counts the lines of the hypothesis that are cut off already.
	hypLines int
}

// appendLengths adds a duration for each word, and zero for each mark of an alternation.
func appendLengths(lengths []float64, items transcript.Sequence) []float64 {
	for i := range items {
		lengths = append(lengths, items[i].Duration().Seconds())
		for _, alt := range items[i].Alts {
			lengths = append(appendLengths(lengths, alt), 0)
		}
	}
	return lengths
}

func linesOf(items transcript.Sequence) int { return len(appendLengths(nil, items)) }

// next returns how many items of each side the next piece takes. From so many
// lines ahead it walks back to a pause that they share, or to a side's first word.
func (c *cutter) next(ref, hyp transcript.Sequence, lines int) (m, n int) {
	if len(ref) == 0 || len(hyp) == 0 {
		return len(ref), len(hyp)
	}
	a, linesA := cursorAt(ref, lines)
	b, linesB := cursorAt(hyp, lines)
	if max(linesA, linesB) <= lines {
		return len(ref), len(hyp)
	}
	for a.at > 0 && ref[a.at].IsAlternation() {
		a.at--
	}
	if a.start() > b.start() {
		a.backTo(b.end())
	} else {
		b.backTo(a.end())
	}
	for a.at > 0 && b.at > 0 && min(a.next(), b.next()) < max(a.end(), b.end()) {
		if a.start() > b.start() {
			a.at--
			b.backTo(a.end())
		} else {
			b.at--
			a.backTo(c.hypEnd(b))
		}
	}
	if a.at <= 0 && b.at <= 0 {
		return c.next(ref, hyp, lines+reach)
	}
	return a.at + 1, b.at + 1
}

// hypEnd is where sclite takes a hypothesis word to end while it walks back:
// after the duration on the reference's line of the same number.
func (c *cutter) hypEnd(b cursor) float64 {
	if line := c.hypLines + linesOf(b.items[:b.at+1]) - 1; line < len(c.refLengths) {
		return b.start() + c.refLengths[line]
	}
	return b.start()
}

// cursor is a place among one side's words.
type cursor struct {
	items transcript.Sequence
	at    int
}

// cursorAt starts at the item that holds a line, or else at the last. It also
// returns the number of lines up to that item's end.
func cursorAt(items transcript.Sequence, line int) (c cursor, lines int) {
	c.items = items
	for lines = linesOf(items[:1]); lines <= line && c.at+1 < len(items); lines += linesOf(items[c.at : c.at+1]) {
		c.at++
	}
	return c, lines
}

func (c *cursor) start() float64 {
	start, _ := timeOf(c.items, c.at)
	return start
}

func (c *cursor) end() float64 {
	start, length := timeOf(c.items, c.at)
	return start + length
}

// next returns the time at which the pause after the word ends.
func (c *cursor) next() float64 {
	if c.at+1 == len(c.items) {
		return math.Inf(1)
	}
	if c.items[c.at+1].IsAlternation() { // its first mark has no time
		return 0
	}
	start, _ := timeOf(c.items, c.at+1)
	return start
}

// backTo goes back to a word that starts no later than a time, or before the first.
func (c *cursor) backTo(time float64) {
	for c.at >= 0 && c.start() > time {
		c.at--
	}
}
