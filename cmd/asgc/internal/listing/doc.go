// Package listing turns an assignment into rows, one for each (item, group)
// pair, under the headers by which a solution is read back. It is what CSV
// files and workbooks have in common.
package listing
