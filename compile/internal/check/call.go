package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A builtIn is a function of the language. Each of its checks is nil if it
// does not take that form of call.
type builtIn struct {
	usage       string
	least, most int // arguments
	plain       func(c *checker, call *ast.Call, args []*Expr) *Expr
	generated   func(g *generator) *Expr
}

var builtIns = map[string]builtIn{
	"count":    {"count(set) or count(x for x in set if …)", 1, 1, (*checker).count, (*generator).count},
	"sum":      {usage: "sum(x.size for x in set)", generated: (*generator).sum},
	"mean":     {usage: "mean(x.size for x in set)", generated: measure(ir.OpMean)},
	"min":      {"min(a, b) or min(x.size for x in set)", 2, maxSize, extreme(ir.OpLeast), measure(ir.OpMin)},
	"max":      {"max(a, b) or max(x.size for x in set)", 2, maxSize, extreme(ir.OpGreatest), measure(ir.OpMax)},
	"spread":   {usage: "spread(x.size for x in set)", generated: (*generator).spread},
	"variance": {usage: "variance(x.size for x in set)", generated: (*generator).variance},
	"stdev":    {usage: "stdev(x.size for x in set)", generated: (*generator).stdev},
	"distinct": {usage: "distinct(x.kind for x in set)", generated: (*generator).distinct},
	"any":      {usage: "any(x.ready for x in set)", generated: quantifier(ir.OpAny)},
	"all":      {usage: "all(x.ready for x in set)", generated: quantifier(ir.OpAll)},

	"pairs":       {"pairs(set)", 1, 1, walk(ir.WalkPairs), nil},
	"consecutive": {"consecutive(set)", 1, 1, walk(ir.WalkConsecutive), nil},
	"runs":        {"runs(x.day for x in set) or runs(set)", 1, 1, (*checker).runsOf, (*generator).runs},
	"only":        {"only(x.groups)", 1, 1, (*checker).only, nil},
	"position":    {"position(x, list)", 2, 2, onData((*checker).position), nil},
	"lottery":     {"lottery(x, draw)", 2, 2, onData((*checker).lottery), nil},
	"meetings":    {"meetings(a, b)", 2, 2, (*checker).meetings, nil},
	"together":    {"together(a, b)", 2, 2, (*checker).together, nil},

	"abs":       {"abs(x)", 1, 1, arithmetic(ir.OpAbs), nil},
	"ceil":      {"ceil(x)", 1, 1, arithmetic(ir.OpCeil), nil},
	"floor":     {"floor(x)", 1, 1, arithmetic(ir.OpFloor), nil},
	"round":     {"round(x)", 1, 1, arithmetic(ir.OpRound), nil},
	"sqrt":      {"sqrt(x)", 1, 1, (*checker).sqrt, nil},
	"hypot":     {"hypot(x, y)", 2, 2, onData(arithmetic(ir.OpHypot)), nil},
	"haversine": {"haversine(lat, lon, lat, lon)", 4, 4, onData(arithmetic(ir.OpHaversine)), nil},

	"date":     {`date("2026-01-05") or date(a datetime)`, 1, 1, onData(part(ir.OpDateOf, dateType)), nil},
	"time":     {`time("09:30") or time(a datetime)`, 1, 1, onData(part(ir.OpTimeOf, timeType)), nil},
	"datetime": {`datetime("2026-01-05 09:30") or datetime(a date, a time)`, 1, 2, onData((*checker).dateTime), nil},
	"weekday":  {"weekday(a date)", 1, 1, onData(calendar(ir.OpWeekday)), nil},
	"week":     {"week(a date)", 1, 1, onData(calendar(ir.OpWeek)), nil},
	"known":    {"known(x)", 1, 1, onData((*checker).known), nil},
}

// functionSynonyms gives the names that spreadsheets and other languages have for built-in functions.
var functionSynonyms = map[string]string{
	"len": "count", "size": "count", "length": "count", "card": "count", "countif": "count", "sumif": "sum", "total": "sum",
	"avg": "mean", "average": "mean", "unique": "distinct", "exists": "any", "some": "any", "every": "all", "forall": "all",
	"ceiling": "ceil", "roundup": "ceil", "rounddown": "floor", "isblank": "known", "weeknum": "week",
	"index": "position", "indexof": "position", "match": "position", "rank": "position", "var": "variance", "std": "stdev",
	"stddev": "stdev", "sd": "stdev", "rand": "lottery", "random": "lottery", "the": "only", "single": "only", "first": "only",
}

// calendarFunctions are those of spreadsheets whose work is done by comparing or subtracting.
var calendarFunctions = []string{"year", "month", "day", "days", "hour", "minute", "datedif", "age", "today", "now"}

// call checks a call. A name that is not a function, such as a field "round",
// does not hide the built-in function of that name.
func (c *checker) call(call *ast.Call, s *scope) *Expr {
	name := call.Function.Text
	d := c.declared[name]
	switch {
	case d != nil && d.let != nil && d.let.syntax.Parameters != nil:
		return c.callLet(d.let, call, s)
	case d != nil && d.unknown():
		return nil
	}
	function, found := builtIns[name]
	switch {
	case !found:
		return c.unknownFunction(call, s)
	case call.Clauses != nil && function.generated == nil:
		return c.fail(call, "write "+function.usage, "%s does not take a generator", name)
	case call.Clauses != nil:
		if g := c.generator(call, call.Arguments[0], call.Clauses, s); g != nil {
			g.name = name
			return function.generated(g)
		}
		return nil
	case function.plain == nil:
		return c.fail(call, "write "+function.usage, `%s needs a generator, with "for"`, name)
	case len(call.Arguments) < function.least || len(call.Arguments) > function.most:
		return c.fail(call, "write "+function.usage, "%s does not take %s", name, arguments(len(call.Arguments)))
	case name == "count":
		if set := c.walkable(call.Arguments[0], s); set != nil {
			return c.count(call, []*Expr{set})
		}
		return nil
	}
	if args, sound := c.exprs(call.Arguments, s); sound {
		return function.plain(c, call, args)
	}
	return nil
}

func arguments(count int) string {
	if count == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", count)
}

func (c *checker) unknownFunction(call *ast.Call, s *scope) *Expr {
	name := call.Function.Text
	if call.Clauses == nil {
		c.exprs(call.Arguments, s)
	} else {
		c.generator(call, call.Arguments[0], call.Clauses, s)
	}
	switch d := c.declared[name]; {
	case d != nil && (d.matrix != nil || d.entity != nil):
		return c.fail(call.Function, fmt.Sprintf("write %s[…], with square brackets", name), "%s is not a function", name)
	case d != nil || s.find(name) != nil:
		return c.fail(call.Function, `to multiply, write "*"`, "%s is not a function", name)
	}
	candidates := slices.Sorted(maps.Keys(builtIns))
	for _, let := range c.lets {
		candidates = append(candidates, let.syntax.Name.Text)
	}
	hint := c.hint(name, candidates)
	if synonym := functionSynonyms[strings.ToLower(name)]; synonym != "" {
		hint = fmt.Sprintf("did you mean %q?", synonym)
	}
	if slices.Contains(calendarFunctions, strings.ToLower(name)) {
		hint = `compare with date("2026-01-05") or time("09:30"), or subtract: two dates give days, and two times minutes`
	}
	return c.fail(call.Function, hint, "there is no function %q", name)
}
