package table

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// largestIndexPart bounds, in bytes, the parts of a workbook that list its
// sheets, styles and the like, which take many times their size once parsed.
const largestIndexPart = 32 * megabyte

// A workbook is an .xlsx file. Listing its sheets is cheap, since every
// workbook in a data folder is asked for them; it is unpacked when one is read.
type workbook struct {
	source  string
	archive *zip.Reader
	sheets  []sheetEntry
	strings string // the part that holds the shared strings
	unpack  func() (*unpacked, error)
}

type sheetEntry struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

// unpacked is what the sheets of a workbook share.
type unpacked struct {
	file     *excelize.File
	strings  []string
	date1904 bool
}

func openWorkbook(source string, data io.ReaderAt, length int64) (*workbook, error) {
	archive, err := zip.NewReader(data, length)
	if err != nil {
		return nil, badWorkbook(source, err)
	}
	w := &workbook{source: source, archive: archive}
	if err := w.listSheets(); err != nil {
		return nil, badWorkbook(source, err)
	}
	return w, nil
}

func badWorkbook(source string, cause error) error {
	return fault(source, "open it in a spreadsheet program and save it as .xlsx",
		"the file is damaged, or is not an .xlsx workbook (%v)", cause)
}

func (w *workbook) listSheets() error {
	_, main, err := w.relations("", "officeDocument")
	if err != nil {
		return err
	}
	var book struct {
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	if err := w.decodePart(main, &book); err != nil {
		return err
	}
	var parts map[string]string
	parts, w.strings, err = w.relations(main, "sharedStrings")
	for _, sheet := range book.Sheets {
		sheet.part = parts[sheet.Relation]
		w.sheets = append(w.sheets, sheet)
	}
	return err
}

// relations returns the parts that a part refers to, by id, and the one of a given type.
func (w *workbook) relations(part, kind string) (byID map[string]string, ofKind string, err error) {
	var list struct {
		Entries []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err = w.decodePart(folder+"_rels/"+name+".rels", &list)
	byID = map[string]string{}
	for _, entry := range list.Entries {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(entry.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if byID[entry.ID] = target; path.Base(entry.Type) == kind {
			ofKind = target
		}
	}
	return byID, ofKind, err
}

// open opens a part. Their names are compared regardless of case.
func (w *workbook) open(part string) (io.ReadCloser, error) {
	for _, file := range w.archive.File {
		if strings.EqualFold(strings.ReplaceAll(file.Name, `\`, "/"), part) {
			return file.Open()
		}
	}
	return nil, &fs.PathError{Op: "part", Path: part, Err: fs.ErrNotExist}
}

func (w *workbook) decodePart(part string, into any) error {
	reader, err := w.open(part)
	if err != nil {
		return err
	}
	defer func() { _ = reader.Close() }()
	return xml.NewDecoder(io.LimitReader(reader, largestIndexPart)).Decode(into)
}

// checkSize compares the sizes that the archive declares with the limits.
// Package zip refuses a part that is larger than declared.
func (w *workbook) checkSize(budget *budget) error {
	var total uint64
	for _, file := range w.archive.File {
		limit := uint64(budget.UnpackedBytes)
		if total += min(file.UncompressedSize64, limit+1); total > limit {
			return overLimit(w.source, "unpacked, the workbook is larger than the limit of %s", size(budget.UnpackedBytes))
		}
		isIndex := func(word string) bool { return strings.Contains(strings.ToLower(file.Name), word) }
		if file.UncompressedSize64 > largestIndexPart && slices.ContainsFunc([]string{"styles", "theme", "calcchain", "workbook", ".rels"}, isIndex) {
			return overLimit(w.source, "the workbook's part %s is larger than the limit of %s", Quote(file.Name), size(largestIndexPart))
		}
	}
	return budget.spendBytes(w.source, int64(total))
}

func (w *workbook) unpackAll(ctx context.Context, budget *budget, data []byte) (u *unpacked, err error) {
	if err := w.checkSize(budget); err != nil {
		return nil, err
	}
	defer w.recoverInto(&err)
	// With both limits equal, excelize makes no temporary files and needs no closing.
	options := excelize.Options{UnzipSizeLimit: budget.UnpackedBytes, UnzipXMLSizeLimit: budget.UnpackedBytes}
	file, err := excelize.OpenReader(bytes.NewReader(data), options)
	if err != nil {
		return nil, badWorkbook(w.source, err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, badWorkbook(w.source, err)
	}
	u = &unpacked{file: file, date1904: properties.Date1904 != nil && *properties.Date1904}
	if u.strings, err = w.sharedStrings(ctx, budget.Rows); err != nil {
		return nil, err
	}
	return u, nil
}

// recoverInto turns a panic into an error, since excelize trusts the indices in a file.
func (w *workbook) recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = badWorkbook(w.source, fmt.Errorf("%v", cause))
	}
}

func (w *workbook) sharedStrings(ctx context.Context, most int) ([]string, error) {
	if w.strings == "" {
		return nil, nil
	}
	var all []string
	var text []byte
	err := w.walk(ctx, w.strings, visitor{
		text: func(element string, data []byte) {
			if element == "t" {
				text = append(text, data...)
			}
		},
		end: func(element string) error {
			if element == "si" {
				all, text = append(all, cellText(text)), text[:0]
			}
			if len(all) > most {
				return overLimit(w.source, "the workbook has more than the limit of %d different texts", most)
			}
			return nil
		},
	})
	return all, err
}

// A visitor takes the pieces of an XML part. Its start may be nil.
type visitor struct {
	start func(xml.StartElement) error
	text  func(element string, data []byte)
	end   func(element string) error
}

// walk streams a part, leaving out the phonetic guides that accompany Japanese text.
func (w *workbook) walk(ctx context.Context, part string, v visitor) error {
	reader, err := w.open(part)
	if err != nil {
		return badWorkbook(w.source, err)
	}
	defer func() { _ = reader.Close() }()
	decoder := xml.NewDecoder(reader)
	element, phonetic, depth := "", false, 0
	for count := 1; err == nil; count++ {
		token, cause := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			element, depth = token.Name.Local, depth+1
			if phonetic = phonetic || element == "rPh"; v.start != nil {
				err = v.start(token)
			}
		case xml.CharData:
			if !phonetic {
				v.text(element, token)
			}
		case xml.EndElement:
			element, phonetic = "", phonetic && token.Name.Local != "rPh"
			if err, depth = v.end(token.Name.Local), depth-1; depth == 0 {
				return err
			}
		case nil:
			return badWorkbook(w.source, cause)
		}
		if err == nil && count%checkEvery == 0 {
			err = ctx.Err()
		}
	}
	return err
}
