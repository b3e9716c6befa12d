// Package lang reads the text of a model into a syntax tree, and defines the
// diagnostics that every stage reports. It knows nothing of data.
//
// Parsing has four steps. The scanner cuts the text into tokens. These are
// split into statements, so that each statement can fail by itself, and checked
// for depth, so that no later recursion can overflow the stack. A participle
// grammar that never backtracks then parses each statement. Last, its flat
// lists of operators are built into a tree by precedence.
package lang
