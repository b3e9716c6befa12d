package lift

import "math/bits"

// Bits is a matrix of bits.
type Bits struct {
	Words  []uint64
	Stride int // words in a row

	columns int
}

// NewBits returns a matrix in which no bit is set.
func NewBits(rows, columns int) Bits {
	stride := (columns + 63) / 64
	return Bits{Words: make([]uint64, rows*stride), Stride: stride, columns: columns}
}

// Has reports whether a bit is set.
func (b Bits) Has(row, column int32) bool {
	return b.Words[int(row)*b.Stride+int(column>>6)]>>(column&63)&1 != 0
}

// Set sets a bit.
func (b Bits) Set(row, column int32) { b.row(row).set(column) }

// Count returns the number of bits that are set.
func (b Bits) Count() int {
	n := 0
	for _, word := range b.Words {
		n += bits.OnesCount64(word)
	}
	return n
}

// trim clears the bits past the last column.
func (b Bits) trim() {
	for last := b.Stride - 1; b.columns%64 != 0 && last < len(b.Words); last += b.Stride {
		b.Words[last] &= 1<<(b.columns%64) - 1
	}
}

// tally returns the number of set bits in each of the columns and in each of the rows.
func (b Bits) tally(rows, columns int) (byColumn, byRow []int32) {
	byColumn, byRow = make([]int32, b.Stride*64+columns), make([]int32, rows)
	// A word that is mostly set counts as full, less the bits that are not.
	full := make([]int32, b.Stride)
	for at, word := range b.Words {
		count, step := bits.OnesCount64(word), int32(1)
		if byRow[at/b.Stride] += int32(count); count > 32 {
			word, step = ^word, -1
			full[at%b.Stride]++
		}
		for ; word != 0; word &= word - 1 {
			byColumn[at%b.Stride*64+bits.TrailingZeros64(word)] += step
		}
	}
	for column := range min(columns, b.Stride*64) {
		byColumn[column] += full[column/64]
	}
	return byColumn[:columns], byRow
}

func (b Bits) row(row int32) bitRow { return b.Words[int(row)*b.Stride:][:b.Stride] }

type bitRow []uint64

func (r bitRow) set(column int32) { r[column>>6] |= 1 << (column & 63) }

func (r bitRow) unset(column int32) { r[column>>6] &^= 1 << (column & 63) }

func (r bitRow) fill(on bool) {
	clear(r)
	if on {
		r.invert()
	}
}

func (r bitRow) invert() {
	for i := range r {
		r[i] = ^r[i]
	}
}

func (r bitRow) unite(other bitRow) {
	for i, word := range other {
		r[i] |= word
	}
}

func (r bitRow) intersect(other bitRow) {
	for i, word := range other {
		r[i] &= word
	}
}
