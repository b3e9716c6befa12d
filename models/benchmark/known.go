package main

import "strings"

// knownReferees has the best costs of Collevati (2019), and the optima that
// HiGHS proved. Both round travel times down to whole hours.
var knownReferees = map[string]known{
	"RA-1-8":  {published: 4343, optimum: 4334},
	"RA-1-10": {published: 2706, optimum: 2702},
	"RA-2-16": {published: 3180, optimum: 3176},
	"RA-2-20": {published: 5369, optimum: 5339},
	"RA-3-24": {published: 4430, optimum: 4395},
	"RA-3-30": {published: 8493, optimum: 8409},
	"RA-4-32": {published: 8695, optimum: 8491},
	"RA-4-40": {published: 5892, optimum: 5830},
	"RA-5-40": {published: 10739, optimum: 10573},
	"RA-5-50": {published: 11768, optimum: 11534},
}

// knownJuries has the best values in the course report of Nguyen Duc An et al.
var knownJuries = map[string]known{
	"data_6":    {seconds: 1, published: 66, optimum: 66},
	"data_50":   {seconds: 2, published: 1471},
	"data_100":  {seconds: 5, published: 2557},
	"data_600":  {published: 12514},
	"data_1000": {published: 19460},
}

// knownTeams has the best of 20 runs of Yang et al. (2022).
var knownTeams = map[string]known{
	"RanInt_n120_ss_01":  {seconds: 3, published: 47909},
	"RanInt_n120_ds_01":  {seconds: 3, published: 51146},
	"RanReal_n240_ss_01": {published: 155246.466},
	"Geo_n240_ds_01":     {published: 200324.345},
	"RanInt_n480_ss_01":  {seconds: 30, published: 379953},
	"RanReal_n480_ds_01": {seconds: 30, published: 389658.362},
}

// knownJobs has the best known costs.
var knownJobs = map[string]known{
	"c10200": {published: 2806, optimum: 2806},
	"d10100": {published: 6347, optimum: 6347},
	"e10200": {published: 23307, optimum: 23307},
	"d20400": {published: 24567},
}

// knownRounds has the 22 problems of Goldstein and Drezner, Table 8, with the
// best value found there, and then three social golfer schedules.
var knownRounds = []struct {
	schedule
	published float64
}{
	{schedule{3, 4, 7}, 252}, {schedule{3, 4, 14}, 972}, {schedule{3, 4, 21}, 2178},
	{schedule{3, 5, 7}, 462}, {schedule{3, 5, 14}, 1698}, {schedule{3, 5, 21}, 3796},
	{schedule{4, 3, 11}, 264}, {schedule{4, 3, 22}, 1056},
	{schedule{4, 4, 5}, 120}, {schedule{4, 4, 10}, 480}, {schedule{4, 4, 15}, 1092},
	{schedule{4, 4, 20}, 1932}, {schedule{4, 4, 25}, 3010}, {schedule{4, 5, 19}, 3076},
	{schedule{5, 3, 7}, 105}, {schedule{5, 3, 14}, 420}, {schedule{5, 3, 21}, 945}, {schedule{5, 4, 19}, 1730},
	{schedule{5, 5, 6}, 300}, {schedule{5, 5, 12}, 1258}, {schedule{5, 5, 18}, 2756}, {schedule{5, 5, 24}, 4858},
	{schedule{6, 4, 7}, 0}, {schedule{7, 4, 9}, 0}, {schedule{8, 4, 9}, 0},
}

// knownNurses has the proved optima of Curtois and Qu's instances.
var knownNurses = map[string]known{
	"Instance1":  {seconds: 1, published: 607, optimum: 607},
	"Instance4":  {published: 1716, optimum: 1716},
	"Instance10": {seconds: 20, published: 4631, optimum: 4631},
	"Instance19": {seconds: 30, published: 3149, optimum: 3149},
}

// knownDesks has QAPLIB's best known values.
var knownDesks = map[string]known{
	"nug30":   {seconds: 5, published: 6124, optimum: 6124},
	"tai50a":  {seconds: 5, published: 4938796},
	"tai100a": {seconds: 5, published: 21052466},
}

// examCases has Carter's instances, each with its periods and its best known total.
var examCases = []variant{
	exams("hec92", "hec-s-92", 18, 28325), exams("yor83", "yor-f-83", 21, 32375), exams("car91", "car-s-91", 35, 71727),
}

func exams(name, file string, periods int, best float64) variant {
	return variant{name, file + ".stu", known{published: best}, func(text string) (tables, error) { return readExams(text, periods) }}
}

// graphCases has DIMACS graphs, each with the fewest colours known to be enough.
var graphCases = []variant{graph("DSJC125.5", 17), graph("DSJC250.5", 28), graph("le450_15a", 15), graph("le450_15c", 15)}

func graph(name string, colours int) variant {
	return variant{name + "-" + whole(colours), name + ".col", known{solved: true},
		func(text string) (tables, error) { return readGraph(text, colours) }}
}

// partyCases has the usual six choices of hosts, each with the most periods that are known to work.
var partyCases = []variant{
	party("a", 10, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 16),
	party("b", 9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13),
	party("c", 9, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 19),
	party("d", 9, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 25, 26),
	party("e", 7, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 19, 21),
	party("f", 7, 1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 18, 19),
}

func party(name string, periods int, hosts ...int) variant {
	return variant{name + whole(periods), "boats.txt", known{seconds: 5, solved: true},
		func(text string) (tables, error) { return readBoats(text, hosts, periods) }}
}

// conferenceCases has real conferences from Pylyavskyy, Jacko and Kheiri, with
// the totals in the authors' solution workbooks. Their two OR60 plans score 1000
// more here: each uses a room in a session that the data penalises and their total leaves out.
var conferenceCases = []variant{
	conference("GECCO20", known{seconds: 5, published: 6110, rivals: rivals{reached(6110), reached(6110)}}),
	conference("GECCO19", known{seconds: 5, published: 1000010, rivals: rivals{reached(1000010), reached(9060070)}}),
	conference("OR60F", known{published: 424, rivals: rivals{reached(424), nothingValid}}),
	conference("OR60F2", known{published: 10, rivals: rivals{reached(10), nothingValid}}),
}

func conference(name string, facts known) variant {
	return variant{name, name + ".xlsx", facts, readConference}
}

// cutCases has graphs of Walshaw's archive, with the cuts of the archive's own
// partitions as mirrored in 2019 (for 2 parts) and in 2010 (for more).
var cutCases = []variant{
	cuts("data", 2, known{seconds: 5, published: 181, rivals: rivals{reached(187), reached(279)}}),
	cuts("uk", 16, known{seconds: 5, published: 159, rivals: rivals{reached(152), nothingValid}}),
	cuts("4elt", 2, known{published: 137, rivals: rivals{reached(137), reached(1069)}}),
}

func cuts(name string, parts int, facts known) variant {
	read := func(text string) (tables, error) { return readCuts(text, parts) }
	return variant{name + "-" + whole(parts), name + ".graph", facts, read}
}

// medianCases has instances of OR-Library, of Lorena and Senne, and of
// Stefanello et al., with the values of the published solutions.
var medianCases = []variant{
	medians("cpmp20", known{seconds: 5, published: 1005, rivals: rivals{reached(1005), reached(1078)}}),
	medians("SJC4a", known{seconds: 5, published: 61925.51, rivals: rivals{reached(62537), nothingValid}}),
	medians("u724_030", known{published: 95034.01, rivals: rivals{reached(95060), nothingValid}}),
	medians("p3038_600", known{published: 122710.59, rivals: rivals{reached(123513), nothingValid}}),
}

func medians(name string, facts known) variant {
	const twoPlaces = 0.005 // the most that is lost in printing a value to two places
	// OR-Library, whose names begin in this way, rounds distances down.
	roundDown := strings.HasPrefix(name, "cpmp")
	if !roundDown {
		facts.rounding = twoPlaces
	}
	read := func(text string) (tables, error) { return readMedians(text, roundDown) }
	return variant{name, name + ".txt", facts, read}
}

// stableCases has three years at Worcester Polytechnic Institute. No values are
// in print. Each record is the best that a simple heuristic or asgc has reached.
var stableCases = []folderCase{
	stable(2017, known{record: 914, rivals: rivals{reached(911), nothingValid}}),
	stable(2018, known{record: 924, rivals: rivals{reached(920), nothingValid}}),
	stable(2019, known{record: 1087, rivals: rivals{reached(1081), nothingValid}}),
}

func stable(year int, facts known) folderCase {
	facts.seconds = defaultSeconds
	return folderCase{"WPI" + whole(year), whole(year) + "-" + whole(year+1), facts, readStable}
}

// knownTasks has instances of Krishnamoorthy, Ernst and Baatar, and of Smet et al.
// Each optimum is the greatest number of tasks at one moment, which the short program reaches.
var knownTasks = map[string]known{
	"keb45":  {seconds: 3, optimum: 60, rivals: rivals{reached(60), reached(66)}},
	"keb89":  {seconds: 3, optimum: 70, rivals: rivals{reached(70), nothingValid}},
	"smet5":  {seconds: 5, rivals: rivals{reached(60), reached(70)}},
	"keb137": {seconds: 5, optimum: 190, rivals: rivals{reached(190), nothingValid}},
}

// umpireCases has instances of Trick, Yildiz and Yunes, with the best values that the benchmark's keepers list.
var umpireCases = []variant{
	umpires("umps14", 5, 3, known{
		published: 154962, optimum: 154962, rivals: rivals{reached(156910), reached(162158)},
	}),
	umpires("umps14", 7, 3, known{
		published: 164440, optimum: 164440, rivals: rivals{nothingValid, reached(168700)},
	}),
	umpires("umps16", 7, 2, known{
		seconds: 20, published: 150433, optimum: 150433, rivals: rivals{reached(159912), reached(164314)},
	}),
	umpires("umps30", 5, 5, known{
		seconds: 30, published: 443739, rivals: rivals{reached(450474), reached(718638)},
	}),
}

func umpires(name string, venueGap, teamGap int, facts known) variant {
	read := func(text string) (tables, error) { return readUmpires(text, venueGap, teamGap) }
	return variant{name + "-" + whole(venueGap) + "-" + whole(teamGap), name + ".txt", facts, read}
}
