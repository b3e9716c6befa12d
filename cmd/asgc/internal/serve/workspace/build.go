package workspace

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"asgc/backends"
	"asgc/cmd/asgc/internal/modelfile"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile"
	"asgc/compile/ir"
	"asgc/lang"
)

// reviewTime is how long the search for warnings in the data may hold the page up.
const reviewTime = 2 * time.Second

// A build is one attempt to compile the model with some settings.
type build struct {
	source      source
	settings    saved.Settings
	file        *lang.File // nil if the source could not be read
	diagnostics lang.Diagnostics

	// The rest is set only if it compiled.
	model   *compile.Model
	applied saved.Settings // those of the settings whose names the model has
	inputs  string         // it differs for builds whose text, settings or tables do
	labels  view.Labelling
	rows    map[*ir.Entity]map[string]int32 // by id, for the types that are assigned
	prices  *prices
}

// build compiles a source. It leaves out the settings whose names the model no longer has.
func (w *Workspace) build(ctx context.Context, source source, settings saved.Settings) *build {
	b := &build{source: source, settings: settings}
	if source.err != nil {
		b.diagnostics = diagnosticsOf(source.err)
		return b
	}
	err := guard(func() (err error) {
		if b.file, err = lang.Parse(w.path, source.data); err != nil {
			return modelfile.WithTypeErrors(ctx, b.file, err)
		}
		b.applied = declared(b.file, settings)
		if b.model, err = compile.Compile(ctx, b.file, w.compileOptions(b.applied)); err != nil {
			return err
		}
		review, stop := context.WithTimeout(ctx, reviewTime)
		defer stop()
		b.diagnostics = b.model.Review(review)
		return nil
	})
	if err == nil && w.options.Strict {
		err = modelfile.AsErrors(b.model.Warnings())
	}
	if err != nil {
		b.model, b.diagnostics = nil, diagnosticsOf(err)
		return b
	}
	b.index()
	return b
}

func (w *Workspace) compileOptions(settings saved.Settings) compile.Options {
	options := w.options.Options
	options.Set, options.Weights, options.Off = settings.Set, settings.Weights, slices.Sorted(maps.Keys(settings.Off))
	options.Confined = true
	return options
}

// index fills in what follows from the compiled model.
func (b *build) index() {
	b.inputs = digestOf(fmt.Appendf(nil, "%s %#v %s", b.source.digest, b.applied, stampOf(b.model.Files()...)))
	b.labels, b.rows = view.NewLabelling(b.model.Checked()), map[*ir.Entity]map[string]int32{}
	for entity := range b.labels {
		b.rows[entity] = make(map[string]int32, entity.Len())
		for row, id := range entity.IDs {
			b.rows[entity][id] = int32(row)
		}
	}
	b.prices = &prices{pricer: backends.NewPricer(b.model)}
}

// same reports whether two builds read and found the same.
func (b *build) same(other *build) bool {
	return b.source.digest == other.source.digest && b.inputs == other.inputs && slices.Equal(b.diagnostics, other.diagnostics)
}

// checkFlags returns the errors that the flags cause, as "asgc solve" would print them.
func (w *Workspace) checkFlags(ctx context.Context, source source, flags saved.Settings) error {
	file, err := lang.Parse(w.path, source.data)
	if err == nil && (!flags.Equal(saved.Settings{}) || w.options.Encoding != "") {
		_, err = compile.Compile(ctx, file, w.compileOptions(flags))
	}
	return slices.DeleteFunc(diagnosticsOf(err), func(d lang.Diagnostic) bool { return !strings.HasPrefix(d.File, "--") }).Err()
}

func diagnosticsOf(err error) lang.Diagnostics {
	if list, ok := errors.AsType[lang.Diagnostics](err); ok || err == nil {
		return list
	}
	return lang.Diagnostics{{Message: err.Error()}}
}

// guard turns a panic into an error, so that a fault in one step does not end the server.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", backends.ErrInternal, cause)
		}
	}()
	return work()
}
