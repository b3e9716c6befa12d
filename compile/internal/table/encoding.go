package table

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"asgc/lang"
)

const saveAsUTF8 = `save it as "CSV UTF-8"`

// CodePage returns the encoding with a name such as "windows-1250", "cp1250" or "shift_jis".
func CodePage(name string) (encoding.Encoding, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	number := strings.TrimPrefix(strings.TrimPrefix(name, "windows-"), "cp")
	aliases := map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "macroman": "macintosh"}
	for _, spelling := range []string{name, aliases[number], "windows-" + number} {
		if page, err := htmlindex.Get(spelling); err == nil && page != encoding.Replacement {
			return page, true
		}
	}
	page, err := ianaindex.IANA.Encoding(name)
	return page, err == nil && page != nil
}

// decode returns a file's text in UTF-8. What a file marks or what is valid
// UTF-8 stands; anything else is in the given code page or, if that is nil, in
// the likeliest one, with a warning.
func decode(source string, data []byte, page encoding.Encoding) (string, []lang.Diagnostic, error) {
	if wide := wideEncoding(data); wide != nil {
		text, err := decodeAs(source, data, wide, "UTF-16")
		return text, nil, err
	}
	switch {
	case bytes.IndexByte(data, 0) >= 0:
		return "", nil, notText(source)
	case utf8.Valid(data):
		return string(data), nil, nil
	case page != nil && !bytes.HasPrefix(data, []byte("\ufeff")):
		text, err := decodeAs(source, data, page, "the encoding that --encoding names")
		return text, nil, err
	case isMostlyUTF8(data):
		return "", nil, damaged(source, string(data), "UTF-8, as the rest of the file is")
	}
	return decodeByGuess(source, data)
}

func notText(source string) error {
	return fault(source, saveAsUTF8+" or as an .xlsx workbook", "the file is not text")
}

func decodeAs(source string, data []byte, page encoding.Encoding, name string) (string, error) {
	decoded, err := page.NewDecoder().Bytes(data)
	text := string(decoded)
	switch {
	case err != nil || strings.IndexByte(text, 0) >= 0:
		return "", notText(source)
	case strings.ContainsRune(text, utf8.RuneError):
		return "", damaged(source, text, name)
	}
	return text, nil
}

func damaged(source, text, name string) error {
	line, word := locate(text, strings.IndexRune(text, utf8.RuneError))
	return faultInRow(source, line, "correct the row and "+saveAsUTF8+", or name the code page with --encoding",
		"%s is not valid in %s", Quote(word), name)
}

func decodeByGuess(source string, data []byte) (string, []lang.Diagnostic, error) {
	name := guessCodePage(data)
	page, _ := CodePage(name)
	text, err := decodeAs(source, data, page, "UTF-8 or in any code page that fits the rest")
	if err != nil {
		return "", nil, err
	}
	line, word := locate(text, strings.IndexFunc(text, func(r rune) bool { return r > unicode.MaxASCII }))
	warning := faultInRow(source, line, fmt.Sprintf("if that is wrong, %s or name its code page with --encoding", saveAsUTF8),
		"the file is not UTF-8, so it is read as %s, which gives %s", name, Quote(word))
	warning.Warning = true
	return text, []lang.Diagnostic{warning}, nil
}

// locate returns the line of the byte at an offset, and the cell around it.
func locate(text string, at int) (line int, cell string) {
	const edges = ",;\t\r\n\""
	at = max(at, 0)
	start, end := strings.LastIndexAny(text[:at], edges)+1, len(text)
	if gap := strings.IndexAny(text[at:], edges); gap >= 0 {
		end = at + gap
	}
	return 1 + max(strings.Count(text[:at], "\n"), strings.Count(text[:at], "\r")), text[start:end]
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 without
// one by the zero bytes that stand beside its ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	begins := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case begins("\xff\xfe\x00\x00") || begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case begins("\xff\xfe") || begins("\xfe\xff"):
		return utf.UTF16(utf.LittleEndian, utf.ExpectBOM)
	}
	sample := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	for side, order := range []utf.Endianness{utf.BigEndian, utf.LittleEndian} {
		if zeros[side] > len(sample)/16 && zeros[side] > 4*zeros[1-side] && len(data)%2 == 0 {
			return utf.UTF16(order, utf.IgnoreBOM)
		}
	}
	return nil
}

// isMostlyUTF8 tells UTF-8 with some stray bytes from a code page, in which few
// sequences happen to be valid UTF-8.
func isMostlyUTF8(data []byte) bool {
	if bytes.HasPrefix(data, []byte("\ufeff")) {
		return true
	}
	valid, invalid := 0, 0
	for _, word := range bytes.FieldsFunc(unusualLines(data), func(r rune) bool { return r <= unicode.MaxASCII }) {
		if utf8.Valid(word) {
			valid++
		} else {
			invalid++
		}
	}
	return valid > 0 && 3*valid >= invalid
}

// unusualLines returns a sample of the lines that are not ASCII.
func unusualLines(data []byte) []byte {
	const most = 1 << 15
	var sample []byte
	for line := range bytes.Lines(data) {
		if first := bytes.IndexFunc(line, func(r rune) bool { return r > unicode.MaxASCII }); first >= 0 {
			line = line[max(first-8, 0):]
			if sample = append(sample, line[:min(len(line), most)]...); len(sample) >= most {
				break
			}
		}
	}
	return sample
}
