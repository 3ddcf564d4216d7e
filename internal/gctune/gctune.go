// Package gctune paces the collector for a heap that is mostly numbers, such as
// sound or the states of a search. Those cost the collector nothing, so there is no
// reason to let garbage grow in proportion to them.
package gctune

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Limit is debug.SetGCPercent, but after each collection it allows a percentage only
// of what the collector has to scan, or else least bytes.
func Limit(percent int, least uint64) { LimitWithin(percent, least, math.MaxUint64) }

// LimitWithin is Limit for a program that would rather spend time than memory once its
// heap is large. The percentage allows no more than most bytes, or an eighth of what is scanned.
func LimitWithin(percent int, least, most uint64) {
	debug.SetGCPercent(percent)
	afterCollection(func() {
		sizes := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}, {Name: "/gc/heap/live:bytes"}}
		metrics.Read(sizes)
		scanned, live := sizes[0].Value.Uint64(), max(sizes[1].Value.Uint64(), 1)
		allowed := max(min(scanned*uint64(percent)/100, max(most, scanned/8)), least)
		debug.SetGCPercent(int(min(max(100*allowed/live, 5), uint64(percent))))
	})
}

func afterCollection(do func()) {
	runtime.AddCleanup(new(*int), func(struct{}) {
		do()
		afterCollection(do)
	}, struct{}{})
}
