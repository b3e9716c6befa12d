package serve

import (
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const dinner = `param seats = 3
entity Guest from "guests" { team: text, avoids: set of Guest }
entity Table from "tables" {}
assign Guest to Table { Guest.tables: 1, Table.guests: at most seats }
forbid "feud" for g in Guest, h in g.avoids: together(g, h)
avoid "colleagues" weight 2 for t in Table, a, b in pairs(t.guests): a.team == b.team
show "teams" for t in Table: distinct(g.team for g in t.guests)
`

// dinnerFiles returns the files of a small model, whose one best plan has Ann and Cy at one table.
func dinnerFiles() map[string]string {
	return map[string]string{
		"m.asg": dinner, "tables.csv": "name\nOak\nElm\n",
		"guests.csv": "name,team,avoids\nAnn,sales,Di\nBo,sales,\nCy,legal,\nDi,legal,\n",
	}
}

// A site is a server under test, with the folder of its model.
type site struct {
	*Server
	tb     testing.TB
	folder string
}

// newSite serves m.asg if it is among the files, and otherwise the examples.
func newSite(tb testing.TB, files map[string]string) site {
	tb.Helper()
	s := site{tb: tb, folder: filepath.Join(tb.TempDir(), "folder")}
	s.must(os.Mkdir(s.folder, 0o700))
	for name, content := range files {
		s.write(name, content)
	}
	options := Options{Folder: s.folder}
	if options.Threads = 1; files["m.asg"] != "" {
		options.Model = filepath.Join(s.folder, "m.asg")
	}
	ctx, stop := context.WithCancel(context.WithoutCancel(tb.Context()))
	server, err := Listen(ctx, options)
	s.must(err)
	done := make(chan error)
	go func() { done <- server.Serve(ctx) }()
	tb.Cleanup(func() {
		stop()
		s.must(<-done)
	})
	s.Server = server
	return s
}

func (s site) must(err error) {
	s.tb.Helper()
	if err != nil {
		s.tb.Fatal(err)
	}
}

func (s site) write(name, content string) {
	s.tb.Helper()
	path := filepath.Join(s.folder, name)
	s.must(os.MkdirAll(filepath.Dir(path), 0o700))
	s.must(os.WriteFile(path, []byte(content), 0o600))
}

func (s site) read(name string) string {
	content, _ := os.ReadFile(filepath.Join(s.folder, name)) // a file that is missing reads as empty
	return string(content)
}

// request sends the site a path just as it is written: with POST if there is a body. It follows no redirection.
func (s site) request(path, body string, headers map[string]string) (status int, header http.Header, text string) {
	s.tb.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	r, err := http.NewRequestWithContext(s.tb.Context(), method, s.origin(), strings.NewReader(body))
	s.must(err)
	r.URL.Opaque, r.Close = path, true
	r.Header.Set("Content-Type", "application/json")
	for name, value := range headers {
		if r.Header.Set(name, value); name == "Host" {
			r.Host = value
		}
	}
	response, err := new(http.Transport).RoundTrip(r)
	s.must(err)
	content, err := io.ReadAll(response.Body)
	s.must(err)
	s.must(response.Body.Close())
	return response.StatusCode, response.Header, string(content)
}

func TestOnlyThePagesOwnRequestsAreAnswered(t *testing.T) {
	s := newSite(t, dinnerFiles())
	const move = `{"revision": 1, "name": {"group": -1, "item": 0}, "target": {"group": 0, "item": -1}}`
	own := "/" + s.token
	for name, c := range map[string]struct {
		prefix  string
		headers map[string]string
	}{
		"no token":                {"", nil},
		"another token":           {"/" + strings.Repeat("A", len(s.token)), nil},
		"part of the token":       {own[:len(own)-1], nil},
		"more than the token":     {own + "A", nil},
		"a foreign Host":          {own, map[string]string{"Host": "elsewhere.test:" + s.port}},
		"a Host that starts so":   {own, map[string]string{"Host": "localhost.elsewhere.test:" + s.port}},
		"a Host without the port": {own, map[string]string{"Host": loopback}},
		"a foreign Origin":        {own, map[string]string{"Origin": "http://elsewhere.test"}},
		"another port's Origin":   {own, map[string]string{"Origin": "http://" + loopback}},
		"an opaque Origin":        {own, map[string]string{"Origin": "null"}},
		"both foreign":            {own, map[string]string{"Host": "elsewhere.test:" + s.port, "Origin": "http://elsewhere.test:" + s.port}},
	} {
		for path, body := range map[string]string{"/": "", "/main.js": "", "/api/news": "", "/api/page": "{}", "/api/move": move} {
			if status, _, text := s.request(c.prefix+path, body, c.headers); status != http.StatusForbidden || strings.Contains(text, s.token) {
				t.Errorf("%s, %s: got %d %.100q, want 403", name, path, status, text)
			}
		}
	}
	if s.read(".m.asg.json") != "" {
		t.Error("a request that was refused has changed the plan")
	}
	if status, _, text := s.request(own+"/api/move", move, map[string]string{"Origin": s.origin()}); status != http.StatusOK || s.read(".m.asg.json") == "" {
		t.Errorf("the page's own request: got %d %.100q", status, text)
	}
	status, header, _ := s.request(own+"/", "", map[string]string{"Host": "localhost:" + s.port})
	if got := header.Get("Content-Security-Policy"); status != http.StatusOK || !strings.HasPrefix(got, "default-src 'none'") || strings.Contains(got, "unsafe") {
		t.Errorf("got %d and the policy %q", status, got)
	}
	if address := s.listener.Addr().(*net.TCPAddr); !address.IP.IsLoopback() {
		t.Errorf("it listens on %v", address)
	}
}

func TestATicketLeadsToThePageOnce(t *testing.T) {
	s := newSite(t, nil)
	ticket := strings.TrimPrefix(s.Ticket(), s.origin())
	if _, header, _ := s.request(ticket, "", nil); s.origin()+header.Get("Location") != s.URL() {
		t.Errorf("got %v", header)
	}
	if status, _, _ := s.request(ticket, "", nil); status != http.StatusForbidden {
		t.Errorf("the second time: got %d", status)
	}
}

func TestNoPathLeadsOutOfTheFolder(t *testing.T) {
	files := dinnerFiles()
	files["../private.csv"], files["notes.txt"] = "name,salary\nAnn,secret\n", "secret"
	s := newSite(t, files)
	own, outside := "/"+s.token, filepath.ToSlash(filepath.Join(filepath.Dir(s.folder), "private"))
	for path, want := range map[string]int{
		"/../private.csv": 403, "/%2e%2e/private.csv": 403, "/..%2fprivate.csv": 403, "/..%5cprivate.csv": 403, "/api/../../private.csv": 403,
		"//" + strings.TrimPrefix(outside, "/") + ".csv": 403, "/notes.txt": 404, "/guests.csv": 404, "/m.asg": 404,
	} {
		if status, _, text := s.request(own+path, "", nil); status != want || strings.Contains(text, "secret") {
			t.Errorf("%s: got %d %.100q, want %d", path, status, text, want)
		}
	}
	for _, name := range []string{"../private", outside} {
		model := strconv.Quote("entity Person from " + strconv.Quote(name) + " { salary: int }\n")
		if _, _, text := s.request(own+"/api/check", `{"text": `+model+`}`, nil); !strings.Contains(text, "lies outside the folder") || strings.Contains(text, "secret") {
			t.Errorf("a model that reads %s: got %s", name, text)
		}
	}
	if status, _, _ := s.request(own+"/api/download", `{"kind": "../private.csv"}`, nil); status != http.StatusUnprocessableEntity {
		t.Errorf("a download by path: got %d", status)
	}
}

func TestAnExampleIsCopiedOnlyWhereNothingIsInTheWay(t *testing.T) {
	s := newSite(t, map[string]string{"golf/README.md": "mine", "judges/judges.asg": "# my own copy\n"})
	for _, c := range []struct{ name, want string }{
		{"../wedding", "there is no example"}, {"golf", "exists already, so nothing was copied"}, {"judges", `"title":"judges"`}, {"teams", "open already"},
	} {
		if _, _, text := s.request("/"+s.token+"/api/example", `{"name": "`+c.name+`"}`, nil); !strings.Contains(text, c.want) {
			t.Errorf("%s: got %.200q, want %q", c.name, text, c.want)
		}
	}
	if got := s.read("golf/README.md") + s.read("golf/golf.asg") + s.read("judges/judges.asg") + s.read("teams/teams.asg"); got != "mine# my own copy\n" {
		t.Errorf("got %q", got)
	}
}

func TestRequestsAreLimitedInSizeAndForm(t *testing.T) {
	s := newSite(t, dinnerFiles())
	for name, c := range map[string]struct {
		body    string
		headers map[string]string
		want    int
	}{
		"a large body":   {`{"text": "` + strings.Repeat("x", mostRequestBytes) + `"}`, nil, http.StatusRequestEntityTooLarge},
		"a large header": {"{}", map[string]string{"Cookie": strings.Repeat("x", 2*mostHeaderBytes)}, http.StatusRequestHeaderFieldsTooLarge},
		"a form":         {"{}", map[string]string{"Content-Type": "text/plain"}, http.StatusUnsupportedMediaType},
		"broken JSON":    {"{", nil, http.StatusBadRequest},
		"a path":         {`{"path": "other.asg"}`, nil, http.StatusBadRequest},
	} {
		if status, _, text := s.request("/"+s.token+"/api/save", c.body, c.headers); status != c.want {
			t.Errorf("%s: got %d %.100q, want %d", name, status, text, c.want)
		}
	}
	if s.read("m.asg") != dinner {
		t.Error("the model has changed")
	}
}

func TestAPortInUseIsNamed(t *testing.T) {
	s := newSite(t, nil)
	port, err := strconv.Atoi(s.port)
	s.must(err)
	if _, err := Listen(t.Context(), Options{Port: port}); err == nil || !strings.Contains(err.Error(), "cannot listen on port "+s.port) {
		t.Errorf("got %v", err)
	}
}
