package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/breakdown"
	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// mostResamples keeps the bootstrap within memory.
const mostResamples = 10_000_000

// analysisFlags ask which errors matter.
type analysisFlags struct {
	keywords  string
	by        []string
	bootstrap bool
	// tests has the options of the bootstrap, which compare uses too.
	tests stats.CompareOptions
}

func (f *analysisFlags) register(flags *pflag.FlagSet) {
	f.tests = f.tests.WithDefaults()
	flags.StringVar(&f.keywords, "keywords", "", "score the words and phrases in this `FILE` apart from the others (B-WER and U-WER)")
	flags.StringArrayVar(&f.by, "by", nil, "break the result down by this `COLUMN` of the reference, or by label, speaker or recording; repeat the flag for several")
	flags.BoolVar(&f.bootstrap, "bootstrap", false, "give the total and each row of --by a confidence interval")
	flags.IntVar(&f.tests.Resamples, "resamples", f.tests.Resamples, "draw `N` samples for the bootstrap")
	flags.Uint64Var(&f.tests.Seed, "seed", 0, "seed the bootstrap with `N`")
	flags.Float64Var(&f.tests.Alpha, "alpha", f.tests.Alpha, "let an interval miss the true value, or a test find a false difference, with this probability `P`")
}

func (f *analysisFlags) check(flags *pflag.FlagSet) error {
	switch {
	case f.tests.Resamples < 100 || f.tests.Resamples > mostResamples:
		return fmt.Errorf("--resamples must be from 100 to %d", mostResamples)
	case !(f.tests.Alpha > 0 && f.tests.Alpha < 1):
		return errors.New("--alpha must lie between 0 and 1, as 0.05 does")
	case flags.Changed("keywords") && f.keywords == "":
		return errors.New("--keywords needs the name of a file")
	}
	return nil
}

// analyst makes the analysis of each result.
type analyst struct {
	matcher   *keyword.Matcher
	reference *breakdown.Reference
	columns   []*breakdown.Column
	bootstrap *stats.CompareOptions
}

// prepare reads the keywords and finds the columns, so that a fault shows before scoring starts.
func (f *analysisFlags) prepare(cmd *cobra.Command, s project.Settings, ref *transcript.Transcript, refPath string) (a analyst, err error) {
	in := newInputs(cmd)
	if f.keywords != "" {
		s.Keywords = &project.Keywords{Name: f.keywords}
		s.Keywords.Text, err = readText(cmd, f.keywords)
		if err != nil {
			return a, err
		}
	}
	a.matcher, err = s.Matcher()
	if err != nil || len(f.by) == 0 && !f.bootstrap {
		return a, err
	}
	if f.bootstrap {
		a.bootstrap = &f.tests
	}
	a.reference, err = breakdown.Describe(ref, in.options(refPath, "").Beside)
	for i := 0; i < len(f.by) && err == nil; i++ {
		var c *breakdown.Column
		c, err = a.reference.Column(f.by[i])
		if !slices.Contains(a.columns, c) {
			a.columns = append(a.columns, c)
		}
	}
	return a, err
}

func (a analyst) analyse(ctx context.Context, r *score.Result) (out report.Analysis, err error) {
	out.Hallucinations = new(hallucination.Summary)
	out.Hallucinations.Add(hallucination.Find(r)...)
	if a.matcher != nil {
		out.Keywords, err = a.matcher.Score(r)
	}
	if a.bootstrap != nil && err == nil {
		out.Interval, err = a.reference.Total(ctx, r, *a.bootstrap)
	}
	for i := 0; i < len(a.columns) && err == nil; i++ {
		var t breakdown.Table
		t, err = a.reference.By(ctx, a.columns[i], r, a.bootstrap)
		out.Breakdowns = append(out.Breakdowns, t)
	}
	return out, err
}
