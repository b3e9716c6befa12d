package simd

import "golang.org/x/sys/cpu"

var useVectors = cpu.X86.HasAVX2

// These take whole vectors only, and at least one.

//go:noescape
func addScaledVectors(sums, row *int32, n int, factor int32)

//go:noescape
func addScaledFloatVectors(sums, row *float64, n int, factor float64)

//go:noescape
func addGainsVectors(gains *Gains, prices *float32, from, end int)

// nextVectors is Swaps.Next for at least one vector's worth of others.
//
//go:noescape
func nextVectors(s *Swaps, from int) int

//go:noescape
func addColumnVectors(sums *float32, column *int32, n, stride int, base int32, scale float32)

//go:noescape
func leastVectors(row *float32, n int) (least float32, places uint64)
