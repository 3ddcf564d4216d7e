package report

import (
	"bufio"
	"encoding/json"
	"io"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/safecsv"
)

// RowWriter writes a row for each utterance or segment group as it comes, and
// keeps none of them. It must be flushed.
type RowWriter interface {
	// Write adds the row of a system's group. It does not look at the group's steps.
	Write(system string, g *score.Group) error
	Flush() error
}

// WriteRows writes the rows of all groups, with the systems side by side.
func (r *Report) WriteRows(w RowWriter) error {
	for i, more := 0, true; more; i++ {
		more = false
		for _, result := range r.Systems {
			if i >= len(result.Groups) {
				continue
			}
			more = true
			if err := w.Write(r.label(result), &result.Groups[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// NewJSONRows returns a RowWriter of JSON Lines.
func NewJSONRows(w io.Writer) RowWriter {
	buffer := bufio.NewWriterSize(w, 1<<16)
	return &jsonRows{Writer: buffer, encoder: json.NewEncoder(buffer)}
}

type jsonRows struct {
	*bufio.Writer
	encoder *json.Encoder
}

type jsonRow struct {
	System    string   `json:"system"`
	Utterance string   `json:"utterance,omitempty"`
	Recording string   `json:"recording,omitempty"`
	Channel   string   `json:"channel,omitempty"`
	Start     *float64 `json:"start,omitempty"`
	End       *float64 `json:"end,omitempty"`

	RefWords      int      `json:"ref_words"`
	Correct       int      `json:"correct"`
	Substitutions int      `json:"substitutions"`
	Deletions     int      `json:"deletions"`
	Insertions    int      `json:"insertions"`
	Errors        int      `json:"errors"`
	ErrorRate     *float64 `json:"error_rate"`
}

func (w *jsonRows) Write(system string, g *score.Group) error {
	timed := g.Utterance == ""
	return w.encoder.Encode(&jsonRow{system, g.Utterance, g.Recording, g.Channel, orNull(g.Start.Seconds(), timed), orNull(g.End.Seconds(), timed),
		g.RefWords, g.Correct, g.Substitutions, g.Deletions, g.Insertions, g.Errors(), orNull(g.Rate())})
}

// NewCSVRows returns a RowWriter of CSV, whose columns are the fields of NewJSONRows.
func NewCSVRows(w io.Writer) RowWriter { return &csvRows{Writer: safecsv.NewWriter(w)} }

type csvRows struct {
	*safecsv.Writer
	row []string
}

func (w *csvRows) Write(system string, g *score.Group) error {
	if w.row == nil {
		w.row = []string{"system", "utterance", "recording", "channel", "start", "end",
			"ref_words", "correct", "substitutions", "deletions", "insertions", "errors", "error_rate"}
		if err := w.Writer.Write(w.row); err != nil {
			return err
		}
	}
	start, end, rate := "", "", ""
	if g.Utterance == "" {
		start, end = g.Start.String(), g.End.String()
	}
	if r, ok := g.Rate(); ok {
		rate = strconv.FormatFloat(r, 'f', -1, 64)
	}
	w.row = append(w.row[:0], system, g.Utterance, g.Recording, g.Channel, start, end)
	for _, n := range [...]int{g.RefWords, g.Correct, g.Substitutions, g.Deletions, g.Insertions, g.Errors()} {
		w.row = append(w.row, strconv.Itoa(n))
	}
	w.row = append(w.row, rate)
	return w.Writer.Write(w.row)
}
