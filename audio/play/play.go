// Package play sends audio streams to the sound device and tells how much of
// them has been heard.
package play

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/ebitengine/oto/v3"

	"github.com/crosstalk-asr/crosstalk/audio"
)

const (
	rate = 48000
	// Not every device takes one channel, so both get the same sound.
	channels   = 2
	frameBytes = 4 * channels
	// The device holds two periods, in frames, and takes one at a time.
	period = rate / 40
	// readAhead is how many frames wait for the device, in case of a busy moment.
	readAhead = rate / 5
	// patience is how long a device may take to open.
	patience = 3 * time.Second
)

// Device is the sound output. It plays one stream at a time, and is safe for
// concurrent use.
type Device struct {
	context *oto.Context

	mu      sync.Mutex
	current *playback
}

// Open returns the default sound device. A process has one, so every call
// gives the same result.
func Open() (*Device, error) { return open() }

var open = sync.OnceValues(func() (*Device, error) {
	silenceDriver()
	context, ready, err := oto.NewContext(&oto.NewContextOptions{SampleRate: rate, ChannelCount: channels,
		Format: oto.FormatFloat32LE, BufferSize: 2 * period * time.Second / rate})
	if err == nil {
		select {
		case <-ready:
			err = context.Err()
		case <-time.After(patience):
			err = fmt.Errorf("no answer in %v", patience)
		}
	}
	if err != nil {
		return nil, openError{err}
	}
	return &Device{context: context}, nil
})

// openError keeps the driver's long account out of the message.
type openError struct{ cause error }

func (openError) Error() string {
	return "no sound device could be opened; connect one and start the program again"
}

func (e openError) Unwrap() error { return e.cause }

// Rate returns the sample rate that streams must have.
func (d *Device) Rate() int { return rate }

// Play starts a stream in place of any other. The device reads it from now on.
func (d *Device) Play(s *audio.Stream) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.stop()
	p := &playback{feed: &feed{stream: s, length: unknown}}
	p.player = d.context.NewPlayer(p.feed)
	p.player.SetBufferSize(readAhead * frameBytes)
	p.player.Play()
	p.clock = clock{at: time.Now(), heard: -2.5 * period}
	d.current = p
}

// Stop fades out what is playing. Position then stays where it was.
func (d *Device) Stop() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.stop()
}

func (d *Device) stop() {
	p := d.current
	if p == nil || p.over {
		return
	}
	p.update()
	p.over = true
	p.feed.close()
	p.player.SetVolume(0) // oto glides there over the next period.
	time.AfterFunc(4*period*time.Second/rate, p.player.Pause)
}

// Position returns how many frames of the last stream have been heard, and
// whether more are to come. It never goes back.
func (d *Device) Position() (frames int64, playing bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	p := d.current
	if p == nil {
		return 0, false
	}
	if !p.over {
		p.update()
		p.over = p.over || errors.Join(d.context.Err(), p.player.Err()) != nil
	}
	return p.frames, !p.over
}

// playback is one stream on its way to the ear.
type playback struct {
	player *oto.Player
	feed   *feed
	clock  clock
	frames int64
	over   bool
}

func (p *playback) update() {
	// oto has no position, but what it has read and no longer holds, the device
	// has taken. The two counts fit together if no read came between them.
	fed, length := p.feed.progress()
	held := int64(p.player.BufferedSize() / frameBytes)
	taken := int64(unknown)
	if again, _ := p.feed.progress(); again == fed {
		taken = fed - held
	}
	p.frames = max(p.frames, p.clock.advance(time.Now(), taken))
	if length != unknown && p.frames >= length {
		p.frames, p.over = length, true
	}
}

// clock runs smoothly between the steps in which the device takes sound.
type clock struct {
	at    time.Time
	heard float64
}

// advance returns the frames heard by now. The driver takes a period when the
// two before it are queued, so between two and three of those taken are still
// unheard. The clock runs freely within those bounds and is pushed by them.
func (c *clock) advance(now time.Time, taken int64) int64 {
	c.heard += now.Sub(c.at).Seconds() * rate
	c.at = now
	if taken != unknown {
		c.heard = min(max(c.heard, float64(taken-3*period)), float64(taken-2*period))
	}
	return int64(c.heard)
}
