package mp3

import (
	"math"
	"sync"
)

// transforms holds the constants of the way from lines to samples.
type transforms struct {
	aliasCos, aliasSin [8]float32
	// long gives outputs 0 to 8 and 18 to 26 of the 36-point inverse MDCT; the
	// others mirror them. short is the 12-point one with its window.
	long    [18][18]float32
	short   [12][6]float32
	windows [4][36]float32
	// secants[n/2+i] is 1 / (2 cos((2i+1)π/2n)), for Lee's DCT of size n.
	secants [32]float32
	// taps[j][t] weighs, for output j, the vector that is t steps old.
	taps [32][16]float32
}

var constants = sync.OnceValue(func() *transforms {
	t := new(transforms)
	for i, c := range [8]float64{-0.6, -0.535, -0.33, -0.185, -0.095, -0.041, -0.0142, -0.0037} {
		t.aliasCos[i], t.aliasSin[i] = float32(1/math.Hypot(1, c)), float32(c/math.Hypot(1, c))
	}
	basis := func(n, i, k int) float64 { return math.Cos(math.Pi / float64(2*n) * float64((2*i+1+n/2)*(2*k+1))) }
	sine := func(n, i int) float32 { return float32(math.Sin(math.Pi / float64(n) * (float64(i) + 0.5))) }
	for i := range 18 {
		for k := range 18 {
			t.long[i][k] = float32(basis(36, i+i/9*9, k))
		}
		rise := float32(1) // The edge of a long window that meets short ones.
		if i < 12 {
			rise = max(sine(12, i-6), 0)
		}
		t.windows[0][i], t.windows[0][35-i] = sine(36, i), sine(36, i)
		t.windows[1][i], t.windows[1][35-i] = sine(36, i), rise
		t.windows[3][i], t.windows[3][35-i] = rise, sine(36, i)
	}
	for i := range 12 {
		for k := range 6 {
			t.short[i][k] = float32(basis(12, i, k)) * sine(12, i)
		}
	}
	for n := 2; n <= 32; n *= 2 {
		for i := range n / 2 {
			t.secants[n/2+i] = float32(0.5 / math.Cos(float64(2*i+1)*math.Pi/float64(2*n)))
		}
	}
	for i, w := range synthesisWindow {
		t.taps[i%32][i/32] = w / 65536
	}
	return t
})

// slots holds a value for each of a granule's 18 time slots.
type slots = [18]float32

// synthesize turns the channel's lines into 576 samples.
func (c *channel) synthesize(g *granule, pcm []float32) {
	t := constants()
	longBands := c.reorder(g) / 18
	for edge := 18; edge < 18*longBands; edge += 18 {
		for i := range 8 {
			below, above := c.lines[edge-1-i], c.lines[edge+i]
			c.lines[edge-1-i] = below*t.aliasCos[i] - above*t.aliasSin[i]
			c.lines[edge+i] = above*t.aliasCos[i] + below*t.aliasSin[i]
		}
	}
	var subbands, scratch [32]slots
	for sb := range subbands {
		var block [36]float32
		switch lines := (*slots)(c.lines[18*sb:]); {
		case *lines == slots{}:
		case sb >= longBands:
			t.inverseShort(lines, &block)
		case g.blockType == shortBlocks || g.mixed && sb < 2:
			t.inverseLong(lines, &t.windows[0], &block)
		default:
			t.inverseLong(lines, &t.windows[g.blockType], &block)
		}
		for i := range 18 {
			subbands[sb][i] = block[i] + c.overlap[sb][i]
		}
		c.overlap[sb] = slots(block[18:])
		for i := 1; i < 18 && sb%2 == 1; i += 2 {
			subbands[sb][i] = -subbands[sb][i]
		}
	}
	t.dct(subbands[:], scratch[:])
	c.bank.run(t, &subbands, pcm)
}

// reorder interleaves the lines of the three short windows, and returns the
// number of lines that belong to a long one.
func (c *channel) reorder(g *granule) (long int) {
	if g.layout() == 0 {
		return granuleLines
	}
	lines := c.lines
	for _, b := range g.bands {
		if b.window == longWindow {
			long = b.end
			continue
		}
		base := b.start - b.window*(b.end-b.start)
		for i, v := range lines[b.start:b.end] {
			c.lines[base+3*i+b.window] = v
		}
	}
	return long
}

func (t *transforms) inverseLong(lines *slots, window, block *[36]float32) {
	for i := range 9 {
		var early, late float32
		first, second := &t.long[i], &t.long[9+i]
		for k, v := range lines {
			early += v * first[k]
			late += v * second[k]
		}
		block[i], block[17-i] = early*window[i], -early*window[17-i]
		block[18+i], block[35-i] = late*window[18+i], late*window[35-i]
	}
}

func (t *transforms) inverseShort(lines *slots, block *[36]float32) {
	for window := range 3 {
		for i := range t.short {
			for k, weight := range &t.short[i] {
				block[6+6*window+i] += weight * lines[3*k+window]
			}
		}
	}
}

// dct is Lee's recursive DCT-II, done for all time slots at once:
// x[m] becomes the sum over k of x[k] cos(m(2k+1)π/2n).
func (t *transforms) dct(x, scratch []slots) {
	n := len(x)
	half := n / 2
	if n == 2 {
		for s := range 18 {
			x[0][s], x[1][s] = x[0][s]+x[1][s], (x[0][s]-x[1][s])*t.secants[1]
		}
		return
	}
	for i := range half {
		a, b, sum, difference, secant := &x[i], &x[n-1-i], &scratch[i], &scratch[half+i], t.secants[half+i]
		for s := range 18 {
			sum[s], difference[s] = a[s]+b[s], (a[s]-b[s])*secant
		}
	}
	t.dct(scratch[:half], x[:half])
	t.dct(scratch[half:], x[half:])
	for i := range half - 1 {
		x[2*i] = scratch[i]
		odd, a, b := &x[2*i+1], &scratch[half+i], &scratch[half+i+1]
		for s := range 18 {
			odd[s] = a[s] + b[s]
		}
	}
	x[n-2], x[n-1] = scratch[half-1], scratch[n-1]
}

// filterBank is the polyphase synthesis. It holds each of the 64 entries of
// the standard's vector V over time: 15 old slots, then the granule's 18.
type filterBank [64][15 + 18]float32

func (v *filterBank) run(t *transforms, cosines *[32]slots, pcm []float32) {
	for i := range v {
		copy(v[i][:15], v[i][18:])
		now := (*slots)(v[i][15:])
		switch {
		case i < 16:
			*now = cosines[16+i]
		case i > 16:
			for s, c := range &cosines[max(48-i, i-48)] {
				now[s] = -c
			}
		}
	}
	for j := range 32 {
		w := &t.taps[j]
		for s := range 18 {
			a, b := (*[16]float32)(v[j][s:]), (*[16]float32)(v[32+j][s:])
			pcm[32*s+j] = (w[0]*a[15] + w[2]*a[13] + w[4]*a[11] + w[6]*a[9]) + (w[8]*a[7] + w[10]*a[5] + w[12]*a[3] + w[14]*a[1]) +
				((w[1]*b[14] + w[3]*b[12] + w[5]*b[10] + w[7]*b[8]) + (w[9]*b[6] + w[11]*b[4] + w[13]*b[2] + w[15]*b[0]))
		}
	}
}
