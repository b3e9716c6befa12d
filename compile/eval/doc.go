// Package eval is the evaluator: a plain interpreter of a checked model.
//
// It defines what a model means. Back ends use it for data, but lower decided
// expressions in their own ways, and every answer is scored here before a user
// sees it.
//
// Like package ir, it is no part of the Go API.
package eval
