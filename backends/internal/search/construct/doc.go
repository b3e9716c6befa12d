// Package construct completes an assignment so that it keeps to the sizes.
//
// It fills the sets that are too small, most constrained first or in their order, each with
// the cheapest of some candidates, and makes room by alternating paths where none is
// left. Without gaps in the sizes that finds a way whenever there is one. Sets
// that fall in a gap are then walked out of it at random.
package construct
