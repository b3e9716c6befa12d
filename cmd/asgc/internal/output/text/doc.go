// Package text writes results and comparisons as text, JSON and CSV.
package text
