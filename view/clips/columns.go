package clips

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
)

// Column is a column of the table.
type Column struct {
	// Key names it in a filter and in a project.
	Key, Title string
	Cell       func(clip int) string
	// IsNumber reports that its cells are numbers.
	IsNumber bool

	// heading, if set, is a shorter Title.
	heading string
	// number is what it is sorted by, or NaN. It is nil if it is sorted by its text.
	number func(clip int) float64
}

// The keys of the columns that are drawn in a way of their own.
const (
	IDColumn      = "id"
	StateColumn   = "review"
	FlagsColumn   = "flags"
	SpeakerColumn = "speaker"
	TextColumn    = "text"
)

// Columns returns the columns, from left to right.
func (t *Table) Columns() []Column {
	seconds := func(clip int) float64 {
		if length := t.Duration(clip); length > 0 {
			return length.Seconds()
		}
		return math.NaN()
	}
	words := func(clip int) float64 { return float64(t.texts[clip].words) }
	columns := []Column{
		{Key: IDColumn, Title: "Clip", Cell: func(clip int) string { return t.Clips[clip].ID }},
		{Key: StateColumn, Title: "Review", Cell: func(clip int) string { return t.States[clip].String() },
			number: func(clip int) float64 { return float64(t.States[clip]) }},
		{Key: FlagsColumn, Title: "Flags", Cell: func(clip int) string { return t.Flags(clip).String() },
			number: func(clip int) float64 { return float64(t.Flags(clip)) }},
		{Key: SpeakerColumn, Title: "Speaker", Cell: t.Speaker},
		numberColumn("duration", "Seconds", 2, "", seconds),
		numberColumn("words", "Words", 0, "", words),
		numberColumn("rate", "Words/s", 1, "", func(clip int) float64 { return words(clip) / seconds(clip) }),
	}
	for i := range t.Systems {
		columns = append(columns, t.systemColumns(i)...)
	}
	for i := range t.ClipList.Columns {
		columns = append(columns, t.ownColumn(i))
	}
	return append(columns, Column{Key: TextColumn, Title: "Text", Cell: t.textOf})
}

// Heading returns the text at the top of the column.
func (c *Column) Heading() string { return cmp.Or(c.heading, c.Title) }

// PrefersDescending reports whether the clips of most interest have the highest values.
func (c *Column) PrefersDescending() bool { return c.number != nil }

func numberColumn(key, title string, decimals int, unit string, number func(int) float64) Column {
	return Column{Key: key, Title: title, IsNumber: true, number: number, Cell: func(clip int) string {
		switch value := number(clip); {
		case math.IsNaN(value):
			return ""
		case math.IsInf(value, 0):
			return "∞"
		default:
			return strconv.FormatFloat(value, 'f', decimals, 64) + unit
		}
	}}
}

// systemColumns returns the errors and the error rate of a system. Their keys count the
// systems from 1.
func (t *Table) systemColumns(system int) []Column {
	s, number := t.Systems[system], strconv.Itoa(system+1)
	count := numberColumn("errors"+number, "Errors", 0, "", func(clip int) float64 {
		if _, errors, ok := s.Counts(clip); ok {
			return float64(errors)
		}
		return math.NaN()
	})
	rate := numberColumn("wer"+number, t.RateName, 1, "%", func(clip int) float64 {
		words, errors, _ := s.Counts(clip)
		return 100 * float64(errors) / float64(words)
	})
	if len(t.Systems) == 1 {
		return []Column{count, rate}
	}
	rate.Title, rate.heading = s.Name+" "+t.RateName, s.Name
	count.Title, count.heading = s.Name+" errors", "errors"
	return []Column{rate, count}
}

// ownColumn returns a column of the file. It holds numbers if its first values are numbers.
func (t *Table) ownColumn(index int) Column {
	const sample = 200
	name := t.ClipList.Columns[index]
	c := Column{Key: "file." + strings.ToLower(strings.Join(strings.Fields(name), "_")), Title: name}
	c.Cell = func(clip int) string { return t.Clips[clip].Cells[index] }
	number := func(clip int) float64 {
		if value, err := strconv.ParseFloat(c.Cell(clip), 64); err == nil {
			return value
		}
		return math.NaN()
	}
	for clip := range min(sample, len(t.Clips)) {
		if c.Cell(clip) == "" {
			continue
		}
		c.IsNumber = !math.IsNaN(number(clip))
		if !c.IsNumber {
			break
		}
	}
	if c.IsNumber {
		c.number = number
	}
	return c
}

// textOf returns a clip's reference text, or the start of it if it has many segments.
func (t *Table) textOf(clip int) string {
	const enough = 300
	text := make([]byte, 0, 2*enough) // sorting asks for every clip's, so this allocates only the result
	for _, s := range t.Segments(clip) {
		for i := 0; i < len(s.Items) && len(text) <= enough; i++ {
			word := s.Items[i].Text
			if s.Items[i].IsAlternation() || s.Items[i].Optional {
				word = format.FormatWords(s.Items[i : i+1])
			}
			text = append(append(text, word...), ' ')
		}
	}
	return string(text[:max(len(text)-1, 0)])
}
