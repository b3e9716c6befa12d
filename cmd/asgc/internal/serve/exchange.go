package serve

import (
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"time"

	"asgc/backends"
	"asgc/cmd/asgc/internal/serve/workspace"
)

// mostRequestBytes has room for the largest model that the page edits, with its line ends and quotes escaped.
const mostRequestBytes = 2*workspace.MostModelBytes + 1024

// decode reads a request's body. If that fails, it sends the refusal.
func decode[Request any](out http.ResponseWriter, in *http.Request) (request Request, ok bool) {
	// No form of another site can send this type.
	if kind, _, _ := mime.ParseMediaType(in.Header.Get("Content-Type")); kind != "application/json" {
		http.Error(out, "the request is not in JSON", http.StatusUnsupportedMediaType)
		return request, false
	}
	decoder := json.NewDecoder(http.MaxBytesReader(out, in.Body, mostRequestBytes))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&request)
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		http.Error(out, fmt.Sprintf("the request is larger than the limit of %d MB", mostRequestBytes>>20), http.StatusRequestEntityTooLarge)
	} else if err != nil {
		http.Error(out, "the request cannot be read: "+err.Error(), http.StatusBadRequest)
	}
	return request, err == nil
}

// receive is decode for a request that needs an open model.
func receive[Request any](s *Server, out http.ResponseWriter, in *http.Request) (w space, request Request, ok bool) {
	if request, ok = decode[Request](out, in); !ok {
		return nil, request, false
	}
	if w = s.workspace.Load(); w == nil {
		refuse(out, errors.New("no model is open"))
	}
	return w, request, w != nil
}

// send sends a reply in JSON, or the error if there is one.
func send[Reply any](out http.ResponseWriter, reply Reply, err error) {
	var content []byte
	if err == nil {
		content, err = json.Marshal(reply)
	}
	if err != nil {
		refuse(out, err)
		return
	}
	write(out, "application/json", content)
}

func write(out http.ResponseWriter, contentType string, content []byte) {
	out.Header().Set("Content-Type", contentType)
	_, _ = out.Write(content) // a page that has gone needs no answer
}

// refuse sends an error as plain text, which the page shows as it is.
func refuse(out http.ResponseWriter, err error) {
	status := http.StatusUnprocessableEntity
	switch {
	case errors.Is(err, workspace.ErrStale), errors.Is(err, workspace.ErrChangedOnDisk):
		status = http.StatusConflict
	case errors.Is(err, backends.ErrInternal):
		status = http.StatusInternalServerError
	}
	http.Error(out, err.Error(), status)
}

// sendNews sends the workspace's news as server-sent events, until the page or the server goes.
// Before a model is open, the news has the revision 0.
func (s *Server) sendNews(out http.ResponseWriter, in *http.Request) {
	out.Header().Set("Content-Type", "text/event-stream")
	control := http.NewResponseController(out)
	if control.SetReadDeadline(time.Time{}) != nil { // it would end the request's context
		return
	}
	for {
		news, more := workspace.News{}, (<-chan struct{})(s.opened)
		if w := s.workspace.Load(); w != nil {
			news, more = w.News()
		}
		data, err := json.Marshal(news)
		if err == nil {
			_, err = fmt.Fprintf(out, "data: %s\n\n", data)
		}
		if err != nil || control.Flush() != nil {
			return
		}
		select {
		case <-more:
		case <-in.Context().Done():
			return
		}
	}
}
