package modeltest

// A category is the ways to write one type of expression, as templates. A
// template that stands twice is drawn twice as often.
//
// In a template, $name is replaced by an expression of the category of that
// name, by an attribute, or by one of the primitives in expand.go. A capital,
// as in $Whole, asks for data. What $clauses or $over binds is in scope in the
// rest of the template, and # is one entity, the same throughout.
//
// Every template is either bracketed or binds as tightly as a call. A product
// always has a small factor and divisors are small, so that nothing overflows.
type category struct{ leaves, branches []string }

var grammar = map[string]category{
	"whole": {
		leaves: []string{"$small", "$small", "$small", "$cost(#, $other)", "$delta(#)", "weekday($Day)", "week($Day)", "$place"},
		branches: []string{
			"($whole + $whole)", "($whole - $whole)", "($whole * $small)", "($small * $whole)", "(-$whole)",
			"($small ^ 2)", "($small ^ $step(#))", "($whole % $Divisor)", "abs($whole - $whole)",
			"ceil($number)", "floor($number)", "round($number)", "round($whole / $Divisor)", "ceil($whole / $Divisor)",
			"$cost($choice, #)", "$delta($choice)",
			"min($whole, $whole)", "max($whole, $whole)", "max($whole, $maybe, $whole)",
			"(if $condition then $whole else $whole)", "(if $vote(#) then $whole else $whole)", "($condition * $whole)", "($condition + $condition)",
			"(if known($bonus(#)) then $bonus(#) + $whole else $whole)",
			"count($entities)", "count($entities)", "count($wholes)", "count($texts)",
			"count($it for $clauses)", "count($it for $clauses)", "count($maybe for $clauses)",
			"sum($whole for $clauses)", "sum($whole for $clauses)", "sum($whole for $clauses)",
			"sum($maybe for $clauses)", "sum($condition for $clauses)",
			"min($whole for $clauses)", "max($whole for $clauses)", "spread($whole for $clauses)",
			"min($maybe for $clauses)", "max($maybe for $clauses)",
			"distinct($whole for $clauses)", "distinct($text for $clauses)", "distinct($entity for $clauses)",
			"($day - $day)", "(($clock - $clock) % 7)", "floor(($moment - $moment) / 90)",
			"spread($born($it) for $over)",
			"count(runs($level($it) for $over))", "count(runs($born($it) for $over))",
		},
	},
	"small": {leaves: []string{
		"$digit", "$level(#)", "$step(#)", "count($assigned)", "count($assigned)", "count($assigned)", "meetings($pair)",
	}},
	"place":    {leaves: []string{"lottery(#, $Small)", "position($bound, $ranked)", "position($named, $ranked)"}},
	"variance": {leaves: []string{"variance(each for each in {0, $Small, $Divisor})", "variance($small * each for each in 0..1)"}},
	"divisor":  {leaves: []string{"2", "3", "(-2)", "$step(#)"}},
	"maybe": {
		leaves:   []string{"$bonus(#)", "$bonus(#)", "$field(bonus, $spare)", "$field(level, $spare)", "$cost(#, $spare)"},
		branches: []string{"(if $condition then $maybe else $whole)", "$maybe"},
	},
	"number": {
		leaves: []string{
			"$whole", "$whole", "$rate(#)", "$score(#, $other)", "$decimal",
			"sqrt($level(#))", "hypot($rate(#), $Small)", "($step(#) ^ 0.5)",
			"(haversine($rate(#), 0, 0.25, $rate(#) / 2) % 5)",
		},
		branches: []string{
			"$whole", "$whole", "$whole", "$whole", "($number + $number)", "($number - $number)", "($number * $small)",
			"($whole * $rate(#))", "($number / $Divisor)", "($whole / 0.4)", "($number % 1.5)", "abs($number)",
			"(($small - $rate(#)) ^ 2)", "min($number, $number)", "max($number, $number)",
			"(if $condition then $number else $number)",
			"sum($number for $clauses)", "sum($number for $clauses)", "mean($whole for $clauses)",
			"mean($rate($it) for $over)", "mean($maybe for $clauses)",
			"min($number for $clauses)", "max($number for $clauses)", "spread($number for $clauses)",
			"$variance",
		},
	},
	"condition": {
		leaves: []string{
			"$flag(#)", "($vote(#) or $flag(#))", "(not $vote(#))", "known($Maybe)", "known($spare)", "$clash(#, $other)", "$truth",
			"($small $order $small)", "($small $order $small)", "($text $equals $text)", "($entity $equals $entity)",
			"($entity $in $assigned)", "($entity $in $assigned)", "($entity $in $assigned)",
			"together($pair)", "together($pair)", "($spare $in $assigned)",
		},
		branches: []string{
			"($whole $order $whole)", "($whole $order $whole)", "($whole $order $digit)", "($whole $equals $whole)",
			"($number $order $number)", "($number $equals $number)", "($maybe $order $whole)", "($maybe $equals $maybe)",
			"(not $condition)", "($condition and $condition)", "($condition or $condition)",
			"($condition or $condition and not $condition)", "($condition implies $condition)",
			"($condition $equals $condition)", "(if $condition then $condition else $condition)",
			"(known($bonus(#)) and $bonus(#) * 2 $order $whole)", "(known($bonus(#)) implies $bonus(#) + 1 $order $whole)",
			"any($condition for $clauses)", "any($condition for $clauses)", "all($condition for $clauses)",
			"($entity $in $entities)", "($whole $in $wholes)", "($maybe $in $wholes)", "($text $in $texts)",
			"($entities $equals $entities)", "($wholes $equals $wholes)", "($texts $equals $texts)",
			"($entity $equals $entity)", "($day $order $day)", "($clock $order $clock)", "($moment $order $moment)",
		},
	},
	"text": {
		leaves:   []string{"$kind(#)", "$kind(#)", "$club(#)", `"a"`, `"b"`, "#.id"},
		branches: []string{"$text", "$text", "$kind($entity)", "(if $condition then $text else $text)"},
	},
	"day": {
		leaves:   []string{"$born(#)", "date($start(#))", `date("2026-01-05")`},
		branches: []string{"$day", "($day + $small)", "(if $condition then $day else $day)"},
	},
	"clock": {
		leaves:   []string{"$opens(#)", "time($start(#))", `time("09:30")`},
		branches: []string{"$clock", "($clock + 30 * $small)"},
	},
	"moment": {
		leaves:   []string{"$start(#)", "$start(#)", `datetime("2026-01-05 12:00")`},
		branches: []string{"$moment", "($moment + 60 * $small)", "max($moment, $moment)"},
	},
	"entity": {
		leaves:   []string{"$bound", "$bound", "$bound", "$bound", "$bound", "$bound", "$named", "$main", "$coded", "$sole"},
		branches: []string{"$entity", "$entity", "$entity", "$choice"},
	},
	"choice": {leaves: []string{"(if $condition then $entity else $entity)"}},
	"entities": {
		leaves: []string{"$assigned", "$assigned", "$assigned", "$assigned", "$assigned", "$all", "$all", "$liked", "$ranked"},
		branches: []string{
			"$entities", "$entities", "$entities", "$entities", "$indirect",
			"($entities | $entities)", "($entities & $entities)", "($entities - $entities)",
			"{$entity, $entity}", "{$spare, $entity}", "{$it for $over}", "{$entity for $clauses}",
			"(if $condition then $entities else $entities)",
		},
	},
	"wholes": {
		leaves: []string{"$slots(#)", "(0..2)", "(1..$step(#))", "{0, 2..3}", "{$small, $small}"},
		branches: []string{
			"{$level($it) for $over}", "{$small for $clauses}", "{$maybe for $clauses}", "{$small, $maybe, 1..$step(#)}",
			"($wholes | $wholes)", "($wholes & $wholes)", "($wholes - $wholes)", "(if $condition then $wholes else $wholes)",
		},
	},
	"texts": {
		leaves: []string{"$tags(#)", `{"a", "c"}`, "{$text, $text}"},
		branches: []string{
			"{$kind($it) for $over}", "{$text for $clauses}",
			"($texts | $texts)", "($texts & $texts)", "($texts - $texts)",
		},
	},
	"order":  {leaves: []string{"<", "<=", "<=", ">", ">=", ">="}},
	"equals": {leaves: []string{"==", "!="}},
	"in":     {leaves: []string{"in", "not in"}},
	"digit":  {leaves: []string{"0", "1", "1", "2", "2", "3"}},
	"few":    {leaves: []string{"1", "2"}},
	"truth":  {leaves: []string{"true", "false"}},
	"decimal": {
		leaves: []string{"0.1", "0.5", "1.5", "2.25", "0.3333333"},
	},
}

// liftable names the categories whose expressions are sometimes moved into a let.
var liftable = map[string]bool{"whole": true, "number": true, "condition": true, "entities": true, "texts": true}
