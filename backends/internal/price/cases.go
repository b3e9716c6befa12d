package price

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// mostCases is the most cases that a rule is split into. It allows for all pairs
// of 4,000 items, which take about 250 MB.
const mostCases = 8_000_000

// A caseID numbers a case of one rule.
type caseID int32

// cases are the bindings of a rule's first clauses, which are the same in every
// assignment. A rule that has no such clause is one case.
type cases struct {
	count  int
	cells  []*ir.Value // of the names that a case binds
	keys   []int32     // for each case and name: an entity's index, or an index into values
	entity []bool      // for each name
	values []ir.Value
}

// split returns a rule's cases, and the rule that remains for each of them.
// Its body counts only where the condition, if there is one, is true.
func split(machine *eval.Machine, rule *ir.Rule) (c *cases, rest *ir.Rule, condition *ir.Expr) {
	// A later clause with a decided condition stays in the rest, where the evaluator may walk a decided set for it.
	depth := 0
	for depth < len(rule.Clauses) && !rule.Clauses[depth].Set.Decided && (depth == 0 || !decided(rule.Clauses[depth].If)) {
		if depth++; decided(rule.Clauses[depth-1].If) {
			break
		}
	}
	for ; ; depth-- {
		outer := slices.Clone(rule.Clauses[:depth])
		if condition = nil; depth > 0 && decided(outer[depth-1].If) {
			condition, outer[depth-1].If = outer[depth-1].If, nil
		}
		if c = enumerate(machine, outer); c != nil {
			rest = new(*rule)
			rest.Clauses = rule.Clauses[depth:]
			return c, rest, condition
		}
	}
}

func decided(e *ir.Expr) bool { return e != nil && e.Decided }

// enumerate returns the bindings of some clauses, or nil if there are too many.
func enumerate(machine *eval.Machine, clauses []ir.Clause) *cases {
	c, known := &cases{}, map[ir.Value]int32{}
	for _, clause := range clauses {
		for _, name := range clause.Vars {
			c.cells, c.entity = append(c.cells, machine.Cell(name)), append(c.entity, name.Type.Kind == ir.KindEntity)
		}
	}
	if !machine.Loop(clauses, func() bool {
		for i, cell := range c.cells {
			key, found := int32(cell.N), c.entity[i]
			if !found {
				key, found = known[*cell]
			}
			if !found {
				key = int32(len(c.values))
				known[*cell], c.values = key, append(c.values, *cell)
			}
			c.keys = append(c.keys, key)
		}
		c.count++
		return c.count <= mostCases
	})() {
		return nil
	}
	return c
}

// bind gives the names the values of a case.
func (c *cases) bind(id caseID) {
	for i, cell := range c.cells {
		if key := c.keys[int(id)*len(c.cells)+i]; c.entity[i] {
			*cell = ir.Int(int64(key))
		} else {
			*cell = c.values[key]
		}
	}
}
