package audio

import (
	"errors"
	"io"
	"math"
)

// pcmDecoder converts samples of one encoding.
type pcmDecoder struct {
	// width is the number of bytes in a sample.
	width int
	// inspect, unless nil, sees each block before any of it is converted.
	inspect func(block []byte)
	// convert fills dst from samples that lie stride bytes apart.
	convert func(dst []int16, src []byte, stride int)
}

// readInterleaved appends frames until r ends.
func (c *Clip) readInterleaved(r io.Reader, pcm pcmDecoder) error {
	stride := pcm.width * len(c.tracks)
	block := make([]byte, (1<<17)/stride*stride)
	for {
		n, err := io.ReadFull(r, block)
		if pcm.inspect != nil {
			pcm.inspect(block[:n/stride*stride])
		}
		c.grow(n/stride, func(ch, first int, dst []int16) {
			pcm.convert(dst, block[first*stride+ch*pcm.width:], stride)
		})
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		}
		if err = errors.Join(err, c.checkLength()); err != nil {
			return err
		}
	}
}

func byteSamples(value func(byte) int16) pcmDecoder {
	var table [256]int16
	for b := range table {
		table[b] = value(byte(b))
	}
	return pcmDecoder{width: 1, convert: func(dst []int16, src []byte, stride int) {
		for i := range dst {
			dst[i] = table[src[i*stride]]
		}
	}}
}

// integerSamples keeps the top 16 bits of little-endian integers.
func integerSamples(width int) pcmDecoder {
	return pcmDecoder{width: width, convert: func(dst []int16, src []byte, stride int) {
		for i := range dst {
			dst[i] = int16(littleEndian.Uint16(src[i*stride+width-2:]))
		}
	}}
}

// floatSamples reads little-endian floats. Some programs write them far beyond
// full scale, even in the range of 16-bit integers, so when they would clip
// badly the whole clip is turned down.
func floatSamples(c *Clip, width int) pcmDecoder {
	const tolerated, absurd = 1.1, 1 << 16
	value := func(b []byte) float32 {
		if width == 4 {
			return math.Float32frombits(littleEndian.Uint32(b))
		}
		return float32(math.Float64frombits(littleEndian.Uint64(b)))
	}
	gain := float32(1)
	inspect := func(block []byte) {
		shift := 0
		for i := 0; i < len(block); i += width {
			for v := math.Abs(float64(value(block[i:]))); float32(v)*gain > tolerated && v < absurd; shift++ {
				gain /= 2
			}
		}
		if shift > 0 {
			c.turnDown(shift)
		}
	}
	return pcmDecoder{width, inspect, func(dst []int16, src []byte, stride int) {
		for i := range dst {
			dst[i] = quantize(gain * value(src[i*stride:]))
		}
	}}
}

// turnDown halves every sample, shift times.
func (c *Clip) turnDown(shift int) {
	for _, t := range c.tracks {
		for _, chunk := range t.chunks {
			for i := range chunk {
				chunk[i] >>= shift
			}
		}
	}
}

// muLaw and aLaw expand the codes of ITU-T G.711.
func muLaw(b byte) int16 {
	b = ^b
	v := (int16(b&15)<<3+0x84)<<(b>>4&7) - 0x84
	if b&0x80 != 0 {
		return -v
	}
	return v
}

func aLaw(b byte) int16 {
	b ^= 0x55
	v := int16(b&15)<<4 + 8
	if exponent := b >> 4 & 7; exponent > 0 {
		v = (v + 0x100) << (exponent - 1)
	}
	if b&0x80 == 0 {
		return -v
	}
	return v
}
