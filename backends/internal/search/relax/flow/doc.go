// Package flow solves the part of a model that is a min-cost flow, exactly.
//
// Each pair is an arc from an item to a group. Any count of pairs can have limits
// and convex costs, as long as the counts on each side nest: an owner's members of
// some class, all its members, or all the members of some owners. The counts are
// read from the lifted model by tabulating its formulas, so their spelling does not matter.
//
// The network simplex method solves one level after another. After each, every arc
// with a reduced cost is fixed where it is, so levels are never weighted and cannot overflow.
// Only the pairs with a weight of their own are arcs from the start. The others
// are priced against the potentials, and listed if they would lower the cost.
//
// Whatever is left out only relaxes the model, so the flow's costs are bounds.
package flow
