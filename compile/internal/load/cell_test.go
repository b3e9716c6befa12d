package load

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"asgc/compile/internal/table"
)

func TestCells(t *testing.T) {
	// Each line has cells between bars, then what all of them mean; "!" starts a part of an error.
	for written, lines := range map[string]string{
		"number": `0.0000005|0.0000014999|5e-7|.000001 => 0.000001
			-0.0000005|−0.000001|(0.000001) => -0.000001
			0.00000049|-0|0e999|1e-999|0,0 => 0
			0.9999995|1.|+1|100 %|1.000|001 => 1
			0.647887323943662 => 0.647887
			1234567.5|1,234,567.5|1.234.567,5|1 234 567,5|1’234’567.5|12,34,567.5|€1234567,50|1,2345675E6|１２３４５６７．５ => 1234567.5
			1.234|1.234e0|1,2340 => 1.234
			0,123 => 0.123
			-$5|$-5|-5 € => -5
			999999999999999999|999999999999999999.000000 => 999999999999999999
			1,234 => !could be 1234 or 1 and 234 thousandths; say which
			1e19|99999999999999999999|9999999999999.000001 => !is too large
			1,2,3|1.2.3|12,34.5|1 2|1,234 567|1..2|--1|1e|e1|.|-|%|NaN|Inf|0x10|1_000|3 kg|1/2|1,234,56 => !want a number`,
		"int": `1,234|1234.0|1 234|1.234e3 => 1234
			1.234|1,5|50% => !want a whole number`,
		"bool": `yes|Y|TRUE|1|1.0|x|✓|WAHR|Sí => true
			No|n|false|0|-|FAUX => false
			2|maybe => !want yes or no`,
		"date": `2026-01-31|2026/1/31|20260131|31/01/2026|1/31/2026|31.1.26|31 Jan 2026|31-Jan-26|Saturday, January 31st, 2026 => 2026-01-31
			31. Januar 2026|31 de enero de 2026|31 janv. 2026|2026年1月31日|２０２６／１／３１|2026-01-31 00:00:00|2026-01-31T00:00:00Z|1/31/2026 12:00 AM => 2026-01-31
			03/03/2026|Mar 3, 2026 => 2026-03-03
			31/12/69|1969-12-31 => 1969-12-31
			01/02/2026|1.2.2026 => !could have the day or the month first; say which with --date-order
			2026-02-29|31/04/2026|2026-13-01|13/13/2026|0/0/2026 => !is not a day in the calendar
			2026-01-31 09:00 => !want a date without a time
			46053|31 Jan|Jan 2026|1 jui 2026|soon|09:00 => !want a date such as`,
		"time": `14:30|2:30 PM|2:30pm|2.30 p.m.|14:30:00|14h30|14.30 Uhr => 14:30
			12am|12:00 AM|midnight|0:00 => 00:00
			12 pm|noon|12h => 12:00
			9:05:30 => 09:05:30
			25:30 => 25:30
			13:00 PM|0:30 am|9:60|99:00 => !is not a time on the clock
			9|9.50|930|2026-01-31 09:00 => !want a time such as`,
		"datetime": `2026-01-31 14:30|2026-01-31T14:30:00+01:00|Jan 31, 2026 at 2:30 PM|31/1/2026, 14:30|2026/01/31 2:30:00 PM GMT+1 => 2026-01-31 14:30
			2026-01-31 24:00|2026-02-01|1 Feb 2026 => 2026-02-01 00:00
			1969-12-31 23:59:30 => 1969-12-31 23:59:30
			14:30 => !want a date and time`,
		"set of int":    `3;1;3|3, 1|3,1,|;3;;1 => 3 1`,
		"set of number": `1.5;2|1,5; 2|1.50, 2, 1.5 => 1.5 2`,
		"set of date":   `Jan 5, 2026|2026-01-05;5 Jan 2026 => 2026-01-05`,
	} {
		for line := range strings.Lines(lines) {
			cells, want, _ := strings.Cut(strings.TrimSpace(line), " => ")
			for cell := range strings.SplitSeq(cells, "|") {
				f := fixtureIn(t, ".", Options{Paths: []string{}})
				values, err := f.Parse(cell, f.typeOf(written))
				says, fails := strings.CutPrefix(want, "!")
				if fails && (err == nil || !strings.Contains(err.Error(), says)) || !fails && (err != nil || f.format(f.typeOf(written).Type, values...) != want) {
					t.Errorf("%s %q: got %v, %v, want %s", written, cell, values, err, want)
				}
			}
		}
	}
}

func TestAColumnSettlesItsCells(t *testing.T) {
	point, comma := Options{Decimal: "point"}, Options{Decimal: "comma"}
	cases := []struct {
		delimiter, typ, cells string
		options               Options
		want, says            string
	}{
		{",", "number", "1,234|2.5", Options{}, "1234 2.5", ""},
		{",", "number", "1,234|2,5", Options{}, "1.234 2.5", ""},
		{",", "number", "1,234|1,234,567", Options{}, "1234 1234567", ""},
		{",", "number", "1,234|2,345|7", Options{}, "", `row 2, column "x": "1,234" could be`},
		{",", "number", "1,234|7", point, "1234 7", ""},
		{",", "number", "1,234|7", comma, "1.234 7", ""},
		{",", "number", "1,234|2,5|2.5", Options{}, "", "could be"},
		{",", "number", "1.234|2.345", Options{}, "1.234 2.345", ""},
		{",", "number", "1.234|2,5", Options{}, "1234 2.5", "warning: the point in \"1.234\" is read as separating thousands"},
		{",", "number", "1.234", comma, "1234", ""},
		{",", "int", "1,000|2,000", Options{}, "1000 2000", ""},
		{",", "int", "1.000|2.000", Options{}, "1 2", ""},
		{"\t", "number", "1.234", Options{}, "1.234", ""},
		{"\t", "int", "1,000", Options{}, "", "could be"},
		{";", "number", "1.234|7", Options{}, "", "could be"},
		{";", "number", "1.234|0.125", Options{}, "1.234 0.125", ""},
		{";", "number", "1,234|7", Options{}, "1.234 7", "warning: \"1,234\" is read with a decimal comma"},
		{";", "int", "1.000|950", Options{}, "1000 950", ""},
		{";", "int", "1,000|2,000", Options{}, "", "could be"},
		{";", "int", "1,000|0,000", Options{}, "1 0", ""},
		{";", "set of number", "1,5|2,5;3", Options{}, "{1.5} {2.5 3}", ""},
		{",", "number", "999999999999999999|0.5", Options{}, "", "too large to stand beside the decimals"},
		{",", "date", "01/02/2026|03/04/2026", Options{}, "", `row 2, column "x": "01/02/2026" could have the day or the month first`},
		{",", "date", "01/02/2026", Options{DateOrder: "dmy"}, "2026-02-01", ""},
		{",", "date", "01/02/2026", Options{DateOrder: "mdy"}, "2026-01-02", ""},
		{",", "date", "26/02/01", Options{DateOrder: "ymd"}, "2026-02-01", ""},
		{",", "date", "01/02/2026|01/13/2026", Options{DateOrder: "dmy"}, "2026-01-02 2026-01-13", ""},
		{",", "date", "13/01/2026|01/13/2026", Options{}, "", `the day first in "13/01/2026" but the month first in "01/13/2026"`},
		{",", "set of date", "01/02/2026|13/02/2026, 14/02/2026", Options{}, "{2026-02-01} {2026-02-13 2026-02-14}", ""},
		{",", "datetime", "2026-03-01T09:00+01:00|2026-04-01T09:00+02:00", Options{}, "2026-03-01 09:00 2026-04-01 09:00", "row 3, column \"x\": warning: \"2026-04-01T09:00+02:00\" is an hour off +01:00"},
		{",", "datetime", "2026-03-01T09:00+01:00|2026-04-01T09:00-05:00", Options{}, "", "row 3, column \"x\": \"2026-04-01T09:00-05:00\" is in another time zone"},
		{",", "datetime", "2026/03/05 9:30:12 AM EST|2026/04/06 2:00:00 PM EDT", Options{}, "2026-03-05 09:30:12 2026-04-06 14:00", "an hour off EST"},
		{",", "datetime", "2026-03-05 09:30 CET|2026-03-06 09:30 GMT+1|2026-03-07 09:30+0100", Options{}, "2026-03-05 09:30 2026-03-06 09:30 2026-03-07 09:30", ""},
		{",", "datetime", "2026-03-05 09:30 GMT+5:30|2026-03-06 09:30 GMT+5", Options{}, "", "another time zone"},
		{",", "time", "9:00 AM|2:30|3:00 PM", Options{}, "09:00 02:30 15:00", `row 3, column "x": warning: "2:30" is read as before noon`},
		{",", "time", "10:30|3pm", Options{}, "10:30 15:00", `row 2, column "x": warning: "10:30" is read as before noon`},
		{",", "time", "09:30|12:30|3pm", Options{}, "09:30 12:30 15:00", ""},
		{",", "time", "9:30|2:30|14:00", Options{}, "09:30 02:30 14:00", ""},
		{",", "time", "9.30|14.00|9.50", Options{}, "09:30 14:00 09:50", ""},
		{",", "time", "9.50|14.00", Options{}, "", "write a colon between the hours and the minutes\nwrite a colon"},
		{",", "time", "9.30|9.75", Options{}, "", "write a colon\nwrite a colon"},
		{",", "date", "46053", Options{}, "", "write the date out"},
		{",", "number", "80%|100|50", Options{}, "0.8 100 50", `row 3, column "x": warning: "100" is read as it stands, but "80%"`},
		{",", "number", "80%|1|0.5", Options{}, "0.8 1 0.5", ""},
		{",", "number", "€5|$5|7", Options{}, "5 5 7", `"$5" is in another currency than "€5"`},
		{",", "number", "7:30", Options{}, "", "write 7.5 (hours) or 450 (minutes)"},
		{",", "int", "1st|22nd|Third choice", Options{}, "1 22 3", ""},
		{",", "int", "No preference", Options{}, "", "to read it as a blank, put ? after the type"},
		{",", "int?", "No preference|-|2", Options{}, "  2", ""},
		{",", "bool", "Y|X", Options{}, "", `row 3, column "x": beside "Y", an x could mean yes or no`},
		{",", "bool", "x|TRUE|", Options{}, "true true false", `row 2, column "x": warning: "x" is read as yes, but beside "TRUE"`},
		{",", "bool", "yes|no|x", Options{}, "true false true", `warning: "x" is read as yes`},
		{",", "bool", "x|no|X", Options{}, "true false true", ""},
		{",", "bool?", "-|n/a|OK", Options{}, "false  true", ""},
		{",", "bool", "OK|(OK)|", Options{}, "true true false", `"(OK)" is read as a plain yes`},
		{",", "set of int", "none|1;2|-", Options{}, "{} {1 2} {}", ""},
		{",", "set of text", "Food, drink;Gate|Food, drink|Gate, Food, drink", Options{}, "{Food, drink Gate} {Food, drink} {Gate Food, drink}", ""},
		{",", "set of text", "Early (8, 9), Late|Late", Options{}, "{Early (8, 9) Late} {Late}", ""},
		{",", "set of text", "Food, drink, Gate|Gate", Options{}, "{Food drink Gate} {Gate}", `"Food" and "drink" are read as two members`},
		{",", "set of text", "Food, Drink|Gate;Bar", Options{}, "{Food Drink} {Gate Bar}", `"Food" and "Drink" are read as two members`},
		{",", "set of text", "Food, drink;|Gate", Options{}, "{Food, drink} {Gate}", ""},
		{",", "set of text", "sea, moon|moon;sun|none", Options{}, "{sea moon} {moon sun} {none}", ""},
	}
	for _, c := range cases {
		t.Run(c.typ+c.delimiter+c.cells, func(t *testing.T) {
			text := "x" + c.delimiter + "other\n"
			for cell := range strings.SplitSeq(c.cells, "|") {
				text += `"` + cell + `"` + c.delimiter + "-\n"
			}
			f := newFixture(t, files{"a.csv": text}, c.options)
			got := swap(f.load(f.declare("A", "a", "x: "+c.typ)), "1|", "", "\n2|", " ", "\n3|", " ")
			f.expect(t, got, c.want, c.says)
		})
	}
}

// TestDecimalsAreExact compares both paths with math/big, whose FloatString rounds halves away from zero.
func TestDecimalsAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	digits := func(count int) (text string) {
		for range count {
			text += string("0045999123"[random.IntN(10)])
		}
		return text
	}
	for range 20_000 {
		text := []string{"", "-"}[random.IntN(2)] + digits(1+random.IntN(9))
		if random.IntN(4) > 0 {
			text += "." + digits(1+random.IntN(18))
		}
		fast, doubt, isPlain := plainNumber(text)
		n, _ := scanNumeral(text)
		if slow, _ := n.value(); !isPlain || fast != slow || doubt != n.doubt || markOf(text) != n.mark {
			t.Fatalf("%s: the fast path gives %v, the other %v", text, fast, slow)
		}
		text += fmt.Sprintf("e%d", random.IntN(14)-10)
		exact, _ := new(big.Rat).SetString(text)
		want, _ := new(big.Rat).SetString(exact.FloatString(places))
		n, _ = scanNumeral(text)
		if got, ok := n.value(); !ok || big.NewRat(got.N, got.D).Cmp(want) != 0 {
			t.Fatalf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestTheFastPathForMomentsEqualsTheOther(t *testing.T) {
	f := fixtureIn(t, ".", Options{Paths: []string{}})
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		day := fmt.Sprintf("%04d-%02d-%02d", 1890+random.IntN(200), random.IntN(14), random.IntN(33))
		hour := fmt.Sprintf("%02d:%02d", random.IntN(26), random.IntN(62))
		for _, text := range []string{day, hour, day + " " + hour, fmt.Sprintf("%s %s:%02d", day, hour, random.IntN(62))} {
			for _, written := range []string{"date", "time", "datetime"} {
				p := f.newParser(f.typeOf(written), nil, noCells, noCells)
				fast, fastFault := p.moment(text, table.Text)
				if slow, slowFault := p.unusualMoment(text, table.Text); fast != slow || (fastFault == nil) != (slowFault == nil) {
					t.Fatalf("%s %s: got %v and %v", written, text, fast, slow)
				}
			}
		}
	}
}
