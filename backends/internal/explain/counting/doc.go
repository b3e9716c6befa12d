// Package counting proves a model infeasible by counting, without any search.
//
// Sizes, and rules that put a limit on a sum over one owner's members, become
// quotas: so many members at least, or at most, from some set. Each
// requirement's lower quotas on one side of an assign are then set against each
// one's upper quotas on the other side, over the admissible pairs, as a maximum
// flow. Where the flow falls short, its cut names who needs more than there is.
// They are also set against the same owners' upper quotas.
//
// A proof is always right. Finding none means nothing.
package counting
