package audit

import (
	"fmt"
	"slices"
	"strings"

	"asgc/compile/ir"
)

// strandedSteps is the most bindings that the search for stranded items may try, for all assigns.
const strandedSteps = 20_000_000

// A ban is a hard rule that keeps some items out of some groups by data alone.
// Its search finds a binding if it bans the pair that is in the machine's cells.
type ban struct {
	rule   *ir.Rule
	search *search
}

// stranded warns of the items that hard rules keep out of every group.
func (a *Auditor) stranded(assign *ir.Assign) {
	items, groups := assign.Roles[ir.ItemSide].Owner, assign.Roles[ir.GroupSide].Owner
	pair := [2]*ir.Var{a.NewVar(a.All(items)), a.NewVar(a.All(groups))}
	var bans []ban
	for _, rule := range a.model.Rules {
		if q := a.banQuery(rule, assign, pair); q != nil {
			bans = append(bans, ban{rule, a.plan(q)})
		}
	}
	if len(bans) == 0 || groups.Len() == 0 {
		return
	}
	a.steps = strandedSteps / len(a.model.Assigns)
	item, group := a.Machine.Cell(pair[ir.ItemSide]), a.Machine.Cell(pair[ir.GroupSide])
	var ids []string
	blamed := make([]bool, len(bans))
	for i := 0; i < items.Len() && a.steps >= 0; i++ {
		*item = ir.Int(int64(i))
		if used := allBanned(bans, group, groups.Len()); used != nil {
			ids = append(ids, items.IDs[i])
			for b := range used {
				blamed[b] = blamed[b] || used[b]
			}
		}
	}
	if ids == nil {
		return
	}
	var rules []string
	for b, ban := range bans {
		if blamed[b] {
			rules = append(rules, ban.rule.Name)
		}
	}
	a.report.Warn(a.nameOf(bans[slices.Index(blamed, true)].rule), "", "no %s may take the %s %s, because of %s",
		groups.Name, items.Name, listed(ids), listed(rules))
}

// allBanned returns which bans keep an item out of all groups, or nil if some group may take it.
func allBanned(bans []ban, group *ir.Value, groups int) []bool {
	used := make([]bool, len(bans))
	for g := range groups {
		*group = ir.Int(int64(g))
		b := slices.IndexFunc(bans, func(b ban) bool { return b.search.run() == found })
		if b < 0 {
			return nil
		}
		used[b] = true
	}
	return used
}

// banQuery returns the query for a rule's broken bindings if the pair of an
// item and a group is assigned, or nil unless that is all that the rule needs
// of the assignment.
func (a *Auditor) banQuery(rule *ir.Rule, assign *ir.Assign, pair [2]*ir.Var) *query {
	decided := func(c ir.Clause) bool { return c.Set.Decided || c.If != nil && c.If.Decided }
	at := slices.IndexFunc(rule.Clauses, decided)
	if !rule.Verb.Hard() || rule.Body.Decided || at < 0 || slices.ContainsFunc(rule.Clauses[at+1:], decided) {
		return nil
	}
	link := rule.Clauses[at]
	if link.Set.Assign != assign || link.Walk != ir.WalkEach || link.Set.Args[0].Decided || link.If != nil && link.If.Decided {
		return nil
	}
	owner, given := link.Set.Args[0], a.Variable(pair[link.Set.Side])
	clauses := slices.Clone(rule.Clauses)
	clauses[at].Set = a.Apply(ir.OpSetOf, link.Set.Type, a.Variable(pair[link.Set.Side.Other()]))
	for i, clause := range clauses[:at] {
		if clause.Walk == ir.WalkEach && clause.Vars[0] == owner.Var { // go straight to the owner
			clauses[i].Set = a.Apply(ir.OpIntersect, clause.Set.Type, a.Apply(ir.OpSetOf, clause.Set.Type, given), clause.Set)
		}
	}
	inside := (*path)(nil).through(clauses, nil).when(a.Apply(ir.OpEq, boolType, owner, given), true)
	return a.along(inside.when(rule.Body, rule.Verb == ir.Forbid))
}

// listed quotes the first few names.
func listed(names []string) string {
	const most = 5
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("%d more", len(names)-most))
	}
	last := len(quoted) - 1
	if last == 0 {
		return quoted[0]
	}
	return strings.Join(quoted[:last], ", ") + " and " + quoted[last]
}
