package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/report/htmlreport"
	"github.com/crosstalk-asr/crosstalk/core/stats"
)

// compareFlags are the flags of the compare command.
type compareFlags struct{ scoreFlags }

func compareCommand() *cobra.Command {
	var f compareFlags
	f.analysis.tests = f.analysis.tests.WithDefaults()
	cmd := &cobra.Command{
		Use:   "compare REF HYP HYP...",
		Short: "Test whether one system is really better than another",
		Long: `Test whether one system is really better than another.

Each HYP is scored as by the score command. Every pair then gets McNemar's test
on sentences, the matched-pairs test on segments (MAPSSWE), the sign and
Wilcoxon tests on speakers, and a bootstrap interval for the difference in word
error rate. The tests are those of SCTK's sc_stats.`,
		Example: `  crosstalk compare demo.ref.trn demo.hyp.trn demo.sure.trn
  crosstalk compare demo.ref.stm demo.hyp.ctm demo.sure.ctm --html report.html`,
		RunE: checkThenRun(f.check, f.run),
	}
	flags, opt := cmd.Flags(), &f.analysis.tests
	flags.BoolVar(&opt.Holm, "holm", false, "correct the p-values for the number of pairs of systems, by Holm's method")
	flags.IntVar(&opt.Buffer, "buffer", opt.Buffer, "for MAPSSWE: end a segment after `N` words in a row that both systems get right")
	flags.BoolVar(&opt.AllowMissing, "allow-missing", false, "if a system lacks an utterance or a recording, count its words as deleted")
	f.register(flags)
	return cmd
}

func (f *compareFlags) check(args []string) error {
	switch opt := f.analysis.tests; {
	case len(args) == 0:
		return errors.New("compare needs a reference and at least two hypotheses")
	case opt.Buffer < 1:
		return errors.New("--buffer must be at least 1")
	case len(eachCost(f.settings)) > 1:
		return errors.New("compare takes only one cost model; to compare cost models, use the score command")
	}
	return f.scoreFlags.check(args)
}

func (f *compareFlags) run(cmd *cobra.Command, args []string) error {
	scores, err := f.score(cmd, args)
	if err != nil {
		return err
	}
	if len(scores.Systems) < 2 {
		err := errors.New("compare needs a reference and at least two hypotheses, but there is only one hypothesis")
		if len(args) > 1 {
			return usageError{err}
		}
		return fmt.Errorf("%s: %w; give two or more hypotheses", args[0], err)
	}
	pairs, err := stats.CompareResults(cmd.Context(), scores.Systems, f.analysis.tests)
	if errors.As(err, new(*stats.MismatchError)) {
		return fmt.Errorf("%w, or count the missing words as deleted with --allow-missing", err)
	}
	if err != nil {
		return err
	}
	return export(cmd, f.output, &report.Comparison{Scores: scores, Options: f.analysis.tests, Pairs: pairs}, htmlreport.WriteComparison)
}
