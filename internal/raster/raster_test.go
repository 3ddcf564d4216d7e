package raster

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// ink returns the area, in the scene's units, that a white shape covers on black.
func ink(s scene.Shape, clip scene.Rect, scale int) float64 {
	var p Painter
	img := p.Paint(&scene.Scene{W: 100, H: 100, Background: scene.Color{A: 255}, Layers: []scene.Layer{{Clip: clip, Shapes: []scene.Shape{s}}}}, 100*scale, 100*scale)
	var sum float64
	for i := 0; i < len(img.Pix); i += 4 {
		sum += float64(img.Pix[i]) / 255
	}
	return sum / float64(scale*scale)
}

func TestShapesCoverTheirAreaAtAnyScale(t *testing.T) {
	white, square := scene.Color{R: 255, A: 255}, scene.Rect{X: 10, Y: 10, W: 40, H: 40}
	half := image.NewRGBA(image.Rect(0, 0, 2, 1))
	half.Pix[0] = 255
	all, top := scene.Rect{W: 100, H: 100}, scene.Rect{W: 100, H: 30}
	for name, c := range map[string]struct {
		shape scene.Shape
		clip  scene.Rect
		area  float64
	}{
		"box":     {scene.Shape{Rect: square, Fill: white}, all, 1600},
		"circle":  {scene.Shape{Rect: square, Fill: white, Radius: 20}, all, 1257},
		"clipped": {scene.Shape{Rect: square, Fill: white, Radius: 20}, top, 628},
		"outline": {scene.Shape{Rect: square, Stroke: white, Width: 2}, all, 304},
		"dashed":  {scene.Shape{Rect: square, Stroke: white, Width: 2, Dashed: true}, all, 152},
		"line":    {scene.Shape{Kind: scene.Line, Points: []scene.Point{{X: -30, Y: -20}, {X: 30, Y: 60}, {X: 900, Y: 60}}, Stroke: white, Width: 2}, all, 240},
		"bars":    {scene.Shape{Kind: scene.Bars, Rect: square, Points: []scene.Point{{X: 10, Y: 20.5}, {X: 30, Y: 50}}, Fill: white}, all, 610},
		"picture": {scene.Shape{Kind: scene.Picture, Rect: square, Image: half}, top, 400},
	} {
		for _, scale := range []int{1, 2} {
			require.InEpsilon(t, c.area, ink(c.shape, c.clip, scale), 0.03, name)
		}
	}
}
