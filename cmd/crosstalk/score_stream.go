package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/corpus"
	"github.com/crosstalk-asr/crosstalk/internal/memlimit"
)

// streamedFlags are the flags that need no more of an utterance than its counts.
var streamedFlags = []string{
	"json", "utterances", "workers", "cost", "case-sensitive", "literal", "normalize", "glm", "language", "unit", "count-spaces",
	"ref-format", "hyp-format", "ref-column", "hyp-column", "id-column", "by-line",
}

// streamOrScore streams the files if it can, and otherwise reads them whole. Both
// ways give the same report and the same rows.
func (f *scoreFlags) streamOrScore(cmd *cobra.Command, args []string) (rep *report.Report, err error) {
	rep, declined := f.streamWithRows(cmd, args)
	if !errors.Is(declined, format.ErrReadWhole) {
		return rep, declined
	}
	defer watchMemory(cmd, leastToReadWhole(args), declined.Error())()
	rep, err = f.score(cmd, args)
	if errors.Is(err, format.ErrTooLarge) {
		return nil, fmt.Errorf("%w. A file that is streamed may have any size, but %w", err, declined)
	}
	if err != nil || f.rows.path == "" {
		return rep, err
	}
	return rep, f.rows.write(cmd.OutOrStdout(), rep.WriteRows)
}

// watchMemory ends the program with a message before it runs out of memory. The result ends the watch.
func watchMemory(cmd *cobra.Command, need uint64, advice string) (stop func()) {
	return memlimit.Watch(need, func(limit string) {
		cmd.PrintErrf("crosstalk: the files need more than the %s of memory that there is; %s\n", limit, advice)
		os.Exit(exitBadInput)
	})
}

// leastToReadWhole returns the memory that some files need at least: for their text, and for words that take more than it.
func leastToReadWhole(paths []string) (bytes uint64) {
	for _, path := range paths {
		bytes += 4 * unpackedSize(path)
	}
	return bytes
}

func (f *scoreFlags) streamWithRows(cmd *cobra.Command, args []string) (rep *report.Report, err error) {
	defer watchMemory(cmd, 0, "score them in parts, and add the counts")()
	in := newInputs(cmd)
	stream := func(rows report.RowWriter) (err error) {
		rep, err = f.stream(cmd, in, args, rows)
		return err
	}
	err = f.rows.write(cmd.OutOrStdout(), stream)
	if errors.Is(err, corpus.ErrSameID) {
		in.reading.WholePaths = true
		err = f.rows.write(cmd.OutOrStdout(), stream)
	}
	return rep, err
}

// mustReadWhole makes the error for a run that cannot be streamed.
func mustReadWhole(reason string) error {
	return fmt.Errorf("the files %w %s", format.ErrReadWhole, reason)
}

// stream scores files of any size, or fails with format.ErrReadWhole.
func (f *scoreFlags) stream(cmd *cobra.Command, in inputs, args []string, rows report.RowWriter) (*report.Report, error) {
	opt, err := f.streamOptions(cmd)
	if err != nil {
		return nil, err
	}
	files := streamedFiles{in: in}
	job := corpus.Job{Options: opt}
	for i, arg := range args {
		formatName, scan := f.refFormat, format.NewScanner
		switch {
		case len(args) == 1:
			formatName, scan = cmp.Or(f.refFormat, f.hypFormat), format.NewSidesScanner
		case i > 0:
			formatName, scan = f.hypFormat, format.NewSystemsScanner
		}
		source, err := files.source(arg, formatName, scan)
		if err != nil {
			return nil, err
		}
		job.Sources = append(job.Sources, source)
	}
	if rows != nil {
		var g score.Group
		job.Each = func(system, utterance string, counts score.Counts) error {
			g.Utterance, g.Counts = utterance, counts
			return rows.Write(system, &g)
		}
	}
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	var clearProgress func()
	files.progress, clearProgress = showProgress(cmd.ErrOrStderr(), args[len(args)-1])
	rep, err := corpus.Score(ctx, job)
	clearProgress()
	if err != nil {
		return nil, err
	}
	rep.Width = terminalWidth(cmd.OutOrStdout())
	warn(cmd, rep.AllWarnings()...)
	return rep, nil
}

func (f *scoreFlags) streamOptions(cmd *cobra.Command) (opt score.Options, err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(streamedFlags, flag.Name) {
			err = mustReadWhole("for --" + flag.Name)
		}
	})
	settings := f.settings
	switch cost := settings.CostName(); {
	case err != nil:
		return opt, err
	case cost != "nist" && cost != "levenshtein":
		return opt, mustReadWhole("for --cost " + cost)
	}
	if err := f.glm.apply(cmd, &settings); err != nil {
		return opt, err
	}
	opt, err = settings.Options()
	opt.Workers = f.workers
	return opt, err
}
