package serve

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"

	"asgc/models"
)

// An example is one of the models that the page offers to copy.
type example struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Copied  bool   `json:"copied"` // its model is there already, and is opened as it is
}

// A catalogue is the examples, and the folder below which they go.
type catalogue struct {
	Folder   string    `json:"folder"`
	Examples []example `json:"examples"`
}

// An exampleRequest names the example to open.
type exampleRequest struct {
	at
	Name string `json:"name"`
}

// pathOf returns where the copy of an example has its model, and whether something is there.
func (s *Server) pathOf(e models.Example) (path string, exists bool) {
	path = filepath.Join(s.options.Folder, e.Name, e.Name+".asg")
	_, err := os.Lstat(path)
	return path, err == nil
}

func (s *Server) listExamples(out http.ResponseWriter, in *http.Request) {
	if _, ok := decode[at](out, in); !ok {
		return
	}
	folder, err := filepath.Abs(s.options.Folder)
	list := catalogue{Folder: folder}
	for _, e := range models.Examples() {
		_, copied := s.pathOf(e)
		list.Examples = append(list.Examples, example{e.Name, e.Summary, copied})
	}
	send(out, list, err)
}

func (s *Server) openExample(out http.ResponseWriter, in *http.Request) {
	request, ok := decode[exampleRequest](out, in)
	if !ok {
		return
	}
	if err := s.copyAndOpen(in.Context(), request.Name); err != nil {
		refuse(out, err)
		return
	}
	send(out, s.workspace.Load().Page(), nil)
}

func (s *Server) copyAndOpen(ctx context.Context, name string) error {
	examples := models.Examples()
	index := slices.IndexFunc(examples, func(e models.Example) bool { return e.Name == name })
	if index < 0 {
		return fmt.Errorf("there is no example %q", name)
	}
	s.opening.Lock()
	defer s.opening.Unlock()
	if s.closed || s.workspace.Load() != nil {
		return errors.New("a model is open already")
	}
	path, copied := s.pathOf(examples[index])
	if !copied {
		if _, err := examples[index].Copy(filepath.Dir(path)); err != nil {
			return fmt.Errorf(`%w, with "asgc init %s FOLDER"`, err, name)
		}
	}
	return s.open(ctx, path)
}
