package variant

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Requirement is a hard rule, or the sizes of one side of an assign.
type Requirement struct {
	Rule   *ir.Rule // nil for sizes
	Assign *ir.Assign
	Side   ir.Side
}

// A Case is one of the things that a requirement applies to: the values of a
// rule's Names, or an owner.
type Case []ir.Value

// A Part is a requirement, or some of its cases.
type Part struct {
	Requirement
	Cases []Case // in the order of Requirement.Cases; nil for all of them
}

// Parts returns all of a model's requirements, whole: its sizes, then its rules.
func Parts(m *ir.Model) []Part {
	var parts []Part
	for _, assign := range m.Assigns {
		for side := range ir.Side(2) {
			if slices.ContainsFunc(assign.Roles[side].Sizes, restricts) {
				parts = append(parts, Part{Requirement: Requirement{Assign: assign, Side: side}})
			}
		}
	}
	for _, rule := range m.Rules {
		if rule.Verb.Hard() {
			parts = append(parts, Part{Requirement: Requirement{Rule: rule}})
		}
	}
	return parts
}

var anySize = ir.Sizes{{Most: ir.Unlimited}}

func restricts(sizes ir.Sizes) bool { return !slices.Equal(sizes, anySize) }

// Role returns the role whose sizes are required. The requirement must not be a rule.
func (r Requirement) Role() *ir.Role { return &r.Assign.Roles[r.Side] }

// Opened moves the generator of "require …: all(…)" or "forbid …: any(…)" into
// the rule's clauses, so that its bindings name who is at fault. It returns any
// other rule as it is.
func Opened(rule *ir.Rule) *ir.Rule {
	body := rule.Body
	opens := rule.Verb == ir.Require && body.Op == ir.OpAll || rule.Verb == ir.Forbid && body.Op == ir.OpAny
	if !opens || body.Args[0].Optional {
		return rule
	}
	opened := *rule
	opened.Clauses, opened.Body = slices.Concat(rule.Clauses, body.Clauses), body.Args[0]
	return Opened(&opened)
}

// leading returns the clauses whose bindings are the same in every assignment,
// but for the condition of the last.
func leading(rule *ir.Rule) []ir.Clause {
	for i, clause := range rule.Clauses {
		if clause.Set.Decided {
			return rule.Clauses[:i]
		}
		if clause.If != nil && clause.If.Decided {
			return rule.Clauses[:i+1]
		}
	}
	return rule.Clauses
}

// Names returns the names whose values make up a case.
func (r Requirement) Names() []*ir.Var {
	if r.Rule == nil {
		owner := r.Role().Owner
		return []*ir.Var{{Name: owner.Name, Type: expr.SetOf(owner).Member()}}
	}
	var names []*ir.Var
	for _, clause := range leading(Opened(r.Rule)) {
		names = append(names, clause.Vars...)
	}
	return names
}

// mostSteps is the most bindings that Cases goes through.
const mostSteps = 1_000_000

// Cases returns the requirement's cases. It returns nil if there is only the
// requirement as a whole, or if there are too many to list.
func (r Requirement) Cases(m *ir.Model) []Case {
	var cases []Case
	if r.Rule == nil {
		for owner, sizes := range r.Role().Sizes {
			if restricts(sizes) {
				cases = append(cases, Case{ir.Int(int64(owner))})
			}
		}
		return cases
	}
	clauses := slices.Clone(leading(Opened(r.Rule)))
	if len(clauses) == 0 {
		return nil
	}
	machine, applies := eval.NewMachine(m), func() ir.Value { return ir.Truth(true) }
	// The last condition is tested here, so that the bindings that fail it count as steps.
	last := &clauses[len(clauses)-1]
	if last.If != nil && !last.If.Decided {
		applies = machine.Scalar(last.If)
	}
	last.If = nil
	names, steps := r.Names(), 0
	if !machine.Loop(clauses, func() bool {
		if applies().True() {
			c := make(Case, len(names))
			for i, name := range names {
				c[i] = *machine.Cell(name)
			}
			cases = append(cases, c)
		}
		steps++
		return steps <= mostSteps
	})() {
		return nil
	}
	return cases
}

// rules returns rules that together apply to just the part's cases: one for
// each run of cases that differ only in their last value.
func (p Part) rules() []*ir.Rule {
	opened := Opened(p.Rule)
	if p.Cases == nil {
		return []*ir.Rule{opened}
	}
	var rules []*ir.Rule
	for cases := p.Cases; len(cases) > 0; {
		first, last := cases[0], len(cases[0])-1
		members := make([][]ir.Value, len(first))
		for i, v := range first[:last] {
			members[i] = []ir.Value{v}
		}
		for ; len(cases) > 0 && slices.Equal(cases[0][:last], first[:last]); cases = cases[1:] {
			members[last] = append(members[last], cases[0][last])
		}
		rules = append(rules, confined(opened, members))
	}
	return rules
}

// confined returns a rule whose leading names each go through the given members.
func confined(rule *ir.Rule, members [][]ir.Value) *ir.Rule {
	out, outer := *rule, leading(rule)
	out.Clauses = nil
	for _, clause := range outer {
		for _, name := range clause.Vars {
			set := &ir.Expr{Op: ir.OpConstSet, Type: clause.Set.Type, Range: clause.Set.Range, Members: members[len(out.Clauses)]}
			out.Clauses = append(out.Clauses, ir.Clause{Vars: []*ir.Var{name}, Set: set})
		}
		if clause.If != nil && clause.If.Decided {
			out.Clauses[len(out.Clauses)-1].If = clause.If
		}
	}
	out.Clauses = append(out.Clauses, rule.Clauses[len(outer):]...)
	return &out
}

// Sizes returns each owner's sizes under a part that is not a rule.
func (p Part) Sizes() []ir.Sizes {
	all := p.Role().Sizes
	if p.Cases == nil {
		return all
	}
	sizes := slices.Repeat([]ir.Sizes{anySize}, len(all))
	for _, c := range p.Cases {
		sizes[c[0].N] = all[c[0].N]
	}
	return sizes
}

// Only returns a model without goals that requires the given parts of m and nothing else.
func Only(m *ir.Model, parts []Part) *ir.Model {
	d := newDraft(m)
	d.Rules, d.Levels = nil, nil
	d.require(parts)
	return d.Model
}

// require adds the parts' rules to the draft, and replaces all its sizes by theirs.
func (d draft) require(parts []Part) {
	assigns := make([]*ir.Assign, len(d.Assigns))
	for i, assign := range d.Assigns {
		assigns[i] = new(*assign)
		for side := range assign.Roles {
			role := &assigns[i].Roles[side]
			role.Sizes = slices.Repeat([]ir.Sizes{anySize}, role.Owner.Len())
		}
	}
	for _, part := range parts {
		if part.Rule == nil {
			assigns[part.Assign.Index].Roles[part.Side].Sizes = part.Sizes()
		} else {
			d.Rules = append(d.Rules, part.rules()...)
		}
	}
	d.setAssigns(assigns)
}
