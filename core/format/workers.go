package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// workerNames are the usual names of a column that says who typed a text, as timing.Fold leaves them.
var workerNames = strings.Fields("worker workerid annotator annotatorid transcriber transcriberid performer assignmentworkerid labeler rater user userid system model")

// ErrNoTable says that ReadWorkers was given a transcript in another format.
var ErrNoTable = errors.New("the file is not a table")

// ReadWorkers reads a table with the columns id, worker and text, in which several rows
// transcribe the same utterance. It returns a transcript for each worker, under that name, with the
// utterances that the worker has. The first one holds the warnings.
func ReadWorkers(r io.Reader, name string, opt Options) ([]*transcript.Transcript, error) {
	in, _, err := readInput(r, name, opt)
	if err != nil {
		return nil, err
	}
	c := named(opt.Format)
	if c == nil || c.table == nil {
		c, err = detect(in)
	}
	if err != nil {
		return nil, err
	}
	if c.table == nil {
		return nil, fmt.Errorf("%s: %w", name, ErrNoTable)
	}
	t, err := c.table(in)
	if err != nil {
		return nil, in.locate(err)
	}
	workers, err := in.readWorkers(t)
	if err != nil {
		return nil, in.locate(err)
	}
	workers[0].Warnings = in.notes.Warnings.Strings(name + ": ")
	return workers, nil
}

func (in *input) readWorkers(t *table.Table) (workers []*transcript.Transcript, err error) {
	who := -1
	for _, name := range slices.Backward(workerNames) {
		if i := slices.IndexFunc(t.Names, func(column string) bool { return timing.Fold(column) == name }); i >= 0 {
			who = i
		}
	}
	in.line = t.Line
	if who < 0 || len(t.Rows) == 0 {
		return nil, in.fail("the table has no rows under a column named worker", "give it the columns id, worker and text")
	}
	r := tableReader{input: in, Table: t}
	r.Columns, err = t.Choose(table.Request{ID: in.opt.IDColumn, Reference: in.opt.ReferenceColumn}, &in.notes)
	if err != nil {
		return nil, err
	}
	if r.ID < 0 || r.ID == who || r.Texts[0] < 0 || r.Texts[0] == who {
		return nil, in.fail("the table lacks a column of ids or of texts", "name them id and text, or choose them with --id-column and --ref-column")
	}
	r.findIDs()
	byName, places := map[string]*transcript.Transcript{}, map[[2]string]int{}
	for i, row := range t.Rows {
		in.line = row.Line
		id, worker := r.utterance(i), row.Get(who)
		if id == "" || worker == "" || !row.Has(r.Texts[0]) {
			return nil, in.fail("the row lacks its id, its worker or its text", `give it all three, with "" as the text if nothing was said`)
		}
		if byName[worker] == nil {
			byName[worker] = &transcript.Transcript{Name: worker}
			workers = append(workers, byName[worker])
		}
		own, s := byName[worker], transcript.Segment{Utterance: id, Items: plainWords(row.Get(r.Texts[0])), Line: int32(row.Line)}
		if at, ok := places[[2]string{id, worker}]; ok {
			in.warn("a worker has several rows for one id, and only the last one counts")
			own.Segments[at] = s
			continue
		}
		places[[2]string{id, worker}], own.Segments = len(own.Segments), append(own.Segments, s)
	}
	return workers, nil
}
