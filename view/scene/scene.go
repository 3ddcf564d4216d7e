// Package scene describes a picture as plain data, for a shell to draw.
// Lengths are in device-independent pixels from the top left corner.
package scene

import (
	"image"
	"image/color"
)

// Point is a position.
type Point struct{ X, Y float32 }

// Rect is an upright rectangle.
type Rect struct{ X, Y, W, H float32 }

// Right returns the x of the right edge.
func (r Rect) Right() float32 { return r.X + r.W }

// Bottom returns the y of the bottom edge.
func (r Rect) Bottom() float32 { return r.Y + r.H }

// Centre returns the middle of r.
func (r Rect) Centre() Point { return Point{r.X + r.W/2, r.Y + r.H/2} }

// Holds reports whether p lies in r.
func (r Rect) Holds(p Point) bool {
	return p.X >= r.X && p.X < r.Right() && p.Y >= r.Y && p.Y < r.Bottom()
}

// Grow returns r with each edge moved outwards.
func (r Rect) Grow(dx, dy float32) Rect { return Rect{r.X - dx, r.Y - dy, r.W + 2*dx, r.H + 2*dy} }

// Intersect returns the part of r inside o.
func (r Rect) Intersect(o Rect) Rect {
	x, y := max(r.X, o.X), max(r.Y, o.Y)
	return Rect{x, y, max(0, min(r.Right(), o.Right())-x), max(0, min(r.Bottom(), o.Bottom())-y)}
}

// Empty reports whether r has no area.
func (r Rect) Empty() bool { return r.W <= 0 || r.H <= 0 }

// Color is a colour whose components are not premultiplied. Zero is none.
type Color = color.NRGBA

// Fade returns c with its opacity multiplied by f.
func Fade(c Color, f float32) Color {
	c.A = uint8(float32(c.A) * f)
	return c
}

// Mix returns the colour at fraction f of the way from a to b.
func Mix(a, b Color, f float32) Color {
	at := func(x, y uint8) uint8 { return uint8(float32(x) + (float32(y)-float32(x))*f + 0.5) }
	return Color{R: at(a.R, b.R), G: at(a.G, b.G), B: at(a.B, b.B), A: at(a.A, b.A)}
}

// Kind says how to draw a Shape.
type Kind uint8

// The kinds of shape.
const (
	// Box is Rect with corners of Radius, filled, and stroked on the inside.
	Box Kind = iota
	// Line joins Points.
	Line
	// Bars divides Rect into equal columns, one for each of Points, and fills
	// each from the y in the point's X down to the y in its Y.
	Bars
	// Picture is Image, stretched over Rect without smoothing.
	Picture
)

// Shape is one thing to draw.
type Shape struct {
	Rect
	Points        []Point
	Image         *image.RGBA
	Fill, Stroke  Color
	Width, Radius float32
	Kind          Kind
	Dashed        bool
}

// Dash is the length of each dash, and of each gap, in a dashed stroke.
const Dash = 3

// Font selects the size and weight of text.
type Font struct {
	Size float32
	Bold bool
}

// Text is one run of text, centred vertically in Rect and as wide as it.
type Text struct {
	Rect
	Text  string
	Font  Font
	Color Color
}

// Layer holds shapes that are drawn in order and cut off at Clip.
type Layer struct {
	Clip   Rect
	Shapes []Shape
}

// Scene is a whole picture. Texts lie above all layers and need no clipping.
type Scene struct {
	W, H       float32
	Background Color
	Layers     []Layer
	Texts      []Text
}
