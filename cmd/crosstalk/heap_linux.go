package main

import (
	"math"
	"runtime"
	"syscall"
)

// useHugePages has the next size bytes of the heap come in huge pages, where
// the system gives those on request. Faults on small pages otherwise take half
// the time of a short run. Under a limit, as on a cluster, it does nothing: the
// block would count against that.
func useHugePages(size int) {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64 {
			return
		}
	}
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC() // frees the block, which the advice outlives
	}
}
