package cooling

import (
	"os"
	"strconv"
)

// Tune reads a trial setting.
func Tune(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return value
}
