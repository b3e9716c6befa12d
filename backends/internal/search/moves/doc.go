// Package moves proposes random moves that keep an assignment's sizes, blocks
// and admissibility.
//
// Small moves come from the assign declarations, and large ones from the shapes of
// the rules: a conflict graph calls for Kempe chains, a sequence for re-planning. Each
// assign is seen from the side whose owners hold fewer members.
// Those owners are its movers and their members its places: usually items and groups,
// but a game moves between referees.
//
// A Way is a kind of move together with a rule for where to begin; a
// Mix learns which ways pay and draws them accordingly.
package moves
