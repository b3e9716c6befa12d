// Package conflict says why a model has no valid assignment.
//
// A Sentry looks for a proof beside any back end. Given an infeasible model,
// Find drops one requirement after another, and then one case after another,
// while what is left stays infeasible, and does so again for what that conflict
// does not account for. Relax finds the assignment that does the least
// damage to the rules and sizes.
//
// Each question is put as a variant of the model, to counting, to a search and
// to the exact back ends at once. A part is dropped only on a proof, and is
// called needed only once the evaluator has confirmed an assignment without it.
package conflict
