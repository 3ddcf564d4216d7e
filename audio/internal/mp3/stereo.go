package mp3

import (
	"math"
	"slices"
)

// joinStereo turns mid and side, or intensity and position, into left and
// right. Intensity holds in the bands above the right channel's last sound.
func (d *decoder) joinStereo(h header, g *granule) {
	left, right := &d.channels[0], &d.channels[1]
	top := [4]int{-1, -1, -1, -1}
	if h.intensity() {
		top = right.lastBands(g)
	}
	for i, b := range g.bands {
		l, r := left.lines[b.start:b.end], right.lines[b.start:b.end]
		if h.intensity() && i > top[b.window] {
			if toLeft, toRight, ok := right.intensity(h, g, i); ok {
				for j, v := range l {
					l[j], r[j] = v*toLeft, v*toRight
				}
				continue
			}
		}
		if h.midSide() {
			for j, v := range l {
				l[j], r[j] = (v+r[j])/math.Sqrt2, (v-r[j])/math.Sqrt2
			}
		}
	}
}

// lastBands returns the last band of each window that holds sound, or -1.
func (c *channel) lastBands(g *granule) [4]int {
	top := [4]int{-1, -1, -1, -1}
	for i, b := range g.bands {
		if slices.ContainsFunc(c.lines[b.start:b.end], func(v float32) bool { return v != 0 }) {
			top[b.window], top[longWindow] = i, i
		}
	}
	return top
}

// intensity gives the shares of the two channels in band i. The highest band
// has no position of its own and takes that of the one below.
func (c *channel) intensity(h header, g *granule, i int) (left, right float32, ok bool) {
	windows := 3
	if g.layout() == 0 {
		windows = 1
	}
	if i >= len(g.bands)-windows {
		i -= windows
	}
	position := c.scales[i]
	if position >= c.scaleLimits[i] {
		return 0, 0, false
	}
	if h.mpeg1() {
		sin, cos := math.Sincos(float64(position) * math.Pi / 12)
		return float32(sin / (sin + cos)), float32(cos / (sin + cos)), true
	}
	weak := float32(math.Exp2(-float64((position+1)/2*(1+g.compress&1)) / 4))
	if position%2 == 1 {
		return weak, 1, true
	}
	return 1, weak, true
}
