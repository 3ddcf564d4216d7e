package textview

import (
	"cmp"
	"slices"
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// block is a run of paragraphs that overlap in time, or a single paragraph. The lines of
// its paragraphs are interleaved in order of time, so that simultaneous speech stands
// on adjacent lines.
type block struct {
	lines  []*line
	height float32
}

// extent says which paragraphs a block has.
type extent struct {
	// from and to index the model's Text.
	from, to int
	// before is the amount of text in earlier blocks, as the scrollbar measures it.
	before int
}

// extentsOf divides the text into blocks, and returns its whole amount too.
func extentsOf(text []*model.Segment) (extents []extent, total int) {
	// A paragraph takes about as much room as this many words, besides its own.
	const paragraphCost = 10
	var end transcript.Time
	for i, s := range text {
		if i == 0 || !s.Timed || s.Start >= end {
			extents = append(extents, extent{from: i, before: total})
		}
		extents[len(extents)-1].to = i + 1
		end, total = max(end, s.End), total+len(s.Items)+paragraphCost
	}
	return extents, total
}

// layOutBlock lays out the paragraphs of an extent.
func (p *page) layOutBlock(c *ui.Context, e extent) *block {
	b, paragraphs := &block{}, c.Model.Text[e.from:e.to]
	for i, s := range paragraphs {
		var cells []cell
		if s.ID == p.draft.Segment {
			cells = p.draftCells(c, s)
		} else {
			cells = p.style.measure(c.Metrics, cellsOf(c, s))
		}
		if len(paragraphs) > 1 {
			bracket(cells, s, paragraphs[:i], c.Model.Overlaps)
		}
		b.lines = append(b.lines, p.style.wrap(s, cells)...)
	}
	sorting.Stable(b.lines, func(x, y *line) int { return cmp.Compare(x.start, y.start) })

	above := ""
	if e.from > 0 && p.blocks[p.blockOf(c.Model.Text[e.from-1])].from == e.from-1 {
		above = labelOf(c.Model, c.Model.Text[e.from-1])
	}
	for i, l := range b.lines {
		if label := labelOf(c.Model, l.segment); label != above {
			l.label, above = label, label
		}
		if l.first && l.segment.Timed {
			l.clock = wording.Clock(l.segment.Start, 0)
		}
		p.style.alignBracket(l, b.lines[:i])
		p.style.stack(l, b.height)
		b.height += l.height
	}
	b.height += p.style.gap
	return b
}

// stack puts a line at y, and gives it its height.
func (st *style) stack(l *line, y float32) {
	l.y, l.height = y, st.rowHeight
	if l.label != "" || l.clock != "" {
		l.textY = st.headingHeight
		l.height += st.headingHeight
	}
	if l.hasNotes() {
		l.height += st.noteHeight
	}
}

// simultaneous reports whether someone else speaks during a good part of span, or span
// covers a good part of what they say.
func simultaneous(span transcript.Span, overlaps []model.Overlap) bool {
	first := sort.Search(len(overlaps), func(i int) bool { return overlaps[i].End > span.Start })
	for _, o := range overlaps[first:] {
		if o.Start >= span.End {
			break
		}
		if both := min(o.End, span.End) - max(o.Start, span.Start); 2*both >= min(o.Duration(), span.Duration()) {
			return true
		}
	}
	return false
}

// bracket marks the runs of words that are spoken at the same time as another speaker's.
// earlier holds the paragraphs of the block that began before s.
func bracket(cells []cell, s *model.Segment, earlier []*model.Segment, overlaps []model.Overlap) {
	var first, last *cell
	finish := func() {
		if first == nil {
			return
		}
		span := first.word.At.Union(last.word.At)
		lower := slices.ContainsFunc(earlier, func(o *model.Segment) bool { return o.Lane != s.Lane && o.At.Overlaps(span) })
		first.opens, first.lower, last.closes, last.lower = true, lower, true, lower
		first = nil
	}
	for i := range cells {
		switch cl := &cells[i]; {
		case cl.word == nil:
		case simultaneous(cl.word.Typed().At, overlaps):
			first, last = cmp.Or(first, cl), cl
		default:
			finish()
		}
	}
	finish()
}

// alignBracket indents a paragraph that starts while someone else is speaking, so that
// its bracket stands beneath theirs, as far as the line has room.
func (st *style) alignBracket(l *line, above []*line) {
	opening := slices.IndexFunc(l.cells, func(cl cell) bool { return cl.opens && cl.lower })
	if !l.first || opening < 0 || l.rightToLeft {
		return
	}
	for _, other := range slices.Backward(above) {
		if other.segment == l.segment || other.rightToLeft {
			continue
		}
		for _, cl := range other.cells {
			if cl.word == nil || cl.word.At.End <= l.segment.Start || cl.word.At.Start > l.segment.End {
				continue
			}
			if cl.opens || simultaneousWith(cl.word, l.segment) {
				st.indent(l, cl.x-l.cells[opening].x)
				return
			}
		}
	}
}

func simultaneousWith(w *model.Word, s *model.Segment) bool {
	return simultaneous(w.At, []model.Overlap{{Span: s.At}})
}

// indent moves a line to the right by at most the given distance.
func (st *style) indent(l *line, by float32) {
	for _, cl := range l.cells {
		by = min(by, st.left+st.width-cl.x-cl.width-bracketRoom)
	}
	for i := range l.cells {
		l.cells[i].x += max(by, 0)
	}
}
