package diarize

import (
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Frame is the time that each level and each feature vector stands for.
const Frame = 10 * transcript.Millisecond

// The energy detector. Lengths are in frames and levels in decibels.
const (
	// The noise floor and the level of speech are taken anew for each block,
	// from the frames within reach of it.
	levelBlock, levelReach = 100, 1500
	floorQuantile          = 0.03
	peakQuantile           = 0.97
	// widestRange keeps digital silence from dragging the floor down.
	widestRange = 50
	// leastRise is how far above the floor speech must get: steady noise does not.
	leastRise = 6
	// Speech must pass onShare of the way from floor to peak, and lasts while it
	// stays above offShare.
	onShare, offShare = 0.5, 0.25
	// lowestFloor, relative to full scale, keeps the faintest sound from being speech.
	lowestFloor = -83
	// silent is the level below which there is not even noise.
	silent = -91
	// loudestNoise is the level above which steady sound may be more than noise.
	loudestNoise = -36
	// shortest is the length of the shortest speech; what is shorter is a click.
	shortest = 8
)

// ByEnergy returns the speech in a channel, given the level of each Frame in
// decibels relative to full scale. Its thresholds follow the noise floor and the
// level of speech over the half minute around each moment.
func ByEnergy(levels []float32) []transcript.Span {
	return spansOf(loudFrames(heights(levels)))
}

// heights places each frame between the noise floor (0) and loud speech (1).
func heights(levels []float32) []float32 {
	steady := make([]float32, len(levels))
	for i := range levels {
		near := levels[max(i-2, 0):min(i+3, len(levels))]
		for _, level := range near {
			steady[i] += level / float32(len(near))
		}
	}
	_, overall := levelRange(steady)
	out := make([]float32, len(levels))
	for start := 0; start < len(levels); start += levelBlock {
		floor, peak := levelRange(steady[max(start-levelReach, 0):min(start+levelBlock+levelReach, len(levels))])
		// In a long pause, the loudest rustle must not pass for the level of speech.
		peak = max(peak, overall-widestRange/4)
		floor = max(floor, peak-widestRange, lowestFloor)
		for i := start; i < min(start+levelBlock, len(levels)); i++ {
			out[i] = (steady[i] - floor) / max(peak-floor, leastRise/onShare)
		}
	}
	return out
}

// levelRange returns the floor and the peak of levels, to half a decibel.
// Digital silence, as of a muted microphone, is the floor only if all other sound
// is of one level and too loud to be noise.
func levelRange(levels []float32) (floor, peak float32) {
	const lowest, steps = -120, 2
	var counts [-lowest*steps + 1]int
	for _, level := range levels {
		counts[max(0, min(int(math.Round(float64(level-lowest)*steps)), len(counts)-1))]++
	}
	quantile := func(from int, q float64) float32 {
		total := 0
		for _, n := range counts[from:] {
			total += n
		}
		i := from
		for rank := int(q * float64(total)); i < len(counts)-1 && rank >= counts[i] && total > 0; i++ {
			rank -= counts[i]
		}
		return lowest + float32(i)/steps
	}
	const audible = (silent - lowest) * steps
	floor, peak = quantile(audible, floorQuantile), quantile(audible, peakQuantile)
	if floor > loudestNoise && peak-floor < leastRise/onShare {
		floor = quantile(0, floorQuantile)
	}
	return floor, peak
}

// loudFrames marks each run above offShare that is long enough and reaches onShare.
func loudFrames(heights []float32) []bool {
	loud := make([]bool, len(heights))
	for start, end := 0, 0; start < len(heights); start = end + 1 {
		for end = start; end < len(heights) && heights[end] > offShare; {
			end++
		}
		if end-start >= shortest && slices.Max(heights[start:end]) > onShare {
			for i := start; i < end; i++ {
				loud[i] = true
			}
		}
	}
	return loud
}

// spansOf returns the runs of marked frames.
func spansOf(marked []bool) (spans []transcript.Span) {
	for i, on := range marked {
		at := transcript.Time(i) * Frame
		if on && i > 0 && marked[i-1] {
			spans[len(spans)-1].End = at + Frame
		} else if on {
			spans = append(spans, transcript.Span{Start: at, End: at + Frame})
		}
	}
	return spans
}

// framesOf marks those of n frames whose middle lies in a span.
func framesOf(spans []transcript.Span, n int) []bool {
	marked := make([]bool, n)
	for _, s := range spans {
		for i := max((s.Start+Frame/2)/Frame, 0); i < min((s.End+Frame/2)/Frame, transcript.Time(n)); i++ {
			marked[i] = true
		}
	}
	return marked
}
