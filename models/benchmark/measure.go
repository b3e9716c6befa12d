package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"asgc/backends"
	"asgc/compile"
	"asgc/lang"
	"asgc/models"
)

// A trial is what one run gave. Its times run from before the model is parsed.
type trial struct {
	valid, proved bool
	value         float64
	compiled      float64 // seconds until the model was compiled
	first, best   float64 // seconds until the first valid assignment, and until the best
	ended         float64 // seconds until the run ended
	method        string  // what found the best
	megabytes     float64 // the most memory seen in use
}

// trials are the runs of one problem with the same options, one for each seed.
type trials []trial

// measure solves a problem once for each seed with each of the options. A run
// that reaches a proved optimum stops there.
func (b *bench) measure(ctx context.Context, p problem, seconds float64, variants ...backends.Options) ([]trials, error) {
	folder, err := os.MkdirTemp("", "asgc-benchmark-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	t, err := p.load()
	if err != nil {
		return nil, err
	}
	if err := t.write(folder); err != nil {
		return nil, err
	}
	all := make([]trials, len(variants))
	for i, options := range variants {
		options.TimeLimit = time.Duration(seconds * b.scale * float64(time.Second))
		if p.hasOptimum() {
			options.Target = &p.optimum
		}
		for _, options.Seed = range b.seeds {
			run, err := solve(ctx, p.family, folder, options)
			if err = errors.Join(err, ctx.Err(), p.contradiction(run)); err != nil {
				return nil, fmt.Errorf("%s on %s with seed %d: %w", p.name, options.Backend, options.Seed, err)
			}
			all[i] = append(all[i], run)
		}
	}
	return all, nil
}

// contradiction reports a result that cannot be squared with what is known.
func (p problem) contradiction(run trial) error {
	beatsRun := func(value float64) bool { return p.lead(run.value, value) < 0 }
	switch {
	case !run.valid:
	case p.hasOptimum() && p.lead(run.value, p.optimum) > 0:
		return fmt.Errorf("got %v, which is better than the optimum, %v; is this the published file?", run.value, p.optimum)
	case run.proved && slices.ContainsFunc(p.reachable(), beatsRun):
		return fmt.Errorf("%v was called optimal, but a better value is known; is this the published file?", run.value)
	}
	return nil
}

// lead returns the share by which a value is better than another, or worse if negative.
func (p problem) lead(value, other float64) float64 {
	const precision = 0.0005 // of the published values
	if math.Abs(value-other) < precision+p.rounding {
		return 0
	}
	if !families[slices.IndexFunc(families, func(f family) bool { return f.name == p.family })].maximize {
		return (other - value) / math.Abs(other)
	}
	return (value - other) / math.Abs(other)
}

// solve runs a family's model on the tables in a folder. Reading and compiling
// count against the time limit.
func solve(ctx context.Context, family, folder string, options backends.Options) (trial, error) {
	debug.FreeOSMemory()
	began := time.Now()
	model, err := compileFamily(ctx, family, folder)
	if err != nil {
		return trial{}, err
	}
	run := trial{compiled: time.Since(began).Seconds()}
	run.ended = run.compiled
	if options.TimeLimit -= time.Since(began); options.TimeLimit <= 0 {
		return run, nil
	}
	sample := func() {
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		run.megabytes = max(run.megabytes, float64(memory.Sys-memory.HeapReleased)/1e6)
	}
	options.Progress = func(backends.Progress) { sample() }
	result, err := backends.Solve(ctx, model, options)
	run.ended = time.Since(began).Seconds()
	if errors.Is(err, backends.ErrTooLarge) {
		return run, nil
	}
	if err != nil {
		return trial{}, err
	}
	sample()
	run.valid, run.proved, run.value = result.Status.Valid(), result.Status == backends.Optimal, result.Objective
	run.method = result.Method
	if history := result.History; len(history) > 0 {
		run.first, run.best = run.compiled+history[0].Seconds, run.compiled+history[len(history)-1].Seconds
	}
	return run, nil
}

//go:embed families/*.asg
var ownModels embed.FS

// modelSource returns a family's model: the one in families, or else the example of that name.
func modelSource(name string) ([]byte, error) {
	if source, err := ownModels.ReadFile("families/" + name + ".asg"); err == nil {
		return source, nil
	}
	examples := models.Examples()
	return fs.ReadFile(examples[slices.IndexFunc(examples, func(e models.Example) bool { return e.Name == name })].Files, name+".asg")
}

func compileFamily(ctx context.Context, name, folder string) (*compile.Model, error) {
	source, err := modelSource(name)
	if err != nil {
		return nil, err
	}
	file, err := lang.Parse(name+".asg", source)
	if err != nil {
		return nil, err
	}
	return compile.Compile(ctx, file, compile.Options{Data: []string{folder}})
}

// valid returns the runs that found a valid assignment.
func (ts trials) valid() trials {
	return slices.DeleteFunc(slices.Clone(ts), func(t trial) bool { return !t.valid })
}

// mean averages a figure over the runs. It is NaN if there are none.
func (ts trials) mean(figure func(trial) float64) float64 {
	sum := 0.0
	for _, t := range ts {
		sum += figure(t)
	}
	return sum / float64(len(ts))
}
