package textview

import (
	"math"

	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// textCells yields the cells of a line that hold text of the reference.
func (l *line) textCells(yield func(*cell) bool) {
	for i := range l.cells {
		if !l.cells[i].isInsertion() && !yield(&l.cells[i]) {
			return
		}
	}
}

// offsets returns where the line's text starts and ends. ok is false if it has none.
func (l *line) offsets() (from, to int, ok bool) {
	for cl := range l.textCells {
		if !ok {
			from, ok = cl.from, true
		}
		to = cl.to()
	}
	return from, to, ok
}

// xIn returns the x of an offset that lies in a cell, or in the spaces after it.
func (st *style) xIn(ruler *scene.Ruler, cl *cell, offset int) float32 {
	width := cl.textWidth + st.space*float32(offset-cl.to())
	if offset < cl.to() {
		width = ruler.Width(cl.text[:max(0, offset-cl.from)], st.font)
	}
	if cl.rightToLeft {
		return cl.textX() + cl.textWidth - width
	}
	return cl.textX() + width
}

// xOf returns the x of an offset on a line.
func (st *style) xOf(ruler *scene.Ruler, l *line, offset int) float32 {
	x, found := l.left, false
	for cl := range l.textCells {
		if cl.from <= offset || !found && !l.first {
			x, found = st.xIn(ruler, cl, offset), true
		}
	}
	return max(st.left-1, min(x, st.left+st.width+st.space))
}

// offsetAt returns the offset on a line that is nearest to x.
func (st *style) offsetAt(ruler *scene.Ruler, l *line, x float32) int {
	cl := l.nearest(x, func(cl *cell) bool { return !cl.isInsertion() })
	if cl == nil && len(l.cells) > 0 {
		return l.cells[0].from
	} else if cl == nil {
		return 0
	}
	away := func(offset int) float64 { return math.Abs(float64(st.xIn(ruler, cl, offset) - x)) }
	best, end := cl.from, cl.from
	for _, character := range graphemes(cl.text) {
		end += len(character)
		if away(end) < away(best) {
			best = end
		}
	}
	return best
}

// lineOfPosition returns the line on which the caret stands at p.
func (p *page) lineOfPosition(c *ui.Context, at workspace.Position) lineRef {
	return p.lastLine(c, c.Model.Segment(at.Segment), func(l *line) bool {
		from, _, ok := l.offsets()
		return ok && from <= at.Offset
	})
}

// positionAt returns the place in the text that is nearest to a point.
func (v *View) positionAt(p scene.Point) (at workspace.Position, ok bool) {
	l, ok := v.lineAt(p.Y)
	if !ok {
		return at, false
	}
	return workspace.Position{Segment: l.segment.ID, Offset: v.page.style.offsetAt(v.context().Metrics, l.line, p.X)}, true
}

// placeCaret finds where the caret is drawn. That is empty if it is out of sight.
func (v *View) placeCaret(c *ui.Context) scene.Rect {
	if !c.Input.On {
		return scene.Rect{}
	}
	at := v.page.lineOfPosition(c, c.Input.Caret).line(c)
	for _, l := range v.inSight {
		if l.line == at {
			x := v.page.style.xOf(c.Metrics, at, c.Input.Caret.Offset)
			return scene.Rect{X: float32(int(x - 0.5)), Y: l.top + l.textY + 1, W: 2, H: v.page.style.rowHeight - 1}
		}
	}
	return scene.Rect{}
}

// drawSelectedText shades the selected characters of a line.
func (v *View) drawSelectedText(c *ui.Canvas, l placedLine) {
	from, to, ok := c.Input.RangeIn(l.segment)
	if !ok {
		return
	}
	st := &v.page.style
	for cl := range l.textCells {
		if cl.to() < from || cl.from >= to {
			continue
		}
		a, b := st.xIn(c.Metrics, cl, max(from, cl.from)), st.xIn(c.Metrics, cl, min(to, cl.to()))
		box := v.wordBox(l, cl)
		left, right := min(a, b), max(a, b)
		// The gaps between selected words are shaded too, each half from either side.
		before, after := from < cl.from, to > cl.to()
		if cl.rightToLeft {
			before, after = after, before
		}
		if before {
			left = box.X - st.space/2
		}
		if after {
			right = box.Right() + st.space/2
		}
		left, right = float32(int(left)), float32(int(right))
		c.Fill(scene.Rect{X: left, Y: box.Y - 1, W: right - left, H: box.H + 2}, scene.Mix(c.Palette.Paper, c.Palette.Accent, 0.35))
	}
}
