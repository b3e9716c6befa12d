package load

import (
	"maps"
	"slices"
	"strings"

	"asgc/compile/internal/table"
)

// zoneOffsets has the names that forms put after a time, with their minutes east of
// Greenwich. They serve only to compare zones, so a name with two meanings has the commoner.
var zoneOffsets = map[string]int{
	"WET": 0, "WEST": 60, "BST": 60, "CET": 60, "CEST": 120, "MEZ": 60, "MESZ": 120, "EET": 120, "EEST": 180, "OEZ": 120, "OESZ": 180,
	"WAT": 60, "CAT": 120, "SAST": 120, "EAT": 180, "MSK": 180, "GST": 240, "PKT": 300, "IST": 330, "ICT": 420, "WIB": 420, "SGT": 480,
	"HKT": 480, "PHT": 480, "AWST": 480, "JST": 540, "KST": 540, "ACST": 570, "ACDT": 630, "AEST": 600, "AEDT": 660, "NZST": 720, "NZDT": 780,
	"BRT": -180, "ART": -180, "NST": -210, "NDT": -150, "AST": -240, "ADT": -180, "EST": -300, "EDT": -240, "CST": -360, "CDT": -300,
	"MST": -420, "MDT": -360, "PST": -480, "PDT": -420, "AKST": -540, "AKDT": -480, "HST": -600, "ET": -300, "CT": -360, "MT": -420, "PT": -480,
}

// zoneNames matches any of them in a regular expression.
var zoneNames = strings.Join(slices.Sorted(maps.Keys(zoneOffsets)), "|")

// zoneOffset returns the minutes east of Greenwich of a zone as clockPattern matches it.
func zoneOffset(zone string) int {
	sign := strings.IndexAny(zone, "+-")
	if sign < 0 {
		return zoneOffsets[zone]
	}
	digits := strings.ReplaceAll(zone[sign+1:], ":", "")
	offset := 60 * integer(digits)
	if split := len(digits) - 2; split > 0 {
		offset = 60*integer(digits[:split]) + integer(digits[split:])
	}
	if zone[sign] == '-' {
		return -offset
	}
	return offset
}

// checkZone compares a cell's zone, which may be "", with the column's first.
func (p *parser) checkZone(text, zone string) *complaint {
	const summerTime = 60 // minutes
	if p.zone == "" {
		p.zone = zone
	}
	if zone == "" || zone == p.zone {
		return nil
	}
	switch apart := zoneOffset(zone) - zoneOffset(p.zone); apart {
	case 0:
	case summerTime, -summerTime:
		p.warn(complain("%s is an hour off %s, the zone of the cells above, and is read as the local time that it shows", table.Quote(text), p.zone).
			advise("that is right if the clocks have changed for summer time"))
	default:
		return complain("%s is in another time zone than the cells above, which are in %s", table.Quote(text), p.zone).
			advise("models have no time zones, so write local times").once()
	}
	return nil
}
