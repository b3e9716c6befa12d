// Package modeltest makes random models for property tests, and solves tiny
// ones by trying every assignment.
//
// A model is drawn in three steps. First come the entities and assigns, with
// sizes written around a hidden assignment. Then come rules and goals: half
// follow the shapes of real models, and half are drawn from a grammar of the
// whole language. Last, in most models, the rules are fitted so that the hidden
// assignment keeps them, narrowly; the other models are often infeasible.
//
// FlowSource draws models of another kind: min-cost flows, in many spellings.
//
// The same seed and size give the same source until this package changes, so a
// model that exposes a fault belongs in a test as source, not as a seed.
package modeltest
