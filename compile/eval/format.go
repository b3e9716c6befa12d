package eval

import (
	"fmt"
	"strconv"
	"strings"

	"asgc/compile/ir"
)

// Format returns a scalar as users write it: an entity's id, an ISO date, a
// number to six places. A blank is the empty string.
func Format(m *ir.Model, t ir.Type, v ir.Value) string {
	if v.Blank() {
		return ""
	}
	switch t.Kind {
	case ir.KindBool:
		return strconv.FormatBool(v.True())
	case ir.KindText:
		return m.Texts[v.N]
	case ir.KindEntity:
		return t.Entity.IDs[v.N]
	case ir.KindDate:
		return day(floor(v).N).Format("2006-01-02")
	case ir.KindTime:
		return clock(seconds(v))
	case ir.KindDateTime:
		days := ir.FloorDiv(seconds(v), minutesInDay*60)
		return day(days).Format("2006-01-02 ") + clock(seconds(v)-days*minutesInDay*60)
	default:
		if v.N%v.D == 0 {
			return strconv.FormatInt(v.N/v.D, 10)
		}
		text := strings.TrimSuffix(strings.TrimRight(toBig(v).FloatString(6), "0"), ".")
		if text == "-0" {
			return "0"
		}
		return text
	}
}

func seconds(minutes ir.Value) int64 {
	v, _ := multiply(minutes, ir.Int(60))
	return round(v).N
}

func clock(seconds int64) string {
	if seconds < 0 {
		return "-" + clock(-seconds)
	}
	text := fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf(":%02d", seconds%60)
	}
	return text
}
