package lift

import "asgc/compile/ir"

// A Graph is formulas over what the kernels feed it. Each node has one input,
// a running sum, and an output that is a function of it. Nodes stand in an
// order in which every edge leads to a later and deeper one.
type Graph struct {
	Nodes     []Node
	Notes     []Note // one for each node
	Edges     []Edge
	Functions []Function
	Depth     int // every Node.Depth is below this
}

// A Node is the part of a node that pricing a move reads.
type Node struct {
	Coefficient int64 // of its output in Account
	Account     int32 // or -1
	Function    int32 // applied last
	From, To    int32 // its Edges
	Depth       int32
	Join        Join
}

// A Note is the rest of what is known about a node.
type Note struct {
	Offset      int64   // its input while nothing feeds it
	Least, Most float64 // the range of its output
	Inputs      []Edge  // those that lead to it, each with the node that it comes from
	Split       int     // how many of them feed its first input
	Site        Site    // the one set that it depends on, if any
	Members     []int32 // those that count, ascending, if it is a sum over that set
	Partner     Site    // the second set, if it counts the meetings of two
}

// An Edge adds a multiple of one node's output to the input of another.
type Edge struct {
	Node        int32
	Coefficient int64
}

// A Join is a way to combine two inputs. A node that joins takes its second
// input from the node after it, which is a JoinSecond and has no output.
type Join uint8

// The joins.
const (
	JoinNone Join = iota
	JoinSecond
	JoinGreater
	JoinProduct
	JoinRatio // to the nearest whole number; 0 if the second input is
)

// Apply combines two inputs.
func (j Join) Apply(a, b int64) int64 {
	switch {
	case j == JoinGreater:
		return max(a, b)
	case j == JoinProduct:
		return a * b
	case b == 0:
		return 0
	}
	return nearest(a, b)
}

// nearest divides by b > 0, taking halves away from zero.
func nearest(a, b int64) int64 {
	if a < 0 {
		return -nearest(-a, b)
	}
	return (a + b/2) / b
}

// A Function is a chain of stages, with their results at hand if it has few inputs.
type Function struct {
	Table  []int64 // from Low on, or nil
	Low    int64
	Stages []Stage
}

// At returns the function's value.
func (f *Function) At(x int64) int64 {
	if uint64(x-f.Low) < uint64(len(f.Table)) {
		return f.Table[x-f.Low]
	}
	return f.compute(x)
}

// compute is kept out of At, which is then small enough to be inlined.
//
//go:noinline
func (f *Function) compute(x int64) int64 {
	for i := range f.Stages {
		x = f.Stages[i].apply(x)
	}
	return x
}

// A Stage maps x to Shape(x*Times + Plus).
type Stage struct {
	Shape       Shape
	Times, Plus int64
	Argument    int64
}

// A Shape is a function of one whole number.
type Shape uint8

// The shapes.
const (
	ShapeHinge    Shape = iota // x, but at least 0
	ShapeAbs                   // |x|
	ShapePositive              // 1 if x > 0
	ShapeZero                  // 1 if x = 0
	ShapeFloor                 // x / Argument, rounded down
	ShapeNearest               // x / Argument, halves away from zero
	ShapeModulo                // from 0 to below Argument
	ShapePower                 // to the power Argument
)

func (s *Stage) apply(x int64) int64 {
	x = x*s.Times + s.Plus
	switch s.Shape {
	case ShapeHinge:
		return max(x, 0)
	case ShapeAbs:
		return max(x, -x)
	case ShapePositive:
		return min(max(x, 0), 1)
	case ShapeZero:
		return ir.Truth(x == 0).N
	case ShapeFloor:
		return ir.FloorDiv(x, s.Argument)
	case ShapeNearest:
		return nearest(x, s.Argument)
	case ShapeModulo:
		return x - ir.FloorDiv(x, s.Argument)*s.Argument
	default:
		result := int64(1)
		for range s.Argument {
			result *= x
		}
		return result
	}
}
