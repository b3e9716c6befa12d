// Package table finds data files and reads them as rows of text cells.
//
// It knows the formats (CSV and TSV in any common encoding, workbooks and
// JSON) and nothing of models: which row is the header and what a cell means
// are decided by package load. Errors about a file are lang.Diagnostic values.
package table
