// Package moves proposes random moves that keep an assignment's sizes, blocks
// and admissibility.
//
// A move takes a bundle and places it. Bundles are items that the rules tie together:
// those of one group, those that share a value, a stretch or a tail of an order, a
// Kempe chain.
//
// Each assign is seen from the side whose owners hold fewer members.
// Those owners are its movers and their members its places: usually items and groups,
// but a game moves between referees.
//
// An Operator is a kind of move together with aims for where to begin; a
// Mix learns which operators pay and draws them accordingly.
package moves
