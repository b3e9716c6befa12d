package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

// codeNotInitialized is the protocol's error for a request that comes before "initialize".
const codeNotInitialized = -32002

// A server handles one message at a time, in order.
type server struct {
	version               string
	documents             map[protocol.DocumentUri]*document
	initialized, shutDown bool
}

// Serve answers a client until it says "exit" or hangs up. As the protocol has
// it, that is an error unless "shutdown" came first.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	s := &server{version: version, documents: map[protocol.DocumentUri]*document{}}
	stream := jsonrpc2.NewBufferedStream(pipes{in, out}, jsonrpc2.VSCodeObjectCodec{})
	<-jsonrpc2.NewConn(ctx, stream, jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed()).DisconnectNotify()
	if !s.shutDown {
		return errors.New("the editor left without shutting the language server down")
	}
	return nil
}

// pipes are the process's own, so they are not closed.
type pipes struct {
	io.Reader
	io.Writer
}

func (pipes) Close() error { return nil }

func (s *server) handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	// One text that trips a fault must not end the editing session.
	defer func() {
		if cause := recover(); cause != nil {
			err = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: fmt.Sprintf("%v\n%s", cause, debug.Stack())}
		}
	}()
	switch {
	case request.Method == protocol.MethodExit:
		return nil, conn.Close()
	case request.Method == protocol.MethodInitialize:
		s.initialized = true
		return s.capabilities(), nil
	case !s.initialized:
		return nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: `"initialize" must come first`}
	case s.shutDown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
	case request.Notif:
		return nil, s.notice(ctx, conn, request)
	}
	return s.answer(request)
}

func (s *server) capabilities() protocol.InitializeResult {
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "asgc", Version: &s.version},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:   protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull)},
			CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			HoverProvider:      true, DefinitionProvider: true, DocumentFormattingProvider: true,
		},
	}
}

func decode[T any](request *jsonrpc2.Request) (params T, err error) {
	if request.Params == nil {
		err = errors.New("there are no params")
	} else {
		err = json.Unmarshal(*request.Params, &params)
	}
	if err != nil {
		err = &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return params, err
}

// notice follows the text of the open documents, and publishes their diagnostics.
func (s *server) notice(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) error {
	published := protocol.PublishDiagnosticsParams{Diagnostics: []protocol.Diagnostic{}}
	switch request.Method {
	case protocol.MethodTextDocumentDidOpen:
		params, err := decode[protocol.DidOpenTextDocumentParams](request)
		if err != nil {
			return err
		}
		published.URI = params.TextDocument.URI
		s.documents[published.URI] = newDocument(published.URI, params.TextDocument.Text)
	case protocol.MethodTextDocumentDidChange:
		params, err := decode[protocol.DidChangeTextDocumentParams](request)
		if published.URI = params.TextDocument.URI; err != nil || s.documents[published.URI] == nil {
			return err
		}
		s.documents[published.URI] = s.documents[published.URI].changed(params.ContentChanges)
	case protocol.MethodTextDocumentDidClose:
		params, err := decode[protocol.DidCloseTextDocumentParams](request)
		if err != nil {
			return err
		}
		published.URI = params.TextDocument.URI
		delete(s.documents, published.URI)
	default:
		return nil
	}
	if d := s.documents[published.URI]; d != nil {
		published.Diagnostics = d.diagnostics(ctx)
	}
	return conn.Notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, published)
}

// questions are the requests about an open document, and an offset in it.
var questions = map[string]func(*document, int) any{
	protocol.MethodTextDocumentCompletion: func(d *document, at int) any { return d.complete(at) },
	protocol.MethodTextDocumentHover:      func(d *document, at int) any { return d.hover(at) },
	protocol.MethodTextDocumentDefinition: func(d *document, at int) any { return d.definition(at) },
	protocol.MethodTextDocumentFormatting: func(d *document, _ int) any { return d.format() },
}

func (s *server) answer(request *jsonrpc2.Request) (any, error) {
	if request.Method == protocol.MethodShutdown {
		s.shutDown = true
		return nil, nil
	}
	question := questions[request.Method]
	if question == nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "there is no method " + request.Method}
	}
	params, err := decode[protocol.TextDocumentPositionParams](request)
	if err != nil {
		return nil, err
	}
	d := s.documents[params.TextDocument.URI]
	if d == nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: params.TextDocument.URI + " is not open"}
	}
	return question(d, d.offset(params.Position)), nil
}
