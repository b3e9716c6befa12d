// Package view holds what every output format shows: a solution with its labels,
// its verdict, conflict and changes in words, and its rows, one for each
// (item, group) pair, under the headers by which a solution is read back.
package view
