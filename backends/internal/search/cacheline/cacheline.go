// Package cacheline keeps what one thread writes off the cache lines that others use.
//
// The allocator packs small objects of one size together. If one thread keeps
// writing to such an object while another uses its neighbour, both run at a
// fraction of their speed.
package cacheline

// A Margin keeps other objects a line away, as the first and last field of a struct.
type Margin [64]byte

// Slice returns n zero elements. Their room is a multiple of 128 bytes, and the
// allocator aligns objects of such sizes to cache lines.
func Slice[T any](n int) []T { return make([]T, n, (n|127)+1) }
