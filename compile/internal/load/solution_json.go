package load

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

const solutionShape = `write {"assignments": {"Match.panel": {"M1": ["J4", "J17"]}}}`

// readJSON reads the keys "assignments" and "forbidden", and ignores any other.
func (x *resolver) readJSON(whole json.RawMessage) {
	var others []string
	hasPairs := map[string]bool{}
	given, found := make([]bool, len(x.model.Assigns)), false
	x.eachKey(whole, "", func(member table.Member) {
		switch key := table.Key(member.Key); {
		case key != "assignments" && key != "forbidden":
			others = append(others, member.Key)
			hasPairs[member.Key] = x.namesAssign(member.Value)
		case string(member.Value) != "null":
			found = found || key == "assignments" || x.Pins
			x.eachKey(member.Value, table.Quote(member.Key), func(entry table.Member) {
				x.readAssign(entry, key == "forbidden", given)
			})
		}
	})
	if x.report.errors > 0 {
		return
	}
	if !found {
		c := complain(`the file has no "assignments"`).advise(solutionShape)
		if hint := lang.Hint("assignments", others); hint != "" {
			c.hint = hint
		}
		x.report.add(nowhere, "", c)
		return
	}
	for _, other := range others {
		if hint := lang.Hint(other, []string{"assignments", "forbidden"}); x.Pins && (hint != "" || hasPairs[other]) {
			x.report.add(nowhere, "", complain("the key %s is ignored", table.Quote(other)).
				advise("%s", cmp.Or(hint, `pairs are read under "assignments" and "forbidden"`)).asWarning())
		}
	}
	for i, assign := range x.model.Assigns {
		if !given[i] {
			x.leftOut(assign)
		}
	}
}

// namesAssign reports whether a JSON value is an object with an assign's name for a key.
func (x *resolver) namesAssign(value json.RawMessage) (found bool) {
	if x.Pins && table.IsObject(value) {
		table.Members(value, func(member table.Member) bool {
			found = slices.ContainsFunc(x.model.Assigns, func(a *ir.Assign) bool {
				return table.Key(member.Key) == table.Key(a.Roles[ir.ItemSide].String()) || table.Key(member.Key) == table.Key(a.Name())
			})
			return !found
		})
	}
	return found
}

// eachKey visits the entries of an object, in which no key may appear twice.
func (x *resolver) eachKey(object json.RawMessage, place string, visit func(table.Member)) {
	if !table.IsObject(object) {
		x.report.addAt(nowhere, place, complain("got %s, want an object", table.Quote(string(object))).advise(solutionShape))
		return
	}
	seen := map[string]bool{}
	table.Members(object, func(member table.Member) bool {
		if seen[member.Key] {
			x.report.addAt(nowhere, place, complain("the key %s appears twice", table.Quote(member.Key)).advise("join the two"))
		}
		seen[member.Key] = true
		visit(member)
		return !x.report.stop(len(seen))
	})
}

func (x *resolver) readAssign(entry table.Member, forbidden bool, given []bool) {
	place := table.Quote(entry.Key)
	assign, side, known := x.assignNamed(entry.Key, place)
	if known {
		given[assign] = true
	}
	x.eachKey(entry.Value, place, func(owner table.Member) {
		text, kind := table.JSONCell(owner.Value)
		if kind == table.Nested {
			x.report.addAt(nowhere, place+", "+table.Quote(owner.Key), complain("got %s, want an array of ids", text))
			return
		}
		var members []string
		if text != "" {
			members = strings.Split(text, table.ListSeparator)
		}
		if known {
			x.addMembers(pair{assign: assign, forbidden: forbidden, key: place}, side, owner.Key, members)
			return
		}
		for _, member := range members {
			if !forbidden {
				x.drop(entry.Key, owner.Key, member)
			}
		}
	})
}
