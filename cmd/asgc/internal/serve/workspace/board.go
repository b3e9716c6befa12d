package workspace

import (
	"slices"

	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// A Board is the plan, and how to lay it out. Items and groups are rows of their types.
type Board struct {
	Edition  string    `json:"edition"` // while it stays the same, so does what each index means
	Types    []Type    `json:"types"`
	Assigns  []Assign  `json:"assigns"`
	Sections []Section `json:"sections"`
}

// A Type is the items or the groups of an assign.
type Type struct {
	Name    string   `json:"name"`
	IDs     []string `json:"ids"`
	Labels  []string `json:"labels"`
	Figures Sheet    `json:"figures"` // those with one value for each of its rows
}

// An Assign is who is in each group.
type Assign struct {
	Role      string    `json:"role"`   // such as "panel"
	Items     int       `json:"items"`  // an index into Types
	Groups    int       `json:"groups"` // an index into Types
	Single    bool      `json:"single"` // an item has at most one group
	Members   [][]int32 `json:"members"`
	Pinned    []Spot    `json:"pinned"`
	Forbidden []Spot    `json:"forbidden"`
	Room      []int     `json:"room"` // the most members of each group, or view.None if no one number says that
}

// A Section is the groups of one type.
type Section struct {
	Heading string        `json:"heading"`
	Assigns []int         `json:"assigns"`
	Facts   [][]view.Fact `json:"facts"` // of each group
	Rounds  []Round       `json:"rounds"`
	Grid    *Grid         `json:"grid,omitempty"`
}

// A Round is the groups of one value of "per". Without rounds there is one, with no title.
type Round struct {
	Title   string  `json:"title"`
	Groups  []int32 `json:"groups"`
	Benches []Bench `json:"benches"`
}

// A Bench is where names are taken from to give them a place, and put to take one away.
type Bench struct {
	Assign int     `json:"assign"`
	Title  string  `json:"title"`
	Items  []int32 `json:"items"`
}

// A Grid lays out groups that are made of two dimensions, such as a time and a room.
type Grid struct {
	Headings []string  `json:"headings"` // of the rows' labels, and then of each column
	Labels   []string  `json:"labels"`
	Groups   [][]int32 `json:"groups"` // by row and column; view.None where there is no group
}

// assignedTypes returns the types of the items and groups, each once.
func assignedTypes(m *ir.Model) []*ir.Entity {
	var types []*ir.Entity
	for _, assign := range m.Assigns {
		for _, role := range assign.Roles {
			if !slices.Contains(types, role.Owner) {
				types = append(types, role.Owner)
			}
		}
	}
	return types
}

// onCards reports whether a type has a card for each of its rows, which shows that row's figures.
func onCards(m *ir.Model, entity *ir.Entity) bool {
	return slices.ContainsFunc(m.Assigns, func(a *ir.Assign) bool { return a.Roles[ir.GroupSide].Owner == entity })
}

func (s *scene) board() *Board {
	m := s.checked.Model
	board, types := &Board{Edition: s.working.inputs, Types: []Type{}, Assigns: []Assign{}, Sections: []Section{}}, assignedTypes(m)
	for _, entity := range types {
		board.Types = append(board.Types, s.typeOf(entity))
	}
	for i, assign := range m.Assigns {
		role := &assign.Roles[ir.GroupSide]
		shown := Assign{
			Role: role.Name, Items: slices.Index(types, assign.Roles[ir.ItemSide].Owner), Groups: slices.Index(types, role.Owner),
			Single:  assign.Roles[ir.ItemSide].Blocks == 1 && !takesSeveral(&assign.Roles[ir.ItemSide]),
			Members: [][]int32{}, Pinned: spotsOf(s.pinned, i), Forbidden: spotsOf(s.forbidden, i),
		}
		for group, items := range s.assigned[i] {
			room := most(role.Sizes[group])
			if role.Blocks != 1 || room >= ir.Unlimited {
				room = view.None
			}
			shown.Members, shown.Room = append(shown.Members, listed(items)), append(shown.Room, room)
		}
		board.Assigns = append(board.Assigns, shown)
	}
	for _, assigns := range view.ByGroupType(m) {
		board.Sections = append(board.Sections, s.section(assigns))
	}
	return board
}

// listed returns rows that JSON shows as a list even if there are none.
func listed(rows []int32) []int32 {
	if rows == nil {
		return []int32{}
	}
	return rows
}

// most returns the greatest of some sizes.
func most(sizes ir.Sizes) int {
	if len(sizes) == 0 {
		return 0
	}
	return sizes[len(sizes)-1].Most
}

// takesSeveral reports whether some owner may hold several members of one block.
func takesSeveral(role *ir.Role) bool {
	return slices.ContainsFunc(role.Sizes, func(sizes ir.Sizes) bool { return most(sizes) > 1 })
}

func spotsOf(a ir.Assignment, assign int) []Spot {
	spots := []Spot{}
	for group, items := range a[assign] {
		for _, item := range items {
			spots = append(spots, Spot{assign, int32(group), item})
		}
	}
	return spots
}

func (s *scene) typeOf(entity *ir.Entity) Type {
	t := Type{Name: entity.Name, IDs: append([]string{}, entity.IDs...), Labels: make([]string, entity.Len()), Figures: Sheet{Headings: []string{}}}
	for row := range t.Labels {
		t.Labels[row] = s.working.label(entity, int32(row))
	}
	for _, figure := range s.checked.Figures.Columns[entity] {
		if t.Figures.Headings = append(t.Figures.Headings, figure.Name); t.Figures.Rows == nil {
			t.Figures.Rows = make([][]string, entity.Len())
		}
		for row := range t.Figures.Rows {
			t.Figures.Rows[row] = append(t.Figures.Rows[row], view.ShownText(s.checked.Model, figure, row))
		}
	}
	return t
}

func (s *scene) section(assigns []*ir.Assign) Section {
	m, rounds, groups := s.checked.Model, view.RoundsOf(assigns), assigns[0].Roles[ir.GroupSide].Owner
	section := Section{Heading: view.Heading(m, assigns, ir.GroupSide), Grid: gridOf(view.GridFor(m, assigns)), Rounds: []Round{}}
	for _, assign := range assigns {
		section.Assigns = append(section.Assigns, assign.Index)
	}
	all, outside := []int32{}, []int32{}
	for group, block := range rounds.Block {
		section.Facts = append(section.Facts, s.checked.Facts(groups, group, rounds.Per))
		if all = append(all, int32(group)); block < 0 {
			outside = append(outside, int32(group))
		}
	}
	inRounds := func(a *ir.Assign) bool { return a.Roles[ir.ItemSide].Per == rounds.Per }
	for block, members := range view.GroupsByBlock(rounds) {
		round := Round{Groups: listed(members), Benches: s.benches(assigns, members, inRounds)}
		if rounds.Per != "" {
			round.Title = view.RoundTitle(rounds, block)
		}
		section.Rounds = append(section.Rounds, round)
	}
	rest := Round{Groups: outside, Benches: s.benches(assigns, all, func(a *ir.Assign) bool { return len(outside) > 0 || !inRounds(a) })}
	if len(outside) > 0 {
		rest.Title = "No " + rounds.Per
	}
	if len(rest.Benches) > 0 {
		section.Rounds = append(section.Rounds, rest)
	}
	return section
}

// benches returns the benches of the chosen assigns for some groups. Where an
// item may have several places among those, a bench has every item, so that it can be given another.
func (s *scene) benches(assigns []*ir.Assign, groups []int32, chosen func(*ir.Assign) bool) []Bench {
	benches := []Bench{}
	for _, assign := range assigns {
		role := &assign.Roles[ir.ItemSide]
		if !chosen(assign) {
			continue
		}
		twins := slices.DeleteFunc(slices.Clone(assigns), func(a *ir.Assign) bool { return !alike(a, assign) || !chosen(a) })
		if twins[0] != assign {
			continue // names go from one bench to any of these
		}
		bench, held := Bench{Assign: assign.Index, Title: "Not assigned", Items: []int32{}}, make([]bool, role.Owner.Len())
		if spansRounds := len(groups) == len(role.Block) && role.Blocks > 1; len(twins) > 1 || spansRounds || takesSeveral(role) {
			bench.Title = "Every " + role.Owner.Name
		} else {
			if len(assigns) > 1 {
				bench.Title += ": " + assign.Roles[ir.GroupSide].Name
			}
			for _, group := range groups {
				for _, item := range s.assigned[assign.Index][group] {
					held[item] = true
				}
			}
		}
		for item, placed := range held {
			if !placed {
				bench.Items = append(bench.Items, int32(item))
			}
		}
		benches = append(benches, bench)
	}
	return benches
}

func gridOf(grid *view.Grid) *Grid {
	if grid == nil {
		return nil
	}
	out := &Grid{Headings: []string{grid.Down.Name}, Labels: grid.Down.Labels, Groups: grid.Groups}
	for _, label := range grid.Across.Labels {
		out.Headings = append(out.Headings, grid.Across.Name+" "+label)
	}
	return out
}
