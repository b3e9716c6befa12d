// Package ast holds the syntax tree of a model.
//
// Every node knows its range of bytes in File.Text, and parentheses and
// comments are kept, so the tree serves formatters and editors as well as the
// compiler.
//
// The package is importable only because Go has no way to share an internal
// package between two top-level folders. It is no part of the Go API.
package ast
