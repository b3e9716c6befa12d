// Asgc solves assignment problems that are written in the .asg language.
//
// Run "asgc help" for the commands. This package holds flags and wiring only:
// each command has a file, and the work is done by packages compile and backends.
package main
