// Package corpus scores large sets of utterances that are paired by id. It gives
// the counts that score.Score gives, but keeps only an index of the ids in memory.
//
// A reader for each side parses blocks of lines. The joiner finds the hypotheses of
// each reference utterance, and makes batches. Workers count the errors of a batch,
// and the totals take the batches in the reference's order.
package corpus

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Source is the files of one side, or of a table that holds all sides.
type Source struct {
	Paths []string
	// Open starts to read a file.
	Open func(path string) (*format.Scanner, io.Closer, error)
	// Join describes each text, given the Scanner.Texts of each file.
	Join func(files [][]*transcript.Transcript) ([]*transcript.Transcript, error)
}

// Job is a reference and the systems to score against it.
type Job struct {
	// Sources starts with the reference. Every further text is a system's.
	Sources []Source
	// Options must have the metric WER, and a cost model that is a cost.Weights.
	Options score.Options
	// Each, if not nil, gets each system's counts for each utterance, in the reference's order.
	Each func(system, utterance string, counts score.Counts) error
}

// Score returns a report whose results have no groups. If an error wraps
// format.ErrReadWhole, score.Score may be able to do the job.
func Score(ctx context.Context, job Job) (*report.Report, error) {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	readers := make([]*reader, len(job.Sources))
	for i, source := range job.Sources {
		readers[i] = newReader(ctx, source)
		running.Go(readers[i].run)
	}
	var texts []*transcript.Transcript
	for _, r := range readers {
		own, err := r.start()
		if err != nil {
			return nil, err
		}
		texts = append(texts, own...)
	}
	join, err := newJoiner(readers)
	if err != nil {
		return nil, err
	}

	workers := cmp.Or(job.Options.Workers, runtime.GOMAXPROCS(0))
	waiting, inOrder := make(chan *batch, 4*workers), make(chan *batch, 4*workers)
	var joinErr error
	running.Go(func() {
		defer close(inOrder)
		defer close(waiting)
		joinErr = join.run(func(b *batch) bool { return send(ctx, inOrder, b) && send(ctx, waiting, b) })
	})
	for range workers {
		running.Go(func() { work(ctx, job.Options, texts, waiting) })
	}
	sums := newTotals(texts[1:], job.Each)
	for b := range inOrder {
		if err := cmp.Or(b.wait(ctx), ctx.Err()); err != nil {
			return nil, err
		}
		if err := sums.add(b); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(ctx.Err(), joinErr); err != nil {
		return nil, err
	}
	return newReport(ctx, job.Options, join, sums)
}

// send reports false if ctx ends first.
func send[T any](ctx context.Context, to chan<- T, value T) bool {
	select {
	case to <- value:
		return true
	case <-ctx.Done():
		return false
	}
}
