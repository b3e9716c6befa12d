package ground

import (
	"encoding/binary"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A guard is what must hold for a binding to occur. It is turned into a literal
// only if the binding turns out to matter.
type guard []factor

// A factor is a literal, or with a sequence an arc.
type factor struct {
	literal  literal
	sequence *sequence
	from, to int
}

func (g guard) with(l literal) guard {
	if l == always {
		return g
	}
	return append(g, factor{literal: l})
}

// passes returns the condition that the binding occurs and that also holds.
func (b *builder) passes(g guard, also literal) literal {
	if also == never {
		return never
	}
	literals := make([]literal, 0, fewLiterals)
	for _, f := range g {
		if f.sequence != nil {
			f.literal = b.arc(f.sequence, f.from, f.to)
		}
		literals = append(literals, f.literal)
	}
	if also != always || len(g) == 0 {
		literals = append(literals, also)
	}
	return b.and(literals...)
}

// guarded returns n where the binding occurs, and 0 elsewhere.
func (b *builder) guarded(g guard, n number) number {
	return number{b.gate(b.passes(g, always), n.top), n.den}
}

// loop calls body for each binding that may occur. If inOrder is set, those
// that do occur come in the evaluator's order.
func (b *builder) loop(clauses []ir.Clause, inOrder bool, body func(guard)) {
	b.loopFrom(clauses, inOrder, make(guard, 0, 2*len(clauses)+1), body)
}

func (b *builder) loopFrom(clauses []ir.Clause, inOrder bool, g guard, body func(guard)) {
	if len(clauses) == 0 {
		body(g)
		return
	}
	clause := &clauses[0]
	members := b.set(clause.Set, inOrder || clause.Walk != ir.WalkEach).members
	b.depth += len(clause.Vars)
	b.walk(clause, members, g, func(g guard) {
		b.spend(1)
		keep := always
		if clause.If != nil {
			keep = b.condition(clause.If)
		}
		if keep != never {
			b.loopFrom(clauses[1:], inOrder, g.with(keep), body)
		}
	})
	b.depth -= len(clause.Vars)
}

// walk binds a clause's names in every way.
func (b *builder) walk(clause *ir.Clause, members []member, g guard, visit func(guard)) {
	first := b.machine.Cell(clause.Vars[0])
	if clause.Walk == ir.WalkEach {
		for _, m := range members {
			*first = m.value
			visit(g.with(m.when))
		}
		return
	}
	second := b.machine.Cell(clause.Vars[1])
	var s *sequence
	if clause.Walk == ir.WalkConsecutive {
		s = b.sequence(members)
	}
	for i, m := range members {
		last := len(members) - 1
		if s != nil {
			last = s.horizon[i]
		}
		for j := i + 1; j <= last; j++ {
			*first, *second = m.value, members[j].value
			switch {
			case *first == *second: // two places of one member
			case s != nil:
				visit(append(g, factor{sequence: s, from: i, to: j}))
			default:
				visit(g.with(m.when).with(members[j].when))
			}
		}
	}
}

// data evaluates a scalar that is not decided. The compiler has ruled out
// faults in bindings that can occur, so one that faults may have any value.
func (b *builder) data(e *ir.Expr) ir.Value { return evaluate(b.machine.Scalar(e)) }

// evaluate returns f's result, or a blank or an empty set if it faults.
func evaluate[T ir.Value | []ir.Value](f func() T) (result T) {
	_ = eval.Catch(func() { result = f() })
	return result
}

// A memo keeps an expression's results by the values of its free names.
type memo struct {
	cells   []*ir.Value
	scalars map[string]scalar
	sets    map[string]*set
}

// memo returns e's memo and the present key, or nil if e varies with every
// bound name and so will not come up again.
func (b *builder) memo(e *ir.Expr) (*memo, []byte) {
	m := b.memos[e]
	if m == nil {
		m = &memo{scalars: map[string]scalar{}, sets: map[string]*set{}}
		for _, v := range e.Free() {
			m.cells = append(m.cells, b.machine.Cell(v))
		}
		b.memos[e] = m
	}
	if len(m.cells) >= b.depth {
		return nil, nil
	}
	var key []byte
	for _, cell := range m.cells {
		key = binary.AppendVarint(binary.AppendVarint(key, cell.N), cell.D)
	}
	return m, slices.Clip(key)
}

// recall returns the result under key, which it first works out if need be.
func recall[T scalar | *set](b *builder, m *memo, results map[string]T, key []byte, work func() T) T {
	result, ok := results[string(key)]
	if !ok {
		depth := b.depth
		b.depth = len(m.cells)
		result = work()
		b.depth, results[string(key)] = depth, result
		b.store(1)
	}
	return result
}
