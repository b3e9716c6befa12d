package state

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/simd"
)

// A product prices a lift.Product.
type product struct {
	*lift.Product
	sides   int
	members [2]int
	gains   [2][]float64 // by owner and member: what that pair adds, or would
	index   opIndex
	change  []float64 // scratch space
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
	k.index.latest = make([]int32, m.Owners(p.Roles[1]))
	k.change = cacheline.Slice[float64](max(k.members[0], k.members[1]))
	return k
}

func (k *product) row(side int, owner int32) []float64 {
	return k.gains[side][int(owner)*k.members[side]:][:k.members[side]]
}

// between returns what a pair in Roles[0] and a pair in Roles[1] add together.
func (k *product) between(owner, member, other, otherMember int32) (sum float64) {
	links := lift.LinksFrom(k.Links[0][owner], other)
	for i := 0; i < len(links) && links[i].Other == other; i++ {
		sum += float64(links[i].Weight) * k.Tables[links[i].Table][int(member)*k.members[1]+int(otherMember)]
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
// Where an owner trades one member for another, that takes one pass and not two.
func (s *State) updateProduct(k *product, side int, move Move) {
	width := k.members[1-side]
	for i := 0; i < len(move); i++ {
		owner, member, ok := move[i].on(k.Roles[side])
		if !ok {
			continue
		}
		sign, traded := float64(move[i].Sign), int32(-1)
		if i+1 < len(move) {
			if o, other, ok := move[i+1].on(k.Roles[side]); ok && o == owner && move[i+1].Sign != move[i].Sign {
				traded, i = other, i+1
			}
		}
		var change []float64
		table, links := int32(-1), k.Links[side][owner]
		for _, link := range links {
			if link.Table != table {
				table, change = link.Table, k.Tables[link.Table][int(member)*width:][:width]
				if traded >= 0 {
					change = append(k.change[:0], change...)
					simd.AddScaledFloats(change, k.Tables[table][int(traded)*width:], -1)
				}
			}
			simd.AddScaledFloats(k.row(1-side, link.Other), change, sign*float64(link.Weight))
		}
		s.Work += int64(len(links) * (width + cellsPerWork/2) / (cellsPerWork / 2))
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
