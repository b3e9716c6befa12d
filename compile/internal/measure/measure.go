package measure

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Mode says what to give up so that a rule's numbers fit in 64 bits.
type Mode struct {
	// MaxDen is the largest denominator that stays exact, besides the divisors
	// of a million. A value with a larger one is rounded before it is decided.
	MaxDen int64
	// Tight finds the ranges of data by trying all values, which takes time.
	Tight bool
	// Sized bounds counts and sums only for assignments in which no set has more
	// than leastLikely members and also more than twice what its sizes allow.
	Sized bool
}

// Modes lists the modes in the order in which to try them.
var Modes = func() []Mode {
	modes := []Mode{{MaxDen: 1e12}}
	for _, sized := range []bool{false, true} {
		for _, den := range []int64{1e12, 1e9, 1e6, 1e3, 1} {
			modes = append(modes, Mode{MaxDen: den, Tight: true, Sized: sized})
		}
	}
	return modes
}()

// A Measurer finishes the expressions of one model.
type Measurer struct {
	Mode    Mode
	Machine *eval.Machine

	model    *ir.Model
	facts    map[*ir.Expr]*facts
	sets     map[*ir.Var]*ir.Expr // what each name goes through
	all      map[*ir.Entity]*ir.Expr
	fields   map[*ir.Field]*column
	matrices map[*ir.Matrix]*column
	roles    map[*ir.Role]size
	shares   map[*ir.Expr]float64 // of the conditions that have been sampled
	limits   []limit              // see Assume
	folded   float64              // the steps that folding has taken
	effort   float64              // the steps that trying values may still take
}

// facts is what is known of an expression beyond its own fields.
type facts struct {
	free     []*ir.Var
	size     size     // of a set
	overflow *ir.Expr // the first part that may not fit, or nil
	rounds   bool     // the language rounds it to six places
	doubtful bool     // it or a part of it may be blank, or looks up an id
	narrowed bool     // see Measurer.Narrowed
	listed   bool     // the domain has been sought
	domain   *ir.Expr // every member that the set can have, or nil
}

// New returns a measurer for a model, which may still be growing.
func New(model *ir.Model) *Measurer {
	return &Measurer{
		Mode: Modes[0], Machine: eval.NewMachine(model), model: model, effort: totalEffort,
		facts: map[*ir.Expr]*facts{}, sets: map[*ir.Var]*ir.Expr{}, all: map[*ir.Entity]*ir.Expr{},
		fields: map[*ir.Field]*column{}, matrices: map[*ir.Matrix]*column{}, roles: map[*ir.Role]size{},
		shares: map[*ir.Expr]float64{},
	}
}

// Bind says which set a name goes through. It must precede the name's uses.
func (m *Measurer) Bind(v *ir.Var, set *ir.Expr) { m.sets[v] = set }

// SetOf returns the set that a name goes through.
func (m *Measurer) SetOf(v *ir.Var) *ir.Expr { return m.sets[v] }

// Free is ir.Expr.Free for a finished expression, in constant time and in any order.
func (m *Measurer) Free(e *ir.Expr) []*ir.Var { return m.facts[e].free }

// Overflow returns the first part of e that may be too large to hold, or nil.
func (m *Measurer) Overflow(e *ir.Expr) *ir.Expr { return m.facts[e].overflow }

// All returns the set of all entities of a type.
func (m *Measurer) All(entity *ir.Entity) *ir.Expr {
	if m.all[entity] == nil {
		members := make([]ir.Value, entity.Len())
		for i := range members {
			members[i] = ir.Int(int64(i))
		}
		t := ir.Type{Kind: ir.KindEntity, Entity: entity, Set: true}
		m.all[entity] = m.Finish(&ir.Expr{Op: ir.OpConstSet, Type: t, Members: members})
	}
	return m.all[entity]
}

// Constant returns a finished scalar.
func (m *Measurer) Constant(t ir.Type, v ir.Value, at ir.Pos) *ir.Expr {
	return m.Finish(&ir.Expr{Op: ir.OpConst, Type: t, Value: v.Reduced(), Pos: at})
}

// Number returns a finished whole number.
func (m *Measurer) Number(n int64) *ir.Expr {
	return m.Constant(ir.Type{Kind: ir.KindNumber}, ir.Int(n), ir.Pos{})
}

// Variable returns a finished use of a name.
func (m *Measurer) Variable(v *ir.Var) *ir.Expr {
	return m.Finish(&ir.Expr{Op: ir.OpVar, Type: v.Type, Var: v})
}

// Apply returns a finished operation that needs nothing but its operands.
func (m *Measurer) Apply(op ir.Op, t ir.Type, args ...*ir.Expr) *ir.Expr {
	return m.Finish(&ir.Expr{Op: op, Type: t, Args: args})
}

// Finish takes over a new expression whose parts are finished, and returns the
// expression to use in its place.
func (m *Measurer) Finish(e *ir.Expr) *ir.Expr {
	if simpler := m.simplify(e); simpler != nil {
		return simpler
	}
	f := &facts{}
	m.facts[e] = f
	e.Decided = e.Op == ir.OpAssigned
	e.Children(func(part *ir.Expr) { e.Decided = e.Decided || part.Decided })
	if e.Decided {
		m.align(e)
	}
	m.inherit(e, f)
	e.Optional = m.optional(e)
	f.doubtful = f.doubtful || e.Optional || e.Op == ir.OpByID
	f.rounds = rounds(e)
	if e.Type.Set {
		f.size = m.sizeOf(e)
	}
	e.Range = m.rangeOf(e)
	if m.narrow(e, f); m.Mode.Tight {
		m.tighten(e)
	}
	m.fit(e, f)
	if e = m.fold(e); f.rounds {
		return m.round(e)
	}
	return e
}

func (m *Measurer) inherit(e *ir.Expr, f *facts) {
	if e.Op == ir.OpVar {
		f.free, f.narrowed = []*ir.Var{e.Var}, m.Narrowed(m.sets[e.Var])
	}
	e.Children(func(part *ir.Expr) {
		inner := m.facts[part]
		f.doubtful, f.narrowed = f.doubtful || inner.doubtful, f.narrowed || inner.narrowed
		if f.overflow == nil {
			f.overflow = inner.overflow
		}
		for _, v := range inner.free {
			binds := func(clause ir.Clause) bool { return slices.Contains(clause.Vars, v) }
			if !slices.Contains(f.free, v) && !slices.ContainsFunc(e.Clauses, binds) {
				f.free = append(f.free, v)
			}
		}
	})
}

func (m *Measurer) optional(e *ir.Expr) bool {
	if e.Type.Set {
		return false
	}
	switch e.Op {
	case ir.OpConst:
		return e.Value.Blank()
	case ir.OpField:
		return e.Args[0].Optional || m.field(e.Field).blanks
	case ir.OpLookup:
		return e.Args[0].Optional || e.Args[1].Optional || m.matrix(e.Matrix).blanks
	case ir.OpIf:
		return e.Args[1].Optional || e.Args[2].Optional
	case ir.OpByID, ir.OpRound6, ir.OpDateOf, ir.OpTimeOf, ir.OpWeekday, ir.OpWeek:
		return e.Args[0].Optional
	}
	return false
}
