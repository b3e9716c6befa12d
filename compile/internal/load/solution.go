package load

import (
	"maps"
	"slices"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// Pairs lists item ids by the name of their assign and the id of their group.
type Pairs = map[string]map[string][]string

// SolutionOptions say what a solution is read for.
type SolutionOptions struct {
	Lenient bool // what the model does not have is dropped with a warning
	Pins    bool // pairs may be forbidden, and assigns left out
}

// A Solution is the pairs in a file.
type Solution struct {
	Assigned, Forbidden ir.Assignment
	Dropped             Pairs // as written; nil if there are none
}

// A pair is an item in a group, as a file has it. A group without items has a pair whose item is "".
type pair struct {
	assign    int
	ids       [2]string // by side
	forbidden bool
	row       int
	columns   [2]string // the headers of the ids
	key       string    // the place in a JSON file, instead of those
}

// A resolver turns pairs into a Solution.
type resolver struct {
	SolutionOptions
	loader   *Loader
	model    *ir.Model
	report   *report
	solution Solution
	seen     map[[3]int32]bool // by assign, group and item: whether the pair is forbidden
	unknown  map[unknownID]bool
}

type unknownID struct {
	entity *ir.Entity
	id     string
}

func (l *Loader) newResolver(m *ir.Model, options SolutionOptions, r *report) *resolver {
	return &resolver{
		SolutionOptions: options, loader: l, model: m, report: r, seen: map[[3]int32]bool{}, unknown: map[unknownID]bool{},
		solution: Solution{Assigned: ir.NewAssignment(m), Forbidden: ir.NewAssignment(m)},
	}
}

// ReadSolution reads a JSON, CSV or xlsx file. It returns nil after an error.
func (l *Loader) ReadSolution(m *ir.Model, path string, options SolutionOptions) *Solution {
	file, err := l.reader.Open(path, path)
	if err != nil {
		l.fail(err, ir.Pos{})
		return nil
	}
	for _, warning := range file.Warnings {
		l.record(Problem{Diagnostic: warning})
	}
	x := l.newResolver(m, options, l.newReport(&table.Table{Source: path}))
	if file.JSON != nil {
		x.readJSON(file.JSON)
	} else if !x.readTables(file) {
		return nil
	}
	return x.finish()
}

// Resolve looks up every id in some pairs. It returns nil after an error.
func (l *Loader) Resolve(m *ir.Model, pairs Pairs) *Solution {
	x := l.newResolver(m, SolutionOptions{}, l.newReport(&table.Table{}))
	for _, name := range slices.Sorted(maps.Keys(pairs)) {
		place := table.Quote(name)
		assign, owner, ok := x.assignNamed(name, place)
		for _, id := range slices.Sorted(maps.Keys(pairs[name])) {
			if ok {
				x.addMembers(pair{assign: assign, key: place}, owner, id, pairs[name][id])
			}
		}
	}
	return x.finish()
}

// assignNamed finds an assign by the name of either side, and returns that side.
func (x *resolver) assignNamed(name, place string) (assign int, owner ir.Side, ok bool) {
	var names []string
	for _, form := range []func(string) string{table.Clean, table.Key} {
		for _, a := range x.model.Assigns {
			for _, side := range []ir.Side{ir.GroupSide, ir.ItemSide} {
				if form(a.Roles[side].String()) == form(name) {
					return a.Index, side, true
				}
			}
		}
	}
	for _, a := range x.model.Assigns {
		names = append(names, a.Name())
	}
	c := complain("the model has no assign %s", table.Quote(name))
	if c.hint, c.warning = lang.Hint(name, names), x.Lenient; c.hint == "" && len(names) > 0 {
		c.advise("it has %s", list(names))
	}
	x.report.addAt(nowhere, place, c)
	return 0, 0, false
}

// addMembers adds the pairs of one owner, on a side, with each of its members.
func (x *resolver) addMembers(p pair, side ir.Side, owner string, members []string) {
	p.ids[side], p.key = table.Clean(owner), p.key+", "+table.Quote(owner)
	if p.ids[side] == "" || slices.ContainsFunc(members, func(id string) bool { return table.Clean(id) == "" }) {
		x.tell(p, side, complain("an id is empty"))
		return
	}
	if len(members) == 0 {
		x.add(p)
	}
	for _, member := range members {
		p.ids[side.Other()] = table.Clean(member)
		x.add(p)
	}
}

func (x *resolver) tell(p pair, side ir.Side, c *complaint) {
	if p.key != "" {
		x.report.addAt(nowhere, p.key, c)
	} else {
		x.report.add(p.row, p.columns[side], c)
	}
}

// add adds a pair. If it has only one id, that is just checked.
func (x *resolver) add(p pair) {
	if x.report.stop(len(x.seen)) {
		return
	}
	group, groupKnown := x.find(p, ir.GroupSide)
	item, itemKnown := x.find(p, ir.ItemSide)
	key := [3]int32{int32(p.assign), group, item}
	wasForbidden, repeated := x.seen[key]
	switch {
	case p.ids[ir.GroupSide] == "" || p.ids[ir.ItemSide] == "":
	case p.forbidden && !x.Pins:
		x.tell(p, ir.ItemSide, complain("forbidden pairs count only with --pin, and are ignored").asWarning().once())
	case !groupKnown || !itemKnown:
		if !p.forbidden {
			x.drop(x.model.Assigns[p.assign].Name(), p.ids[ir.GroupSide], p.ids[ir.ItemSide])
		}
	case repeated && wasForbidden != p.forbidden:
		x.tell(p, ir.ItemSide, complain("%s is both fixed and forbidden", p.describe()).advise("keep one"))
	case repeated:
		x.tell(p, ir.ItemSide, complain("%s is listed twice, and counts once", p.describe()).asWarning())
	default:
		into := x.solution.Assigned
		if x.seen[key] = p.forbidden; p.forbidden {
			into = x.solution.Forbidden
		}
		into[p.assign][group] = append(into[p.assign][group], item)
	}
}

func (p pair) describe() string {
	return table.Quote(p.ids[ir.ItemSide]) + " in " + table.Quote(p.ids[ir.GroupSide])
}

// find looks up one id of a pair, and speaks of each unknown id once.
func (x *resolver) find(p pair, side ir.Side) (int32, bool) {
	entity, id := x.model.Assigns[p.assign].Roles[side].Owner, p.ids[side]
	index := x.loader.index(entity)
	i, ok := index.find(id)
	if ok || id == "" || x.unknown[unknownID{entity, id}] {
		return i, ok
	}
	x.unknown[unknownID{entity, id}] = true
	if x.Lenient && x.report.warnings >= lang.MaxDiagnostics {
		return 0, false // The search for a hint would be wasted.
	}
	c := index.unknown(id)
	if x.Lenient {
		c.message, c.warning = c.message+", so its pairs are dropped", true
	}
	x.tell(p, side, c)
	return 0, false
}

func (x *resolver) drop(assign, group, item string) {
	if x.solution.Dropped == nil {
		x.solution.Dropped = Pairs{}
	}
	if x.solution.Dropped[assign] == nil {
		x.solution.Dropped[assign] = map[string][]string{}
	}
	x.solution.Dropped[assign][group] = append(x.solution.Dropped[assign][group], item)
}

// leftOut speaks of an assign that a file does not mention.
func (x *resolver) leftOut(assign *ir.Assign) {
	if !x.Pins {
		x.report.add(nowhere, "", complain("nothing is given for %s, so its groups are empty", assign.Name()).asWarning())
	}
}

func (x *resolver) finish() *Solution {
	if !x.loader.submit(x.report) {
		return nil
	}
	if x.report.warnings >= lang.MaxDiagnostics && len(x.unknown) > 0 {
		note := complain("%d ids in all are not in the data", len(x.unknown)).asWarning().diagnostic()
		note.File = x.report.table.Source
		x.loader.record(Problem{Diagnostic: note})
	}
	for _, groups := range slices.Concat(x.solution.Assigned, x.solution.Forbidden) {
		for _, items := range groups {
			slices.Sort(items)
		}
	}
	return &x.solution
}
