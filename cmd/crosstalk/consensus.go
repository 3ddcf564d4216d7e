package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/core/consensus"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/atomicfile"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/safecsv"
	"github.com/crosstalk-asr/crosstalk/view/doc"
)

// consensusFlags are the flags of the consensus command.
type consensusFlags struct {
	settings                    project.Settings
	lattice                     bool
	output, inFormat, outFormat string
	vote, lexicon, voters       string
}

const weightedVote = "weighted"

var votes = []string{"majority", weightedVote}

func consensusCommand() *cobra.Command {
	var f consensusFlags
	cmd := &cobra.Command{
		Use:   "consensus FILE...",
		Short: "Combine several transcripts of the same speech by a vote",
		Long: `Combine several transcripts of the same speech by a vote.

Give a file for each transcript, or one table with the columns id, worker and
text, which may have any number of workers.

In a majority vote, each transcript has one vote on each word, and the first file
wins a tie. That is the default for files. A weighted vote counts each worker or
system by its agreement with the others, and uses confidences and the lexicon.
That is the default for a table. The result has the first file's segments.

With --lattice, each disagreement is kept as an alternation, such as
{ a / b / @ }, with the winner first. With -o NAME.crosstalk, the result is a
project in which the editor lists those places, the least certain first.`,
		Example: `  crosstalk consensus demo.ref.trn demo.hyp.trn demo.sure.trn > majority.trn
  crosstalk consensus demo.hyp.ctm demo.sure.ctm --lattice -o disputed.ctm
  crosstalk consensus demo.ref.trn demo.hyp.trn --vote weighted -o disputed.crosstalk`,
		RunE: checkThenRun(f.check, f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.vote, "vote", "", "the `KIND` of vote: majority (the default for files) or weighted (the default for a table)")
	flags.BoolVar(&f.lattice, "lattice", false, "keep the disagreements as alternations")
	flags.StringVarP(&f.output, "output", "o", "", "write to this `FILE`, in the format of its extension")
	flags.StringVar(&f.outFormat, "format", "", "write `FORMAT`: "+strings.Join(format.Writable(), ", "))
	flags.StringVar(&f.inFormat, "input-format", "", "read each FILE as `FORMAT`")
	addReadingFlags(flags)
	flags.StringVar(&f.settings.Normalize, "normalize", "", "rewrite the words first, to this `LEVEL`: none (the default), basic or english")
	flags.StringVar(&f.settings.Unit, "unit", "", "vote on each `UNIT`: word (the default), char or mixed")
	flags.BoolVar(&f.settings.CaseSensitive, "case-sensitive", false, "treat upper and lower case as different")
	flags.StringVar(&f.settings.Language, "language", "", "the `CODE` of the language; any but en leaves out the English word lists")
	flags.StringVar(&f.lexicon, "lexicon", "", "in a weighted vote, look words up in this `FILE` first")
	flags.StringVar(&f.voters, "voters", "", "write how well each voter agrees with a weighted vote to this CSV `FILE`")
	return cmd
}

func (f *consensusFlags) check(args []string) error {
	if f.vote == "" && len(args) == 1 {
		f.vote = weightedVote
	}
	switch files := filesOf(args, f.inFormat, f.inFormat); {
	case len(args) == 0:
		return errors.New("consensus needs two transcripts or more, or a table with the columns id, worker and text")
	case f.vote != "" && !slices.Contains(votes, f.vote):
		return fmt.Errorf("there is no vote %q; choose from %s", f.vote, strings.Join(votes, ", "))
	case f.vote != weightedVote && len(args) > consensus.MostTranscripts:
		return fmt.Errorf("a majority vote takes from 2 to %d transcripts; for more, give --vote weighted", consensus.MostTranscripts)
	case f.vote != weightedVote && f.lexicon+f.voters != "":
		return errors.New("--lexicon and --voters need --vote weighted")
	case inputAt(f.output, files)+inputAt(f.voters, files) != "":
		return errors.New("the output would replace one of the transcripts; name another file")
	}
	f.lattice = f.lattice || f.writesProject()
	f.outFormat = cmp.Or(strings.ToLower(f.outFormat), format.ForPath(f.output))
	if f.outFormat != "" && !slices.Contains(format.Writable(), f.outFormat) {
		return fmt.Errorf("the format %q cannot be written; choose from %s", f.outFormat, strings.Join(format.Writable(), ", "))
	}
	_, err := f.settings.Options()
	return cmp.Or(err, readsStdinOnce(append([]string{f.lexicon}, args...)), checkFormats(f.inFormat))
}

func (f *consensusFlags) writesProject() bool {
	return f.outFormat == "" && strings.EqualFold(filepath.Ext(f.output), project.Extension)
}

func (f *consensusFlags) run(cmd *cobra.Command, args []string) error {
	all, err := f.read(newInputs(cmd), args)
	if err != nil {
		return err
	}
	name := cmp.Or(f.outFormat, all[0].Source.Format)
	if !slices.Contains(format.Writable(), name) || f.outFormat == "" && f.lattice && name != "ctm" {
		name = "trn"
		if len(all[0].Segments) > 0 && all[0].Segments[0].Timed {
			name = "stm"
		}
	}
	result, err := f.build(cmd, all, len(args) == 1)
	if err != nil {
		return err
	}
	warn(cmd, result.Warnings...)
	summary, path := cmd.OutOrStdout(), cmp.Or(f.output, stdinPath)
	if path == stdinPath {
		summary = cmd.ErrOrStderr()
	}
	if f.writesProject() {
		err = writeDisputed(path, result.Transcript)
	} else {
		err = writeTranscript(cmd, result.Transcript, name, path)
	}
	if err == nil && f.voters != "" {
		err = atomicfile.Write(f.voters, votersTable(result.Voters))
	}
	if err == nil {
		_, err = fmt.Fprintln(summary, summarise(result, len(all), len(args) > 1 && f.vote != weightedVote))
	}
	return err
}

func (f *consensusFlags) read(in inputs, args []string) ([]*transcript.Transcript, error) {
	if len(args) > 1 {
		return in.sides(args, f.inFormat, f.inFormat)
	}
	all, err := in.file(args[0], f.inFormat, format.ReadWorkers)
	if errors.Is(err, format.ErrNoTable) {
		err = usageError{fmt.Errorf("%s is not a table; give from 2 to %d transcripts, or a table with the columns id, worker and text", args[0], consensus.MostTranscripts)}
	}
	if err == nil && len(all) == 1 {
		err = fmt.Errorf("%s: all rows are of one worker; a consensus needs two or more", args[0])
	}
	return all, err
}

func (f *consensusFlags) build(cmd *cobra.Command, all []*transcript.Transcript, workers bool) (*consensus.Result, error) {
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	scoring, err := f.settings.Options()
	for i := 0; i < len(all) && err == nil; i++ {
		warn(cmd, all[i].Warnings...)
		all[i], err = scoring.Text.Apply(ctx, all[i], normalize.Hypothesis)
	}
	opt := consensus.Options{
		CaseSensitive: f.settings.CaseSensitive, Lattice: f.lattice, Weighted: f.vote == weightedVote, Workers: workers, Confidences: f.writesProject(),
	}
	if err == nil && opt.Weighted {
		opt.Lexicons, opt.Common, err = wordLists(ctx, newInputs(cmd), f.lexicon, f.settings.IsEnglish())
	}
	if err != nil {
		return nil, err
	}
	var clearProgress func()
	opt.Progress, clearProgress = showProgress(cmd.ErrOrStderr(), "consensus")
	defer clearProgress()
	return consensus.Build(ctx, all, opt)
}

// writeDisputed writes a project, which unlike most formats holds the confidence of each alternative.
func writeDisputed(path string, t *transcript.Transcript) error {
	if _, err := os.Stat(path); err == nil {
		return fmt.Errorf("%s: the project exists, and may hold decisions; remove it, or name another file", path)
	}
	p := &project.Project{Reference: t, Clips: &project.Clips{Shown: len(t.Segments) > 1 && !t.Segments[0].Timed}}
	doc.New(p) // which gives the words their IDs
	data, err := p.Marshal()
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

func votersTable(voters []consensus.Voter) []byte {
	rows := [][]string{{"voter", "words", "differences", "rate"}}
	for _, v := range voters {
		rows = append(rows, []string{v.Name, fmt.Sprintf("%.0f", v.Words), fmt.Sprintf("%.1f", v.Differences), fmt.Sprintf("%.4f", v.Differences/max(v.Words, 1))})
	}
	return safecsv.Encode(rows)
}

// summarise gives the cost of the alignment too, if the exact search has made it.
func summarise(r *consensus.Result, transcripts int, searched bool) string {
	if !searched {
		return fmt.Sprintf("%d voters differ in %d of %d places.", transcripts, r.Disputed, r.Columns)
	}
	exactness := "exact"
	if r.LowerBound < r.Cost {
		exactness = fmt.Sprintf("not exact, at least %d", r.LowerBound)
	}
	if r.PlacedCuts {
		exactness += " for the cuts placed"
	}
	return fmt.Sprintf("%d transcripts differ in %d of %d places, and tie in %d. The alignment costs %d (%s).",
		transcripts, r.Disputed, r.Columns, r.Tied, r.Cost, exactness)
}
