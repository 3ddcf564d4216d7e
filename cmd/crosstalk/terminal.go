package main

import (
	"io"
	"os"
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
	const patience = 300 * time.Millisecond
	var bar *progressbar.ProgressBar
	start := time.Now()
	update = func(done, total int) {
		if bar == nil && time.Since(start) > patience {
			// The hardest groups come first, so a predicted time would mislead.
			bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(label),
				progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false), progressbar.OptionSetWidth(20),
				progressbar.OptionThrottle(patience/3), progressbar.OptionClearOnFinish())
		}
		if bar != nil {
			_ = bar.Set(done) // a bar that cannot be drawn is no reason to stop
		}
	}
	return update, func() {
		if bar != nil {
			_ = bar.Finish()
		}
	}
}
