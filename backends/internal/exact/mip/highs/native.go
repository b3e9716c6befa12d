package highs

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"asgc/backends/internal/exact/child"
	"asgc/backends/internal/exact/linear"
)

// oldestNative is the oldest release of the native program that is supported. Those before
// it do not flush the file of improving solutions, so killing them would lose the best answer.
const oldestNative = "1.8.0"

// The files in the native program's folder.
const (
	modelFile     = "model.lp"
	optionsFile   = "options.txt"
	startFile     = "start.sol"
	solutionFile  = "final.sol"
	improvingFile = "improving.txt"
)

const (
	pollInterval = 50 * time.Millisecond

	// headStart is how long before the deadline HiGHS is asked to stop. When it
	// is punctual, that brings its latest bound.
	headStart = 50 * time.Millisecond
)

func (s Solver) solveNative(ctx context.Context, t *task) error {
	args := []string{"--random_seed", strconv.FormatUint(t.seed(), 10), "--options_file", optionsFile, "--solution_file", solutionFile}
	limit := t.Limit.Time
	if deadline, limited := ctx.Deadline(); limited && (limit == 0 || time.Until(deadline)-headStart < limit) {
		limit = max(time.Until(deadline)-headStart, time.Millisecond)
	}
	if limit > 0 {
		args = append(args, "--time_limit", fmt.Sprintf("%.3f", limit.Seconds()))
	}
	if t.Start != nil {
		args = append(args, "--read_solution_file", startFile)
	}
	process, err := child.Start(child.Command{Name: s.String(), Path: s.program, Args: append(args, modelFile), Prepare: t.writeFiles})
	if err != nil {
		return err
	}
	defer process.Close()
	defer process.Bind(ctx)()
	_ = process.Input.Close()
	lastWords, err := followNative(process, t)
	if err != nil {
		return err
	}
	// Status 1 is a warning.
	exit := process.Wait()
	text, err := os.ReadFile(filepath.Join(process.Folder, solutionFile))
	if err != nil || exit != 0 && exit != 1 {
		return fmt.Errorf("%w (asgc needs HiGHS %s or later)", process.Failure(lastWords), oldestNative)
	}
	return t.conclude(string(text), limit > 0)
}

func (t *task) writeFiles(folder string) error {
	write := func(name string, fill func(io.Writer) error) error {
		file, err := os.Create(filepath.Join(folder, name))
		if err != nil {
			return err
		}
		return errors.Join(fill(file), file.Close())
	}
	return errors.Join(
		write(modelFile, func(w io.Writer) error { return t.Problem.WriteLP(w, t.reduced, linear.Plain) }),
		write(startFile, func(w io.Writer) error { return writeStart(w, t.Start) }),
		write(optionsFile, t.writeOptions),
	)
}

// writeOptions writes the options that not every supported version has a flag for.
func (t *task) writeOptions(w io.Writer) error {
	_, err := fmt.Fprintf(w, "mip_rel_gap=0\nmip_feasibility_tolerance=%g\nmip_improving_solution_file=%s\n"+
		"mip_improving_solution_report_sparse=true\npresolve=%s\nthreads=%d\nmip_max_nodes=%d\n",
		t.tolerance(), improvingFile, t.presolve(), max(1, t.Threads), t.nodes())
	return err
}

// followNative passes on the bounds in the log and the improving solutions
// until the log ends. It returns the log's last lines.
func followNative(process *child.Process, t *task) (lastWords string, err error) {
	lines, done := make(chan string), make(chan struct{})
	defer close(done)
	go func() {
		defer close(lines)
		for log := bufio.NewReader(process.Output); ; {
			line, err := log.ReadString('\n')
			if err != nil {
				return
			}
			select {
			case lines <- line:
			case <-done:
				return
			}
		}
	}()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	improving := improvingReader{path: filepath.Join(process.Folder, improvingFile)}
	var tail child.Tail
	for {
		select {
		case <-ticker.C:
			if err := improving.poll(t); err != nil {
				return "", err
			}
		case line, more := <-lines:
			if !more {
				err := improving.poll(t)
				return tail.String(), err
			}
			fmt.Fprint(&tail, line)
			if err := checkBanner(line); err != nil {
				return "", err
			}
			if bound, ok := boundInLog(line); ok {
				t.bound(bound)
			}
		}
	}
}

// An improvingReader follows the file to which HiGHS appends each better solution.
type improvingReader struct {
	path   string
	offset int64 // the end of the last whole solution
}

// poll passes on the newest whole solution, if there is a new one.
func (r *improvingReader) poll(t *task) error {
	file, err := os.Open(r.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if _, err := file.Seek(r.offset, io.SeekStart); err != nil {
		return err
	}
	text, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	var newest []float64
	for rest := string(text); ; {
		values, after, err := readColumns(rest, len(t.Problem.Variables))
		switch {
		case err != nil:
			return err
		case values != nil:
			r.offset += int64(len(rest) - len(after))
			newest, rest = values, after
		case newest == nil:
			return nil
		default:
			return t.improve(newest)
		}
	}
}
