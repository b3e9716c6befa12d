// Package highs minimises one objective of a linear problem with HiGHS, which
// is either a native program or the npm package under Node.
//
// Both overrun their time limits, by many seconds on a large problem. So
// solutions and bounds are passed on as they come, and the child is killed
// when the context ends.
package highs
