// Package render writes results and comparisons as text, JSON and CSV.
package render
