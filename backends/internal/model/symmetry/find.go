package symmetry

import (
	"cmp"
	"context"
	"slices"

	"asgc/compile/ir"
)

// Find returns swaps that are symmetries of m: of single entities that the model
// cannot tell apart, and of whole blocks of a "per", such as rounds. It may miss
// some, but each one is checked against everything that the model reads.
// Once ctx ends, it returns what it has.
func Find(ctx context.Context, m *ir.Model) []Swap {
	u := observe(m)
	var swaps []Swap
	for _, entity := range m.Entities {
		if u.pinned[entity] || !assigned(m, entity) {
			continue
		}
		singles := make([][]int, entity.Len())
		for i := range singles {
			singles[i] = []int{i}
		}
		swaps = append(swaps, u.chains(ctx, entity, singles)...)
		for _, blocks := range u.partitions(entity) {
			swaps = append(swaps, u.chains(ctx, entity, blocks)...)
		}
	}
	return swaps
}

func assigned(m *ir.Model, entity *ir.Entity) bool {
	return slices.ContainsFunc(m.Assigns, func(a *ir.Assign) bool { return a.Roles[0].Owner == entity || a.Roles[1].Owner == entity })
}

// partitions returns the different ways in which a "per" splits the entities
// into blocks, with the blocks in the order of their first members.
func (u *usage) partitions(entity *ir.Entity) [][][]int {
	var partitions [][][]int
	for _, role := range u.rolesOver(entity) {
		blocks := make([][]int, role.Blocks)
		for member, block := range role.Block {
			if block >= 0 {
				blocks[block] = append(blocks[block], member)
			}
		}
		blocks = slices.DeleteFunc(blocks, func(block []int) bool { return len(block) == 0 })
		slices.SortFunc(blocks, func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
		same := func(other [][]int) bool { return slices.EqualFunc(blocks, other, slices.Equal) }
		if len(blocks) > 1 && len(blocks) < entity.Len() && !slices.ContainsFunc(partitions, same) {
			partitions = append(partitions, blocks)
		}
	}
	return partitions
}

// maxTries is the most classes that a bundle is tried against. Only entities
// that differ in nothing but their relations to others get that far.
const maxTries = 64

// A class lists bundles of entities, any two of which are interchangeable.
type class struct{ bundles [][]int }

// chains sorts bundles of entities into classes, and returns the swap of each
// with the one before it in its class.
func (u *usage) chains(ctx context.Context, entity *ir.Entity, bundles [][]int) []Swap {
	var swaps []Swap
	classes := map[uint64][]*class{} // by fingerprint
	for _, bundle := range bundles {
		if ctx.Err() != nil {
			break
		}
		var key uint64
		for _, member := range bundle {
			key = mix(key, u.fingerprint(entity, member))
		}
		if swap, ok := u.join(entity, classes[key], bundle); ok {
			swaps = append(swaps, swap)
		} else {
			classes[key] = append(classes[key], &class{[][]int{bundle}})
		}
	}
	return swaps
}

// join adds a bundle to the class whose last bundle it can be swapped with.
func (u *usage) join(entity *ir.Entity, classes []*class, bundle []int) (Swap, bool) {
	for _, c := range slices.Backward(classes[max(len(classes)-maxTries, 0):]) {
		last := c.bundles[len(c.bundles)-1]
		if len(last) != len(bundle) {
			continue
		}
		if swap := newSwap(entity, last, bundle); u.preserves(swap) {
			c.bundles, swap.class = append(c.bundles, bundle), c
			return swap, true
		}
	}
	return Swap{}, false
}

// fingerprint hashes some of what interchangeable entities have in common.
func (u *usage) fingerprint(entity *ir.Entity, index int) uint64 {
	var hash uint64
	for _, field := range entity.Fields {
		if u.fields[field] == byValue && !field.Type.Set && field.Type.Entity != entity {
			v := field.Values[index].Reduced()
			hash = mix(mix(hash, uint64(v.N)), uint64(v.D))
		}
	}
	return hash
}

func mix(hash, n uint64) uint64 {
	const prime = 0x100000001b3
	return (hash ^ n + 1) * prime
}
