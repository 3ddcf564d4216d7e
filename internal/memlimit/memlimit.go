// Package memlimit lets a program stop with a message before it runs out of memory.
// Go cannot recover from that, and ends with a dump of its stacks or is killed.
package memlimit

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// Watch calls exhausted, on another goroutine, when nearly all the memory that the
// system allows is in use. It calls it at once if there is less than need. It works only
// on Linux. The result ends the watch.
func Watch(need uint64, exhausted func(limit string)) (stop func()) {
	const surelyThere = 32 << 20
	if need > surelyThere {
		if limit, heap := available(); limit > 0 && need > heap {
			exhausted(gigabytes(limit))
		}
	}
	done := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() { watch(done, available, exhausted) })
	return func() {
		close(done)
		watching.Wait()
	}
}

const interval = 20 * time.Millisecond

func watch(done <-chan struct{}, available func() (limit, heap uint64), exhausted func(string)) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	var limit, heap uint64
	for {
		select {
		case <-done:
			return
		case <-ticker.C:
		}
		if limit == 0 { // a short run never gets here
			limit, heap = available()
			if limit == 0 {
				return
			}
			// The collector works harder before the end, so that only live data can exhaust the memory.
			old := debug.SetMemoryLimit(-1)
			debug.SetMemoryLimit(min(old, int64(heap/100*78)))
			defer debug.SetMemoryLimit(old)
		}
		if inUse() > heap/100*86 {
			exhausted(gigabytes(limit))
			return
		}
	}
}

func gigabytes(bytes uint64) string { return fmt.Sprintf("%.1f GB", float64(bytes)/(1<<30)) }

func inUse() uint64 {
	sizes := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(sizes)
	return sizes[0].Value.Uint64() - sizes[1].Value.Uint64()
}
