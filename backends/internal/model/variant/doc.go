// Package variant rewrites a model: with pins, with a price on changes from an
// old solution, with only some of its rules and sizes, or with some of them
// allowed to break.
//
// A variant is an ordinary model, so every back end solves it unchanged. It has
// the entities and assigns of its original, in the same order, so an assignment
// of one is an assignment of the other.
package variant
