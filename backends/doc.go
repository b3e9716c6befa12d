// Package backends solves compiled models and checks solutions.
//
// [Solve] runs one back end, [Compare] runs several, and [Check] scores an
// assignment made elsewhere. Every answer is scored by the evaluator, which
// shares nothing with the back ends, before it is returned.
//
// A model may be used by several of these calls at once.
package backends
