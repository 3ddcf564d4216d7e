package audio

import (
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Peak is the lowest and highest sample in a stretch, between -1 and 1.
type Peak struct{ Min, Max float32 }

type extremes struct{ low, high int16 }

// Each level of the pyramid has blocks fanOut times as long as the one below.
const (
	firstBlock = 32
	fanOut     = 4
)

func blockSize(level int) int64 { return firstBlock << (2 * level) }

func extremesOf(samples []int16) extremes {
	low, high := int32(math.MaxInt16), int32(math.MinInt16)
	for _, v := range samples {
		low, high = min(low, int32(v)), max(high, int32(v))
	}
	return extremes{int16(low), int16(high)}
}

func merge(blocks ...extremes) extremes {
	e := blocks[0]
	for _, b := range blocks[1:] {
		e = extremes{min(e.low, b.low), max(e.high, b.high)}
	}
	return e
}

// finish builds the pyramids once all samples are there.
func (c *Clip) finish() {
	for i := range c.tracks {
		t := &c.tracks[i]
		level := make([]extremes, (c.frames+firstBlock-1)/firstBlock)
		for j := range level {
			start := int64(j) * firstBlock
			level[j] = extremesOf(t.run(start, min(start+firstBlock, c.frames)))
		}
		t.pyramid = [][]extremes{level}
		for len(level) > 1 {
			next := make([]extremes, 0, (len(level)+fanOut-1)/fanOut)
			for blocks := range slices.Chunk(level, fanOut) {
				next = append(next, merge(blocks...))
			}
			level, t.pyramid = next, append(t.pyramid, next)
		}
		t.loud = loudness(t.pyramid[min(3, len(t.pyramid)-1)])
	}
}

// loudness is the amplitude that one in six of the blocks with any sound
// exceeds, so that neither a bang nor the loudest speaker sets it.
func loudness(blocks []extremes) float64 {
	amplitudes := make([]int, 0, len(blocks))
	for _, b := range blocks {
		if swing := int(b.high) - int(b.low); swing > 0 {
			amplitudes = append(amplitudes, swing)
		}
	}
	if len(amplitudes) == 0 {
		return 1
	}
	slices.Sort(amplitudes)
	return float64(amplitudes[len(amplitudes)*5/6]) / 2 / fullScale
}

// Peaks cuts a span into len(dst) equal columns and gives the extremes of each.
// No sample is missed, but one within a quarter of a column of an edge may
// count for the neighbour. Columns outside the clip are zero.
func (c *Clip) Peaks(channel int, span transcript.Span, dst []Peak) {
	clear(dst)
	if channel < 0 || channel >= len(c.tracks) || span.End <= span.Start {
		return
	}
	t := &c.tracks[channel]
	start := c.position(span.Start)
	width := (c.position(span.End) - start) / float64(len(dst))
	level := -1
	for level+1 < len(t.pyramid) && float64(2*blockSize(level+1)) <= width {
		level++
	}
	for i := range dst {
		from, to := start+float64(i)*width, start+float64(i+1)*width
		if to <= 0 || from >= float64(c.frames) || c.frames == 0 {
			continue
		}
		var e extremes
		if level < 0 {
			e = t.scan(within(from, to, c.frames))
		} else {
			blocks, per := t.pyramid[level], 1/float64(blockSize(level))
			a, b := within(from*per+0.5, to*per+0.5, int64(len(blocks)))
			if to >= float64(c.frames) {
				b = int64(len(blocks))
			}
			e = merge(blocks[a:b]...)
		}
		dst[i] = Peak{float32(e.low) / fullScale, float32(e.high) / fullScale}
	}
}

// within returns the indices from and to, moved to enclose at least one of n.
func within(from, to float64, n int64) (a, b int64) {
	a = min(max(int64(from), 0), n-1)
	return a, min(max(int64(to), a+1), n)
}

// scan returns the extremes of a stretch that is shorter than a chunk.
func (t *track) scan(start, end int64) extremes {
	run := t.run(start, end)
	if rest := start + int64(len(run)); rest < end {
		return merge(extremesOf(run), extremesOf(t.run(rest, end)))
	}
	return extremesOf(run)
}
