package check

import (
	"strconv"
	"strings"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

func (c *checker) rules(statements []ast.Statement) {
	named := map[string]*ast.String{}
	for _, statement := range statements {
		syntax, ok := statement.(*ast.Rule)
		if !ok {
			continue
		}
		switch earlier := named[syntax.Name.Value]; {
		case strings.TrimSpace(syntax.Name.Value) == "":
			c.fail(syntax.Name, "results and errors refer to it by this name", "a rule or goal needs a name")
		case earlier != nil:
			c.fail(syntax.Name, "each has a name of its own", "the name %q is already used on line %d", earlier.Value, c.report.Line(earlier))
		default:
			named[syntax.Name.Value] = syntax.Name
		}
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
	ok = c.preference(rule, inner) && ok
	// A let that is shared costs nothing to check, but later stages walk it each time.
	whole := c.finish(&Expr{Span: syntax.Name.Span, Args: []*Expr{rule.Body}, Clauses: clauses})
	rule.Broken = !ok || whole == nil || !c.spend(syntax.Name, whole.size)
	return rule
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
		priority, err := strconv.ParseInt(syntax.Priority.Text, 10, 32)
		if err != nil {
			c.fail(syntax.Priority, "", "a priority must be a whole number of at most nine digits")
		}
		rule.Priority, ok = int(priority), ok && err == nil
	}
	return ok
}
