package serve

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"asgc/cmd/asgc/internal/serve/workspace"
)

const (
	loopback = "127.0.0.1"
	// A client gets readTime to send a request, which on this machine takes a moment.
	readTime = 30 * time.Second
	// mostHeaderBytes leaves room for the cookies that other programs on this machine have set.
	mostHeaderBytes = 64 << 10
	// closingTime is how long the requests under way may go on once the server is to stop.
	closingTime = 2 * time.Second
)

// Options say what to serve, and where.
type Options struct {
	workspace.Options
	Model  string // its path; without one the page offers the examples
	Folder string // where an example is copied to, in a folder of its own
	Port   int    // 0 for any that is free
}

// A Server is one page, listening on the loopback address.
type Server struct {
	options  Options
	listener net.Listener
	port     string
	token    string
	ticket   atomic.Pointer[string] // see Ticket

	opening   sync.Mutex // held while a workspace is opened or closed
	closed    bool
	opened    chan struct{} // closed once there is a workspace
	workspace atomic.Pointer[workspace.Workspace]
}

// Listen opens the model, if there is one, and the port. Call Serve next.
func Listen(ctx context.Context, options Options) (*Server, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp4", net.JoinHostPort(loopback, strconv.Itoa(options.Port)))
	if inner, ok := errors.AsType[*net.OpError](err); ok {
		return nil, fmt.Errorf("cannot listen on port %d: %w; choose another with --port", options.Port, inner.Err)
	} else if err != nil {
		return nil, err
	}
	s := &Server{options: options, listener: listener, token: rand.Text(), opened: make(chan struct{})}
	if _, s.port, err = net.SplitHostPort(listener.Addr().String()); err == nil && options.Model != "" {
		err = s.open(ctx, options.Model)
	}
	if err != nil {
		_ = listener.Close() // the first error is the one to report
		return nil, err
	}
	return s, nil
}

func (s *Server) open(ctx context.Context, path string) error {
	w, err := workspace.Open(ctx, path, s.options.Options)
	if err == nil {
		s.workspace.Store(w)
		close(s.opened)
	}
	return err
}

// URL returns the page's address, which holds its token.
func (s *Server) URL() string { return s.origin() + "/" + s.token + "/" }

func (s *Server) origin() string { return "http://" + net.JoinHostPort(loopback, s.port) }

// Ticket returns an address that leads to the page just once. Unlike the page's
// own, it can be put on a command line, where other users of the machine may see it.
func (s *Server) Ticket() string {
	ticket := rand.Text()
	s.ticket.Store(&ticket)
	return s.origin() + "/" + ticket + "/"
}

// Serve answers requests until ctx ends. It then stops any search and keeps its best plan.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler: s.guarded(s.routes()), ReadTimeout: readTime, MaxHeaderBytes: mostHeaderBytes,
		BaseContext:                  func(net.Listener) context.Context { return ctx },
		DisableGeneralOptionsHandler: true,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	closing, stop := context.WithTimeout(context.WithoutCancel(ctx), closingTime)
	defer stop()
	if server.Shutdown(closing) != nil {
		_ = server.Close() // nothing more can be done about a failure
	}
	s.opening.Lock()
	defer s.opening.Unlock()
	if s.closed = true; s.workspace.Load() != nil {
		if unsaved := s.workspace.Load().Close(); unsaved != nil {
			err = errors.Join(err, fmt.Errorf("the latest edits are not saved: %w", unsaved))
		}
	}
	return err
}
