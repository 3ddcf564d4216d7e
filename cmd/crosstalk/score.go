package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/report/htmlreport"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// scoreFlags are the flags of the score command.
type scoreFlags struct {
	flags *pflag.FlagSet
	// settings holds the conventions, which the editor and its projects share.
	settings             project.Settings
	workers              int
	budget               int64
	uem                  string
	glm                  glmFlag
	refFormat, hypFormat string
	align, groups        bool
	output               outputFlags
	rows                 rowFlag
	agreement            bool
	skipAttribution      bool
	analysis             analysisFlags
	costs                costFlags
	wordTimes            wordTimeFlags
}

func scoreCommand() *cobra.Command {
	var f scoreFlags
	cmd := &cobra.Command{
		Use:   "score REF HYP...",
		Short: "Give the word error rate of one or more systems",
		Long: `Give the word error rate of one or more systems.

REF is the reference, and each HYP is the output of a system. Each is a file, a
folder, or - for standard input. Formats are detected; "crosstalk inspect" shows
how a file is read.

If the files have times, a hypothesis word may match a word of any speaker who
talks at that time. If they have none, utterances are paired by id. The default
settings give the same numbers as NIST's SCTK with -F -D.

One file may stand for REF and HYP together: a table (CSV, TSV, Excel or JSON
Lines) with a column for each, or a .crosstalk project that the editor saved.
Flags override a project's settings.`,
		Example: `  crosstalk score demo.ref.rttm demo.hyp.ctm --align
  crosstalk score demo.ref.trn demo.hyp.trn demo.sure.trn --json
  crosstalk score demo.ref.rttm demo.hyp.ctm --cost nist,time,acoustic --audio demo.mp3
  crosstalk score demo.ref.stm demo.hyp.ctm --cost time --word-times --audio demo.mp3
  crosstalk score demo.ref.stm demo.hyp.ctm --metric tcorcwer --collar 5
  crosstalk score demo.ref.stm demo.hyp.ctm --html report.html --csv tables`,
		RunE: checkThenRun(f.check, f.run),
	}
	flags := cmd.Flags()
	f.register(flags)
	flags.BoolVar(&f.align, "align", false, "show the alignments")
	flags.BoolVar(&f.groups, "groups", false, "show a row for each segment group or utterance")
	f.rows.register(flags)
	flags.BoolVar(&f.agreement, "agreement", false, "show which words are confused most often, and the measures of agreement")
	return cmd
}

// register adds the flags that score and compare share.
func (f *scoreFlags) register(flags *pflag.FlagSet) {
	flags.SortFlags = false
	f.flags = flags
	addMetricFlags(flags, &f.settings)
	flags.BoolVar(&f.skipAttribution, "skip-attribution", false, "for cpwer and tcpwer: save time by not dividing the errors into recognition and who spoke")
	f.costs.register(flags, &f.settings)
	f.wordTimes.register(flags)
	flags.StringVar(&f.settings.Ties, "ties", "", "the `RULE` for which words are paired where the counts are the same: sclite (the default), or nearest in time or spelling")
	flags.StringVar(&f.uem, "uem", "", "score only the regions in this UEM `FILE`")
	flags.IntVar(&f.settings.MaxOverlap, "max-overlap", 0, "leave out the segment groups that have more than `N` reference speakers")
	flags.BoolVar(&f.settings.CountSpaces, "count-spaces", false, "count characters and the spaces between words, at unit costs, as jiwer's CER does")
	flags.StringVar(&f.settings.Normalize, "normalize", "", "normalise the text with this `PRESET`: none (the default), basic (removes punctuation and tags), english (also handles numbers and spellings), or the published whisper, whisper-basic or chime8")
	addTextFlags(flags, &f.settings, &f.glm)
	flags.BoolVar(&f.settings.Literal, "literal", false, "treat (uh) and th- as ordinary words, not as an optional word and a fragment")
	flags.BoolVar(&f.settings.JoinCompounds, "join-compounds", false, "count no error where one side writes apart what the other writes as one word")
	f.analysis.register(flags)
	addFormatFlags(flags, &f.refFormat, &f.hypFormat)
	flags.IntVar(&f.workers, "workers", 0, "align `N` groups at the same time (default: one for each core)")
	flags.Int64Var(&f.budget, "budget", 0, "stop searching a group after `N` steps (one core does about 300 million a second)")
	f.output.register(flags)
}

// check finds the faults of usage, before any file is read.
func (f *scoreFlags) check(args []string) error {
	if len(args) == 0 {
		return errors.New("score needs a reference and at least one hypothesis, or a table with both")
	}
	if err := f.followCountSpaces(); err != nil {
		return err
	}
	if f.settings.MaxOverlap < 0 || f.workers < 0 || f.budget < 0 {
		return errors.New("--max-overlap, --workers and --budget cannot be negative")
	}
	if err := checkMetric(f.flags, f.settings); err != nil && !isProject(args[0]) {
		return err // a project may bring another metric
	}
	paths := append([]string{f.uem, f.glm.path, f.costs.lexicon, f.analysis.keywords}, args...)
	files := paths
	if f.rows.path != "" { // a large folder takes time to list
		files = append(filesOf(args, f.refFormat, f.hypFormat), paths...)
	}
	return cmp.Or(readsStdinOnce(paths), f.analysis.check(f.flags), f.output.check(paths), f.rows.check(files, f.output), checkFormats(f.refFormat, f.hypFormat), checkCosts(f.settings))
}

// followCountSpaces gives --count-spaces the unit and the costs of jiwer's CER,
// unless flags choose others.
func (f *scoreFlags) followCountSpaces() (err error) {
	for flag, value := range map[string]string{"unit": "char", "cost": "levenshtein"} {
		if f.settings.CountSpaces && !f.flags.Changed(flag) {
			err = cmp.Or(err, f.flags.Set(flag, value))
		}
	}
	return err
}

func (f *scoreFlags) run(cmd *cobra.Command, args []string) error {
	rep, err := f.streamOrScore(cmd, args)
	if err != nil || f.rows.path == stdinPath {
		return err
	}
	return export(cmd, f.output, rep, htmlreport.WriteScore)
}

// score reads the files, scores each system and prints the warnings.
func (f *scoreFlags) score(cmd *cobra.Command, args []string) (*report.Report, error) {
	in := newInputs(cmd)
	sides, err := f.sides(in, cmd.Flags(), args)
	if err != nil {
		return nil, err
	}
	if err := checkMetric(cmd.Flags(), f.settings); err != nil {
		return nil, err
	}
	if f.uem != "" {
		regions, err := in.uem(f.uem)
		if err != nil {
			return nil, err
		}
		f.settings.SetUEM(regions)
	}
	if err := f.glm.apply(cmd, &f.settings); err != nil {
		return nil, err
	}
	rep := &report.Report{Reference: sides[0].Name, Groups: f.groups, Align: f.align, Width: terminalWidth(cmd.OutOrStdout())}
	rep.Agreement, rep.Models = f.agreement, len(eachCost(f.settings))
	rep.Inputs, rep.Warnings, err = account(sides)
	if err != nil {
		return nil, err
	}
	rep.Warnings = append(idleFlags(cmd.Flags(), f.settings), rep.Warnings...)
	analyst, err := f.analysis.prepare(cmd, f.settings, sides[0], args[0])
	if err != nil {
		return nil, err
	}
	more, err := f.wordTimes.fill(cmd, &f.costs, sides)
	if err != nil {
		return nil, err
	}
	rep.Warnings = append(rep.Warnings, more...)
	rep.Systems, err = f.scoreAll(cmd, sides[0], sides[1:])
	rep.Analyses = make([]report.Analysis, len(rep.Systems))
	for i := 0; i < len(rep.Systems) && err == nil; i++ {
		rep.Analyses[i], err = analyst.analyse(cmd.Context(), rep.Systems[i])
	}
	warn(cmd, rep.AllWarnings()...)
	return rep, err
}

func (f *scoreFlags) scoreAll(cmd *cobra.Command, ref *transcript.Transcript, hyps []*transcript.Transcript) ([]*score.Result, error) {
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	models, err := f.costs.models(ctx, newInputs(cmd), f.settings, ref)
	if err != nil {
		return nil, err
	}
	options, err := eachCost(f.settings)[0].Options()
	if err != nil {
		return nil, err
	}
	options.Workers, options.Budget, options.Recognition = f.workers, f.budget, !f.skipAttribution
	var results []*score.Result
	for _, hyp := range hyps {
		for _, options.Cost = range models {
			clearProgress := showScoring(cmd.ErrOrStderr(), hyp.Name, &options)
			result, err := score.Score(ctx, ref, hyp, options)
			clearProgress()
			if err != nil {
				return nil, err
			}
			results = append(results, result)
		}
	}
	return results, nil
}
