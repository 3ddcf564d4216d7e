package mp3

import "encoding/binary"

// header is the first four bytes of a frame.
type header uint32

const headerBytes = 4

// headerAt reads the header of a Layer III frame with a stated bit rate.
func headerAt(data []byte) (header, bool) {
	if len(data) < headerBytes {
		return 0, false
	}
	h := header(binary.BigEndian.Uint32(data))
	return h, h>>21 == 0x7ff && h.version() != 1 && h>>17&3 == 1 && h>>12&15 != 0 && h>>12&15 != 15 && h>>10&3 != 3
}

// version is 3 for MPEG-1, 2 for MPEG-2 and 0 for MPEG-2.5.
func (h header) version() int { return int(h >> 19 & 3) }

func (h header) mpeg1() bool { return h.version() == 3 }

func (h header) rate() int {
	return [3]int{44100, 48000, 32000}[h>>10&3] >> [4]int{2, 0, 1, 0}[h.version()]
}

func (h header) channels() int {
	if h>>6&3 == 3 {
		return 1
	}
	return 2
}

func (h header) granules() int {
	if h.mpeg1() {
		return 2
	}
	return 1
}

func (h header) midSide() bool   { return h>>6&3 == 1 && h&0x20 != 0 }
func (h header) intensity() bool { return h>>6&3 == 1 && h&0x10 != 0 }

var kilobits = [2][15]int{
	{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
	{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
}

// size is the length of the frame in bytes.
func (h header) size() int {
	return h.granules()*granuleLines/8*1000*kilobits[h.granules()-1][h>>12&15]/h.rate() + int(h>>9&1)
}

// sideStart is where the side information starts, after any checksum.
func (h header) sideStart() int { return headerBytes + 2*int(^h>>16&1) }

func (h header) sideSize() int { return [2][2]int{{9, 17}, {17, 32}}[h.granules()-1][h.channels()-1] }

// bitReader gives zeros past the end of its data.
type bitReader struct {
	data []byte
	pos  int
}

// peek returns the next bits, at least 25 of them, from the top down.
func (r *bitReader) peek() uint32 {
	i := r.pos >> 3
	if i+4 <= len(r.data) {
		return binary.BigEndian.Uint32(r.data[i:]) << (r.pos & 7)
	}
	var tail [4]byte
	copy(tail[:], r.data[min(i, len(r.data)):])
	return binary.BigEndian.Uint32(tail[:]) << (r.pos & 7)
}

func (r *bitReader) read(n int) int {
	v := r.peek() >> uint(32-n)
	r.pos += n
	return int(v)
}

func (r *bitReader) flag() bool { return r.read(1) == 1 }
