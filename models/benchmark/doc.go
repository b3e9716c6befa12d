// Command benchmark measures asgc on published problems and prints Markdown
// tables. docs/benchmarks.md describes the method and the sources.
//
//	go run ./models/benchmark --data FOLDER
//
// It generates the judges and rounds cases. It reads the others from the
// subfolders referees, juries, teams and jobs of FOLDER, in their published
// formats, and solves each with the example model of the same name.
package main
