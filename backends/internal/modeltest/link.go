package modeltest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"asgc/compile/ir"
)

// A link is an assign under construction.
type link struct {
	owners [2]*entity // by side
	assign ir.Assign  // without Role.Owner, and with rows in table order
	hidden [][]bool   // the hidden assignment, by item and group
}

func (l *link) item() *entity  { return l.owners[ir.ItemSide] }
func (l *link) group() *entity { return l.owners[ir.GroupSide] }

// isSingle reports whether a side's size is exactly 1.
func (l *link) isSingle(side ir.Side) bool {
	role := &l.assign.Roles[side]
	return role.Per == "" && !slices.ContainsFunc(role.Sizes, func(s ir.Sizes) bool { return !slices.Equal(s, ir.Sizes{{Least: 1, Most: 1}}) })
}

// holds points at whether an owner on one side holds a member in the hidden assignment.
func (l *link) holds(side ir.Side, owner, member int) *bool {
	if side == ir.GroupSide {
		return &l.hidden[member][owner]
	}
	return &l.hidden[owner][member]
}

// link adds an assign. One side's sizes are drawn, the hidden assignment is
// built to keep them, and the other side's sizes are written around it.
func (w *world) link(item, group *entity) {
	l := &link{owners: [2]*entity{item, group}, hidden: make([][]bool, len(item.ids))}
	for i := range l.hidden {
		l.hidden[i] = make([]bool, len(group.ids))
	}
	names := [][2]string{{"groups", "items"}, {"posts", "staff"}}[len(w.links)]
	w.links = append(w.links, l)
	for side, name := range names {
		l.assign.Roles[side].Name = name
		w.drawBlocks(l, ir.Side(side))
	}
	first := ir.ItemSide
	if w.chance(20) {
		first = ir.GroupSide
	}
	w.drawSizes(l, first)
	w.hide(l, first)
	w.fitSizes(l, first.Other())
}

// drawBlocks decides whether a side has a "per", and on what.
func (w *world) drawBlocks(l *link, side ir.Side) {
	role, members := &l.assign.Roles[side], l.owners[side.Other()]
	key := func(int) int { return 0 }
	switch {
	case members.days > 0 && w.chance(85):
		role.Per = "day"
		key = func(row int) int { return row * members.days / len(members.ids) }
	case w.anonymous || !w.chance(14):
	case members.clauses == "":
		keys := make([]int, len(members.ids))
		role.Per = w.addField(members, w.fresh("wave"), "text?", func(row int) string {
			keys[row] = w.between(-1, 4) % 2
			return []string{"", "early", "late"}[keys[row]+1]
		})
		key = func(row int) int { return keys[row] }
	case members.days == 0:
		role.Per = "number % 2"
		key = func(row int) int { return row % 2 }
	}
	var seen []int
	for row := range members.ids {
		if k := key(row); k >= 0 && !slices.Contains(seen, k) {
			seen = append(seen, k)
		}
		role.Block = append(role.Block, int32(slices.Index(seen, key(row))))
	}
	role.Blocks = len(seen)
}

func spans(limits ...int) ir.Sizes {
	var sizes ir.Sizes
	for pair := range slices.Chunk(limits, 2) {
		sizes = append(sizes, ir.Span{Least: pair[0], Most: pair[1]})
	}
	return sizes
}

func (l *link) setSizes(side ir.Side, written string, sizes ir.Sizes) {
	role := &l.assign.Roles[side]
	role.Written, role.Sizes = written, slices.Repeat([]ir.Sizes{sizes}, len(l.owners[side].ids))
}

func (w *world) drawSizes(l *link, side ir.Side) {
	choices := map[string]ir.Sizes{
		"1": spans(1, 1), "2": spans(2, 2), "at most 1": spans(0, 1), "at most 2": spans(0, 2), "1..2": spans(1, 2),
		"{0, 2}": spans(0, 0, 2, 2), "{1, 3}": spans(1, 1, 3, 3), "{0, 2..3}": spans(0, 0, 2, 3),
		"at least 1": spans(1, ir.Unlimited), "any": spans(0, ir.Unlimited),
	}
	menu := []string{"1", "2", "1..2", "at most 2", "{0, 2}", "{1, 3}", "{0, 2..3}", "at least 1", "any"}
	if (side == ir.ItemSide && w.chance(65)) || l.smallestBlock(side) < 2 {
		menu = []string{"1", "1", "1", "at most 1"}
	}
	written := pick(w, menu)
	l.setSizes(side, written, choices[written])
}

func (l *link) smallestBlock(side ir.Side) int {
	role := &l.assign.Roles[side]
	counts := make([]int, role.Blocks)
	for _, block := range role.Block {
		if block >= 0 {
			counts[block]++
		}
	}
	if role.Blocks == 0 {
		return len(role.Block)
	}
	return slices.Min(counts)
}

// hide builds the hidden assignment to keep one side's sizes. Mostly it spreads
// the load evenly, so that the other side's sizes can be narrow.
func (w *world) hide(l *link, side ir.Side) {
	role := &l.assign.Roles[side]
	load, even := make([]int, len(role.Block)), w.chance(70)
	for owner, sizes := range role.Sizes {
		for block := range int32(role.Blocks) {
			members := slices.DeleteFunc(w.rng.Perm(len(load)), func(m int) bool { return role.Block[m] != block })
			if even {
				slices.SortStableFunc(members, func(a, b int) int { return load[a] - load[b] })
			}
			counts := slices.DeleteFunc([]int{0, 1, 1, 1, 2, 2, 3}, func(n int) bool {
				return n > len(members) || !sizes.Allows(n)
			})
			for _, member := range members[:pick(w, counts)] {
				*l.holds(side, owner, member) = true
				load[member]++
			}
		}
	}
}

// held returns, for each owner, the least and the most that it holds of any
// block in the hidden assignment, and all the counts that occur, ascending.
func (l *link) held(side ir.Side) (each []ir.Span, all []int) {
	role := &l.assign.Roles[side]
	for owner := range l.owners[side].ids {
		counts := make([]int, max(1, role.Blocks))
		for member, block := range role.Block {
			if block >= 0 && *l.holds(side, owner, member) {
				counts[block]++
			}
		}
		each = append(each, ir.Span{Least: slices.Min(counts), Most: slices.Max(counts)})
		all = append(all, counts...)
	}
	slices.Sort(all)
	return each, slices.Compact(all)
}

// fitSizes writes sizes for a side that the hidden assignment keeps.
func (w *world) fitSizes(l *link, side ir.Side) {
	each, all := l.held(side)
	least, most := all[0], all[len(all)-1]
	low, high := max(0, least-w.between(0, 1)), most+w.between(0, 1)
	switch roll := w.rng.IntN(100); {
	case roll < 20 && l.owners[side].clauses == "" && !w.anonymous:
		w.fitEachOwner(l, side, each)
	case roll < 45 && least == most:
		l.setSizes(side, strconv.Itoa(most), spans(most, most))
	case roll < 58:
		l.setSizes(side, fmt.Sprintf("%d..%d", low, high), spans(low, high))
	case roll < 63:
		l.setSizes(side, "at most "+w.param("int", strconv.Itoa(high)), spans(0, high))
	case roll < 70:
		l.setSizes(side, fmt.Sprint("at most ", high), spans(0, high))
	case roll < 75:
		l.setSizes(side, fmt.Sprint("at least ", low), spans(low, ir.Unlimited))
	case roll < 85:
		l.setSizes(side, "any", spans(0, ir.Unlimited))
	default:
		l.listSizes(side, append(all, most+2, pick(w, []int{0, most, max(0, least-2)})))
	}
}

// listSizes writes sizes as a set, which may have gaps.
func (l *link) listSizes(side ir.Side, counts []int) {
	slices.Sort(counts)
	var sizes ir.Sizes
	var written []string
	for _, n := range slices.Compact(counts) {
		written = append(written, strconv.Itoa(n))
		if last := len(sizes) - 1; last >= 0 && sizes[last].Most == n-1 {
			sizes[last].Most = n
		} else {
			sizes = append(sizes, ir.Span{Least: n, Most: n})
		}
	}
	l.setSizes(side, "{"+strings.Join(written, ", ")+"}", sizes)
}

// fitEachOwner writes sizes that come from the owner's fields.
func (w *world) fitEachOwner(l *link, side ir.Side, each []ir.Span) {
	role, owners := &l.assign.Roles[side], l.owners[side]
	most := w.addField(owners, w.fresh("most"), "int", func(row int) string {
		each[row].Most += w.between(0, 1)
		return strconv.Itoa(each[row].Most)
	})
	floor := w.chance(50)
	for row := range each {
		if !floor {
			each[row].Least = 0
		}
		role.Sizes = append(role.Sizes, ir.Sizes{each[row]})
	}
	role.Written = "at most " + most
	if floor {
		least := w.addField(owners, w.fresh("least"), "int", func(row int) string { return strconv.Itoa(each[row].Least) })
		role.Written = least + ".." + most
	}
}

// spoil gives a side sizes that the hidden assignment breaks, and often every other.
func (w *world) spoil(l *link) {
	side := ir.Side(w.rng.IntN(2))
	_, all := l.held(side)
	n := all[len(all)-1] + 1
	l.setSizes(side, strconv.Itoa(n), spans(n, n))
}

func (l *link) statement() string {
	text := fmt.Sprintf("assign %s to %s {\n", l.item().name, l.group().name)
	for side, role := range l.assign.Roles {
		text += fmt.Sprintf("  %s.%s: %s", l.owners[side].name, role.Name, role.Written)
		if role.Per != "" {
			text += " per " + role.Per
		}
		text += "\n"
	}
	return text + "}"
}

// hiddenAssignment returns the hidden assignment in the terms of the compiled
// model, whose rows may stand in another order.
func (w *world) hiddenAssignment(m *ir.Model) ir.Assignment {
	a := ir.NewAssignment(m)
	for index, assign := range m.Assigns {
		l := w.links[index]
		for g, group := range assign.Roles[ir.GroupSide].Owner.IDs {
			for i, item := range assign.Roles[ir.ItemSide].Owner.IDs {
				if l.hidden[slices.Index(l.item().ids, item)][slices.Index(l.group().ids, group)] {
					a[index][g] = append(a[index][g], int32(i))
				}
			}
		}
	}
	return a
}
