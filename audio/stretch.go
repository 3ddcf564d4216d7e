package audio

import "math"

// stretcher changes speed at the same pitch by WSOLA (Verhelst and Roelands,
// 1993). Each hop of output fades from the input that would have come next to
// the stretch near the right time that is most like it. That time is computed
// afresh for each hop, so the sound never strays further than the search does.
type stretcher struct {
	read  func(at int64, dst []float32)
	speed float64
	// The search goes slack samples to each side, at first in steps of stride.
	hop, slack, stride int
	hops               int64
	// natural is the input that follows on from the last output.
	natural, nearby []float32
	rise            []float32
	out, unread     []float32
}

func newStretcher(read func(int64, []float32), rate int, speed float64) *stretcher {
	s := &stretcher{read: read, speed: speed, hop: max(rate*12/1000, 1), slack: rate * 8 / 1000, stride: max(rate/8000, 1)}
	s.natural, s.nearby = make([]float32, 2*s.hop), make([]float32, 2*s.hop+2*s.slack)
	s.rise, s.out = make([]float32, s.hop), make([]float32, s.hop)
	for i := range s.rise {
		s.rise[i] = float32(hann((float64(i) + 0.5) / float64(2*s.hop)))
	}
	read(0, s.natural)
	return s
}

func (s *stretcher) fill(dst []float32) {
	for len(dst) > 0 {
		if len(s.unread) == 0 {
			s.step()
		}
		n := copy(dst, s.unread)
		dst, s.unread = dst[n:], s.unread[n:]
	}
}

func (s *stretcher) step() {
	s.hops++
	first := int64(math.Round(float64(s.hops*int64(s.hop))*s.speed)) - int64(s.hop+s.slack)
	s.read(first, s.nearby)
	best := s.search(s.slack, s.slack, s.stride)
	best = s.search(best, s.stride-1, 1)
	for i, rise := range s.rise {
		s.out[i] = s.natural[i] + (s.nearby[best+i]-s.natural[i])*rise
	}
	s.unread = s.out
	s.read(first+int64(best+s.hop), s.natural)
}

// search returns the offset into nearby, around centre, that best matches
// natural. The centre wins a tie, as in silence.
func (s *stretcher) search(centre, reach, step int) int {
	best, bestScore := centre, s.likeness(centre)
	for at := max(centre-reach, 0); at <= min(centre+reach, 2*s.slack); at += step {
		if score := s.likeness(at); score > bestScore {
			best, bestScore = at, score
		}
	}
	return best
}

// likeness is the normalised cross-correlation, but for a constant factor.
func (s *stretcher) likeness(at int) float64 {
	var product, energy float32
	candidate := s.nearby[at:][:len(s.natural)]
	for i := 0; i < len(candidate); i += s.stride {
		product += candidate[i] * s.natural[i]
		energy += candidate[i] * candidate[i]
	}
	return float64(product) / math.Sqrt(float64(energy)+1e-12)
}
