package lsp

import (
	"fmt"
	"strings"
	"testing"
)

// converse sends messages, given without their braces, and returns what the server says.
func converse(t *testing.T, messages ...string) (string, error) {
	t.Helper()
	var in, out strings.Builder
	for _, message := range messages {
		message = `{"jsonrpc":"2.0",` + message + "}"
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(message), message)
	}
	err := Serve(t.Context(), strings.NewReader(in.String()), &out, "test")
	return out.String(), err
}

func TestProtocol(t *testing.T) {
	const uri = `"textDocument":{"uri":"untitled:1"`
	said, err := converse(t,
		`"id":1,"method":"textDocument/hover"`,
		`"id":2,"method":"initialize","params":{}`,
		`"id":3,"method":"textDocument/rename","params":{}`,
		`"id":4,"method":"textDocument/hover"`,
		`"id":5,"method":"textDocument/hover","params":{`+uri+`}}`,
		`"method":"$/cancelRequest","params":{"id":5}`,
		`"method":"textDocument/didOpen","params":{`+uri+`,"text":"\ufeffrequire \"😀\": truth\r\nparam p=1\r\n"}}`,
		`"id":6,"method":"textDocument/hover","params":{`+uri+`},"position":{"line":99,"character":99}}`,
		`"method":"textDocument/didChange","params":{`+uri+`},"contentChanges":[`+
			`{"range":{"start":{"line":0,"character":0},"end":{"line":0,"character":20}},"text":"require \"a\": p > 0"}]}`,
		`"id":7,"method":"textDocument/formatting","params":{`+uri+`}}`,
		`"method":"textDocument/didClose","params":{`+uri+`}}`,
		`"id":8,"method":"shutdown"`,
		`"id":9,"method":"textDocument/hover"`,
		`"method":"exit"`,
	)
	if err != nil {
		t.Error(err)
	}
	rest := said
	for _, want := range []string{
		`"id":1,"error":{"code":-32002`, `"id":2,"result":{"capabilities"`, `"id":3,"error":{"code":-32601`,
		`"id":4,"error":{"code":-32602`, `untitled:1 is not open`,
		`{"start":{"line":0,"character":15},"end":{"line":0,"character":20}},"severity":1`, `there is no name \"truth\"`,
		`{"start":{"line":1,"character":6},"end":{"line":1,"character":7}},"severity":2`,
		`"id":6,"result":null`, `"diagnostics":[]`,
		`"id":7,"result":[{"range":{"start":{"line":1,"character":0},"end":{"line":2,"character":0}},"newText":"param p = 1\r\n"}]`,
		`"diagnostics":[]`, `"id":8,"result":null`, `"id":9,"error":{"code":-32600`,
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%s is not in its place in\n%s", want, said)
		}
	}
}

func TestLeavingWithoutShutdownIsAnError(t *testing.T) {
	for _, last := range []string{`"method":"exit"`, `"method":"initialized"`} {
		if _, err := converse(t, `"id":1,"method":"initialize","params":{}`, last); err == nil {
			t.Errorf("got no error after %s", last)
		}
	}
}
