package view

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"asgc/backends"
	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
	"asgc/lang"
)

// A Person is the one entity for whom a plan is printed: usually an item, but a group will do.
type Person struct {
	Entity *ir.Entity
	Index  int
}

// ID returns the person's id.
func (p Person) ID() string { return p.Entity.IDs[p.Index] }

// FindPerson looks an id up among the items, and then among the groups. "Judge:7" says which type is meant.
func FindPerson(m *ir.Model, text string) (*Person, error) {
	text = norm.NFC.String(strings.TrimSpace(text))
	var ids []string
	for side := range ir.Side(2) {
		var found []Person
		for _, assign := range m.Assigns {
			entity := assign.Roles[side].Owner
			index := slices.Index(entity.IDs, text)
			if id, qualified := strings.CutPrefix(text, entity.Name+":"); qualified && index < 0 {
				index = slices.Index(entity.IDs, id)
			}
			if ids = append(ids, entity.IDs...); index >= 0 && !slices.Contains(found, Person{entity, index}) {
				found = append(found, Person{entity, index})
			}
		}
		if len(found) == 1 {
			return &found[0], nil
		} else if len(found) > 1 {
			return nil, fmt.Errorf("--for: both %s and %s have the id %q; say which, as in %q",
				found[0].Entity.Name, found[1].Entity.Name, text, found[0].Entity.Name+":"+text)
		}
	}
	message := fmt.Sprintf("--for: no item or group has the id %q", text)
	if hint := lang.Hint(text, ids); hint != "" {
		message += "; " + hint
	}
	return nil, errors.New(message)
}

// Only returns the solution as far as it concerns one person. Its model has just
// the rows of that person and of their places, so every format prints it as it does the whole.
func (s *Solution) Only(person *Person) *Solution {
	if person == nil || s.Assignment == nil {
		return s
	}
	c := &cutter{whole: s, person: *person, parts: map[part]*ir.Entity{}, rows: map[part][]int{}}
	out := &Solution{ModelPath: s.ModelPath, Model: new(*s.Model), Compiled: s.Compiled, For: person}
	out.Model.Assigns, out.Model.Entities = nil, nil
	out.Figures.Columns = map[*ir.Entity][]*ir.Field{}
	c.collect()
	for _, assign := range s.Model.Assigns {
		if c.concerns(assign) {
			cut, groups := c.assign(out, assign)
			out.Model.Assigns, out.Assignment = append(out.Model.Assigns, cut), append(out.Assignment, groups)
		}
	}
	for _, table := range s.Figures.Tables {
		if rows := c.rowsOf(table.Rows); rows != nil {
			out.Figures.Tables = append(out.Figures.Tables, FigureTable{table.Keys, pickRows(table.Rows, rows), pickFields(table.Figures, nil, rows)})
		}
	}
	out.Result = c.result(s.Result)
	return out
}

// A part is the rows of an entity that stand on one side of the assigns.
type part struct {
	entity *ir.Entity
	side   ir.Side
}

// A cutter cuts a solution down to one person.
type cutter struct {
	whole  *Solution
	person Person
	rows   map[part][]int
	parts  map[part]*ir.Entity
}

func (c *cutter) is(entity *ir.Entity, id string) bool {
	return entity == c.person.Entity && id == c.person.ID()
}

func (c *cutter) concerns(assign *ir.Assign) bool {
	return assign.Roles[ir.ItemSide].Owner == c.person.Entity || assign.Roles[ir.GroupSide].Owner == c.person.Entity
}

// keeps reports whether the person is one end of a pair.
func (c *cutter) keeps(assign *ir.Assign, item, group string) bool {
	return c.is(assign.Roles[ir.ItemSide].Owner, item) || c.is(assign.Roles[ir.GroupSide].Owner, group)
}

// collect finds the rows that stay.
func (c *cutter) collect() {
	sets := eval.NewSets(c.whole.Model, c.whole.Assignment)
	for _, assign := range c.whole.Model.Assigns {
		for side := range ir.Side(2) {
			if assign.Roles[side].Owner != c.person.Entity {
				continue
			}
			own, other := part{c.person.Entity, side}, part{assign.Roles[side.Other()].Owner, side.Other()}
			c.rows[own] = append(c.rows[own], c.person.Index)
			for _, member := range sets.Members(assign, side, int32(c.person.Index)) {
				c.rows[other] = append(c.rows[other], int(member))
			}
		}
	}
	for p, rows := range c.rows {
		slices.Sort(rows)
		c.rows[p] = slices.Compact(rows)
	}
}

func pickRows[T string | int32 | ir.Value | []ir.Value | ir.Sizes | eval.Binding](all []T, rows []int) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}

func pickFields(fields []*ir.Field, owner *ir.Entity, rows []int) []*ir.Field {
	var picked []*ir.Field
	for _, f := range fields {
		picked = append(picked, &ir.Field{
			Name: f.Name, Owner: owner, Type: f.Type, Values: pickRows(f.Values, rows), Sets: pickRows(f.Sets, rows), Lists: pickRows(f.Lists, rows),
		})
	}
	return picked
}

// entity returns a part as an entity of out.
func (c *cutter) entity(out *Solution, p part) *ir.Entity {
	if c.parts[p] == nil {
		cut := &ir.Entity{Name: p.entity.Name, IDs: pickRows(p.entity.IDs, c.rows[p]), Generated: p.entity.Generated, Whole: p.entity}
		cut.Fields = pickFields(p.entity.Fields, cut, c.rows[p])
		out.Figures.Columns[cut] = pickFields(c.whole.Figures.Columns[p.entity], cut, c.rows[p])
		c.parts[p], out.Model.Entities = cut, append(out.Model.Entities, cut)
	}
	return c.parts[p]
}

// assign returns the next assign of out, and the items of its groups.
func (c *cutter) assign(out *Solution, whole *ir.Assign) (*ir.Assign, [][]int32) {
	cut := &ir.Assign{Index: len(out.Model.Assigns), Roles: whole.Roles}
	items, groups := part{whole.Roles[ir.ItemSide].Owner, ir.ItemSide}, part{whole.Roles[ir.GroupSide].Owner, ir.GroupSide}
	for side, own := range []part{items, groups} {
		role := &cut.Roles[side]
		role.Owner, role.Sizes = c.entity(out, own), pickRows(role.Sizes, c.rows[own])
		role.Block = pickRows(role.Block, c.rows[[]part{groups, items}[side]])
	}
	members := make([][]int32, len(c.rows[groups]))
	for at, group := range c.rows[groups] {
		for _, item := range c.whole.Assignment[whole.Index][group] {
			if c.keeps(whole, items.entity.IDs[item], groups.entity.IDs[group]) {
				row, _ := slices.BinarySearch(c.rows[items], int(item))
				members[at] = append(members[at], int32(row))
			}
		}
	}
	return cut, members
}

// rowsOf returns the rows of a table of figures that bind the person.
func (c *cutter) rowsOf(bindings []eval.Binding) []int {
	var rows []int
	for row, binding := range bindings {
		if slices.ContainsFunc(binding, func(b eval.Bound) bool {
			return b.Var.Type.Entity == c.person.Entity && int(b.Value.N) == c.person.Index
		}) {
			rows = append(rows, row)
		}
	}
	return rows
}

// result keeps the status and the goals, which are those of the whole plan.
func (c *cutter) result(whole *backends.Result) *backends.Result {
	r := *whole
	r.Assignments, r.Figures, r.Alternatives, r.Broken = compile.Assignments{}, c.figures(whole.Figures), nil, nil
	byName := map[string]*ir.Assign{}
	for _, assign := range c.whole.Model.Assigns {
		if byName[assign.Name()] = assign; !c.concerns(assign) {
			continue
		}
		r.Assignments[assign.Name()] = map[string][]string{}
		for group, items := range whole.Assignments[assign.Name()] {
			if kept := slices.DeleteFunc(slices.Clone(items), func(item string) bool { return !c.keeps(assign, item, group) }); len(kept) > 0 {
				r.Assignments[assign.Name()][group] = kept
			}
		}
	}
	if whole.Changes != nil {
		r.Changes = &backends.Changes{List: []backends.Change{}}
		for _, change := range whole.Changes.List {
			if c.keeps(byName[change.Assign], change.Item, change.Group) {
				if r.Changes.List = append(r.Changes.List, change); !change.Gone {
					r.Changes.Count++
				}
			}
		}
	}
	for _, breach := range whole.Broken {
		breach.Cases = slices.DeleteFunc(slices.Clone(breach.Cases), func(k backends.Case) bool {
			return !strings.Contains(k.Text+" ", c.person.Entity.Name+" "+c.person.ID()+" ") && !strings.Contains(k.Text, c.person.Entity.Name+" "+c.person.ID()+",")
		})
		r.Broken = append(r.Broken, breach)
	}
	for _, alternative := range whole.Alternatives {
		r.Alternatives = append(r.Alternatives, c.result(alternative))
	}
	return &r
}

// figures keeps the values that bind the person.
func (c *cutter) figures(all []backends.Figure) []backends.Figure {
	var kept []backends.Figure
	for i, figure := range all {
		figure.Values = slices.DeleteFunc(slices.Clone(figure.Values), func(v backends.FigureValue) bool {
			return !slices.ContainsFunc(c.whole.Model.Figures[i].Keys, func(key *ir.Var) bool { return c.is(key.Type.Entity, v.Who[key.Name]) })
		})
		if len(figure.Values) > 0 {
			kept = append(kept, figure)
		}
	}
	return kept
}
