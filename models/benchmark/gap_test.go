package main

import (
	"fmt"
	"math"
	"testing"
)

// Families that go each way.
const minimising, maximising = "jobs", "teams"

func found(value float64) trial { return trial{valid: true, value: value} }

func TestGap(t *testing.T) {
	for _, c := range []struct {
		family     string
		run        trial
		best, want float64
	}{
		{minimising, found(90), 80, 0.1},
		{minimising, found(80), 80, 0},
		{minimising, found(70), 80, 0},
		{minimising, found(-80), -90, 0.1},
		{minimising, found(0), 0, 0},
		{minimising, found(10), 0, 0.5},
		{minimising, found(90), -90, 1},
		{minimising, trial{}, 0, 1},
		{maximising, found(80), 90, 0.1},
		{maximising, found(100), 90, 0},
	} {
		if got := (problem{family: c.family}).gap(c.run, c.best); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestBestValue(t *testing.T) {
	variants := []trials{{found(50), {}}, {found(40), found(60)}}
	for _, c := range []struct {
		family string
		facts  known
		want   float64
	}{
		{minimising, known{}, 40},
		{maximising, known{}, 60},
		{minimising, known{published: 45}, 40},
		{minimising, known{published: 35}, 35},
		{minimising, known{published: 35, optimum: 30}, 30},
		{minimising, known{solved: true}, 0},
		{minimising, known{published: 35, rivals: rivals{reached(33), nothingValid}}, 33},
		{maximising, known{record: 70}, 70},
	} {
		if got := (problem{family: c.family, known: c.facts}).bestValue(variants); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if got := (problem{family: minimising}).bestValue([]trials{{{}}}); !math.IsNaN(got) {
		t.Errorf("with nothing known or found: got %v, want NaN", got)
	}
}

func TestFiguresAreMeansOverSeeds(t *testing.T) {
	quick := trial{valid: true, value: 80, ended: 0.24}
	late := trial{valid: true, value: 90, ended: 2.1}
	empty := trial{ended: 2}
	variants := []trials{{quick, quick}, {quick, late}, {late, empty}, {empty, empty}}
	got := fmt.Sprint(problem{family: minimising}.figures(variants, 2))
	if want := "[0.00% in 12% 5.00% in 56% 55.00% in 100% 100.00% in 100%]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestColumnMeans(t *testing.T) {
	got := fmt.Sprint(columnMeans([][]figure{{{0, 0.2}, {1, 1}}, {{0.1, 0.4}, {0, 0.5}}}))
	if want := "[5.00% in 30% 50.00% in 75%]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
