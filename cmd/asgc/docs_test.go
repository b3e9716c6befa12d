package main

// These tests run the models and commands of README.md and docs/. Each page
// gets a folder of its own with a copy of models/, and its blocks run in order.
//
//   - A block fenced as asg is a whole model, and is solved.
//   - In a block fenced as console, the lines "$ asgc …", "$ cat …" and "$ cd …"
//     are run, and any output shown under them is compared; see compareOutput.
//
// Comments directly above a block say more:
//
//	<!-- data: models/jobs -->  the model reads that folder's tables
//	<!-- objective: 12 -->      the model's optimum, which must be proved
//	<!-- file: fair/a.csv -->   the block is saved under that name, not solved
//	<!-- append: fair/a.asg --> the block is added to the end of that file

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const projectRoot = "../.."

// A codeBlock is a fenced block of a page.
type codeBlock struct {
	line     int // of its opening fence
	language string
	notes    map[string]string
	text     string
}

var notePattern = regexp.MustCompile(`^<!-- (\w+): (.*) -->$`)

func codeBlocks(page string) []codeBlock {
	var blocks []codeBlock
	next, indent := codeBlock{notes: map[string]string{}}, ""
	for index, line := range strings.Split(page, "\n") {
		trimmed := strings.TrimSpace(line)
		language, fence := strings.CutPrefix(trimmed, "```")
		switch note := notePattern.FindStringSubmatch(trimmed); {
		case fence && next.line > 0:
			blocks, next = append(blocks, next), codeBlock{notes: map[string]string{}}
		case fence:
			next.line, next.language = index+1, language
			indent, _, _ = strings.Cut(line, "`")
		case next.line > 0:
			next.text += strings.TrimPrefix(line, indent) + "\n"
		case note != nil:
			next.notes[note[1]] = note[2]
		case trimmed != "":
			clear(next.notes)
		}
	}
	return blocks
}

func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	front, _ := filepath.Glob(filepath.Join(projectRoot, "*.md"))
	if len(pages) == 0 {
		t.Fatal("found no pages")
	}
	for _, page := range append(front, pages...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			r := &reader{folder: t.TempDir()}
			examples := os.DirFS(filepath.Join(projectRoot, "models"))
			if err := errors.Join(err, os.CopyFS(filepath.Join(r.folder, "models"), examples)); err != nil {
				t.Fatal(err)
			}
			for _, block := range codeBlocks(string(text)) {
				if err := r.follow(block); err != nil {
					t.Errorf("%s:%d: %v", filepath.Base(page), block.line, err)
				}
			}
		})
	}
}

// A reader follows a page as a user would.
type reader struct{ folder string }

func (r *reader) follow(block codeBlock) error {
	switch {
	case block.notes["file"] != "":
		return r.save(block.notes["file"], block.text)
	case block.notes["append"] != "":
		before, err := os.ReadFile(filepath.Join(r.folder, block.notes["append"]))
		return errors.Join(err, r.save(block.notes["append"], string(before)+"\n"+block.text))
	case block.language == "asg":
		return r.solve(block)
	case block.language == "console":
		var errs []error
		for _, step := range strings.Split("\n"+strings.ReplaceAll(block.text, "\\\n", ""), "\n$ ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			errs = append(errs, r.enter(strings.TrimPrefix(command, "bin/"), strings.TrimSpace(shown)))
		}
		return errors.Join(errs...)
	}
	return nil
}

func (r *reader) save(name, text string) error {
	path := filepath.Join(r.folder, name)
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644))
}

// shell runs a command line, and returns all that it printed and its exit status.
func (r *reader) shell(line string) (output string, status int) {
	command := exec.Command("sh", "-c", line)
	command.Dir, command.Env = r.folder, append(os.Environ(), "COLUMNS=100")
	printed, err := command.CombinedOutput()
	if command.ProcessState == nil {
		return err.Error(), -1
	}
	return string(printed), command.ProcessState.ExitCode()
}

func (r *reader) solve(block codeBlock) error {
	if err := r.save("page.asg", block.text); err != nil {
		return err
	}
	command := "asgc solve page.asg"
	if data := block.notes["data"]; data != "" {
		command += " --data " + data
	}
	want, stated := block.notes["objective"]
	if !stated {
		if output, status := r.shell(command + " --max-moves 1000000"); status != 0 && status != 2 {
			return fmt.Errorf("got exit status %d, want an assignment or a proof that there is none:\n%s", status, output)
		}
		return nil
	}
	output, _ := r.shell(command + " --time-limit 2m --format json")
	var got struct {
		Status    string
		Objective json.Number
	}
	if err := json.Unmarshal([]byte(output), &got); err != nil || got.Status != "optimal" || got.Objective.String() != want {
		return fmt.Errorf("want no warning and the optimum %s, got:\n%s", want, output)
	}
	return nil
}

// enter runs one command of a console block. It passes over those that install
// or build something, or that wait for an editor or a browser.
func (r *reader) enter(command, shown string) error {
	words := append(strings.Fields(command), "")
	switch {
	case words[0] == "cd":
		r.folder = filepath.Join(r.folder, words[1])
		return nil
	case words[0] != "asgc" && words[0] != "cat", words[1] == "setup", words[1] == "lsp", words[1] == "serve":
		return nil
	}
	output, status := r.shell(command)
	var err error
	switch {
	case status == 4 && strings.Contains(output, "run `asgc setup highs`") && os.Getenv("CI") != "true":
		fmt.Printf("HiGHS is missing, so this is not tested: %s\n", command)
	// A command may fail only where the page shows it failing.
	case status < 0, status > 3, status != 0 && shown == "" && (words[1] != "explain" || status != 2):
		err = fmt.Errorf("got exit status %d", status)
	default:
		err = compareOutput(output, shown, words[1] == "solve" || words[1] == "compare")
	}
	if err != nil {
		return fmt.Errorf("%s: %w; it printed:\n%s", command, err, output)
	}
	return nil
}

var (
	// unsteady matches what differs between runs: the back end that won, and times.
	unsteady = regexp.MustCompile(`\(\w+, [\d.]+ s\)|[\d.]+ s\b|"seconds": ?[\d.e-]+`)
	// verdictLine matches the last line of a search, if that states a proof.
	verdictLine = regexp.MustCompile(`(?m)^(?:optimal|infeasible): (.*?) *$`)
	// luckWords depend on how far a search got in its time.
	luckWords = []string{"optimal", "feasible", "unknown", "unavailable", "bound", "gap"}
)

// compareOutput checks that the lines shown stand in the output, in order; "…"
// marks what a page leaves out. A search may give any of several assignments,
// so of its output only the words are compared, and any proved verdict.
func compareOutput(output, shown string, search bool) error {
	output, shown = unsteady.ReplaceAllString(output, ""), unsteady.ReplaceAllString(shown, "")
	if search {
		for _, word := range regexp.MustCompile(`\pL{2,}`).FindAllString(shown, -1) {
			if !strings.Contains(output, word) && !slices.Contains(luckWords, word) {
				return fmt.Errorf("the word %q is missing", word)
			}
		}
		verdict := verdictLine.FindStringSubmatch(shown)
		if verdict != nil && !regexp.MustCompile(`(?m): `+regexp.QuoteMeta(verdict[1])+`(,| *$)`).MatchString(output) {
			return fmt.Errorf("the verdict %q is missing", verdict[1])
		}
		return nil
	}
	rest := " " + strings.Join(strings.Fields(output), " ") + " "
	for _, piece := range strings.FieldsFunc(shown, func(r rune) bool { return r == '\n' || r == '…' }) {
		if piece = strings.Join(strings.Fields(piece), " "); piece == "" {
			continue
		}
		_, after, found := strings.Cut(rest, " "+piece+" ")
		if rest = " " + after; !found {
			return fmt.Errorf("the text %q is missing", piece)
		}
	}
	return nil
}

func TestDocsTestNoticesFaults(t *testing.T) {
	const model = "entity A for n in 1..2\nassign A to A { A.to: 1  A.of: 1 }\nminimize \"g\": 12\n"
	const saved = "<!-- file: m.asg -->\n```asg\n" + model + "```\n```console\n"
	for page, wrong := range map[string]bool{
		"<!-- objective: 12 -->\n```asg\n" + model + "```":                     false,
		"<!-- objective: 1 -->\n```asg\n" + model + "```":                      true,
		"```asg\n" + model + "nonsense\n```":                                   true,
		saved + "$ asgc solve m.asg\n…\noptimal: objective 12 (mip, 9 s)\n```": false,
		saved + "$ asgc solve m.asg\noptimal: objective 1 (mip, 9 s)\n```":     true,
		saved + "$ asgc solve m.asg --no-such-flag\n```":                       true,
		saved + "$ asgc check m.asg\nok: m.asg has … 1 goal\n```":              false,
		saved + "$ asgc check m.asg\nok: m.asg has … 2 goals\n```":             true,
	} {
		r := &reader{folder: t.TempDir()}
		var err error
		for _, block := range codeBlocks(page) {
			err = errors.Join(err, r.follow(block))
		}
		if (err != nil) != wrong {
			t.Errorf("got the error %v, want one: %v, for\n%s", err, wrong, page)
		}
	}
}
