package html

import (
	"slices"

	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// firstShown is how many entries of a list show until the reader asks for
	// more. A browser takes seconds to lay out tens of thousands.
	firstShown = 150
	// mostRoundColumns is the most rounds that get a column each.
	mostRoundColumns = 20
	// A card with more members than this takes a whole row, and a table with
	// more columns is set tighter.
	manyMembers, manyColumns = 15, 8
)

// A groupList is the groups of one type, as cards.
type groupList struct {
	Heading string
	Grid    *view.Sheet // the same at a glance, if the groups are made of two dimensions
	Rounds  []round
	Total   int // of the cards
}

// A round is the groups of one value of "per". Without rounds there is one, with no title.
type round struct {
	Title string
	Cards []card
	Idle  *card // the items that are in none of them, if any
}

// A card is a group, or the items that are in none.
type card struct {
	Prefix, ID string // Prefix names the type if the id alone says little
	Later      bool   // it is past firstShown
	Big        bool
	Details    []view.Fact
	Members    []members
}

// members is what one assign puts in a group.
type members struct {
	Role string // if the group has several
	IDs  []string
}

// A labelled solution has what to call its items and groups.
type labelled struct {
	*view.Solution
	called view.Labelling
}

func groupLists(solution *view.Solution) []groupList {
	s := labelled{solution, view.NewLabelling(solution.Model)}
	var lists []groupList
	for _, assigns := range view.ByGroupType(s.Model) {
		list := groupList{Heading: view.Heading(s.Model, assigns, ir.GroupSide), Grid: gridOf(s, assigns)}
		role := view.RoundsOf(assigns)
		for block, groups := range view.GroupsByBlock(role) {
			r := roundOf(s, assigns, role, groups)
			if role.Per != "" {
				r.Title = view.RoundTitle(role, block)
			}
			r.addIdle(s, assigns, groups, func(a *ir.Assign) bool { return a.Roles[ir.ItemSide].Per == role.Per })
			list.add(r)
		}
		if role.Per != "" {
			list.addOutsideRounds(s, assigns, role)
		}
		lists = append(lists, list)
	}
	return lists
}

// addOutsideRounds adds the groups that are in no round, and the idle items of
// the assigns that do not go by these rounds.
func (l *groupList) addOutsideRounds(s labelled, assigns []*ir.Assign, role *ir.Role) {
	var all, outside []int32
	for group, block := range role.Block {
		if all = append(all, int32(group)); block < 0 {
			outside = append(outside, int32(group))
		}
	}
	r := roundOf(s, assigns, role, outside)
	if outside != nil {
		r.Title = "No " + role.Per
	}
	r.addIdle(s, assigns, all, func(a *ir.Assign) bool { return a.Roles[ir.ItemSide].Per != role.Per })
	l.add(r)
}

func (l *groupList) add(r round) {
	for i := range r.Cards {
		r.Cards[i].Later = l.Total >= firstShown
		l.Total++
	}
	if r.Idle != nil {
		r.Idle.Later = l.Total >= firstShown
		l.Total++
	}
	if r.Cards != nil || r.Idle != nil {
		l.Rounds = append(l.Rounds, r)
	}
}

func roundOf(s labelled, assigns []*ir.Assign, rounds *ir.Role, groups []int32) round {
	entity := assigns[0].Roles[ir.GroupSide].Owner
	var r round
	for _, group := range groups {
		c := card{ID: s.called[entity][group], Prefix: view.Prefix(entity, entity.IDs[group]), Details: s.Facts(entity, int(group), rounds.Per)}
		for _, assign := range assigns {
			c.Members = append(c.Members, s.membersOf(assign, s.Assignment[assign.Index][group], len(assigns) > 1))
			c.Big = c.Big || len(s.Assignment[assign.Index][group]) > manyMembers
		}
		r.Cards = append(r.Cards, c)
	}
	return r
}

// addIdle adds a card for the items, of the chosen assigns, that none of the groups holds.
func (r *round) addIdle(s labelled, assigns []*ir.Assign, groups []int32, chosen func(*ir.Assign) bool) {
	c := card{}
	for _, assign := range assigns {
		peers := view.Peers(s.Model, assign)
		if !chosen(assign) || peers[len(peers)-1] != assign {
			continue
		}
		if idle := view.AbsentFrom(s.Solution, assign, groups); len(idle) > 0 {
			c.Members = append(c.Members, s.membersOf(assign, idle, len(assigns) > 1 && len(peers) == 1))
		}
	}
	if c.Members != nil {
		r.Idle = &c
	}
}

func (s labelled) membersOf(assign *ir.Assign, items []int32, named bool) members {
	m := members{IDs: s.called.Of(assign.Roles[ir.ItemSide].Owner, items)}
	if named {
		m.Role = assign.Roles[ir.GroupSide].Name
	}
	return m
}

// An itemList is the items of one assign, as a table.
type itemList struct {
	Heading, Name  string
	Places, Fields []string
	Rows           []itemRow
	Wide           bool
}

// An itemRow has, for each of its list's Places, the item's groups there.
type itemRow struct {
	ID     string
	Later  bool
	Places [][]string
	Fields []string
}

func itemLists(s *view.Solution, sets eval.Sets) []itemList {
	var lists []itemList
	m := s.Model
	called := view.NewLabelling(m)
	for _, assign := range m.Assigns {
		role, groups := &assign.Roles[ir.ItemSide], assign.Roles[ir.GroupSide].Owner
		places, placeOf := placesOf(role)
		list, fields := itemList{Heading: view.Heading(m, []*ir.Assign{assign}, ir.ItemSide), Name: role.Owner.Name, Places: places}, view.OwnFields(role.Owner)
		fields = slices.Concat(s.Figures.Columns[role.Owner], fields)
		for _, field := range fields {
			list.Fields = append(list.Fields, field.Name)
		}
		list.Wide = len(places)+len(fields) > manyColumns
		for item, id := range called[role.Owner] {
			row := itemRow{ID: id, Later: item >= firstShown, Places: make([][]string, len(places))}
			for _, group := range sets.Members(assign, ir.ItemSide, int32(item)) {
				row.Places[placeOf(group)] = append(row.Places[placeOf(group)], called[groups][group])
			}
			for _, field := range fields {
				row.Fields = append(row.Fields, view.ShownText(m, field, item))
			}
			list.Rows = append(list.Rows, row)
		}
		lists = append(lists, list)
	}
	return lists
}

// placesOf returns the headings of the columns that show an item's groups, and each group's column.
func placesOf(role *ir.Role) (headings []string, placeOf func(group int32) int32) {
	if role.Per == "" || role.Blocks == 0 || role.Blocks > mostRoundColumns || slices.Contains(role.Block, -1) {
		return []string{role.Name}, func(int32) int32 { return 0 }
	}
	for block := range role.Blocks {
		headings = append(headings, view.RoundTitle(role, block))
	}
	return headings, func(group int32) int32 { return role.Block[group] }
}
