package lift

// Bits is a matrix of bits.
type Bits struct {
	Words  []uint64
	Stride int // words in a row
}

func newBits(rows, columns int) Bits {
	stride := (columns + 63) / 64
	return Bits{Words: make([]uint64, rows*stride), Stride: stride}
}

// Has reports whether a bit is set.
func (b Bits) Has(row, column int32) bool {
	return b.Words[int(row)*b.Stride+int(column>>6)]>>(column&63)&1 != 0
}

func (b Bits) row(row int32) bitRow { return b.Words[int(row)*b.Stride:][:b.Stride] }

type bitRow []uint64

func (r bitRow) set(column int32) { r[column>>6] |= 1 << (column & 63) }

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
