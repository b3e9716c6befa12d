package simd

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func numbers[T int16 | int32](r *rand.Rand, n, low, high int) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = T(low + r.IntN(high-low))
	}
	return out
}

func randomSwaps(r *rand.Rand, n, limit int) *Swaps {
	const groups, most = 5, 1 << 15
	return &Swaps{
		Join: numbers[int32](r, groups, -most, most), Groups: numbers[int32](r, n, 0, groups),
		Arrive: numbers[int32](r, n, -most, most), Own: numbers[int32](r, n, -most, most),
		Weights: numbers[int16](r, n, -most, most), Limits: numbers[int32](r, n, limit, limit+most),
	}
}

func randomTrade(r *rand.Rand, n int) *Trade {
	const most = 1 << 15
	return &Trade{
		CostsA: numbers[int32](r, n, -most, most), CostsB: numbers[int32](r, n, -most, most),
		Own: numbers[int32](r, n, -most, most), Groups: numbers[int32](r, n, 0, 4),
		Going: numbers[int16](r, n, -most, most), Coming: numbers[int16](r, n, -most, most), A: 2, B: 0,
	}
}

func TestNextEqualsPlain(t *testing.T) {
	if !useVectors {
		t.Skip("this processor has no AVX2")
	}
	r := rand.New(rand.NewPCG(1, 2))
	for n := range 70 {
		for _, limit := range []int{0, -80_000, -1 << 20} {
			s := randomSwaps(r, n, limit)
			if n > 0 {
				s.Limits[n/2] = s.Price(n / 2) // a price equal to its limit counts
			}
			for from := range n + 1 {
				if got, want := s.Next(from), s.nextPlain(from); got != want {
					t.Fatalf("%d others from %d: got %d, want %d", n, from, got, want)
				}
			}
		}
	}
}

func TestApplyEqualsPlain(t *testing.T) {
	if !useVectors {
		t.Skip("this processor has no AVX2")
	}
	r := rand.New(rand.NewPCG(3, 4))
	for n := range 70 {
		got := randomTrade(r, n)
		want := *got
		want.CostsA, want.CostsB, want.Own = slices.Clone(got.CostsA), slices.Clone(got.CostsB), slices.Clone(got.Own)
		got.Apply()
		if want.applyPlain(0); !reflect.DeepEqual(*got, want) {
			t.Fatalf("%d items: got %v, want %v", n, got, want)
		}
	}
}

func BenchmarkScan480(b *testing.B) {
	s := randomSwaps(rand.New(rand.NewPCG(1, 2)), 480, -1<<20)
	for name, next := range map[string]func(int) int{"vectors": s.Next, "plain": s.nextPlain} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				next(0)
			}
		})
	}
}

func BenchmarkTrade480(b *testing.B) {
	t := randomTrade(rand.New(rand.NewPCG(1, 2)), 480)
	for name, apply := range map[string]func(){"vectors": t.Apply, "plain": func() { t.applyPlain(0) }} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				apply()
			}
		})
	}
}
