package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/crosstalk-asr/crosstalk/core/score"
)

// terminalWidth returns the columns of w, or zero if it is no terminal.
func terminalWidth(w io.Writer) int {
	if f, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil {
			return width
		}
	}
	return 0
}

// showProgress returns a function that draws a bar once the work has lasted
// long enough to need one, and another that clears it. It draws only on a
// terminal.
func showProgress(w io.Writer, label string) (update func(done, total int), finish func()) {
	if terminalWidth(w) == 0 {
		return nil, func() {}
	}
	bar := startBar(w, label)
	return bar.update, bar.finish
}

// showScoring is showProgress for one call of score.Score with opt. If proofs take
// long, it prints the first score, and keeps the bar's label at the latest.
func showScoring(w io.Writer, name string, opt *score.Options) (finish func()) {
	if terminalWidth(w) == 0 {
		return func() {}
	}
	bar := startBar(w, name)
	opt.Progress, opt.Interim = bar.update, bar.showInterim(name)
	return bar.finish
}

// progressBar is drawn by a goroutine of its own. Its methods are safe for concurrent use.
type progressBar struct {
	reached atomic.Int64
	label   atomic.Pointer[string]
	// notice waits to be printed above the bar.
	notice atomic.Pointer[string]
	finish func()
}

const barSteps = 1000

func startBar(w io.Writer, label string) *progressBar {
	b, stop := new(progressBar), make(chan struct{})
	b.label.Store(&label)
	var drawing sync.WaitGroup
	drawing.Go(func() { b.draw(w, stop) })
	b.finish = sync.OnceFunc(func() {
		close(stop)
		drawing.Wait()
	})
	return b
}

func (b *progressBar) update(done, total int) {
	b.reached.Store(barSteps * int64(done) / int64(max(total, 1)))
}

func (b *progressBar) showInterim(name string) func(score.Interim) {
	var first sync.Once
	return func(now score.Interim) {
		rate, _ := now.Rate()
		bounds := fmt.Sprintf("%.0f to %.0f", math.Floor(now.LowerBound), math.Ceil(now.Cost))
		first.Do(func() {
			b.notice.Store(new(fmt.Sprintf("%s: first score %.2f%%; the least cost is %s; groups to prove: %d", name, 100*rate, bounds, now.Open)))
		})
		b.label.Store(new(fmt.Sprintf("%.2f%%, cost %s, %d left,", 100*rate, bounds, now.Open)))
	}
}

// draw ignores errors, since a bar that cannot be drawn is no reason to stop.
func (b *progressBar) draw(w io.Writer, stop <-chan struct{}) {
	const patience = 300 * time.Millisecond
	start := time.Now()
	// The hardest groups come first, so a predicted time would mislead.
	bar := progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(w), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false), progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish())
	for wait := patience; ; wait = patience / 3 {
		select {
		case <-time.After(wait):
			notice := b.notice.Swap(nil)
			if notice != nil {
				_ = bar.Clear()
				fmt.Fprintln(w, *notice)
			}
			// The clock runs also while one long alignment has nothing to tell.
			bar.Describe(fmt.Sprintf("%s %.0f s", *b.label.Load(), time.Since(start).Seconds()))
			_ = bar.Set64(min(b.reached.Load(), barSteps-1))
		case <-stop:
			if wait < patience {
				_ = bar.Finish()
			}
			return
		}
	}
}
