package main

import (
	"runtime"
	"syscall"
)

// useHugePages has the next size bytes of the heap come in huge pages, where
// the system gives those on request. Faults on small pages otherwise take half
// the time of a short run.
func useHugePages(size int) {
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC() // frees the block, which the advice outlives
	}
}
