package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/simd"
)

// A product prices a lift.Product.
type product struct {
	*lift.Product
	sides   int
	members [2]int
	gains   [2][]float64 // by owner and member: what that pair adds, or would
	filled  [][][]int32  // by table and row: the columns that are not zero; empty for a table that has many
	index   opIndex
}

func newProduct(m *lift.Model, p *lift.Product) *product {
	k := &product{Product: p, sides: 2}
	if p.Roles[0] == p.Roles[1] {
		k.sides = 1
	}
	for side, role := range p.Roles {
		k.members[side] = m.Owners(role.Other())
		if side == k.sides {
			k.gains[1] = k.gains[0]
			break
		}
		k.gains[side] = make([]float64, m.Owners(role)*k.members[side])
	}
	k.filled = make([][][]int32, len(p.Tables))
	for side := range k.sides {
		for _, link := range slices.Concat(p.Links[side]...) {
			if k.filled[link.Table] == nil {
				k.filled[link.Table] = filledCells(p.Tables[link.Table], k.members[1-side])
			}
		}
	}
	k.index.latest = make([]int32, m.Owners(p.Roles[1]))
	return k
}

// sparseShare says that a list beats whole rows, four cells at a time, if under one cell in so many is filled.
const sparseShare = 8

func filledCells(table []float64, width int) [][]int32 {
	rows, count := make([][]int32, len(table)/width), 0
	for at, cell := range table {
		if cell != 0 {
			rows[at/width], count = append(rows[at/width], int32(at%width)), count+1
		}
		if count*sparseShare > len(table) {
			return [][]int32{}
		}
	}
	return rows
}

func (k *product) row(side int, owner int32) []float64 {
	return k.gains[side][int(owner)*k.members[side]:][:k.members[side]]
}

// between returns what a pair in Roles[0] and a pair in Roles[1] add together.
func (k *product) between(owner, member, other, otherMember int32) (sum float64) {
	at := int(member)*k.members[1] + int(otherMember)
	if last := len(k.Tables) - 1; last <= 1 && k.Tables[0][at] == 0 && k.Tables[last][at] == 0 {
		return 0 // which is quicker to see than whether the two are linked
	}
	links := lift.LinksFrom(k.Links[0][owner], other)
	for i := 0; i < len(links) && links[i].Other == other; i++ {
		sum += float64(links[i].Weight) * k.Tables[links[i].Table][at]
	}
	return sum
}

func (s *State) runProduct(k *product, move Move) {
	if s.isIdle(k.Account) {
		return
	}
	if len(move) >= longMove {
		k.index.fill(k.Roles[1], move)
		defer k.index.empty(k.Roles[1], move)
	}
	change := int64(0)
	for side := range k.sides {
		for i := range move {
			owner, member, ok := move[i].on(k.Roles[side])
			if !ok {
				continue
			}
			// As in a pair sum. A pair that is there already counts itself in its gain.
			gain, others := k.gains[side][int(owner)*k.members[side]+int(member)], companions(k.Roles, move, i)
			if k.sides == 1 && move[i].Sign > 0 {
				others = move[:i+1]
			}
			switch links := k.Links[side][owner]; {
			case side > 0:
			case len(move) >= longMove && len(links) < 2*len(others):
				gain += k.withLinked(links, member, others)
				s.Work += int64(len(links) / 4)
			default:
				gain += k.withEach(owner, member, others)
				s.Work += int64(len(others))
			}
			change += int64(move[i].Sign) * int64(gain)
		}
	}
	s.Work += int64(len(move))
	s.charge(k.Account, change)
	for side := 0; s.keeping && side < k.sides; side++ {
		s.updateProduct(k, side, move)
	}
}

// withEach returns what a pair in Roles[0] adds with some ops.
func (k *product) withEach(owner, member int32, ops Move) (sum float64) {
	for i := range ops {
		if other, otherMember, ok := ops[i].on(k.Roles[1]); ok {
			sum += float64(ops[i].Sign) * k.between(owner, member, other, otherMember)
		}
	}
	return sum
}

// withLinked is withEach for the first ops of the move that is indexed.
func (k *product) withLinked(links []lift.Link, member int32, ops Move) (sum float64) {
	for _, link := range links {
		for at := k.index.latest[link.Other]; at > 0; at = k.index.earlier[at-1] {
			if int(at) <= len(ops) {
				_, held, _ := ops[at-1].on(k.Roles[1])
				cell := k.Tables[link.Table][int(member)*k.members[1]+int(held)]
				sum += float64(int64(ops[at-1].Sign)*link.Weight) * cell
			}
		}
	}
	return sum
}

// updateProduct passes the changes in Roles[side] on to the linked owners' gains.
func (s *State) updateProduct(k *product, side int, move Move) {
	width := k.members[1-side]
	for i := range move {
		owner, member, ok := move[i].on(k.Roles[side])
		if !ok {
			continue
		}
		cells := 0
		for _, link := range k.Links[side][owner] {
			gains, change := k.row(1-side, link.Other), k.Tables[link.Table][int(member)*width:][:width]
			factor, filled := float64(move[i].Sign)*float64(link.Weight), k.filled[link.Table]
			if len(filled) == 0 {
				simd.AddScaledFloats(gains, change, factor)
				cells += width
				continue
			}
			for _, column := range filled[member] {
				gains[column] += float64(factor * change[column])
			}
			cells += sparseShare * len(filled[member])
		}
		s.Work += int64(len(k.Links[side][owner])/4 + 2*cells/cellsPerWork)
	}
}

func (s *State) productFaults(k *product, faults []Fault) []Fault {
	for side := range k.sides {
		for owner, members := range s.Roles[k.Roles[side]].Members {
			site := lift.Site{Role: k.Roles[side], Owner: int32(owner)}
			for _, member := range members {
				if k.row(side, site.Owner)[member] > k.Least {
					faults = append(faults, Fault{Site: site, Member: member, Account: k.Account, Node: -1})
				}
			}
		}
		s.Work += int64(len(k.Links[side]) / 4)
	}
	return faults
}
