// Package heap puts off the first garbage collection, so that a small run has none.
// Those of the first 32 MB would take an eighth of its time. Import it for that effect.
//
// It imports nothing but the standard library, so that it is set up before the
// packages whose tables fill the first megabytes.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// The runtime first collects at 4 MB times the percentage.
const firstPercent, usualPercent = 800, 100

func init() {
	if os.Getenv("GOGC") == "" {
		deferCollection()
	}
}

func deferCollection() {
	debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*int), func(struct{}) {
		if other := debug.SetGCPercent(usualPercent); other != firstPercent {
			debug.SetGCPercent(other) // somebody has chosen since
		}
	}, struct{}{})
}
