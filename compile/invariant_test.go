package compile_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A verifier holds a model to what package ir promises.
type verifier struct {
	*testing.T
	source  string
	machine *eval.Machine
}

// verify checks a model's shape and, if it is small, evaluates every part of it
// under random assignments that need not keep to the sizes.
func verify(t *testing.T, m *ir.Model, source string) {
	v := verifier{t, source, eval.NewMachine(m)}
	steps := 0.0
	for _, rule := range m.Rules {
		v.eachPart(whole(rule), v.shape)
		steps += mostSteps(whole(rule))
		if !rule.Verb.Hard() {
			if den := rule.Weight.Range.Den * rule.Body.Range.Den; den == 0 || m.Levels[rule.Level].Den%den != 0 {
				v.fail(rule.Body, "the level's denominator is no multiple of %d", den)
			}
		}
	}
	for _, assign := range m.Assigns {
		steps += float64(len(assign.Roles[0].Block)) * float64(len(assign.Roles[1].Block))
	}
	if steps > 1e5 {
		return
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, density := range []float64{0, 0.3, 0.6, 1} {
		assignment := randomAssignment(m, random, density)
		v.machine.Use(eval.NewSets(m, assignment))
		fault := eval.Catch(func() {
			for _, rule := range m.Rules {
				v.inside(whole(rule))
			}
			eval.Score(m, assignment)
		})
		if fault != nil {
			v.fail(fault.Expr, "%v", fault)
		}
	}
}

// whole returns a rule as one expression, which cannot itself be evaluated.
func whole(rule *ir.Rule) *ir.Expr {
	e := &ir.Expr{Clauses: rule.Clauses, Args: []*ir.Expr{rule.Body}}
	if rule.Weight != nil {
		e.Args = append(e.Args, rule.Weight)
	}
	return e
}

// mostSteps bounds the work of evaluating e.
func mostSteps(e *ir.Expr) float64 {
	steps := 1.0
	e.Children(func(part *ir.Expr) { steps += mostSteps(part) })
	if e.Op == ir.OpRange || e.Op == ir.OpAssigned {
		steps += e.Range.High - e.Range.Low
	}
	if e.Op == ir.OpField && e.Type.Set {
		steps += 10
	}
	for _, clause := range e.Clauses {
		steps *= math.Pow(mostSteps(clause.Set)/2+1, float64(len(clause.Vars)))
	}
	return steps + float64(len(e.Members))
}

func randomAssignment(m *ir.Model, random *rand.Rand, density float64) ir.Assignment {
	a := ir.NewAssignment(m)
	for i, assign := range m.Assigns {
		for group := range a[i] {
			for item := range assign.Roles[ir.ItemSide].Owner.Len() {
				if random.Float64() < density {
					a[i][group] = append(a[i][group], int32(item))
				}
			}
		}
	}
	return a
}

func (v verifier) fail(e *ir.Expr, format string, values ...any) {
	v.Helper()
	v.Logf("in %q (operation %d, range %v) of\n%s", v.source[e.Pos.Start:e.Pos.End], e.Op, e.Range, v.source)
	v.Fatalf(format, values...)
}

func (v verifier) eachPart(e *ir.Expr, visit func(*ir.Expr)) {
	e.Children(func(part *ir.Expr) {
		visit(part)
		v.eachPart(part, visit)
	})
}

// shape checks what can be seen without evaluating.
func (v verifier) shape(e *ir.Expr) {
	decided, r := e.Op == ir.OpAssigned, e.Range
	e.Children(func(part *ir.Expr) { decided = decided || part.Decided })
	if decided != e.Decided || e.Op > ir.OpAll || !(r.Low <= r.High) || max(-r.Low, r.High)*float64(r.Den) > ir.MaxScaled {
		v.fail(e, "the operation, Decided or the range is wrong")
	}
	if !e.Decided || e.Op == ir.OpRound6 {
		return
	}
	product := int64(1)
	for i, arg := range e.Args {
		if product *= arg.Range.Den; arg.Range.Den == 0 {
			v.fail(e, "operand %d has no denominator", i)
		}
		switch e.Op {
		case ir.OpAdd, ir.OpSub, ir.OpIf, ir.OpSum, ir.OpMean, ir.OpMin, ir.OpMax, ir.OpLeast, ir.OpGreatest:
			if r.Den%arg.Range.Den != 0 {
				v.fail(e, "the denominator is no multiple of that of operand %d", i)
			}
		}
	}
	if e.Op == ir.OpMul && r.Den != 0 && r.Den%product != 0 {
		v.fail(e, "the denominator is no multiple of %d", product)
	}
}

// inside checks the values of the parts of e that evaluation reaches.
func (v verifier) inside(e *ir.Expr) {
	for i, clause := range e.Clauses {
		v.machine.Loop(e.Clauses[:i], func() bool { return v.values(clause.Set) })()
		if clause.If != nil {
			bare := append(slices.Clone(e.Clauses[:i]), ir.Clause{Vars: clause.Vars, Walk: clause.Walk, Set: clause.Set})
			v.machine.Loop(bare, func() bool { return v.values(clause.If) })()
		}
	}
	v.machine.Loop(e.Clauses, func() bool {
		for i, arg := range e.Args {
			if e.Op == ir.OpIf && i > 0 && v.machine.Scalar(e.Args[0])().True() != (i == 1) {
				continue
			}
			v.values(arg)
			if (e.Op == ir.OpAnd || e.Op == ir.OpOr) && v.machine.Scalar(arg)().True() == (e.Op == ir.OpOr) {
				break
			}
		}
		return true
	})()
}

// values checks e under the present bindings, and returns true.
func (v verifier) values(e *ir.Expr) bool {
	v.inside(e)
	var values []ir.Value
	if e.Type.Set {
		values = v.machine.Set(e)()
	} else {
		values = []ir.Value{v.machine.Scalar(e)()}
	}
	for _, value := range values {
		switch r := e.Range; {
		case value.Blank():
			if !e.Optional {
				v.fail(e, "got a blank")
			}
		case value.Float() < r.Low || value.Float() > r.High || r.Den%value.Reduced().D != 0:
			v.fail(e, "got %d/%d", value.N, value.D)
		}
	}
	return true
}
