package audio

import (
	"math"
	"slices"
)

const (
	// The kernel reaches this many samples, of the lower rate, to each side.
	kernelReach = 24
	// It is tabulated at this many offsets between two samples.
	kernelPhases = 64
	// Its cutoff, as a share of half the lower rate, leaves room for the slope.
	kernelCutoff = 0.91
)

// resampler changes the sample rate with a Blackman-windowed sinc. It counts in
// integers, so it neither lags nor drifts.
type resampler struct {
	from, to int
	// kernels[p] weighs the input around an output that lies p/kernelPhases
	// of a sample after the middle one.
	kernels [][]float32
	source  func(dst []float32)
	// input[at:] starts with the samples for the next output, which lies
	// phase/to of a sample after the middle one.
	input     []float32
	at, phase int
}

func newResampler(from, to int) *resampler {
	r := &resampler{from: from, to: to}
	if from == to {
		return r
	}
	narrow := min(1, float64(to)/float64(from))
	reach := int(math.Ceil(kernelReach / narrow))
	for p := range kernelPhases + 1 {
		kernel := make([]float32, 2*reach)
		for i := range kernel {
			x := float64(i-(reach-1)) - float64(p)/kernelPhases
			sinc := narrow * kernelCutoff
			if x != 0 {
				sinc = math.Sin(math.Pi*x*sinc) / (math.Pi * x)
			}
			cos := math.Cos(math.Pi * x / float64(reach))
			kernel[i] = float32(sinc * (0.34 + 0.5*cos + 0.16*cos*cos))
		}
		r.kernels = append(r.kernels, kernel)
	}
	return r
}

// start begins anew, with silence before the source.
func (r *resampler) start(source func(dst []float32)) {
	r.source, r.at, r.phase = source, 0, 0
	if r.kernels != nil {
		r.input = append(r.input[:0], make([]float32, len(r.kernels[0])/2-1)...)
	}
}

func (r *resampler) fill(dst []float32) {
	if r.kernels == nil {
		r.source(dst)
		return
	}
	taps := len(r.kernels[0])
	for i := range dst {
		if r.at+taps > len(r.input) {
			r.refill(taps + 1024)
		}
		p := r.phase * kernelPhases
		input := r.input[r.at : r.at+taps]
		early, late := r.kernels[p/r.to][:len(input)], r.kernels[p/r.to+1][:len(input)]
		var a, b float32
		for j, v := range input {
			a += v * early[j]
			b += v * late[j]
		}
		dst[i] = a + (b-a)*float32(p%r.to)/float32(r.to)
		r.phase += r.from
		r.at, r.phase = r.at+r.phase/r.to, r.phase%r.to
	}
}

func (r *resampler) refill(n int) {
	kept := copy(r.input, r.input[r.at:])
	r.input, r.at = slices.Grow(r.input[:kept], n)[:kept+n], 0
	r.source(r.input[kept:])
}
