// Package outfile writes output files whole or not at all, and tells beforehand
// whether a path can take one.
package outfile
