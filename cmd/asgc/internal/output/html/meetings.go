package html

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"slices"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// The most items whose heat map is a table, and a picture with a dot for each pair.
const mostInTable, mostInPicture = 40, 1000

// meetings is how many pairs meet how often, and a heat map unless there are too many.
type meetings struct {
	chart
	Rows    []heatRow
	Picture template.URL
}

type heatRow struct {
	ID    string
	Cells []heatCell
}

// A heatCell is one pair. On the diagonal it has no Color.
type heatCell struct {
	Count int
	Color string
	Dark  bool // it needs light text
}

func meetingMaps(s *view.Solution, all []backends.Meetings) []meetings {
	var list []meetings
	for _, counted := range all {
		if len(counted.Pairs) < 2 {
			continue
		}
		// Meeting once is never the darkest shade, since it is seldom a fault.
		most := max(len(counted.Pairs)-1, 2)
		assign := s.Model.Assigns[slices.IndexFunc(s.Model.Assigns, func(a *ir.Assign) bool { return a.Name() == counted.Assign })]
		items := assign.Roles[ir.ItemSide].Owner
		c := chart{Heading: items.Name + " with " + items.Name, Note: "The number of pairs who share a " + assign.Roles[ir.GroupSide].Owner.Name + ":"}
		for times, pairs := range counted.Pairs {
			if pairs > 0 {
				c.add(howOften(times), float64(pairs)).Color = hex(heat(times, most))
			}
		}
		m := meetings{chart: c.scaled()}
		switch groups := s.Assignment[assign.Index]; {
		case items.Len() <= mostInTable:
			m.Rows = heatTable(items.IDs, meetingCounts(items.Len(), groups), most)
		case items.Len() <= mostInPicture:
			m.Picture = heatPicture(items.Len(), meetingCounts(items.Len(), groups), most)
		}
		list = append(list, m)
	}
	return list
}

func howOften(times int) string {
	if times == 0 {
		return "never"
	}
	return view.Times(times)
}

// meetingCounts returns the number of groups that hold both a and b, at a*items + b.
func meetingCounts(items int, groups [][]int32) []int {
	counts := make([]int, items*items)
	for _, members := range groups {
		for _, a := range members {
			for _, b := range members {
				counts[int(a)*items+int(b)]++
			}
		}
	}
	return counts
}

func heatTable(ids []string, counts []int, most int) []heatRow {
	rows := make([]heatRow, len(ids))
	for a, id := range ids {
		rows[a] = heatRow{id, make([]heatCell, len(ids))}
		for b, count := range counts[a*len(ids):][:len(ids)] {
			if a != b {
				rows[a].Cells[b] = heatCell{count, hex(heat(count, most)), 3*count >= 2*most}
			}
		}
	}
	return rows
}

func heatPicture(items int, counts []int, most int) template.URL {
	shades := min(most, 255)
	palette := make(color.Palette, shades+1)
	for i := range palette {
		palette[i] = heat(i, shades)
	}
	picture := image.NewPaletted(image.Rect(0, 0, items, items), palette)
	for i, count := range counts {
		if i/items != i%items {
			picture.Pix[i] = uint8((count*shades + most - 1) / most)
		}
	}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	_ = encoder.Encode(&file, picture) // only an empty picture or a failing writer is an error
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
}

// heat runs from pale to dark in one hue, so it also reads in grey.
func heat(count, most int) color.RGBA {
	mix := func(pale, dark int) uint8 { return uint8(pale + (dark-pale)*count/most) }
	return color.RGBA{R: mix(0xe6, 0x12), G: mix(0xee, 0x43), B: mix(0xf7, 0x82), A: 0xff}
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
