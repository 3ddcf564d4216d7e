package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// leastGarbage is how many bytes may always be allocated between collections.
const leastGarbage = 24 << 20

// paceCollector lets garbage grow to the size of what the collector has to scan,
// and not of the whole heap, most of which is sound. It runs again after each
// collection.
func paceCollector() {
	sizes := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(sizes)
	garbage, live := max(sizes[0].Value.Uint64(), leastGarbage), sizes[1].Value.Uint64()
	debug.SetGCPercent(int(max(5, 100*garbage/max(live, garbage))))
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{})
}
