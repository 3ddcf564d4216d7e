package play

import (
	"encoding/binary"
	"io"
	"math"
	"sync"

	"github.com/crosstalk-asr/crosstalk/audio"
)

// unknown stands for a count that is not known yet.
const unknown = -1

// feed gives a stream to oto as bytes. Silence follows it, so that the device
// goes on taking sound until the end has been heard.
type feed struct {
	mu     sync.Mutex
	stream *audio.Stream
	// samples is short, since for a moment oto holds a read without counting it.
	samples     [rate / 200]float32
	fed, length int64
	closed      bool
}

func (f *feed) Read(dst []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed || f.length != unknown && f.fed > f.length+4*period {
		return 0, io.EOF
	}
	samples := f.samples[:min(len(f.samples), len(dst)/frameBytes)]
	n := f.stream.Read(samples)
	if n < len(samples) && f.length == unknown {
		f.length = f.fed + int64(n)
	}
	clear(samples[n:])
	for i, v := range samples {
		for ch := range channels {
			binary.LittleEndian.PutUint32(dst[i*frameBytes+4*ch:], math.Float32bits(min(max(v, -1), 1)))
		}
	}
	f.fed += int64(len(samples))
	return len(samples) * frameBytes, nil
}

// progress returns the frames given so far, and the stream's length once it has ended.
func (f *feed) progress() (fed, length int64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.fed, f.length
}

func (f *feed) close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
}
