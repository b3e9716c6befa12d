// Package load turns tables and a model's declarations into entities, matrices
// and parameters, and reads solutions.
//
// A cell that could mean two things is decided by the rest of its column, or by
// an option, or else is an error. Problems are collected rather than returned,
// so that one run reports all the independent ones. Work runs in parallel, but
// values, the order of texts and the order of problems never depend on timing.
package load
