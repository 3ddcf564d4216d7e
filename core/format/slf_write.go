package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// writeSLF writes a lattice for each recording, with the words on its links. HTK
// takes a line with a point for the end of a lattice.
func writeSLF(out *output, t *transcript.Transcript) ([]byte, error) {
	var ids []string
	lattices, timed := map[string]*transcript.Lattice{}, map[string]bool{}
	for _, seg := range inOrderOfTime(t.Segments) {
		if seg.Ignore {
			out.warn(&seg, "cannot mark a region as ignored; it was left out")
			continue
		}
		if seg.Speaker != "" {
			out.warn(nil, "holds no speakers")
		}
		out.dropLabels(&seg)
		id := cmp.Or(seg.Recording, seg.Utterance, "unknown")
		if lattices[id] == nil {
			ids, lattices[id], timed[id] = append(ids, id), &transcript.Lattice{}, seg.Timed
		}
		out.extend(lattices[id], &seg)
	}
	var b bytes.Buffer
	for _, id := range ids {
		spellSLF(&b, id, lattices[id], timed[id])
		if len(ids) > 1 {
			b.WriteString(".\n")
		}
	}
	return b.Bytes(), nil
}

// extend puts a segment at the end of a lattice, after a link without a word.
func (out *output) extend(l *transcript.Lattice, seg *transcript.Segment) {
	next := seg.Lattice
	if next == nil {
		next = out.latticeOf(seg)
	}
	first, end := len(l.Nodes), next.Nodes[0]
	if first > 0 {
		end = l.Nodes[first-1]
		l.Arcs = append(l.Arcs, transcript.Arc{From: first - 1, To: first})
	}
	if next.Nodes[0] < end {
		out.warn(seg, "holds one speaker at a time, so speech that overlaps was put after the other")
	}
	for _, at := range next.Nodes {
		l.Nodes = append(l.Nodes, max(at, end))
	}
	for _, arc := range next.Arcs {
		if spokenWord(arc.Word.Text) != arc.Word.Text {
			out.warn(seg, "reads some words back as silence or noise")
		}
		l.Arcs = append(l.Arcs, transcript.Arc{From: first + arc.From, To: first + arc.To, Word: arc.Word})
	}
}

func spellSLF(b *bytes.Buffer, id string, l *transcript.Lattice, timed bool) {
	fmt.Fprintf(b, "VERSION=1.0\nUTTERANCE=%s\nN=%d L=%d\n", slfString(id), len(l.Nodes), len(l.Arcs))
	for i, at := range l.Nodes {
		fmt.Fprintf(b, "I=%d", i)
		if timed {
			fmt.Fprintf(b, " t=%s", at)
		}
		b.WriteByte('\n')
	}
	for j, arc := range l.Arcs {
		fmt.Fprintf(b, "J=%d S=%d E=%d W=%s", j, arc.From, arc.To, slfString(cmp.Or(arc.Word.Text, "!NULL")))
		if arc.Word.HasConfidence {
			fmt.Fprintf(b, " p=%g", arc.Word.Confidence)
		}
		b.WriteByte('\n')
	}
}

// latticeOf makes a graph of a segment's words. A word starts where the one
// before it ends, since a lattice has times only at its nodes.
func (out *output) latticeOf(seg *transcript.Segment) *transcript.Lattice {
	items := seg.Items.Clone()
	for w := range items.Words() {
		if w.Optional || w.Fragment {
			out.warn(seg, "cannot mark optional words or fragments; they became ordinary words")
		}
		if w.Timed {
			out.warn(nil, "has times only between words, so each word takes in the pause before it")
		}
	}
	if seg.Timed && interpolate(items, seg.Span) {
		out.warn(nil, "needs a time for every word; some were estimated")
	}
	l := &transcript.Lattice{Nodes: []transcript.Time{seg.Start}}
	l.AddPath(items, 0, -1)
	for i := range l.Arcs {
		if l.Arcs[i].To < 0 {
			l.Arcs[i].To = len(l.Nodes)
		}
	}
	l.Nodes = append(l.Nodes, max(seg.End, slices.Max(l.Nodes)))
	sorting.Stable(l.Arcs, func(a, b transcript.Arc) int { return a.From - b.From })
	return l
}

// slfString escapes what HTK would take for a quote or the end of a value.
func slfString(text string) string {
	text = strings.ReplaceAll(oneField(text), `\`, `\\`)
	if text[0] == '"' || text[0] == '\'' {
		return `\` + text
	}
	return text
}
