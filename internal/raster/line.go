package raster

import "github.com/crosstalk-asr/crosstalk/view/scene"

func (p *Painter) line(s *scene.Shape) {
	half := s.Width * p.scale / 2
	at := func(i int) scene.Point { return scene.Point{X: s.Points[i].X * p.scale, Y: s.Points[i].Y * p.scale} }
	for i := 1; i < len(s.Points); i++ {
		p.trace(at(i-1), at(i), half)
	}
	for _, i := range p.touched {
		p.blend(4*int(i), s.Stroke, float32(p.cover[i])/255)
		p.cover[i] = 0
	}
	p.touched = p.touched[:0]
}

// trace marks the pixels within half of the way from a to b.
func (p *Painter) trace(a, b scene.Point, half float32) {
	dx, dy, reach := b.X-a.X, b.Y-a.Y, half+1
	length := max(dx*dx+dy*dy, 1e-6)
	top, bottom := max(int(min(a.Y, b.Y)-reach), p.clip.Min.Y), min(int(max(a.Y, b.Y)+reach)+1, p.clip.Max.Y)
	for y := top; y < bottom; y++ {
		py := float32(y) + 0.5 - a.Y
		from, to := a.X, b.X // the part of the line near this row
		if dy != 0 {
			from, to = a.X+dx*unit((py-reach)/dy), a.X+dx*unit((py+reach)/dy)
		}
		for x := max(int(min(from, to)-reach), p.clip.Min.X); x < min(int(max(from, to)+reach)+1, p.clip.Max.X); x++ {
			px := float32(x) + 0.5 - a.X
			t := unit((px*dx + py*dy) / length)
			cover := uint8(255 * unit(half+0.5-hypot(px-t*dx, py-t*dy)))
			if i := y*p.img.Rect.Dx() + x; cover > p.cover[i] {
				if p.cover[i] == 0 {
					p.touched = append(p.touched, int32(i))
				}
				p.cover[i] = cover
			}
		}
	}
}
