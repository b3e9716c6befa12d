package modeltest_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/lang"
	"asgc/lang/ast"
	"asgc/models"
)

// The formatter's property tests are here because lang cannot import the random models.

func TestFormattingExamples(t *testing.T) {
	for _, example := range models.Examples() {
		source, err := fs.ReadFile(example.Files, example.Name+".asg")
		if err != nil {
			t.Fatal(err)
		}
		if got := format(t, string(source)); got != string(source) {
			t.Errorf("%s is not formatted; want\n%s", example.Name, got)
		}
		for seed := range uint64(5) {
			checkFormatting(t, string(source), seed)
		}
	}
}

func TestFormattingRandomModels(t *testing.T) {
	for seed := range uint64(80) {
		checkFormatting(t, modeltest.Source(seed, modeltest.Tiny), seed)
	}
}

// checkFormatting asserts that spaces make no difference, and that with comments
// and line breaks anywhere, formatting keeps the meaning and is idempotent.
func checkFormatting(t *testing.T, source string, seed uint64) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	if padded := scatter(t, source, random, " ", "\t", "    "); format(t, padded) != format(t, source) {
		t.Fatalf("spaces change the layout of\n%s", padded)
	}
	messy := scatter(t, source, random, " ", "\n", "\n\n\n", " # after %d \n", "\n# alone %d\n", "#%d\n\n  # \"more\" {\n")
	once := format(t, messy)
	if twice := format(t, once); twice != once {
		t.Fatalf("got\n%s\nand then\n%s", once, twice)
	}
	if got, want := meaning(t, once), meaning(t, messy); got != want {
		t.Fatalf("the tree or the comments changed from\n%s\nto\n%s", messy, once)
	}
}

func format(t *testing.T, source string) string {
	t.Helper()
	formatted, err := lang.Format("model.asg", []byte(source))
	if err != nil {
		t.Fatalf("%v\n\n%s", err, source)
	}
	return string(formatted)
}

func treeOf(t *testing.T, source string) *ast.File {
	t.Helper()
	file, err := lang.Parse("model.asg", []byte(source))
	if err != nil {
		t.Fatalf("%v\n\n%s", err, source)
	}
	return file.Syntax()
}

// scatter puts fillers before and after some of the nodes, with a number for each %d.
func scatter(t *testing.T, source string, random *rand.Rand, fillers ...string) string {
	t.Helper()
	var places []int
	for _, statement := range treeOf(t, source).Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			// Little may follow the quotes that end a table.
			if places = append(places, node.Where().Start); !strings.HasSuffix(source[:node.Where().End], `"""`) {
				places = append(places, node.Where().End)
			}
			return true
		})
	}
	slices.Sort(places)
	var out strings.Builder
	done, rarity := 0, 1+random.IntN(20)
	for _, place := range slices.Compact(places) {
		if random.IntN(rarity) == 0 {
			out.WriteString(source[done:place] + strings.ReplaceAll(fillers[random.IntN(len(fillers))], "%d", fmt.Sprint(place)))
			done = place
		}
	}
	return out.String() + source[done:]
}

var offsets = regexp.MustCompile(`"(Start|End)":\d+`)

// meaning returns a model's tree without its places, and its tables and comments.
func meaning(t *testing.T, source string) string {
	t.Helper()
	tree := treeOf(t, source)
	nodes, err := json.Marshal(tree.Statements)
	if err != nil {
		t.Fatal(err)
	}
	parts := []string{offsets.ReplaceAllString(string(nodes), "")}
	for _, statement := range tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			if block, ok := node.(*ast.Block); ok {
				parts = append(parts, tree.Source(block.Content))
			}
			return true
		})
	}
	for _, comment := range tree.Comments {
		parts = append(parts, strings.TrimSpace(tree.Source(comment)))
	}
	return strings.Join(parts, "\n")
}
