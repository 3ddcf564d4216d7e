package main

import (
	"os"
	"runtime/debug"

	"github.com/crosstalk-asr/crosstalk/internal/garbage"
)

// ballast puts off the first garbage collection until a test set has been read.
// It is never touched, so it takes no memory.
var ballast []byte //nolint:unused // only its size matters

// prepareHeap suits the heap to a short run, most of whose memory is its input
// and stays to the end.
func prepareHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	ballast = make([]byte, 12<<20)
	useHugePages(256 << 20)
	garbage.Limit(200, 128<<20)
}
