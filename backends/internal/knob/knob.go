package knob

import (
	"os"
	"strconv"
)

func F(name string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return d
}

var Trace = os.Getenv("TRACE") != ""
