package cnf

import "math/bits"

const fullAdderClauses = 14

// adders writes a limit by adding its parts in binary. The size is linear in
// the number of bits, whatever the weights, but little propagates.
func (f *Formula) adders(l limit) {
	var columns [65][]Lit
	for _, charge := range (Sum{parts: l.parts}).Charges() {
		for rest := uint64(charge.Amount); rest != 0; rest &= rest - 1 {
			place := bits.TrailingZeros64(rest)
			columns[place] = append(columns[place], charge.Lit)
		}
	}
	digits := make([]Lit, bits.Len64(uint64(sumOfTops(l.parts))))
	for place := range digits {
		column := columns[place]
		for len(column) > 1 {
			n := min(3, len(column))
			inputs := [3]Lit{False, False, False}
			copy(inputs[:], column[:n])
			sum, carry := f.fullAdder(inputs)
			column, columns[place+1] = append(column[n:], sum), append(columns[place+1], carry)
		}
		digits[place] = append(column, False)[0]
	}
	f.binaryAtMost(digits, l.most, l.excuses)
}

func (f *Formula) fullAdder(in [3]Lit) (sum, carry Lit) {
	sum, carry = f.NewVar(), f.NewVar()
	for _, sign := range [...]Lit{1, -1} {
		for i := range in {
			a, b, c := sign*in[i], sign*in[(i+1)%3], sign*in[(i+2)%3]
			f.Add(-a, -b, sign*carry)
			f.Add(-a, b, c, sign*sum)
		}
		f.Add(-sign*in[0], -sign*in[1], -sign*in[2], sign*sum)
	}
	return sum, carry
}

// binaryAtMost limits a binary number, lowest digit first, to a value that the
// digits can hold. It would be greater if it had a 1 where most has a 0, and a
// 1 at every higher place where most has one.
func (f *Formula) binaryAtMost(digits []Lit, most int64, excuses []Lit) {
	var higher []Lit
	for place := len(digits) - 1; place >= 0; place-- {
		if most>>place&1 == 1 {
			higher = append(higher, -digits[place])
		} else {
			f.addUnless(excuses, append(higher, -digits[place])...)
		}
	}
}
