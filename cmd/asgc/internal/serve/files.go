package serve

import (
	"embed"
	"net/http"
	"path"

	"asgc/cmd/asgc/internal/output/html"
)

//go:embed web
var web embed.FS

// contentTypes are given here, since those of package mime depend on the machine's settings.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// addFiles adds the page's own files, which are all part of the program.
func addFiles(mux *http.ServeMux) {
	sendFile := func(out http.ResponseWriter, in *http.Request, name string) {
		content, err := web.ReadFile("web/" + name)
		if err != nil {
			http.NotFound(out, in)
			return
		}
		write(out, contentTypes[path.Ext(name)], content)
	}
	mux.HandleFunc("GET /{$}", func(out http.ResponseWriter, in *http.Request) { sendFile(out, in, "index.html") })
	mux.HandleFunc("GET /{name}", func(out http.ResponseWriter, in *http.Request) { sendFile(out, in, in.PathValue("name")) })
	mux.HandleFunc("GET /shared.css", func(out http.ResponseWriter, _ *http.Request) {
		write(out, contentTypes[".css"], []byte(html.SharedStyle()))
	})
}
