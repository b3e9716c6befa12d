//go:build !amd64

package simd

const useVectors = false

func nextVectors(s *Swaps, from int) int { return s.nextPlain(from) }

func tradeVectors(t *Trade, _ int) { t.applyPlain(0) }
