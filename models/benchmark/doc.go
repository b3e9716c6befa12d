// Command benchmark measures asgc on published problems and prints Markdown
// tables. docs/benchmarks.md describes the method and the sources.
//
//	go run ./models/benchmark --data FOLDER
//
// It generates the judges and rounds cases, and plants others around a hidden
// optimum. It reads the rest from FOLDER, which has a subfolder for each family
// with the files in their published formats. A family's model is in families/,
// or else is the example of the same name.
//
// To see what each mechanism of the search is worth, run every family briefly
// with everything on, and then without each in turn:
//
//	go run ./models/benchmark --data FOLDER --tables mechanisms --without NAME,NAME
package main
