package mp3

import "sync"

// band is a run of lines with one scale factor, in the order of the stream.
type band struct {
	start, end int
	// window is 0 to 2 for a short window, else longWindow.
	window int
}

const longWindow = 3

// bandWidths gives the widths of the long and the short bands at a sample rate.
func bandWidths(rate int) (long [22]int, short [13]int) {
	switch rate {
	case 48000:
		return [22]int{4, 4, 4, 4, 4, 4, 6, 6, 6, 8, 10, 12, 16, 18, 22, 28, 34, 40, 46, 54, 54, 192},
			[13]int{4, 4, 4, 4, 6, 6, 10, 12, 14, 16, 20, 26, 66}
	case 44100:
		return [22]int{4, 4, 4, 4, 4, 4, 6, 6, 8, 8, 10, 12, 16, 20, 24, 28, 34, 42, 50, 54, 76, 158},
			[13]int{4, 4, 4, 4, 6, 8, 10, 12, 14, 18, 22, 30, 56}
	case 32000:
		return [22]int{4, 4, 4, 4, 4, 4, 6, 6, 8, 10, 12, 16, 20, 24, 30, 38, 46, 56, 68, 84, 102, 26},
			[13]int{4, 4, 4, 4, 6, 8, 12, 16, 20, 26, 34, 42, 12}
	case 24000:
		return [22]int{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 18, 22, 26, 32, 38, 46, 54, 62, 70, 76, 36},
			[13]int{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 32, 44, 12}
	case 8000:
		return [22]int{12, 12, 12, 12, 12, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 76, 90, 2, 2, 2, 2, 2},
			[13]int{8, 8, 8, 12, 16, 20, 24, 28, 36, 2, 2, 2, 26}
	}
	long = [22]int{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 38, 46, 52, 60, 68, 58, 54}
	if rate == 22050 {
		return long, [13]int{4, 4, 4, 6, 6, 8, 10, 14, 18, 26, 32, 42, 18}
	}
	return long, [13]int{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 30, 40, 18}
}

// layouts holds the bands for each sample rate and granule.layout.
var layouts = sync.OnceValue(func() map[int][3][]band {
	all := map[int][3][]band{}
	for _, rate := range []int{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000} {
		long, short := bandWidths(rate)
		mixedLong := 6
		if rate >= 32000 {
			mixedLong = 8
		}
		all[rate] = [3][]band{layOut(long[:], nil), layOut(nil, short[:]), layOut(long[:mixedLong], short[3:])}
	}
	return all
})

func layOut(long, short []int) []band {
	var bands []band
	at := 0
	for _, width := range long {
		bands, at = append(bands, band{at, at + width, longWindow}), at+width
	}
	for _, width := range short {
		for window := range 3 {
			bands, at = append(bands, band{at, at + width, window}), at+width
		}
	}
	return bands
}

// scaleCounts gives the sizes of the four groups of scale factors by layout:
// for MPEG-2's three ranges of compress, its three with intensity stereo, and MPEG-1.
var scaleCounts = [7][3][4]int{
	{{6, 5, 5, 5}, {9, 9, 9, 9}, {6, 9, 9, 9}},
	{{6, 5, 7, 3}, {9, 9, 12, 6}, {6, 9, 12, 6}},
	{{11, 10, 0, 0}, {18, 18, 0, 0}, {15, 18, 0, 0}},
	{{7, 7, 7, 0}, {12, 12, 12, 0}, {6, 15, 12, 0}},
	{{6, 6, 6, 3}, {12, 9, 9, 6}, {6, 12, 9, 6}},
	{{8, 8, 5, 0}, {15, 12, 9, 0}, {6, 18, 9, 0}},
	{{6, 5, 5, 5}, {9, 9, 9, 9}, {8, 9, 9, 9}},
}

// scaleBits gives the bits per scale factor in each group, and the row of scaleCounts.
func scaleBits(h header, c int, intensity bool) (bits [4]int, row int) {
	switch half := c / 2; {
	case h.mpeg1():
		low := [16]int{0, 0, 0, 0, 3, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4}[c]
		high := [16]int{0, 1, 2, 3, 0, 1, 2, 3, 1, 2, 3, 1, 2, 3, 2, 3}[c]
		return [4]int{low, low, high, high}, 6
	case intensity && half < 180:
		return [4]int{half / 36, half % 36 / 6, half % 6}, 3
	case intensity && half < 244:
		return [4]int{(half - 180) / 16, (half - 180) / 4 % 4, (half - 180) % 4}, 4
	case intensity:
		return [4]int{(half - 244) / 3, (half - 244) % 3}, 5
	case c < 400:
		return [4]int{c / 80, c / 16 % 5, c / 4 % 4, c % 4}, 0
	case c < 500:
		return [4]int{(c - 400) / 20, (c - 400) / 4 % 5, c % 4}, 1
	}
	return [4]int{(c - 500) / 3, (c - 500) % 3}, 2
}

func (c *channel) readScales(r *bitReader, h header, g *granule, intensity bool) {
	bits, row := scaleBits(h, g.compress, intensity)
	g.preflag = g.preflag || row == 2
	i := 0
	for group, count := range scaleCounts[row][g.layout()] {
		limit := 7
		if !h.mpeg1() {
			limit = max(1<<bits[group]-1, 1)
		}
		for range count {
			if g.layout() != 0 || g.reuse&(8>>group) == 0 {
				c.scales[i] = r.read(bits[group])
			}
			c.scaleLimits[i] = limit
			i++
		}
	}
	clear(c.scales[i:])
}
