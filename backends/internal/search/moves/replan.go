package moves

import "asgc/backends/internal/model/lift"

type planner struct{}

func stretchesOf(m *lift.Model, v *view) [][]int32 { return nil }
func (g *Generator) replan(v *view, s start) bool  { return false }
