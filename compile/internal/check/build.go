package check

import (
	"slices"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A builder writes a construct of the language with the operations of package ir.
// What it makes stands at one place of the model, and is nil if a part is.
type builder struct {
	*checker
	at ast.Node
}

func (c *checker) builder(at ast.Node) builder { return builder{c, at} }

func (b builder) whole(n int64) *Expr { return b.constant(b.at, numberType, ir.Int(n)) }

func (b builder) use(v *ir.Var) *Expr { return b.variable(b.at, v) }

func (b builder) test(op ir.Op, args ...*Expr) *Expr { return b.node(b.at, op, boolType, args...) }

func (b builder) not(e *Expr) *Expr { return b.test(ir.OpNot, e) }

// and joins two conditions at a time, which is what lowering expects.
func (b builder) and(first *Expr, more ...*Expr) *Expr {
	for _, next := range more {
		first = b.test(ir.OpAnd, first, next)
	}
	return first
}

func (b builder) arithmetic(op ir.Op, args ...*Expr) *Expr {
	return b.node(b.at, op, numberType, args...)
}

// strict returns a number that is an error where e is blank.
func (b builder) strict(e *Expr) *Expr { return b.arithmetic(ir.OpMul, e, b.whole(1)) }

// ifKnown returns value, or a blank where e is one.
func (b builder) ifKnown(e, value *Expr) *Expr {
	if value == nil {
		return nil
	}
	return b.node(b.at, ir.OpIf, value.Type, b.test(ir.OpKnown, e), value, b.constant(b.at, value.Type, ir.Value{}))
}

func each(v *ir.Var, set *Expr) Clause { return Clause{Vars: []*ir.Var{v}, Set: set} }

func soundClauses(clauses []Clause) bool {
	return len(clauses) > 0 && !slices.ContainsFunc(clauses, func(c Clause) bool { return c.Set == nil })
}

func (b builder) loop(op ir.Op, t ir.Type, body *Expr, clauses ...Clause) *Expr {
	if !soundClauses(clauses) {
		return nil
	}
	return b.finish(&Expr{Span: b.at.Where(), Op: op, Type: t, Args: []*Expr{body}, Clauses: clauses})
}

// filtered returns a clause with one more condition.
func (b builder) filtered(clause Clause, condition *Expr) Clause {
	if clause.If != nil {
		condition = b.and(clause.If, condition)
	}
	if clause.If, clause.run = condition, nil; condition == nil {
		clause.Set = nil
	}
	return clause
}

// where returns clauses whose last has one more condition.
func (b builder) where(clauses []Clause, condition *Expr) []Clause {
	last := len(clauses) - 1
	return append(slices.Clone(clauses[:last]), b.filtered(clauses[last], condition))
}

// rebuilt returns e with other parts.
func (b builder) rebuilt(e *Expr, args []*Expr, clauses []Clause) *Expr {
	if len(e.Clauses) > 0 && !soundClauses(clauses) {
		return nil
	}
	out := *e
	out.Args, out.Clauses, out.Original = args, clauses, nil
	return b.finish(&out)
}

// A substitution gives some names other values.
type substitution map[*ir.Var]*Expr

// copy returns e with the substitution made. Its loops bind names of their own,
// so that it can stand beside e, or inside it.
func (b builder) copy(e *Expr, values substitution) *Expr {
	if e == nil || !b.spend(b.at, 1) {
		return nil
	}
	if value, replaced := values[e.Var]; replaced && e.Op == ir.OpVar {
		return moved(value, e)
	}
	if len(e.Args) == 0 {
		return e
	}
	if values == nil {
		values = substitution{}
	}
	clauses, args := slices.Clone(e.Clauses), slices.Clone(e.Args)
	for i, clause := range e.Clauses {
		clauses[i] = Clause{Walk: clause.Walk, Set: b.copy(clause.Set, values)}
		for _, v := range clause.Vars {
			own := b.newVar(v.Name, v.Type)
			clauses[i].Vars, values[v] = append(clauses[i].Vars, own), b.use(own)
		}
		if clause.If != nil {
			clauses[i] = b.filtered(clauses[i], b.copy(clause.If, values))
		}
	}
	for i, arg := range args {
		args[i] = b.copy(arg, values)
	}
	return b.rebuilt(e, args, clauses)
}

// mentions reports whether e, which may be nil, uses a name that the clauses bind.
func mentions(e *Expr, clauses []Clause) bool {
	if e == nil {
		return false
	}
	binds := func(c Clause) bool { return slices.Contains(c.Vars, e.Var) }
	inClause := func(c Clause) bool { return mentions(c.Set, clauses) || mentions(c.If, clauses) }
	return e.Op == ir.OpVar && slices.ContainsFunc(clauses, binds) || slices.ContainsFunc(e.Clauses, inClause) ||
		slices.ContainsFunc(e.Args, func(arg *Expr) bool { return mentions(arg, clauses) })
}

// relaxed returns clauses that have every binding that the given ones have in
// any assignment. They are data, unless a set has members that are worked out
// from what is decided.
func (b builder) relaxed(clauses []Clause) []Clause {
	var out []Clause
	for _, clause := range clauses {
		set := b.possible(clause.Set)
		if clause.Set != nil && clause.Set.Decided && clause.Walk != ir.WalkEach {
			first, second := b.use(clause.Vars[0]), b.use(clause.Vars[1])
			apart := b.test(ir.OpLt, first, second)
			if clause.Set.Type.Kind != ir.KindEntity { // such a set may come in any order
				apart = b.not(b.test(ir.OpEq, first, second))
			}
			out = append(out, each(clause.Vars[0], set), b.filtered(each(clause.Vars[1], set), apart))
		} else {
			out = append(out, Clause{Vars: clause.Vars, Walk: clause.Walk, Set: set})
		}
		for _, condition := range conjuncts(clause.If) {
			if !condition.Decided && !condition.lone {
				out = b.where(out, condition)
			}
		}
	}
	return out
}

// possible returns a set with all that a set can hold.
func (b builder) possible(set *Expr) *Expr {
	switch {
	case set == nil || !set.Decided:
		return set
	case set.Type.Kind == ir.KindEntity:
		return b.finish(&Expr{Span: set.Span, Op: OpEntities, Type: set.Type, Entity: b.entities[set.Type.Entity]})
	case set.Op == ir.OpIntersect || set.Op == ir.OpDifference:
		return b.possible(set.Args[0])
	case set.Op == ir.OpCollect:
		return b.rebuilt(set, set.Args, b.relaxed(set.Clauses))
	case set.Op == ir.OpIf:
		return b.node(set, ir.OpSetOf, set.Type, b.possible(set.Args[1]), b.possible(set.Args[2]))
	case set.Op == ir.OpSetOf:
		parts := slices.Clone(set.Args)
		for i, part := range parts {
			if part.Type.Set {
				parts[i] = b.possible(part)
			}
		}
		return b.rebuilt(set, parts, nil)
	}
	return set
}

// conjuncts returns the conditions that e, which may be nil, joins with "and".
func conjuncts(e *Expr) []*Expr {
	switch {
	case e == nil:
		return nil
	case e.Op == ir.OpAnd:
		return append(conjuncts(e.Args[0]), conjuncts(e.Args[1])...)
	}
	return []*Expr{e}
}
