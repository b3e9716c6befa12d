package child

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"
)

// A Command says how to start a child.
type Command struct {
	Name string // what messages call it
	Path string // absolute, if Prepare is set
	Args []string

	MergeErrors bool // Output has its standard error too

	// Prepare, if set, gives the child a temporary folder to run in. It is
	// called before the child starts, to write the files that the child reads.
	Prepare func(folder string) error
	Parent  string // where that folder is made; "" for the system's temporary folder
}

// A Process is a running child. Its user must call Close.
type Process struct {
	Input  io.WriteCloser
	Output io.Reader
	Folder string // "" unless Command.Prepare was set

	name     string
	command  *exec.Cmd
	watchdog *watchdog
	family   family
	output   *os.File
	stderr   Tail
	exited   chan struct{}
	mutex    sync.Mutex // guards closed, so that a reused process number is never signalled
	closed   bool
}

// Start starts a child.
func Start(c Command) (*Process, error) {
	p := &Process{name: c.Name, exited: make(chan struct{})}
	if c.Prepare != nil {
		folder, err := filepath.Abs(filepath.Join(cmp.Or(c.Parent, os.TempDir()), "asgc-"+rand.Text()))
		if err != nil {
			return nil, fmt.Errorf("cannot name a temporary folder for %s: %w", c.Name, err)
		}
		p.Folder = folder
	}
	// The watchdog comes first, so that nothing exists without it.
	var err error
	if p.watchdog, err = startWatchdog(p.Folder); err != nil {
		return nil, err
	}
	if err := p.launch(c); err != nil {
		removeFolder(p.Folder)
		p.watchdog.dismiss()
		return nil, fmt.Errorf("cannot start %s: %w", c.Name, err)
	}
	go func() {
		_ = p.command.Wait()
		close(p.exited)
	}()
	return p, nil
}

func (p *Process) launch(c Command) error {
	if c.Prepare != nil {
		if err := os.Mkdir(p.Folder, 0o700); err != nil {
			return err
		}
		if err := c.Prepare(p.Folder); err != nil {
			return err
		}
	}
	// Unlike exec's StdoutPipe, this one can still be read after the child's exit.
	reader, writer, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _ = writer.Close() }()
	p.command = exec.Command(c.Path, c.Args...)
	p.command.Dir, p.command.Stdout, p.command.Stderr = p.Folder, writer, &p.stderr
	if c.MergeErrors {
		p.command.Stderr = writer
	}
	p.command.WaitDelay = 200 * time.Millisecond // a descendant may hold standard error open
	if p.Input, err = p.command.StdinPipe(); err == nil {
		p.family, err = startFamily(p.command, p.watchdog)
	}
	if err != nil {
		_ = reader.Close()
		return err
	}
	p.Output, p.output = reader, reader
	return nil
}

// Bind kills the child as soon as ctx ends, which ends its Output and makes
// writes to its Input fail. Calling unbind prevents that, and reports whether
// it came in time.
func (p *Process) Bind(ctx context.Context) (unbind func() bool) {
	return context.AfterFunc(ctx, p.Kill)
}

// Kill ends the child and tells its descendants to end. Its folder stays until Close.
func (p *Process) Kill() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.closed {
		p.kill()
	}
}

func (p *Process) kill() {
	_ = p.command.Process.Kill()
	p.family.stop()
	// A descendant that has not stopped may hold the pipe open.
	_ = p.output.SetReadDeadline(time.Now().Add(200 * time.Millisecond))
}

// Wait waits for the child to end, and returns its exit status, or -1 if a signal ended it.
func (p *Process) Wait() int {
	<-p.exited
	return p.command.ProcessState.ExitCode()
}

// Close kills the child and its descendants, and removes its folder.
func (p *Process) Close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.closed {
		return
	}
	p.closed = true
	p.kill()
	<-p.exited
	_ = p.output.Close()
	removeFolder(p.Folder)
	p.family.kill()
	p.watchdog.dismiss()
}

// Failure waits for the child to end, and returns an error that says how it
// did. It quotes the end of its standard error, or else the given last words.
func (p *Process) Failure(lastWords string) error {
	<-p.exited
	if text := p.stderr.String(); text != "" {
		lastWords = text
	}
	if lastWords != "" {
		lastWords = ": " + lastWords
	}
	return fmt.Errorf("%s ended without an answer (%s)%s", p.name, p.command.ProcessState, lastWords)
}
