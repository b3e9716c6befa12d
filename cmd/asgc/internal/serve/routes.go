package serve

import (
	"context"
	"net/http"

	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/cmd/asgc/internal/serve/workspace"
)

// at is the revision of the page that a request was made of.
type at struct {
	Revision int `json:"revision"`
}

// The bodies of the requests.
type (
	actRequest struct {
		at
		Action string `json:"action"`
	}
	markRequest struct {
		actRequest
		Spot workspace.Spot `json:"spot"`
	}
	moveRequest struct {
		at
		Name   workspace.Spot `json:"name"`
		Target workspace.Spot `json:"target"`
	}
	pricesRequest struct {
		at
		Name    workspace.Spot   `json:"name"`
		Targets []workspace.Spot `json:"targets"`
	}
	settingRequest struct {
		at
		workspace.Setting
	}
	searchRequest struct {
		at
		saved.Search
	}
	startRequest struct {
		at
		workspace.Order
	}
	draftRequest struct {
		at
		Draft *saved.Draft `json:"draft"`
	}
	saveRequest struct {
		at
		saved.Draft
	}
	dataRequest struct {
		at
		Rows uint32 `json:"rows"`
	}
	downloadRequest struct {
		at
		Kind   string `json:"kind"`
		Person string `json:"person"`
	}
)

type (
	space = *workspace.Workspace
	page  = *workspace.Page
)

// routes returns the handler of all that lies behind the token. No request names a file on disk.
func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	addFiles(mux)
	mux.HandleFunc("GET /api/news", s.sendNews)
	mux.HandleFunc("POST /api/examples", s.listExamples)
	mux.HandleFunc("POST /api/example", s.openExample)
	mux.HandleFunc("POST /api/download", s.download)
	for name, handler := range map[string]http.HandlerFunc{
		"page":    change(s, func(space, at) error { return nil }),
		"act":     change(s, func(w space, r actRequest) error { return w.Act(r.Revision, r.Action) }),
		"mark":    change(s, func(w space, r markRequest) error { return w.Mark(r.Revision, r.Action, r.Spot) }),
		"move":    change(s, func(w space, r moveRequest) error { return w.Move(r.Revision, r.Name, r.Target) }),
		"setting": change(s, func(w space, r settingRequest) error { return w.Set(r.Revision, r.Setting) }),
		"search":  change(s, func(w space, r searchRequest) error { return w.SetSearch(r.Revision, r.Search) }),
		"start":   change(s, func(w space, r startRequest) error { return w.Start(r.Revision, r.Order) }),
		"draft":   change(s, func(w space, r draftRequest) error { return w.KeepDraft(r.Draft) }),
		"save":    change(s, func(w space, r saveRequest) error { return w.SaveModel(r.Draft) }),
		"stop": change(s, func(w space, _ at) error {
			w.Stop()
			return nil
		}),
		"prices": query(s, func(_ context.Context, w space, r pricesRequest) (*workspace.Quote, error) {
			return w.Prices(r.Revision, r.Name, r.Targets)
		}),
		"causes": query(s, func(ctx context.Context, w space, r at) ([][]workspace.Case, error) { return w.Causes(ctx, r.Revision) }),
		"editor": query(s, func(_ context.Context, w space, _ at) (workspace.Editor, error) { return w.Editor(), nil }),
		"check": query(s, func(ctx context.Context, w space, r saveRequest) ([]workspace.Diagnostic, error) {
			return w.CheckDraft(ctx, r.Draft)
		}),
		"data": query(s, func(_ context.Context, w space, r dataRequest) (workspace.Data, error) {
			return w.Data(int(r.Rows)), nil
		}),
	} {
		mux.HandleFunc("POST /api/"+name, handler)
	}
	return mux
}

// change returns the handler of a request that is answered with the page as it then is.
func change[Request any](s *Server, do func(space, Request) error) http.HandlerFunc {
	return query(s, func(_ context.Context, w space, r Request) (page, error) {
		if err := do(w, r); err != nil {
			return nil, err
		}
		return w.Page(), nil
	})
}

// query returns the handler of a request to the workspace that is answered in JSON.
func query[Request, Reply any](s *Server, ask func(context.Context, space, Request) (Reply, error)) http.HandlerFunc {
	return func(out http.ResponseWriter, in *http.Request) {
		if w, request, ok := receive[Request](s, out, in); ok {
			reply, err := ask(in.Context(), w, request)
			send(out, reply, err)
		}
	}
}

func (s *Server) download(out http.ResponseWriter, in *http.Request) {
	w, request, ok := receive[downloadRequest](s, out, in)
	if !ok {
		return
	}
	content, err := w.Download(request.Kind, request.Person)
	if err != nil {
		refuse(out, err)
		return
	}
	write(out, "application/octet-stream", content)
}
