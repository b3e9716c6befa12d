//go:build !amd64

package simd

const useVectors = false

func addScaledVectors(_, _ *int32, _ int, _ int32)                {}
func addScaledFloatVectors(_, _ *float64, _ int, _ float64)       {}
func addGainsVectors(_ *Gains, _ *float32, _, _ int)              {}
func nextVectors(s *Swaps, from int) int                          { return s.nextPlain(from) }
func addColumnVectors(*float32, *int32, int, int, int32, float32) {}
func leastVectors(*float32, int) (float32, uint64)                { return 0, 0 }
