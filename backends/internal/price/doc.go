// Package price says what a few edits would do to an assignment: how each goal
// would change, and which rules and sizes would break or be mended.
//
// It runs the evaluator, so it takes any rule and any assignment, valid or not.
// It saves time by splitting each rule into cases and noting which decided sets
// each case reads. A case that read none of the edited sets keeps its value.
package price
