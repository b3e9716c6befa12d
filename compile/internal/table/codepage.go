package table

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// An alphabet is the letters beyond ASCII that are frequent in some languages,
// and the code page that those are saved in.
type alphabet struct {
	page    string
	latin   bool // its letters stand among ASCII ones
	letters string
}

// alphabets lists the candidates. An earlier one wins a tie.
var alphabets = []alphabet{
	{"windows-1252", true, "àáâãäåæçèéêëíîïñóôõöøùúûüßœš"},
	{"windows-1252", true, "áðéíóúýþæö"},
	{"windows-1250", true, "áčďéěíňóřšťúůýžäľôćđ"},
	{"windows-1250", true, "ąćęłńóśźż"},
	{"windows-1250", true, "áéíóöőúüű"},
	{"windows-1250", true, "ăâîşţ"},
	{"windows-1254", true, "çğıiöşüâ"},
	{"windows-1257", true, "āčēģīķļņšūžąęėįų"},
	{"macintosh", true, "àáâãäåæçèéêëíîïñóôõöøúüß"},
	{"windows-1251", false, "оеаинтсрвлкмдпуяыьгзбчйі"},
	{"windows-1253", false, "αοιετνρσςπκμλυηωγδάέίόήύ"},
	{"windows-1255", false, "יוהלמארתבשנעדכחקןם"},
	{"windows-1256", false, "اليمونرتبةعدسفهحكق"},
	{"shift_jis", false, "田中山川藤佐木本井村野高橋小林大子太郎一松伊渡辺加吉名前のんいーンスト"},
	{"gbk", false, "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林伟芳娜敏静丽强军明华的一中学名"},
	{"big5", false, "王李張劉陳楊黃趙吳周徐孫蔡許鄭謝郭林志美淑怡雅文俊家明華的一中學名"},
	{"euc-kr", false, "김이박최정강조윤장임한오서신권민지수영현준우진은희성호다의름"},
}

// guessCodePage names the code page in which data reads most like words.
func guessCodePage(data []byte) string {
	sample := unusualLines(data)
	best, bestScore := "", 0.0
	for _, candidate := range alphabets {
		page, _ := CodePage(candidate.page)
		text, err := page.NewDecoder().Bytes(sample)
		if score := candidate.score([]rune(" " + string(text) + " ")); err == nil && (best == "" || score > bestScore) {
			best, bestScore = candidate.page, score
		}
	}
	return best
}

// score returns the mean rating of the characters of text that are not ASCII.
func (a alphabet) score(text []rune) float64 {
	total, count := 0, 0
	for i := 1; i+1 < len(text); i++ {
		if text[i] > unicode.MaxASCII {
			total += a.rate(text[i-1], text[i], text[i+1])
			count++
		}
	}
	return float64(total) / float64(max(count, 1))
}

// rate says how natural r looks between its neighbours, from -4 to 2.
func (a alphabet) rate(before, r, after rune) int {
	isASCIILetter := func(r rune) bool { return r <= unicode.MaxASCII && unicode.IsLetter(r) }
	amongASCII := isASCIILetter(before) || isASCIILetter(after)
	switch {
	case r == utf8.RuneError || unicode.IsControl(r):
		return -4
	case strings.ContainsRune("\u00a0’–—…€°“”‘«»", r) && (r == '’' || r == '\u00a0' || !unicode.IsLower(before) || !unicode.IsLower(after)):
		return 2
	case !unicode.IsLetter(r):
		if unicode.IsLetter(before) || unicode.IsLetter(after) {
			return -2
		}
		return 2
	case unicode.IsUpper(r) && unicode.IsLower(before), !a.latin && amongASCII:
		return -2
	case a.latin && !amongASCII && (before > unicode.MaxASCII || after > unicode.MaxASCII):
		return -1
	case strings.ContainsRune(a.letters, unicode.ToLower(r)):
		return 2
	}
	return 0
}
