package moves

import (
	"os"
	"strconv"
)

// K is a knob.
func K(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}
