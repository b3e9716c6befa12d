package check

import (
	"slices"
	"strings"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// named returns the figures, or else the rules and goals, after checking their names.
func (c *checker) named(statements []ast.Statement, figures bool) []*ast.Rule {
	var list []*ast.Rule
	named, kind := map[string]*ast.String{}, "a rule or goal"
	if figures {
		kind = "a figure"
	}
	for _, statement := range statements {
		syntax, ok := statement.(*ast.Rule)
		if !ok || (syntax.Verb.Text == "show") != figures {
			continue
		}
		switch earlier := named[syntax.Name.Value]; {
		case strings.TrimSpace(syntax.Name.Value) == "":
			c.fail(syntax.Name, "results and errors refer to it by this name", "%s needs a name", kind)
		case earlier != nil:
			c.fail(syntax.Name, "each has a name of its own", "the name %q is already used on line %d", earlier.Value, c.report.Line(earlier))
		default:
			named[syntax.Name.Value] = syntax.Name
		}
		list = append(list, syntax)
	}
	return list
}

func (c *checker) rules(statements []ast.Statement) {
	for _, syntax := range c.named(statements, false) {
		c.Rules = append(c.Rules, c.rule(syntax))
	}
}

func (c *checker) rule(syntax *ast.Rule) *Rule {
	rule := &Rule{Syntax: syntax}
	for rule.Verb.String() != syntax.Verb.Text {
		rule.Verb++
	}
	clauses, inner, ok := c.clauses(syntax.Clauses, nil)
	wanted := boolType
	if rule.Verb >= ir.Minimize {
		wanted = numberType
	}
	rule.Clauses = clauses
	rule.Body = c.want(c.expr(syntax.Body, inner), wanted, " to "+syntax.Verb.Text)
	if ok = c.preference(rule, inner) && ok; !ok || !c.affordable(syntax, rule.Clauses, rule.Body) {
		rule.Broken = true
		return rule
	}
	failures := c.failures
	c.restate(rule)
	c.bindOnly(rule)
	c.bindOnly(rule.Literal)
	if c.failures == failures {
		c.listPriorities(rule)
	}
	rule.Broken = c.failures > failures || rule.Body == nil || len(rule.Clauses) > 0 && !soundClauses(rule.Clauses)
	return rule
}

// affordable reports whether a statement's body is sound, and keeps to the limits.
// A let that is shared costs nothing to check, but later stages walk it each time.
func (c *checker) affordable(syntax *ast.Rule, clauses []Clause, body *Expr) bool {
	whole := c.finish(&Expr{Span: syntax.Name.Span, Args: []*Expr{body}, Clauses: clauses})
	return whole != nil && c.spend(syntax.Name, whole.size)
}

// restate writes a rule on runs as one on windows, if it can.
func (c *checker) restate(rule *Rule) {
	w := c.builder(rule.Body).windowsOf(rule.Clauses, rule.Body, rule.Weight, rule.Priority)
	if w == nil {
		return
	}
	rule.Literal = new(*rule)
	switch rule.Verb {
	case ir.Require:
		rule.Clauses, rule.Body = w.required(rule.Body)
	case ir.Forbid:
		rule.Clauses, rule.Body = w.required(w.not(rule.Body))
		rule.Body = w.not(rule.Body)
	case ir.Minimize, ir.Maximize:
		rule.Clauses, rule.Body = w.summed(rule.Body)
	default:
		// A window may take back what a shorter one added, which a condition cannot say.
		cost := rule.Body
		if rule.Verb == ir.Prefer {
			cost = w.not(cost)
		}
		rule.Verb = ir.Minimize
		rule.Clauses, rule.Body = w.summed(cost)
	}
}

func (c *checker) bindOnly(rule *Rule) {
	if rule == nil || rule.Body == nil || len(rule.Clauses) > 0 && !soundClauses(rule.Clauses) {
		return
	}
	clauses, parts := c.builder(rule.Body).withoutOnly(nil, rule.Clauses, rule.Verb >= ir.Minimize, rule.Body, rule.Weight, rule.Priority)
	rule.Clauses, rule.Body, rule.Weight, rule.Priority = clauses, parts[0], parts[1], parts[2]
}

// listPriorities goes through the clauses as far as the priority needs them.
func (c *checker) listPriorities(rule *Rule) {
	if rule.Priority == nil {
		return
	}
	b, needed := c.builder(rule.Priority), 0
	for mentions(rule.Priority, rule.Clauses[needed:]) {
		needed++
	}
	values := b.node(b.at, ir.OpSetOf, setOf(numberType), b.strict(rule.Priority))
	if needed > 0 {
		values = b.loop(ir.OpCollect, setOf(numberType), b.strict(rule.Priority), b.relaxed(rule.Clauses[:needed])...)
	}
	rule.Priorities = c.data(b.copy(values, nil), "a priority")
}

// preference checks the weight and the priority, and reports whether they are sound.
func (c *checker) preference(rule *Rule, inner *scope) bool {
	syntax, ok := rule.Syntax, true
	if rule.Verb.Hard() {
		hint := `for a wish that may be broken at a cost, write "` + (rule.Verb + ir.Prefer).String() + `"`
		if syntax.Weight != nil {
			c.fail(syntax.Weight, hint, "%s makes a hard rule, which has no weight", rule.Verb)
		}
		if syntax.Priority != nil {
			c.fail(syntax.Priority, hint, "%s makes a hard rule, which has no priority", rule.Verb)
		}
		return syntax.Weight == nil && syntax.Priority == nil
	}
	if syntax.Weight != nil {
		rule.Weight = c.data(c.want(c.expr(syntax.Weight, inner), numberType, " for a weight"), "a weight")
		ok = rule.Weight != nil
	}
	if syntax.Priority != nil {
		rule.Priority = c.data(c.want(c.expr(syntax.Priority, inner), numberType, " for a priority"), "a priority")
		ok = ok && rule.Priority != nil
	}
	return ok
}

// figures must come after the rules, since it may check a let more leniently than they do.
func (c *checker) figures(statements []ast.Statement) {
	c.showing = true
	defer func() { c.showing = false }()
	for _, syntax := range c.named(statements, true) {
		for _, option := range []ast.Expr{syntax.Weight, syntax.Priority} {
			if option != nil {
				c.fail(option, `to make it count, write "minimize" or "maximize"`, "show only reports a figure, which has no weight or priority")
			}
		}
		clauses, inner, ok := c.clauses(syntax.Clauses, nil)
		body := c.expr(syntax.Body, inner)
		if !ok || !c.affordable(syntax, clauses, body) {
			continue
		}
		figure := &Figure{Syntax: syntax}
		for _, clause := range clauses {
			figure.Keys = append(figure.Keys, clause.Vars...)
		}
		clauses, parts := c.builder(body).withoutOnly(nil, clauses, false, body)
		if figure.Clauses, figure.Body = clauses, parts[0]; figure.Body != nil && !slices.ContainsFunc(clauses, func(c Clause) bool { return c.Set == nil }) {
			c.Figures = append(c.Figures, figure)
		}
	}
}
