//go:build !linux

package memlimit

// available knows no limit. These systems grow their swap files instead.
func available() (limit, heap uint64) { return 0, 0 }
