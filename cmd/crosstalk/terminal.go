package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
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
	const patience, steps = 300 * time.Millisecond, 1000
	var reached atomic.Int64
	var drawing sync.WaitGroup
	stop, start := make(chan struct{}), time.Now()
	drawing.Go(func() {
		// The hardest groups come first, so a predicted time would mislead.
		bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(w), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish())
		for wait := patience; ; wait = patience / 3 {
			select {
			case <-time.After(wait):
				// The clock runs also while one long alignment has nothing to tell.
				bar.Describe(fmt.Sprintf("%s %.0f s", label, time.Since(start).Seconds()))
				_ = bar.Set64(min(reached.Load(), steps-1)) // a bar that cannot be drawn is no reason to stop
			case <-stop:
				if wait < patience {
					_ = bar.Finish()
				}
				return
			}
		}
	})
	update = func(done, total int) { reached.Store(steps * int64(done) / int64(max(total, 1))) }
	return update, sync.OnceFunc(func() {
		close(stop)
		drawing.Wait()
	})
}
