// Package state holds one assignment of a lifted model and prices moves on it.
//
// Pricing a move and applying it run the same kernels, which differ only in
// whether they keep what they work out. Neither allocates once the lists of
// members have reached their sizes.
package state
