// Package auto is the default back end. It searches at once, and on a model that
// is small enough runs exact back ends beside the search, on the same board, to
// improve its answer, bound it and prove it.
package auto
