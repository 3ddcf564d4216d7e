package office

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
)

const workbookPart = "xl/workbook.xml"

// Excel's own limits.
const maxRows, maxColumns = 1 << 20, 1 << 14

// sheet turns the cells of a worksheet into lines of text.
type sheet struct {
	*archive
	// strings holds the workbook's shared strings, and isClock says of each cell
	// style whether it shows a number as a time.
	strings []string
	isClock []bool

	// row and column are the place that the text has reached, counted from zero.
	row, column int
	// These describe the cell being read.
	place, kind string
	style       int
	value       strings.Builder
	err         error
}

func (a *archive) readWorkbook() error {
	s := &sheet{archive: a}
	part, err := a.firstSheet()
	if err != nil {
		return err
	}
	if a.find(part) == nil {
		return damaged(errors.New("it has no sheet"))
	}
	if err := cmp.Or(s.readStrings(), s.readStyles()); err != nil {
		return err
	}
	err = a.walk(part, []string{"rPh"}, s.visit)
	return cmp.Or(err, s.err)
}

// firstSheet returns the part that holds the first sheet that is not hidden.
func (a *archive) firstSheet() (part string, err error) {
	var id string
	var others []string
	err = a.walk(workbookPart, nil, func(e *event) {
		if e.name == "sheet" && id == "" && cmp.Or(e.get("state"), "visible") == "visible" {
			id = e.get("id")
		} else if e.name == "sheet" {
			others = append(others, e.get("name"))
		}
	})
	if err != nil {
		return "", err
	}
	a.notes.SkipNamed("sheet", others)
	err = a.walk("xl/_rels/workbook.xml.rels", nil, func(e *event) {
		if e.name != "Relationship" || e.get("Id") != id {
			return
		}
		if target, absolute := strings.CutPrefix(e.get("Target"), "/"); absolute {
			part = target
		} else {
			part = path.Join("xl", target)
		}
	})
	return part, err
}

func (s *sheet) readStrings() error {
	var text strings.Builder
	return s.walk("xl/sharedStrings.xml", []string{"rPh"}, func(e *event) {
		if e.name == "" && e.within == "t" {
			text.WriteString(e.text)
		} else if e.name == "/si" {
			s.strings = append(s.strings, text.String())
			text.Reset()
		}
	})
}

// clockFormat matches a number format that shows minutes or seconds but no date.
var clockFormat = lazy.Regexp(`(?i)^(\[\$[^\]]*\])?[\[\]hms:.0\\ ]*[hm]\]?:[ms][^dy]*$`)

func (s *sheet) readStyles() error {
	clocks := map[string]bool{"18": true, "19": true, "20": true, "21": true, "45": true, "46": true, "47": true} // built in
	return s.walk("xl/styles.xml", []string{"dxfs"}, func(e *event) {
		if e.name == "numFmt" {
			clocks[e.get("numFmtId")] = clockFormat().MatchString(e.get("formatCode"))
		} else if e.name == "xf" && e.within == "cellXfs" {
			s.isClock = append(s.isClock, clocks[e.get("numFmtId")])
		}
	})
}

func (s *sheet) visit(e *event) {
	switch e.name {
	case "row":
		n, _ := strconv.Atoi(e.get("r"))
		for s.row < min(n, maxRows)-1 {
			s.endRow()
		}
	case "/row":
		s.endRow()
	case "c":
		s.place, s.kind = e.get("r"), e.get("t")
		s.style, _ = strconv.Atoi(e.get("s"))
		s.value.Reset()
	case "":
		if e.within == "v" || e.within == "t" {
			s.value.WriteString(e.text)
		}
	case "/c":
		s.writeCell()
	}
}

func (s *sheet) endRow() {
	s.text.WriteByte('\n')
	s.row, s.column = s.row+1, 0
}

// oneLine also takes in the carriage return as Excel escapes it.
var oneLine = strings.NewReplacer("_x000D_", " ", "\r", " ", "\n", " ", "\t", " ")

func (s *sheet) writeCell() {
	text := oneLine.Replace(s.shown())
	if text == "" && s.place != "" {
		return
	}
	column := 0
	for _, letter := range strings.TrimRight(s.place, "0123456789") {
		column = min(26*column+int(letter-'A'+1), maxColumns)
	}
	// Each cell that was written has left the text within its own column.
	for s.column < column-1 {
		s.text.WriteByte('\t')
		s.column++
	}
	s.text.WriteString(text)
	if s.place == "" {
		s.text.WriteByte('\t')
		s.column++
	}
}

// shown returns the cell's value as text. Excel keeps a time as a share of a day.
func (s *sheet) shown() string {
	value := s.value.String()
	n, err := strconv.ParseFloat(value, 64)
	switch {
	case s.kind == "s" && err == nil && n >= 0 && n < float64(len(s.strings)):
		return s.strings[int(n)]
	case s.kind == "s" && value != "":
		s.err = cmp.Or(s.err, damaged(errors.New("a cell refers to a text that is not there")))
	case s.kind == "e":
		s.notes.Warn(s.row+1, "a cell shows the error "+diag.Quote(value)+" and was read as empty")
		return ""
	case s.kind == "b":
		return strings.ToUpper(strconv.FormatBool(n != 0))
	case cmp.Or(s.kind, "n") != "n" || err != nil:
	case s.style >= 0 && s.style < len(s.isClock) && s.isClock[s.style] && n >= 0 && n < 1e4:
		ms := int64(math.Round(n * 24 * 3600 * 1000))
		return fmt.Sprintf("%d:%02d:%02d.%03d", ms/3600000, ms/60000%60, ms/1000%60, ms%1000)
	default:
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return value
}
