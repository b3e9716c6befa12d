package modeltest

import (
	"context"
	"math/rand/v2"
	"testing"

	"asgc/compile"
	"asgc/compile/ir"
	"asgc/lang"
)

// A Size says how large a random model is.
type Size int

// The sizes.
const (
	// Tiny models have at most TinyLimit assignments that keep to the sizes.
	Tiny Size = iota
	// Medium models have 8 to 20 items and 3 to 9 groups: too many for
	// BruteForce, and enough for every kind of move.
	Medium
)

// TinyLimit bounds the number of assignments that BruteForce scores for a Tiny model.
const TinyLimit = 600

// Source returns a random well-typed model that holds its own data.
func Source(seed uint64, size Size) string {
	w := newWorld(rand.New(rand.NewPCG(seed, uint64(size))), size)
	return w.source(w.statements())
}

// Random returns the model that Source gives, compiled, and its source.
func Random(tb testing.TB, seed uint64, size Size) (*ir.Model, string) {
	tb.Helper()
	source := Source(seed, size)
	return Compile(tb, source), source
}

// Compile compiles a model that holds its own data. If that fails, it ends the
// test and shows the source.
func Compile(tb testing.TB, source string) *ir.Model {
	tb.Helper()
	m, err := build(source)
	if err != nil {
		tb.Fatalf("the model does not compile: %v\n\n%s", err, source)
	}
	return m
}

func build(source string) (*ir.Model, error) {
	file, err := lang.Parse("model.asg", []byte(source))
	if err != nil {
		return nil, err
	}
	model, err := compile.Compile(context.Background(), file, compile.Options{})
	if err != nil {
		return nil, err
	}
	return model.Checked(), nil
}
