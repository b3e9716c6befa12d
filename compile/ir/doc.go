// Package ir holds a checked model together with its data: the form that the
// compiler hands to the evaluator and to the back ends.
//
// Names are resolved, every let is expanded, and synonyms are reduced to one
// spelling. Nothing here changes once compiling has ended, so a model may be
// shared between goroutines and a variant may share parts of its original.
//
// The package is importable only because Go has no way to share an internal
// package between two top-level folders. It is no part of the Go API.
package ir
