package exhaustive

import "asgc/compile/ir"

// requireSizes adds the quotas of an assign. The pairs between a block of items
// and a block of groups are counted from both sides, and it requires the two
// totals to agree. That is implied, but shows a lack of seats without search.
func (u *unroller) requireSizes(assign *ir.Assign) {
	var order [][2]int32
	balance := map[[2]int32][]wire{} // by the block on each side
	for side := range ir.Side(2) {
		for owner, own := range assign.Roles[side.Other()].Block {
			for block, q := range u.addQuotas(assign, side, owner) {
				var key [2]int32
				if key[side], key[side.Other()] = own, int32(block); own < 0 {
					break
				}
				if balance[key] == nil {
					order = append(order, key)
				}
				balance[key] = append(balance[key], u.times(q.count, 1-2*int64(side)))
			}
		}
	}
	for _, key := range order {
		u.narrow(u.sum(balance[key]...), 0, 0)
	}
}

// addQuotas adds and returns an owner's quotas, one for each block.
func (u *unroller) addQuotas(assign *ir.Assign, side ir.Side, owner int) []quota {
	role := &assign.Roles[side]
	quotas, wires := make([]quota, role.Blocks), make([][]wire, role.Blocks)
	for member, block := range role.Block {
		if block >= 0 {
			w := u.pair(assign, side, owner, member)
			quotas[block].pairs, wires[block] = append(quotas[block].pairs, w.gate), append(wires[block], w)
		}
	}
	for block := range quotas {
		quotas[block].count = u.sum(wires[block]...)
		u.requireSize(quotas[block].count, role.Sizes[owner])
	}
	u.quotas = append(u.quotas, quotas...)
	return quotas
}

func (b *builder) requireSize(count wire, sizes ir.Sizes) {
	if len(sizes) == 0 {
		b.require(no)
		return
	}
	b.narrow(count, int64(sizes[0].Least), int64(sizes[len(sizes)-1].Most))
	for i, span := range sizes[1:] {
		b.require(not(b.and(b.less(constant(int64(sizes[i].Most)), count), b.less(count, constant(int64(span.Least))))))
	}
}
