package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"asgc/backends"
	"asgc/compile"
)

// The files are made up, and small enough to score by hand.
const (
	refereesFile = `Divisions = 1;
Referees = 2;
Arenas = 2;
Teams = 3;
Games = 2;

DIVISIONS % code, min referees, max referees, level, teams
D1: 1, 2, 2, 3

REFEREES
R1, 2, (0, 0), 5, [R2], [T2, T3], [2/3/2030 9:00-11:30, 13/3/2030 18:00-19:00]
R2, 3, (6.0, 8.0), 4, [], [], []

ARENAS
A1 (3, 4)
A2 (6, 8)

TEAMS
T1 D1
T2 D1
T3 D1

GAMES
T1 T2 D1 1/3/2030 18:00 A1 5

T3 T1 D1 2/3/2030 10:00 A2 5
`
	juriesFile = "3 2 2\n1 2 1 1 0 0\n0 1 2\n1 0 3\n2 3 0\n4 5\n6 7\n8 9\n1 1 2"
	teamsFile  = "4 2 ds 1 1 2 3 \r\n0 1 1.5\r\n0 2 2\r\n0 3 4.125\r\n1 2 8\r\n1 3 16\r\n2 3 32\r\n"
	jobsFile   = " 2 3\n 1 2 4\n 8 16 32\n 5 5 5\n 1 1 1\n 10 3\n"
	desksFile  = "3\n0 1 2\n1 0 4\n2 4 0\n0 8 0\n8 0 16\n0 16 0\n"
	examsFile  = "0001 0002\n0002 0003\n\n0002 0001\n"
	graphFile  = "c a path\np edge 3 3\ne 1 2\ne 2 1\ne 2 3\n"
	boatsFile  = "1 6 2\n2 8 2\n3 1 3\n4 1 2\n"
	nursesFile = `SECTION_HORIZON
2
SECTION_SHIFTS
# id, minutes, cannot follow
D,480,
SECTION_STAFF
A,D=2,960,0,2,1,1,1
B,D=2,960,0,2,1,1,1
SECTION_DAYS_OFF
A,1
SECTION_SHIFT_ON_REQUESTS
B,0,D,2
SECTION_SHIFT_OFF_REQUESTS
B,1,D,4
SECTION_COVER
0,D,2,100,1
1,D,1,100,1
`
)

func check(t *testing.T, example string, data tables, assignments compile.Assignments) *backends.Result {
	t.Helper()
	folder := t.TempDir()
	if err := data.write(folder); err != nil {
		t.Fatal(err)
	}
	model, err := compileFamily(t.Context(), example, folder)
	if err != nil {
		t.Fatal(err)
	}
	result, err := backends.Check(model, assignments)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestReaders(t *testing.T) {
	for _, c := range []struct {
		family, text  string
		read          func(string) (tables, error)
		valid, broken compile.Assignments
		value         float64
		rule          string // the one that broken breaks
	}{
		{
			"referees", refereesFile, readReferees,
			compile.Assignments{"Game.crew": {"T1-T2": {"R1"}, "T3-T1": {"R2"}}},
			compile.Assignments{"Game.crew": {"T1-T2": {"R2"}, "T3-T1": {"R1"}}},
			// Distance, experience, missing referees, the same team, a team to avoid.
			10 + 1 + 2 + 2 + 1, "absent",
		},
		{
			"juries", juriesFile, readJuries,
			compile.Assignments{"Jury.theses": {"1": {"S1", "S2"}, "2": {"S3"}}, "Jury.teachers": {"1": {"T2"}, "2": {"T1"}}},
			compile.Assignments{"Jury.theses": {"1": {"S1"}, "2": {"S2", "S3"}}, "Jury.teachers": {"1": {"T2"}, "2": {"T1"}}},
			1 + 5 + 7 + 8, "advisor on the jury",
		},
		{
			"teams", teamsFile, readTeams,
			compile.Assignments{"Team.members": {"G1": {"P3"}, "G2": {"P1", "P2", "P4"}}},
			compile.Assignments{"Team.members": {"G1": {"P1", "P3"}, "G2": {"P2", "P4"}}},
			1.5 + 4.125 + 16, "Team.members",
		},
		{
			"jobs", jobsFile, readJobs,
			compile.Assignments{"Agent.jobs": {"A1": {"J1", "J3"}, "A2": {"J2"}}},
			compile.Assignments{"Agent.jobs": {"A1": {"J1", "J2", "J3"}}},
			1 + 4 + 16, "capacity",
		},
		{
			"qap", desksFile, readDesks,
			compile.Assignments{"Desk.people": {"D1": {"P2"}, "D2": {"P1"}, "D3": {"P3"}}},
			nil, 2 * (8*1 + 16*2), "",
		},
		{
			"exams", examsFile, examsIn(4),
			compile.Assignments{"Period.exams": {"1": {"E1"}, "2": {"E2"}, "4": {"E3"}}},
			compile.Assignments{"Period.exams": {"1": {"E1"}, "2": {"E2", "E3"}}},
			2*16 + 8, "",
		},
		{
			"colouring", graphFile, graphIn(2),
			compile.Assignments{"Colour.vertices": {"1": {"V1", "V2"}, "2": {"V3"}}},
			nil,
			1, "",
		},
		{
			"party", boatsFile, boatsOf(1, 2),
			compile.Assignments{"Party.guests": {"1-B1": {"B3"}, "1-B2": {"B4"}}},
			compile.Assignments{"Party.guests": {"1-B1": {"B3", "B4"}}},
			0, "",
		},
		{
			"nurses", nursesFile, readNurses,
			compile.Assignments{"Shift.staff": {"0-D": {"A"}, "1-D": {"B"}}},
			compile.Assignments{"Shift.staff": {"0-D": {"B"}, "1-D": {"A"}}},
			100 + 2 + 4, "",
		},
	} {
		t.Run(c.family, func(t *testing.T) {
			data, err := c.read(c.text)
			if err != nil {
				t.Fatal(err)
			}
			if got := check(t, c.family, data, c.valid); !got.Status.Valid() || got.Objective != c.value {
				t.Errorf("got %s at %v with %v, want a valid assignment at %v", got.Status, got.Objective, got.Goals, c.value)
			}
			if c.broken == nil {
				return
			}
			if got := check(t, c.family, data, c.broken).Broken; len(got) != 1 || !strings.HasPrefix(got[0].Rule, c.rule) {
				t.Errorf("got the breaches %v, want one of %q", got, c.rule)
			}
		})
	}
}

func TestReadersNameTheFault(t *testing.T) {
	for _, c := range []struct {
		read                 func(string) (tables, error)
		text, old, new, want string
	}{
		{readReferees, refereesFile, "A1 (3, 4)", "A1 3 4", `line 15: got "A1 3 4", want a line like "A1 (1.5, 20)"`},
		{readReferees, refereesFile, "1/3/2030 18", "1/13/2030 18", "line 24: parsing time"},
		{readReferees, refereesFile, "9:00-11:30", "9:00", "line 11: got the absence"},
		{readReferees, refereesFile, "Games = 2", "Games = 3", `got 2 games, but the count at the top is "3"`},
		{readReferees, jobsFile, "", "", "line 1: got \"2 3\", want a count or a heading"},
		{readJuries, juriesFile, "2 1 1 0", "2 x 1 0", `word 6, in the limits: got "x"`},
		{readJuries, juriesFile, "9\n1 1 2", "9\n1 1 3", `an advisor: got "3", want a whole number from 1 to 2`},
		{readJuries, "", "", "", "the file ends in the number of theses"},
		{readTeams, teamsFile, "2 3 32", "2 4 32", `a person: got "4"`},
		{readTeams, teamsFile, "2 3 32", "2 3", "the file ends in the differences"},
		{readJobs, jobsFile, " 10 3", " 10 3 7", `word 17: got "7", want the end of the file`},
		{readDesks, desksFile, "0 16 0", "0 16", "the file ends in the flows"},
		{examsIn(4), examsFile, "0003", "x", `line 2: got "x"`},
		{graphIn(2), graphFile, "e 2 3", "e 2 4", `line 5: word 2, a vertex: got "4"`},
		{graphIn(2), "c nothing", "", "", `no line "p edge`},
		{boatsOf(1), boatsFile, "4 1 2", "4 1", "the file ends in a boat's"},
		{readNurses, nursesFile, "B,0,D,2", "B,0", `line 12: got "B,0"`},
		{readJobs, jobsFile, " 2 3", " -2 3", `the number of agents: got "-2"`},
	} {
		if _, err := c.read(strings.Replace(c.text, c.old, c.new, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q for %q: got the error %v, want %q", c.new, c.old, err, c.want)
		}
	}
}

func TestHiddenPanelsMeetTheBound(t *testing.T) {
	for seed, kind := range contestKinds {
		for _, size := range contestSizes {
			c := newContest(kind, size.matches, uint64(seed))
			data, hidden := c.tables()
			got := check(t, "judges", data, compile.Assignments{"Match.panel": hidden})
			if !got.Status.Valid() || got.Objective != c.optimum() {
				t.Errorf("%s-%d: got %s at %v, want a valid assignment at %v",
					kind.name, size.matches, got.Status, got.Objective, c.optimum())
			}
			if repeats := got.Goals[0].Value > 0; repeats != kind.repeats || (c.fives == size.matches) != kind.allFive {
				t.Errorf("%s-%d: got the goals %v, which do not suit %+v", kind.name, size.matches, got.Goals, kind)
			}
		}
	}
}

func examsIn(periods int) func(string) (tables, error) { return exams("", "", periods, 0).read }

func graphIn(colours int) func(string) (tables, error) { return graph("", colours).read }

func boatsOf(hosts ...int) func(string) (tables, error) { return party("", 1, hosts...).read }

func TestHiddenPlansAreValidAtTheOptimum(t *testing.T) {
	for _, f := range planters {
		p := f.grow(f.sizes[0].size)
		if got := check(t, f.family, p.tables, compile.Assignments{f.role: p.hidden}); !got.Status.Valid() || got.Objective != p.optimum {
			t.Errorf("%s: got %s at %v with %v and %v, want a valid assignment at %v",
				f.family, got.Status, got.Objective, got.Goals, got.Broken[:min(3, len(got.Broken))], p.optimum)
		}
	}
}

func TestWrittenCasesHoldTheirModel(t *testing.T) {
	folder := t.TempDir()
	if err := run(t.Context(), []string{"--only", "gates-20", "--write", folder}, io.Discard, io.Discard); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"gates.asg", "flights.csv"} {
		if _, err := os.Stat(filepath.Join(folder, "gates", "gates-20", name)); err != nil {
			t.Error(err)
		}
	}
}

func TestEvenSpread(t *testing.T) {
	for s, want := range map[schedule]float64{{4, 4, 5}: 120, {5, 4, 19}: 1710, {8, 4, 9}: 432, {2, 2, 4}: 12} {
		if got := s.evenSpread(); got != want {
			t.Errorf("%v: got %v, want %v", s, got, want)
		}
	}
}

func TestComparisonFollowsTheDirection(t *testing.T) {
	runs := trials{{valid: true, value: 98}, {valid: true, value: 100}, {}}
	for family, want := range map[string]string{"jobs": "1.00% better", "teams": "1.00% worse"} {
		if got := (problem{family: family}).against(runs, 100); got != want {
			t.Errorf("%s: got %q, want %q", family, got, want)
		}
	}
	if got, want := runs.value(), "99 (2 of 3 runs)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	p := problem{family: "jobs", known: known{optimum: 100}}
	for run, wrong := range map[trial]bool{
		{valid: true, value: 99}: true, {valid: true, value: 101}: false, {valid: true, proved: true, value: 101}: true,
	} {
		if err := p.contradiction(run); (err != nil) != wrong {
			t.Errorf("%+v: got the error %v, want one: %v", run, err, wrong)
		}
	}
}

func TestTables(t *testing.T) {
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "jobs"), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "jobs", "tiny.txt"), []byte(jobsFile), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ arguments, want string }{
		{"--tables published --only jobs --backend exhaustive", `\| tiny \| 10 \| 14 \| [\d.]+ \| \w+ \|  \|  \|  \|  \|`},
		{"--tables published --only 4-4-5 --seeds 1,2", `\| 4-4-5 \| 10 \| 120 \| [\d.]+ \| [\w, ]+ \| 120 \| equal \| 120 \| equal \|`},
		{"--tables growth --only P1-50", `\| P1-50( \| [\d.]+){3} \| equal \| \d+ \|`},
		{"--tables published --only workers-20", `\| workers-20 \| 2 \| \d+ \| [\d.]+ \| [\w, ]+ \|  \|  \| 0 \| (equal|\d+ worse) \|`},
		{"--tables methods --only 5-5-12 --time-scale 0.01", `\| Method \| 5-5-12 \|\n.*\n\| tabu \| (none|\d+ at)`},
		{"--tables threads --only 5-5-12 --time-scale 0.01", `Two threads.*\n.*\n\| 5-5-12 \|`},
	} {
		var out strings.Builder
		if err := run(t.Context(), append(strings.Fields(c.arguments), "--data", folder), &out, io.Discard); err != nil {
			t.Errorf("%s: %v", c.arguments, err)
		} else if !regexp.MustCompile(c.want).MatchString(out.String()) {
			t.Errorf("%s: got\n%s\nwant a match for %s", c.arguments, &out, c.want)
		}
	}
}

func TestBadFlags(t *testing.T) {
	for arguments, want := range map[string]string{
		"--tables speed": "--tables", "--seeds one": "--seeds", "--time-scale 0": "--time-scale",
		"--only RA-1-8": "--only", "--data missing": "--data", "folder": "want only flags",
		"--without swaps":                       "add --tables mechanisms",
		"--tables mechanisms --without Swaps":   "want lower-case words",
		"--tables mechanisms --without swaps,":  "want lower-case words",
		"--tables mechanisms --without a-b,a-b": `got "a-b" twice`,
	} {
		err := run(t.Context(), strings.Fields(arguments), io.Discard, io.Discard)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want one about %s", arguments, err, want)
		}
	}
}
