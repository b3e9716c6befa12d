// Package lower joins a checked program with its data to make an ir.Model.
//
// Parameters, ids and fields may depend on each other in any order, so each is
// worked out when it is first needed. What cannot be worked out is nil, and so
// is all that needs it, without a further message.
package lower
