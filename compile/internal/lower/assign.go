package lower

import (
	"fmt"
	"slices"
	"strings"

	"asgc/compile/eval"
	"asgc/compile/internal/check"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

func (l *lowerer) assign(declared *check.Assign) {
	items, groups := declared.Roles[ir.ItemSide].Owner.Into, declared.Roles[ir.GroupSide].Owner.Into
	if declared.Broken || !l.hasIDs(items) || !l.hasIDs(groups) {
		return
	}
	assign, ok := &ir.Assign{Index: len(l.model.Assigns)}, true
	for side, written := range declared.Roles {
		role := &assign.Roles[side]
		*role = ir.Role{Owner: written.Owner.Into, Name: written.Syntax.Name.Text, Written: l.written(written.Syntax.Sizes)}
		ok = l.sizes(role, written) && ok
		ok = l.blocks(role, written) && ok
	}
	if ok {
		l.assigns[declared], l.model.Assigns = assign, append(l.model.Assigns, assign)
	}
}

// written returns a node's source on one line and without comments.
func (l *lowerer) written(node ast.Node) string {
	file, span := l.report.File.Syntax(), node.Where()
	var text strings.Builder
	for _, comment := range file.Comments {
		if span.Start <= comment.Start && comment.End <= span.End {
			text.WriteString(file.Text[span.Start:comment.Start])
			span.Start = comment.End
		}
	}
	text.WriteString(file.Source(span))
	return strings.Join(strings.Fields(text.String()), " ")
}

// over lowers an expression of one name that stands for each entity of its type.
func (l *lowerer) over(v *ir.Var, declared *check.Expr) (*ir.Expr, []ir.Clause) {
	all := l.measure.All(v.Type.Entity)
	l.measure.Bind(v, all)
	return l.expr(declared), []ir.Clause{{Vars: []*ir.Var{v}, Set: all}}
}

// blocks sorts a role's members by the value of its "per".
func (l *lowerer) blocks(role *ir.Role, written check.Role) bool {
	role.Block = make([]int32, written.Member.Type.Entity.Len())
	if written.Per == nil {
		role.Blocks = 1
		return true
	}
	per, members := l.over(written.Member, written.Per)
	if per == nil || !l.affordable(written.Per, `this "per"`, maxEvaluated, members, per) {
		return false
	}
	role.Per = l.written(written.Syntax.Per)
	machine, numbers := l.measure.Machine, map[ir.Value]int32{{}: -1}
	value, member := machine.Scalar(per), machine.Cell(written.Member)
	loop := machine.Loop(members, func() bool {
		v := value().Reduced()
		if _, seen := numbers[v]; !seen {
			numbers[v], role.Labels = int32(role.Blocks), append(role.Labels, eval.Format(l.model, per.Type, v))
			role.Blocks++
		}
		role.Block[member.N] = numbers[v]
		return true
	})
	return l.catching(func() { loop() })
}

// sizes works out the sizes that each owner allows.
func (l *lowerer) sizes(role *ir.Role, written check.Role) bool {
	count := role.Owner.Len()
	if written.Size == nil {
		role.Sizes = slices.Repeat([]ir.Sizes{{{Most: ir.Unlimited}}}, count)
		return true
	}
	size, owners := l.over(written.Self, written.Size)
	// A range is never spelled out here, just as on the right of "in".
	if size == nil || !l.affordable(written.Size, "this size", maxEvaluated, owners, l.asked(size)) {
		return false
	}
	reader := sizeReader{lowerer: l, at: written.Size, quantifier: written.Syntax.Quantifier}
	loop := l.measure.Machine.Loop(owners, func() bool {
		role.Sizes = append(role.Sizes, reader.read(size))
		if len(l.measure.Free(size)) == 0 {
			role.Sizes = slices.Repeat(role.Sizes, count)
		}
		return !reader.failed && len(role.Sizes) < count
	})
	if !l.catching(func() { loop() }) || reader.failed {
		return false
	}
	if owner := slices.IndexFunc(role.Sizes, func(s ir.Sizes) bool { return len(s) == 0 }); owner >= 0 {
		l.report.Warn(written.Size, "", "no size fits %s for %q, so there is no valid assignment", role, role.Owner.IDs[owner])
	}
	return true
}

// asked returns a test of membership in a set of sizes, or a single size as it is.
func (l *lowerer) asked(size *ir.Expr) *ir.Expr {
	if !size.Type.Set {
		return size
	}
	return l.measure.Apply(ir.OpIn, ir.Type{Kind: ir.KindBool}, l.measure.Number(0), size)
}

// A sizeReader turns the value of a size expression into spans.
type sizeReader struct {
	*lowerer
	at         ast.Node
	quantifier ast.Quantifier
	spans      ir.Sizes
	failed     bool
}

func (r *sizeReader) read(size *ir.Expr) ir.Sizes {
	r.spans = nil
	switch {
	case size.Type.Set:
		r.members(size)
	case r.quantifier == ast.AtMost:
		r.span(ir.Int(0), r.known(size))
	case r.quantifier == ast.AtLeast:
		r.span(r.known(size), ir.Int(ir.Unlimited))
	default:
		r.exact(size, r.known(size))
	}
	slices.SortFunc(r.spans, func(a, b ir.Span) int { return a.Least - b.Least })
	merged := r.spans[:0]
	for _, span := range r.spans {
		if last := len(merged) - 1; last >= 0 && span.Least <= merged[last].Most+1 {
			merged[last].Most = max(merged[last].Most, span.Most)
		} else {
			merged = append(merged, span)
		}
	}
	return slices.Clone(merged)
}

func (r *sizeReader) members(e *ir.Expr) {
	machine := r.measure.Machine
	switch {
	case e.Op == ir.OpRange:
		r.span(r.known(e.Args[0]), r.known(e.Args[1]))
	case e.Op == ir.OpSetOf:
		for _, part := range e.Args {
			r.members(part)
		}
	case e.Type.Set:
		for _, v := range machine.Set(e)() {
			r.exact(e, v)
		}
	default:
		if v := machine.Scalar(e)(); !v.Blank() {
			r.exact(e, v)
		}
	}
}

func (r *sizeReader) fail(hint, message string) {
	r.report.Error(r.at, hint, "%s", message)
	r.failed = true
}

func (r *sizeReader) known(e *ir.Expr) ir.Value {
	v := r.measure.Machine.Scalar(e)()
	if v.Blank() {
		r.fail(`give the field a default with "=", or choose with known(…)`, "a size cannot be blank: "+r.audit.WhyBlank(e))
		return ir.Int(0)
	}
	return v
}

func (r *sizeReader) exact(e *ir.Expr, v ir.Value) {
	if v.N%v.D != 0 {
		r.fail("to allow the sizes on both sides, write floor(…)..ceil(…)",
			fmt.Sprintf("got %s%s, want a whole number for a size", eval.Format(r.model, numberType, v), r.audit.When(e)))
	}
	r.span(v, v)
}

// span adds the whole numbers from first to last that a set can have as its size.
func (r *sizeReader) span(first, last ir.Value) {
	least, most := max(-ir.FloorDiv(-first.N, first.D), 0), min(ir.FloorDiv(last.N, last.D), ir.Unlimited)
	if least <= most {
		r.spans = append(r.spans, ir.Span{Least: int(least), Most: int(most)})
	}
}
