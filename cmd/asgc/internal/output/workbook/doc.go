// Package workbook writes a solution as an Excel workbook that people can sort,
// filter, print and edit, and that reads back as a solution.
//
// Text is always written as a string cell, which no spreadsheet runs as a
// formula. Sheets are streamed, so their cells are never all in memory.
package workbook
