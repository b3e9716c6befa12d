// Package auto is the default back end. It searches at once, and runs exact back
// ends beside the search, on the same board: on neighbourhoods of the best answer
// to improve it, and on a whole model that is small enough to bound and prove it.
package auto
