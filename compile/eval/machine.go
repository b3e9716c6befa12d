package eval

import (
	"slices"

	"asgc/compile/ir"
)

// Sets gives the decided sets of some assignment.
type Sets interface {
	// Members returns what owner holds on one side of an assign, in ascending
	// order. The slice must not change until the machine's next Use.
	Members(assign *ir.Assign, side ir.Side, owner int32) []int32
}

// A Machine evaluates expressions. It turns each into a function once, and
// those functions read the machine's variables and its present Sets. A machine
// and its functions serve one goroutine at a time.
type Machine struct {
	model   *ir.Model
	sets    Sets
	epoch   int // counts calls of Use
	cells   map[*ir.Var]*ir.Value
	scalars map[*ir.Expr]func() ir.Value
	lists   map[*ir.Expr]func() []ir.Value
	ids     map[*ir.Entity]map[string]int
	draws   map[draw][]int32
}

// NewMachine returns a machine for the expressions of m, which may still be
// growing. Until Use is called it can evaluate only data.
func NewMachine(m *ir.Model) *Machine {
	return &Machine{
		model:   m,
		cells:   map[*ir.Var]*ir.Value{},
		scalars: map[*ir.Expr]func() ir.Value{},
		lists:   map[*ir.Expr]func() []ir.Value{},
		ids:     map[*ir.Entity]map[string]int{},
		draws:   map[draw][]int32{},
	}
}

// Use makes sets the source of decided sets. Call it again whenever they change.
func (x *Machine) Use(sets Sets) {
	x.sets = sets
	x.epoch++
}

// Cell returns the place that holds v's value. Writing there binds v; the
// value must be in lowest terms.
func (x *Machine) Cell(v *ir.Var) *ir.Value {
	cell := x.cells[v]
	if cell == nil {
		cell = new(ir.Value)
		x.cells[v] = cell
	}
	return cell
}

// Scalar returns a function that evaluates e, which is not a set. The function
// panics with a *FaultError if e has no value; see Catch.
func (x *Machine) Scalar(e *ir.Expr) func() ir.Value {
	f := x.scalars[e]
	if f == nil {
		f = x.scalar(e)
		if len(e.Clauses) > 0 {
			f = rememberScalar(x, e, f)
		}
		x.scalars[e] = f
	}
	return f
}

// Set is Scalar for a set. The caller must not change the result, which holds
// until e is evaluated with other bindings or Sets.
func (x *Machine) Set(e *ir.Expr) func() []ir.Value {
	f := x.lists[e]
	if f == nil {
		f = x.set(e)
		if len(e.Clauses) > 0 || e.Op == ir.OpRange {
			f = remember(x, e, f)
		}
		x.lists[e] = f
	}
	return f
}

// remember keeps f's last result, so that an aggregate inside a loop that does
// not affect it is worked out once.
func remember[T ir.Value | []ir.Value](x *Machine, e *ir.Expr, f func() T) func() T {
	var cells []*ir.Value
	for _, v := range e.Free() {
		cells = append(cells, x.Cell(v))
	}
	var result T
	seen, epoch, valid := make([]ir.Value, len(cells)), 0, false
	return func() T {
		if valid && (!e.Decided || epoch == x.epoch) &&
			slices.EqualFunc(cells, seen, func(cell *ir.Value, v ir.Value) bool { return *cell == v }) {
			return result
		}
		valid = false // f may fault
		result = f()
		for i, cell := range cells {
			seen[i] = *cell
		}
		epoch, valid = x.epoch, true
		return result
	}
}

// rememberScalar is remember, but keeps a result for each entity if e depends on
// one alone, so that the order of the loops around it does not matter.
func rememberScalar(x *Machine, e *ir.Expr, f func() ir.Value) func() ir.Value {
	free := e.Free()
	if len(free) != 1 || free[0].Type.Kind != ir.KindEntity {
		return remember(x, e, f)
	}
	type memo struct {
		result ir.Value
		epoch  int // plus 1
	}
	var memos []memo
	cell := x.Cell(free[0])
	return func() ir.Value {
		if missing := int(cell.N) + 1 - len(memos); missing > 0 {
			memos = append(memos, make([]memo, missing)...)
		}
		if known := memos[cell.N].epoch; known == 0 || e.Decided && known != x.epoch+1 {
			memos[cell.N] = memo{f(), x.epoch + 1}
		}
		return memos[cell.N].result
	}
}

// A Cause is the reason for a FaultError.
type Cause uint8

// The causes.
const (
	BlankOperand Cause = iota
	DivisionByZero
	NoRealValue // the square root of a negative number, and the like
	UnknownID
	Overflow
)

// A FaultError is an expression that has no value. The compiler rules faults out,
// so a finished model has none. The machine's cells still hold the bindings.
type FaultError struct {
	Cause Cause
	Expr  *ir.Expr // the operand at fault, or for Overflow and UnknownID the operation
}

func (f *FaultError) Error() string {
	return [...]string{
		"arithmetic on a blank", "division by zero", "the result is not a real number",
		"there is no such id", "the number is too large",
	}[f.Cause]
}

// Catch runs f and returns the fault that ended it, or nil.
func Catch(f func()) (fault *FaultError) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if fault, ok = r.(*FaultError); !ok {
				panic(r)
			}
		}
	}()
	f()
	return nil
}
