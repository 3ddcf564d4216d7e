package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/internal/atomicfile"
)

// rowFlag names the file that gets a row for each utterance.
type rowFlag struct{ path string }

func (f *rowFlag) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.path, "utterances", "", "also write the counts of each utterance to this `FILE`, named .jsonl or .csv; with -, print JSON Lines instead of the report")
}

func (f *rowFlag) extension() string { return strings.ToLower(filepath.Ext(f.path)) }

func (f *rowFlag) check(inputs []string, output outputFlags) error {
	switch input := inputAt(f.path, inputs); {
	case f.path == stdinPath && output != outputFlags{}:
		return errors.New("--utterances - takes the place of the report; give it a file, or leave out --json, --html and --csv")
	case input != "":
		return fmt.Errorf("--utterances would replace the input %s; give it another name", input)
	case f.path != "" && f.path != stdinPath && f.extension() != ".jsonl" && f.extension() != ".csv":
		return fmt.Errorf("--utterances cannot tell the format of %s; end the name with .jsonl or .csv", f.path)
	}
	return nil
}

// write calls fill with a writer of the rows, or with nil if none are wanted. If fill
// fails with format.ErrReadWhole, nothing was written, so that it can start again.
func (f *rowFlag) write(stdout io.Writer, fill func(report.RowWriter) error) error {
	switch f.path {
	case "":
		return fill(nil)
	case stdinPath:
		return printRows(stdout, fill)
	}
	newRows := report.NewJSONRows
	if f.extension() == ".csv" {
		newRows = report.NewCSVRows
	}
	var failure error
	err := atomicfile.WriteWith(f.path, func(file io.WriteSeeker) error {
		rows := newRows(file)
		failure = fill(rows)
		if err := rows.Flush(); err != nil { // then fill has failed for the same reason
			failure = nil
			return err
		}
		return failure
	})
	return cmp.Or(failure, err)
}

func printRows(stdout io.Writer, fill func(report.RowWriter) error) error {
	const heldBack = 8 << 20
	printed := &countingWriter{Writer: stdout}
	buffer := bufio.NewWriterSize(printed, heldBack)
	rows := report.NewJSONRows(buffer)
	err := fill(rows)
	switch {
	case errors.Is(err, format.ErrReadWhole) && printed.bytes > 0:
		return errors.New(err.Error() + "; some rows were printed already, so give --utterances a file")
	case err != nil:
		return err
	}
	return cmp.Or(rows.Flush(), buffer.Flush())
}

type countingWriter struct {
	io.Writer
	bytes int
}

func (w *countingWriter) Write(data []byte) (int, error) {
	w.bytes += len(data)
	return w.Writer.Write(data)
}
