package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func drawn[T int32 | float32 | float64](r *rand.Rand, n, low, high int) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = T(low + r.IntN(high-low))
	}
	return out
}

func TestVectorsEqualPlainLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	found := 0
	for trial := range 2000 {
		n := trial % 50
		sums, row := drawn[int32](r, n, -1e6, 1e6), drawn[int32](r, n, -1000, 1000)
		floats, floatRow := drawn[float64](r, n, -1e9, 1e9), drawn[float64](r, n, -1e6, 1e6)
		wantSums, wantFloats := slices.Clone(sums), slices.Clone(floats)
		for i := range n {
			wantSums[i] -= 3 * row[i]
			wantFloats[i] += 12345 * floatRow[i]
		}
		AddScaled(sums, row, -3)
		if AddScaledFloats(floats, floatRow, 12345); !slices.Equal(sums, wantSums) || !slices.Equal(floats, wantFloats) {
			t.Fatalf("got %v and %v, want %v and %v", sums, floats, wantSums, wantFloats)
		}

		s := Swaps{
			Gains: Gains{drawn[int32](r, n, 0, 900), drawn[int32](r, n, 0, 300), drawn[int32](r, n, -50, 50), 0.37},
			Rest:  drawn[float32](r, n, 0, 40), Groups: drawn[int32](r, n, 0, 5), Join: drawn[float32](r, 5, 0, 99),
			Samples: drawn[float32](r, n, 0, 9), Limit: 3, Spread: 1.7,
		}
		s.Join[0] = float32(math.Inf(1))
		from := r.IntN(n + 1)
		if got, want := s.Next(from), s.nextPlain(from); got != want {
			t.Fatalf("from %d of %d: got swap %d, want %d", from, n, got, want)
		} else if got < n {
			found++
		}
		want := slices.Clone(s.Rest)
		for j := from; j < n; j++ {
			want[j] += s.at(j)
		}
		if s.AddTo(s.Rest, from); !slices.Equal(s.Rest, want) {
			t.Fatalf("got prices %v, want %v", s.Rest, want)
		}
	}
	if found < 200 {
		t.Errorf("only %d trials had a swap under its limit", found)
	}
}

func TestRowsEqualPlainLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for trial := range 1000 {
		n, stride := 1+trial%MostPlaces, 1+trial%7
		row, column := drawn[float32](r, n, -3, 3), drawn[int32](r, (n-1)*stride+1, 0, 6)
		row[r.IntN(n)] = float32(math.Inf(1))
		want := slices.Clone(row)
		for i := range want {
			want[i] += 0.5 * float32(column[i*stride]-2)
		}
		if AddColumn(row, column, stride, 2, 0.5); !slices.Equal(row, want) {
			t.Fatalf("got %v, want %v", row, want)
		}
		least, places := Least(row)
		for i, x := range row {
			if least != slices.Min(row) || (x == least) != (places>>i&1 == 1) || places>>n != 0 {
				t.Fatalf("got %g at %b as the least of %v", least, places, row)
			}
		}
	}
}
