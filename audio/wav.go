package audio

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// Format tags of WAV.
const (
	wavInteger    = 1
	wavFloat      = 3
	wavALaw       = 6
	wavMuLaw      = 7
	wavMP3        = 0x55
	wavExtensible = 0xfffe
)

var littleEndian = binary.LittleEndian

func isWAV(head []byte) bool {
	return marked(0, "RIFF", "RF64", "BW64")(head) && marked(8, "WAVE")(head)
}

// wavFormat is the content of a "fmt " chunk.
type wavFormat struct {
	tag, channels, rate, bits int
}

func decodeWAV(r *bufio.Reader) (*Clip, error) {
	var format *wavFormat
	longSize := int64(math.MaxInt64)
	// The sizes are those of what the next turn skips: first the RIFF header.
	for size := int64(12); ; size += size & 1 {
		var header [8]byte
		_, err := io.CopyN(io.Discard, r, size)
		if err == nil {
			_, err = io.ReadFull(r, header[:])
		}
		if err != nil {
			return nil, fmt.Errorf("it ends before its sound begins (%w)", err)
		}
		size = int64(littleEndian.Uint32(header[4:]))
		body, _ := r.Peek(int(min(size, 40)))
		switch id := string(header[:4]); {
		case id == "fmt " && len(body) >= 16:
			format = parseWAVFormat(body)
		case id == "ds64" && len(body) >= 16 && int64(littleEndian.Uint64(body[8:])) > 0:
			longSize = int64(littleEndian.Uint64(body[8:]))
		case id == "data" && format == nil:
			return nil, errors.New("its header does not say how the sound is encoded")
		case id == "data":
			if isPlaceholder(size, r) {
				size = longSize
			}
			return format.decode(io.LimitReader(r, size))
		}
	}
}

// isPlaceholder reports whether a data size is one that programs write when
// they cannot go back to put in the real one.
func isPlaceholder(size int64, r *bufio.Reader) bool {
	if size == 0 {
		next, _ := r.Peek(5)
		return !marked(0, "LIST", "id3 ")(next)
	}
	return size >= math.MaxUint32-64 || size >= 0x7fff0000 && size <= 0x80000000
}

func parseWAVFormat(body []byte) *wavFormat {
	f := &wavFormat{tag: int(littleEndian.Uint16(body)), channels: int(littleEndian.Uint16(body[2:])),
		rate: int(littleEndian.Uint32(body[4:])), bits: int(littleEndian.Uint16(body[14:]))}
	if f.tag == wavExtensible && len(body) >= 26 {
		f.tag = int(littleEndian.Uint16(body[24:]))
	}
	return f
}

func (f *wavFormat) decode(r io.Reader) (*Clip, error) {
	if f.tag == wavMP3 {
		return decodeMP3(bufio.NewReader(r))
	}
	c, err := emptyClip(f.rate, f.channels)
	if err != nil {
		return nil, err
	}
	width := (f.bits + 7) / 8
	var pcm pcmDecoder
	switch {
	case f.tag == wavInteger && width == 1:
		pcm = byteSamples(func(b byte) int16 { return (int16(b) - 128) << 8 })
	case f.tag == wavInteger && width >= 2 && width <= 8:
		pcm = integerSamples(width)
	case f.tag == wavFloat && (width == 4 || width == 8):
		pcm = floatSamples(c, width)
	case f.tag == wavMuLaw && width == 1:
		pcm = byteSamples(muLaw)
	case f.tag == wavALaw && width == 1:
		pcm = byteSamples(aLaw)
	default:
		return nil, fmt.Errorf("WAV with %s cannot be decoded", f.encoding())
	}
	return c, c.readInterleaved(r, pcm)
}

func (f *wavFormat) encoding() string {
	switch f.tag {
	case 2, 0x11, 0x45, 0x64:
		return "ADPCM encoding"
	case 0x31:
		return "GSM encoding"
	}
	return fmt.Sprintf("encoding %#x at %d bits", f.tag, f.bits)
}
