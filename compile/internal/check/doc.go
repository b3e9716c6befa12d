// Package check resolves a model's names and types, expands its lets, and
// reduces synonyms to the operations of package ir. It reads no data.
//
// An expression with an error is nil, and so is all that contains it, without
// a further message. One run therefore reports independent errors only, and
// the parts of a Program that are not nil can still be lowered.
package check
