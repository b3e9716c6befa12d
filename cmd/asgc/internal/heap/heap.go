// Package heap paces the garbage collector. Import it for that effect. It puts off the first
// collection, since those of the first 32 MB would take an eighth of a small run's time, and
// it keeps a large heap from doubling between two.
//
// It imports nothing but the standard library, so that it is set up before the
// packages whose tables fill the first megabytes.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// The runtime first collects at 4 MB times the percentage.
	firstPercent, usualPercent = 800, 100
	// From largeHeap live bytes on, the heap grows by largePercent. Such heaps are mostly tables
	// without pointers, which a collection need not read.
	largeHeap, largePercent = 128 << 20, 35
)

func init() {
	if os.Getenv("GOGC") == "" {
		deferCollection()
	}
}

func deferCollection() {
	debug.SetGCPercent(firstPercent)
	afterCollection(firstPercent)
}

// afterCollection sets the percentage after the next collection and each later one, until somebody else does.
func afterCollection(present int) {
	runtime.AddCleanup(new(*int), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		next := percentFor(live[0].Value.Uint64())
		if other := debug.SetGCPercent(next); other != present {
			debug.SetGCPercent(other)
			return
		}
		afterCollection(next)
	}, struct{}{})
}

func percentFor(live uint64) int {
	if live >= largeHeap {
		return largePercent
	}
	return usualPercent
}
