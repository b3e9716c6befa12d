package eval

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"asgc/compile/ir"
)

func randomValue(r *rand.Rand) ir.Value {
	dens := []int64{1, 1, 2, 3, 7, 1000, ir.Million, 999_983}
	limit := int64(1) << r.IntN(40)
	return ir.Value{N: r.Int64N(2*limit+1) - limit, D: dens[r.IntN(len(dens))]}
}

// The arithmetic in int64 equals that of math/big wherever the result fits.
func TestArithmeticIsExact(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	exact := map[ir.Op]func(z, a, b *big.Rat) *big.Rat{
		ir.OpAdd: (*big.Rat).Add, ir.OpSub: (*big.Rat).Sub, ir.OpMul: (*big.Rat).Mul, ir.OpDiv: (*big.Rat).Quo,
	}
	for range 20_000 {
		a, b := randomValue(r), randomValue(r)
		if got, want := a.Compare(b), toBig(a).Cmp(toBig(b)); got != want {
			t.Fatalf("comparing %v with %v: got %d, want %d", a, b, got, want)
		}
		if want, fits := roundBig(toBig(a)); fits {
			if got, _ := round6(a); got.Compare(want) != 0 {
				t.Fatalf("rounding %v: got %v, want %v", a, got, want)
			}
		}
		for op, f := range exact {
			if b.N == 0 {
				continue
			}
			want := f(new(big.Rat), toBig(a), toBig(b))
			got, fits := binaryOps[op](a, b)
			if want.Num().BitLen() <= 62 && want.Denom().BitLen() <= 62 && (!fits || toBig(got).Cmp(want) != 0) {
				t.Fatalf("operation %d on %v and %v: got %v, want %v", op, a, b, got, want)
			}
		}
	}
}

func TestTooLargeNeverWraps(t *testing.T) {
	huge := ir.Int(1 << 61)
	for _, op := range []ir.Op{ir.OpAdd, ir.OpMul, ir.OpPow} {
		if got, fits := binaryOps[op](huge, huge); fits && got.N <= 0 {
			t.Errorf("operation %d wrapped to %v", op, got)
		}
	}
	if got, fits := multiply(huge, huge); fits {
		t.Errorf("2¹²² is said to be %v", got)
	}
}
