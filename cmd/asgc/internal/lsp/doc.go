// Package lsp is the language server: diagnostics, completion, hover, go to
// definition and formatting, over the Language Server Protocol.
//
// It reads no file, and keeps nothing but the text of the open documents. Each
// request parses and checks that text afresh. What a name means comes from the
// compiler's own checker; this package only finishes half-typed statements, so
// that the checker can look into them.
//
// The protocol's types are glsp's, and the transport is jsonrpc2. The server in
// glsp is not used, because it would link in the network stack and with it cgo.
package lsp
