// Package progress keeps one live line on a terminal while asgc works.
package progress
