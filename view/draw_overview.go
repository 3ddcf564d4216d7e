package view

import (
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/board"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// overviewCache keeps the strip's shapes, which change only with the score.
type overviewCache struct {
	board  *board.Board
	rect   scene.Rect
	extent transcript.Span
	dark   bool
	shapes []scene.Shape
}

// drawOverview draws the whole recording: errors above, overlap beneath, and a
// frame around the part that the timeline shows.
func (e *Editor) drawOverview(c *scene.Canvas) {
	p, strip, extent := &e.palette, e.layout.overview, e.extent()
	c.Clip(strip)
	c.Fill(strip, p.Panel)
	e.rule(c, strip.Bottom()-1, strip.W)
	c.Label(10, strip.Y+15, "errors", smallFont, p.Muted)
	if !e.board.Untimed {
		c.Label(10, strip.Y+32, "overlap", smallFont, p.Muted)
	}
	r := timelinePart(strip)
	r.H--
	x := func(t transcript.Time) float32 {
		return r.X + r.W*float32(float64(t-extent.Start)/float64(extent.Duration()))
	}
	if o := &e.overview; o.board != e.board || o.rect != r || o.extent != extent || o.dark != p.Dark {
		*o = overviewCache{e.board, r, extent, p.Dark, e.overviewShapes(r, x)}
	}
	c.Clip(r)
	for _, s := range e.overview.shapes {
		c.Add(s)
	}
	var last float32
	for _, w := range e.matches() {
		if at := x(w.At.Start); at > last+1 {
			c.Fill(scene.Rect{X: at - 1, Y: r.Y, W: 2, H: r.H}, p.Good)
			last = at
		}
	}
	window := e.window()
	frame := scene.Rect{X: x(window.Start), Y: r.Y + 1, W: x(window.End) - x(window.Start), H: r.H - 2}
	frame = frame.Grow(max(0, 3-frame.W/2), 0)
	c.Add(scene.Shape{Rect: frame.Intersect(r), Radius: 3, Width: 1.5, Stroke: p.Accent, Fill: scene.Fade(p.Accent, 0.08)})

	moveTo := func(px float32) {
		e.centre(extent.Start + transcript.Time(float64(extent.Duration())*float64((px-r.X)/r.W)))
	}
	e.region(c, hit{Rect: r, cursor: CursorHand, wheel: e.wheelTimeline, press: func(down Pointer) *drag {
		var grip float32
		if frame.Holds(down.Point) {
			grip = down.X - frame.Centre().X
		}
		moveTo(down.X - grip)
		return &drag{move: func(p Pointer) { moveTo(p.X - grip) }}
	}})
}

func (e *Editor) overviewShapes(r scene.Rect, x func(transcript.Time) float32) []scene.Shape {
	const column, band = 4, 7
	errors := newTally(scene.Rect{X: r.X, Y: r.Y + 4, W: r.W, H: r.H - band - 9}, column)
	if e.result() != nil {
		links := e.board.Links[e.active]
		for i := range links {
			if l := &links[i]; l.Kind != score.Correct {
				errors.add(x(l.Word().At.Mid()), l.Kind)
			}
		}
	}
	if e.onlyTurns() {
		e.tallyTurns(errors, x)
	}
	shapes := errors.shapes(e, max(errors.tallest(), 2))
	for _, o := range e.board.Overlaps {
		at := scene.Rect{X: x(o.Start), Y: r.Bottom() - band - 3, W: max(1, x(o.End)-x(o.Start)), H: band}
		shapes = append(shapes, scene.Shape{Rect: at, Fill: e.overlapTint(o.Depth, 3.5)})
	}
	return shapes
}

// tally counts words by kind in columns, to draw them as stacked bars where
// there are too many to draw one by one.
type tally struct {
	scene.Rect
	columns [][tallyKinds]uint16
}

const tallyKinds = 8

func newTally(r scene.Rect, column float32) tally {
	return tally{r, make([][tallyKinds]uint16, max(1, int(r.W/column)))}
}

func (t tally) column(x float32) int { return int((x - t.X) / t.W * float32(len(t.columns))) }

func (t tally) add(x float32, kind score.Kind) { t.addAcross(x, x, kind) }

func (t tally) addAcross(from, to float32, kind score.Kind) {
	for i := max(t.column(from), 0); i <= min(t.column(to), len(t.columns)-1); i++ {
		t.columns[i][kind]++
	}
}

func (t tally) total(i int) (n uint16) {
	for _, k := range t.columns[i] {
		n += k
	}
	return n
}

func (t tally) tallest() (most uint16) {
	for i := range t.columns {
		most = max(most, t.total(i))
	}
	return most
}

// shapes stacks the errors from the bottom, with correct words on top. A column
// of full words fills the height; if full is zero, every column does.
func (t tally) shapes(e *Editor, full uint16) []scene.Shape {
	var bars [tallyKinds][]scene.Point
	for i, counts := range t.columns {
		y, unit := t.Bottom(), t.H/float32(max(full, t.total(i), 1))
		for step := range tallyKinds {
			kind := (step + 1) % tallyKinds
			if counts[kind] == 0 {
				continue
			}
			if bars[kind] == nil {
				bars[kind] = make([]scene.Point, len(t.columns))
			}
			top := y - unit*float32(counts[kind])
			bars[kind][i], y = scene.Point{X: top, Y: y}, top
		}
	}
	var shapes []scene.Shape
	for kind, points := range bars {
		if points != nil {
			shapes = append(shapes, scene.Shape{Kind: scene.Bars, Rect: t.Rect, Points: points, Fill: e.styleOf(score.Kind(kind)).hue})
		}
	}
	return shapes
}
