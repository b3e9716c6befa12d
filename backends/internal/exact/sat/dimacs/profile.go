package dimacs

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"asgc/backends/internal/exact/child"
)

// A profile says how to call one family of solvers. None is given a time limit
// of its own, since the child is killed at the deadline. Nor is any asked to be
// quiet: a build without messages rejects the flag for that.
type profile struct {
	name  string
	mark  string   // what only its help has
	flags []string // a seed follows one that ends in "="
}

// profiles is in order of preference.
var profiles = []profile{
	// gini stops after 30 s unless told otherwise, and has no seed. Its help calls it by its file's name.
	{"gini", "-satcomp", []string{"-satcomp", "-model", "-timeout", "87600h"}},
	// These two are to try false first, as gophersat does; see SolveNear.
	{"cadical", "usage: cadical", []string{"--phase=false", "--seed="}},
	{"kissat", "usage: kissat", []string{"--phase=false", "--seed="}},
}

func (p profile) args(seed string) []string {
	args := slices.Clone(p.flags)
	for i, arg := range args {
		if strings.HasSuffix(arg, "=") {
			args[i] += seed
		}
	}
	return args
}

const (
	// helpPatience is how long a program may take to print its help, and helpBytes how much of that is read.
	helpPatience = 2 * time.Second
	helpBytes    = 1 << 18
)

// recognised holds the profile of each program that has been asked, by its path.
var recognised = struct {
	sync.Mutex
	profiles map[string]profile
}{profiles: map[string]profile{}}

// recognise returns the solver's profile. It asks each program once.
func (s Solver) recognise(ctx context.Context) profile {
	recognised.Lock()
	p, known := recognised.profiles[s.path]
	recognised.Unlock()
	if known {
		return p
	}
	if p = profileOf(s.Name, s.help(ctx)); ctx.Err() == nil {
		recognised.Lock()
		defer recognised.Unlock()
		recognised.profiles[s.path] = p
	}
	return p
}

// help returns what the program prints for --help. If it cannot be started, solving will say so.
func (s Solver) help(ctx context.Context) string {
	ctx, cancel := context.WithTimeout(ctx, helpPatience)
	defer cancel()
	process, err := child.Start(child.Command{Name: s.Name, Path: s.path, Args: []string{"--help"}, MergeErrors: true})
	if err != nil {
		return ""
	}
	defer process.Close()
	defer process.Bind(ctx)()
	_ = process.Input.Close()
	text, _ := io.ReadAll(io.LimitReader(process.Output, helpBytes))
	return string(text)
}

// profileOf goes by a program's help, and leaves out the options that the help does not list, as that
// of a kissat built for competitions does not. Failing that it goes by the file's name.
// The profile of a program that is known by neither has no flags.
func profileOf(file, help string) profile {
	for _, p := range profiles {
		if strings.Contains(help, p.mark) {
			p.flags = slices.DeleteFunc(slices.Clone(p.flags), func(flag string) bool {
				option, _, hasValue := strings.Cut(flag, "=")
				return hasValue && !strings.Contains(help, option+"=")
			})
			return p
		}
	}
	for _, p := range profiles {
		if strings.Contains(strings.ToLower(file), p.name) {
			return p
		}
	}
	return profile{}
}
