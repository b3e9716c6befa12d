//go:build unix

package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"asgc/cmd/asgc/internal/output/layout"
)

const (
	columns = 60
	ctrlC   = "\x03"
	// patience only ends a test that hangs; nothing here is timed.
	patience = 2 * time.Minute
)

// A session is a program on a real pseudo-terminal.
type session struct {
	t        *testing.T
	command  *exec.Cmd
	terminal *os.File
	screen   bytes.Buffer
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func common(name string) string { return filepath.Join("testdata", "common", name) }

func onTerminal(t *testing.T, environment []string, program string, args ...string) *session {
	t.Helper()
	s := &session{t: t, command: exec.CommandContext(t.Context(), program, args...)}
	s.command.Env = append(append(os.Environ(), "TERM=xterm", "NO_COLOR="), environment...)
	var err error
	s.terminal, err = pty.StartWithSize(s.command, &pty.Winsize{Rows: 24, Cols: columns})
	must(t, err)
	watchdog := time.AfterFunc(patience, func() { _ = s.command.Process.Kill() })
	t.Cleanup(func() {
		watchdog.Stop()
		_ = s.terminal.Close()
	})
	return s
}

// read takes the next output, and reports false once the program has ended.
func (s *session) read() bool {
	chunk := make([]byte, 4096)
	n, err := s.terminal.Read(chunk)
	s.screen.Write(chunk[:n])
	return err == nil
}

func (s *session) await(pattern string) {
	s.t.Helper()
	for wanted := regexp.MustCompile(pattern); !wanted.Match(s.screen.Bytes()); {
		if !s.read() {
			s.t.Fatalf("got %q, want %s", s.screen.String(), pattern)
		}
	}
}

func (s *session) press(keys string) {
	s.t.Helper()
	_, err := s.terminal.WriteString(keys)
	must(s.t, err)
}

// end returns all the output, after checking the exit status.
func (s *session) end(status int) string {
	s.t.Helper()
	for s.read() {
	}
	_ = s.command.Wait() // the status is checked instead
	if got := s.command.ProcessState.ExitCode(); got != status {
		s.t.Fatalf("got status %d after %q, want %d", got, s.screen.String(), status)
	}
	return s.screen.String()
}

func TestProgressThenCtrlCKeepsTheBest(t *testing.T) {
	plan := filepath.Join(t.TempDir(), "plan.csv")
	s := onTerminal(t, []string{"NO_COLOR=1"}, "asgc", "solve", common("endless.asg"), "--time-limit=1h", "--out", plan)
	s.await(`(\r[0-9.]+ s  \w+  best \d+[^\r\n]*){2}`)
	s.press(ctrlC)
	screen := s.end(0)

	objective := regexp.MustCompile(`\nfeasible: (objective \d+)`).FindStringSubmatch(screen)
	if objective == nil || !strings.Contains(screen, "\r"+strings.Repeat(" ", columns-1)+"\rTeam ") || strings.Contains(screen, "\x1b") {
		t.Fatalf("got %q, want a cleared line, then a table and an objective, without color", screen)
	}
	for line := range strings.FieldsFuncSeq(screen, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if line = strings.TrimSuffix(line, "^C"); layout.Width(line) > columns && !strings.HasPrefix(line, "feasible") {
			t.Errorf("%q is wider than the terminal", line)
		}
	}
	checked, err := exec.Command("asgc", "check", common("endless.asg"), plan).Output()
	if err != nil || !bytes.Contains(checked, []byte(objective[1])) {
		t.Errorf("got %s and %v for the saved file, want %s", checked, err, objective[1])
	}
}

func TestClosingTheTerminalKeepsTheBest(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("under nohup, asgc rightly goes on")
	}
	plan := filepath.Join(t.TempDir(), "plan.csv")
	s := onTerminal(t, nil, "asgc", "solve", common("endless.asg"), "--time-limit=1h", "--out", plan)
	s.await(`best \d+`)
	must(t, s.terminal.Close())
	_ = s.command.Wait() // Printing fails with no terminal to print to.
	if output, err := exec.Command("asgc", "check", common("endless.asg"), plan).CombinedOutput(); err != nil {
		t.Errorf("got %s and %v, want a valid plan", output, err)
	}
}

func TestASecondCtrlCEndsTheProcess(t *testing.T) {
	// The answer is larger than a terminal takes unread, so asgc is stuck printing it.
	model := filepath.Join(t.TempDir(), "long.asg")
	must(t, os.WriteFile(model, []byte("entity A for n in 1..50000 entity B for n in {1} assign A to B { A.b: 1, B.a: any }"), 0o644))
	s := onTerminal(t, nil, "asgc", "solve", model, "--backend=greedy", "--format=csv")
	s.await(`B,A`)
	ended := make(chan error, 1)
	go func() { ended <- s.command.Wait() }()
	for len(ended) == 0 {
		_ = s.command.Process.Signal(os.Interrupt) // It fails once the process has ended.
		time.Sleep(100 * time.Millisecond)
	}
	if status, _ := s.command.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGINT {
		t.Errorf("got %v, want an end by the signal", <-ended)
	}
}

func TestCtrlCEndsAComparison(t *testing.T) {
	s := onTerminal(t, nil, "asgc", "compare", common("endless.asg"), "--backends=tabu,anneal", "--time-limit=1h")
	s.await(`tabu  best \d+`)
	s.press(ctrlC)
	if screen := s.end(0); !regexp.MustCompile(`\ntabu +feasible `).MatchString(screen) || strings.Contains(screen, "anneal") {
		t.Errorf("got %q, want a row for tabu alone", screen)
	}
}

func TestColorOnATerminal(t *testing.T) {
	const colored = "\x1b[1;32moptimal\x1b[0m"
	for setting, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		screen := onTerminal(t, []string{setting}, "asgc", "solve", common("panels.asg"), "--backend=exhaustive").end(0)
		if strings.Contains(screen, colored) != want || strings.Contains(screen, "\x1b") != want {
			t.Errorf("%s: got %q, want color %v", setting, screen, want)
		}
	}
}

// stuckModel returns a path that blocks whoever reads it.
func stuckModel(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "stuck.asg")
	must(t, syscall.Mkfifo(path, 0o600))
	return path
}

func TestCtrlCHoldsWhileReading(t *testing.T) {
	path := stuckModel(t)
	s := onTerminal(t, nil, "asgc", "solve", path, "--format=json")
	// This returns once asgc has opened the other end.
	pipe, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(t, err)
	s.press(ctrlC)
	screen := s.end(3)
	must(t, pipe.Close())
	if !strings.Contains(screen, `"status": "unknown"`) || !strings.Contains(screen, "stopped while reading") {
		t.Errorf("got %q, want the status unknown and its cause", screen)
	}
}

func TestTheTimeLimitHoldsWhileReading(t *testing.T) {
	screen := onTerminal(t, nil, "asgc", "solve", stuckModel(t), "--time-limit=0.1").end(3)
	if !strings.Contains(screen, "stopped by the time limit while reading") {
		t.Errorf("got %q, want the time limit as the cause", screen)
	}
}

func TestNoProgressOffATerminal(t *testing.T) {
	var stderr bytes.Buffer
	command := exec.Command("asgc", "solve", common("endless.asg"), "--time-limit=1s", "--threads=1")
	command.Stderr = &stderr
	output, err := command.Output()
	if exit, failed := errors.AsType[*exec.ExitError](err); failed && exit.ExitCode() == exitNoneFound {
		err = nil // a busy machine may need more than a second
	}
	if err != nil || bytes.ContainsAny(append(output, stderr.Bytes()...), "\r\x1b") {
		t.Errorf("got %q, %q and %v, want plain text", output, stderr.String(), err)
	}
}

func TestCompletionInZsh(t *testing.T) {
	absent, err := missing("missing:zsh")
	must(t, err)
	if absent {
		t.Skip("zsh is not installed")
	}
	s := onTerminal(t, nil, "zsh", "-f")
	s.press("autoload compinit; compinit -u -D; source <(asgc completion zsh); echo ready$((1+1))\n")
	s.await("ready2")
	s.press("asgc solve testdata/common/pan\t--backend=exh\t--form\tjs\t; exit\n")
	if screen := s.end(0); !strings.Contains(screen, `"backend": "exhaustive"`) {
		t.Errorf("got %q, want the completed command's JSON", screen)
	}
}
