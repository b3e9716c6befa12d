// Package random is the random number generator of the searches. It exists
// because its calls are inlined, which those of math/rand are not, and a move
// needs several.
package random

import (
	"math"
	"math/bits"

	"asgc/backends/internal/search/cacheline"
)

// A Source is a generator with 64 bits of state: a counter, scrambled by a wide multiplication.
type Source struct {
	_       cacheline.Margin
	counter uint64
	_       cacheline.Margin
}

// New returns a generator. Different seeds or streams give unrelated sequences.
func New(seed, stream uint64) *Source {
	d := &Source{counter: seed}
	d.counter = d.Bits() + stream
	d.counter = d.Bits()
	return d
}

// Bits returns 64 random bits.
func (d *Source) Bits() uint64 {
	d.counter += 0x9e3779b97f4a7c15
	high, low := bits.Mul64(d.counter, d.counter^0xd1b54a32d192ed03)
	return high ^ low
}

// Below returns a number from 0 to n-1, or 0 if n is 0. n must be below 2³¹.
func (d *Source) Below(n int) int32 { return int32(d.Bits() >> 32 * uint64(n) >> 32) }

// OneIn is true once in n times.
func (d *Source) OneIn(n int) bool { return d.Below(n) == 0 }

// Fraction returns a number from 0 to below 1.
func (d *Source) Fraction() float64 { return float64(d.Bits()>>11) / (1 << 53) }

// Pick returns an element of a list that is not empty.
func (d *Source) Pick(list []int32) int32 { return list[d.Below(len(list))] }

// Order returns the numbers from 0 to n-1, shuffled.
func (d *Source) Order(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		j := d.Below(i + 1)
		order[i], order[j] = order[j], int32(i)
	}
	return order
}

// Exponential returns a sample of the exponential distribution with mean 1,
// good to about one part in a thousand.
func (d *Source) Exponential() float64 {
	// Each leading zero halves a uniform number; the table covers one halving.
	draw := d.Bits()
	return float64(bits.LeadingZeros64(draw))*math.Ln2 + float64(octave[uint8(draw)])
}

var octave = func() (table [256]float32) {
	for i := range table {
		table[i] = float32(-math.Log(0.5 + (float64(i)+0.5)/512))
	}
	return table
}()
