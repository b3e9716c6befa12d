package simd

import "golang.org/x/sys/cpu"

var useVectors = cpu.X86.HasAVX2

// nextVectors is Swaps.Next for at least one vector's worth of others.
//
//go:noescape
func nextVectors(s *Swaps, from int) int

// tradeVectors is Trade.Apply for the first n items, a multiple of lanes.
//
//go:noescape
func tradeVectors(t *Trade, n int)
