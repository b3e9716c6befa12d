//go:build unix

package child

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// stubborn starts a grandchild and ignores SIGTERM. Both hold the named pipe
// $1 open for as long as they live, so its end proves that both have ended.
const stubborn = `trap '' TERM; exec 3>"$1"; sleep 600 & echo ready >&3; wait`

func shell(script string, args ...string) Command {
	return Command{
		Name: "the script", Path: "/bin/sh", Args: append([]string{"-c", script, "sh"}, args...),
		Prepare: func(folder string) error { return os.WriteFile(filepath.Join(folder, "note"), []byte("hello"), 0o600) },
	}
}

func init() {
	// "parent" stands for asgc: it starts a child, and panics on a line of input.
	Subcommand("parent", func(args []string) int {
		p, err := Start(shell(stubborn, args[0]))
		if err != nil {
			return 1
		}
		defer p.Close()
		_, _ = bufio.NewReader(os.Stdin).ReadString('\n')
		go panic("crash")
		select {}
	})
}

func namedPipe(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "alive")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// awaitFamily waits until stubborn runs, and returns a function that waits for its end.
func awaitFamily(t *testing.T, pipe string) (awaitEnd func()) {
	t.Helper()
	file, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	reader := bufio.NewReader(file)
	if _, err := reader.ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	return func() {
		t.Helper()
		_ = file.SetReadDeadline(time.Now().Add(30 * time.Second))
		if _, err := io.ReadAll(reader); err != nil {
			t.Fatalf("a process lives on: %v", err)
		}
	}
}

func privateTemp(t *testing.T) (checkEmpty func()) {
	t.Helper()
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	return func() {
		t.Helper()
		if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
			t.Errorf("left behind: %v (%v)", left, err)
		}
	}
}

func start(t *testing.T, c Command) *Process {
	t.Helper()
	p, err := Start(c)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func TestPipesAndFolder(t *testing.T) {
	checkEmpty := privateTemp(t)
	p := start(t, shell(`cat note -; exit 10`))
	_, _ = fmt.Fprint(p.Input, " world")
	_ = p.Input.Close()
	if status := p.Wait(); status != 10 {
		t.Errorf("got status %d, want 10", status)
	}
	if got, _ := io.ReadAll(p.Output); string(got) != "hello world" {
		t.Errorf("got %q, want hello world", got)
	}
	p.Close()
	checkEmpty()
}

func TestContextKillsTheFamily(t *testing.T) {
	pipe := namedPipe(t)
	p := start(t, shell(stubborn, pipe))
	ctx, cancel := context.WithCancel(t.Context())
	unbind := p.Bind(ctx)
	awaitEnd := awaitFamily(t, pipe)
	cancel()
	_, _ = io.ReadAll(p.Output)
	if status := p.Wait(); status != -1 || unbind() {
		t.Errorf("got status %d, want a kill", status)
	}
	p.Close()
	awaitEnd()
}

func TestNothingOutlivesTheParent(t *testing.T) {
	for _, end := range []string{"kill", "interrupt", "crash"} {
		t.Run(end, func(t *testing.T) {
			pipe := namedPipe(t)
			checkEmpty := privateTemp(t)
			self, err := Self("parent", pipe)
			if err != nil {
				t.Fatal(err)
			}
			parent := exec.Command(self.Path, self.Args...)
			parent.SysProcAttr = apart()
			input, _ := parent.StdinPipe()
			if err := parent.Start(); err != nil {
				t.Fatal(err)
			}
			awaitEnd := awaitFamily(t, pipe)
			switch end {
			case "kill":
				_ = syscall.Kill(-parent.Process.Pid, syscall.SIGKILL)
			case "interrupt":
				_ = syscall.Kill(-parent.Process.Pid, syscall.SIGTERM)
			default:
				_, _ = fmt.Fprintln(input)
			}
			_ = parent.Wait()
			awaitEnd()
			checkEmpty()
		})
	}
}

func TestFailedStartLeavesNothing(t *testing.T) {
	checkEmpty := privateTemp(t)
	missing := shell("")
	missing.Path = "/no/such/program"
	unprepared := shell("")
	unprepared.Prepare = func(string) error { return errors.New("disk full") }
	for _, c := range []Command{missing, unprepared} {
		if _, err := Start(c); err == nil || !strings.HasPrefix(err.Error(), "cannot start the script: ") {
			t.Errorf("got %v, want a failure to start", err)
		}
	}
	checkEmpty()
}

func TestFailure(t *testing.T) {
	for script, want := range map[string]string{
		`printf '1\n2\n\n3\n4\n\033out  of memory\n' >&2; exit 3`: "(exit status 3): 2; 3; 4; out of memory",
		`kill -KILL $$`: "(signal: killed): last words",
	} {
		want = "the script ended without an answer " + want
		if err := start(t, shell(script)).Failure("last words"); err.Error() != want {
			t.Errorf("got %q, want %q", err, want)
		}
	}
}
