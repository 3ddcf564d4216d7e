package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/lexicon/cmudict"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assets"
	"github.com/crosstalk-asr/crosstalk/internal/atomicfile"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// auditFlags are the flags of the audit command.
type auditFlags struct {
	// scoring holds the settings, the formats and the audio, as the score command has them.
	scoring     scoreFlags
	aligner     alignerFlags
	json        bool
	csv, output string
	threshold   float64
	top         int
}

func auditCommand() *cobra.Command {
	var f auditFlags
	cmd := &cobra.Command{
		Use:   "audit REF [HYP...]",
		Short: "Find the likely mistakes of a reference",
		Long: `Find the likely mistakes of a reference.

Each finding is a place in REF, a suggested text, the probability that the
suggestion is better, and the reasons. The evidence is the output of any number
of systems, the spelling of the words and, with --audio, the sound. With the
sound alone, most findings say only where to listen.

REF may also be a table that holds the systems too, or a .crosstalk project.
REF itself is never changed.`,
		Example: `  crosstalk audit demo.ref.stm demo.hyp.ctm --audio demo.mp3
  crosstalk audit demo.ref.trn demo.hyp.trn demo.sure.trn --csv work.csv -o corrected.trn
  crosstalk audit demo.ref.stm --audio demo.mp3 --json`,
		RunE: checkThenRun(f.check, f.run),
	}
	flags, settings := cmd.Flags(), &f.scoring.settings
	flags.SortFlags = false
	flags.StringVar(&f.scoring.costs.audio.path, "audio", "", "use the sound too: a `FILE`, or a folder in which each file is named after its recording")
	flags.BoolVar(&f.json, "json", false, "print all findings as JSON")
	flags.StringVar(&f.csv, "csv", "", "write all findings to this `FILE`, as a work list")
	flags.StringVarP(&f.output, "output", "o", "", "write a copy of REF with the likely suggestions to this `FILE`")
	flags.Float64Var(&f.threshold, "threshold", 0.5, "call a suggestion likely from this `PROBABILITY` on")
	flags.IntVar(&f.top, "top", 20, "print the first `N` findings, or all if N is 0")
	flags.StringVar(&settings.Normalize, "normalize", "", "compare words at this `LEVEL` of normalisation, as the score command does")
	flags.StringVar(&settings.Unit, "unit", "", "compare each `UNIT`: word (the default), or mixed for Chinese, Japanese, Korean and Thai")
	flags.StringVar(&settings.Language, "language", "", "the `CODE` of the language; any but en leaves out the English word lists")
	flags.BoolVar(&settings.CaseSensitive, "case-sensitive", false, "treat upper and lower case as different")
	flags.StringVar(&f.aligner.lexicon, "lexicon", "", "look words up in this `FILE` first")
	f.aligner.registerModel(flags)
	addFormatFlags(flags, &f.scoring.refFormat, &f.scoring.hypFormat)
	return cmd
}

func (f *auditFlags) check(args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("audit needs a reference, and the output of a system or --audio")
	case !(f.threshold >= 0 && f.threshold <= 1):
		return errors.New("--threshold must be from 0 to 1, as 0.5 is")
	case f.top < 0:
		return errors.New("--top cannot be negative")
	case f.output == stdinPath || f.csv == stdinPath:
		return errors.New("the report goes to standard output; give -o and --csv the name of a file")
	case f.output != "" && filepath.Clean(f.output) == filepath.Clean(f.csv):
		return errors.New("-o and --csv name the same file; name two")
	}
	paths := append(filesOf(args, f.scoring.refFormat, f.scoring.hypFormat), f.aligner.lexicon, f.scoring.costs.audio.path)
	if input := cmp.Or(inputAt(f.output, paths), inputAt(f.csv, paths)); input != "" {
		return fmt.Errorf("%s: the result would replace an input; give it another name", input)
	}
	_, err := f.scoring.settings.Options()
	return cmp.Or(err, readsStdinOnce(paths), checkFormats(f.scoring.refFormat, f.scoring.hypFormat))
}

func (f *auditFlags) run(cmd *cobra.Command, args []string) error {
	sides, err := f.read(cmd, args)
	if err != nil {
		return err
	}
	ref, systems := sides[0], sides[1:]
	target := cmp.Or(new(convertFlags).target(ref, f.output), ref.Source.Format)
	if f.output != "" && !format.CanWrite(ref, target) {
		return usageError{fmt.Errorf("%s: end the name with the extension of a format that can be written, such as .trn or .stm", f.output)}
	}
	rep := &report.Audit{Reference: ref, Threshold: f.threshold, Top: f.top, Width: terminalWidth(cmd.OutOrStdout())}
	_, rep.Warnings, err = account(sides)
	if err != nil {
		return err
	}
	corrected, err := f.audit(cmd, rep, systems)
	warn(cmd, rep.Warnings...)
	if err != nil {
		return err
	}
	err = write(cmd, rep, f.json)
	if f.csv != "" {
		err = errors.Join(err, atomicfile.Write(f.csv, rep.WorkList()))
	}
	if f.output != "" {
		err = errors.Join(err, writeTranscript(cmd, corrected, target, f.output))
	}
	return err
}

// read returns the reference and the systems, of which there may be none.
func (f *auditFlags) read(cmd *cobra.Command, args []string) (sides []*transcript.Transcript, err error) {
	in, files := newInputs(cmd), &f.scoring.costs.audio
	if len(args) > 1 || isProject(args[0]) {
		sides, err = f.scoring.sides(in, cmd.Flags(), args)
		if errors.Is(err, errNoHypothesis) && (files.path != "" || len(files.named) > 0) {
			err = nil
		}
		return sides, err
	}
	sides, err = in.read(args[0], f.scoring.refFormat, format.ReadAll)
	if err == nil && len(sides) == 1 && files.path == "" && !files.useManifest(sides[0]) {
		err = usageError{fmt.Errorf("%s holds only a reference; give the output of a system after it, or its sound with --audio", args[0])}
	}
	return sides, err
}

// audit fills in the report, and returns the corrected reference.
func (f *auditFlags) audit(cmd *cobra.Command, rep *report.Audit, systems []*transcript.Transcript) (*transcript.Transcript, error) {
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	var opt audit.Options
	var err error
	opt.Scoring, err = f.scoring.settings.Options()
	if err != nil {
		return nil, err
	}
	opt.Lexicons, opt.Common, err = wordLists(ctx, newInputs(cmd), f.aligner.lexicon, f.scoring.settings.IsEnglish())
	if err != nil {
		return nil, err
	}
	ear := listener{files: &f.scoring.costs.audio, ref: rep.Reference}
	if ear.files.path != "" || len(systems) == 0 {
		f.aligner.loaded, err = f.aligner.load(ctx, newInputs(cmd))
		if err != nil {
			return nil, err
		}
		var clearProgress func()
		ear.progress, clearProgress = showProgress(cmd.ErrOrStderr(), "listening")
		defer clearProgress()
		ear.aligner, ear.passes, opt.Align = f.aligner.loaded, min(2, 1+len(systems)), ear.align
	}
	rep.Result, err = audit.Run(ctx, rep.Reference, systems, opt)
	if err != nil {
		return nil, err
	}
	for _, system := range rep.Systems {
		rep.Warnings = append(rep.Warnings, system.Warnings...)
	}
	warnings, err := ear.check(len(systems) > 0)
	if err != nil {
		return nil, err
	}
	rep.Warnings = append(rep.Warnings, warnings...)
	if len(systems) == 1 && opt.Align == nil && f.output != "" {
		rep.Warnings = append(rep.Warnings, "one system alone cannot show which side is the better one, so the copy may have more errors than the original; add a system or --audio")
	}
	corrected := audit.Apply(rep.Reference, rep.Likely(f.threshold))
	rep.Corrected, err = audit.Score(ctx, corrected, systems, opt.Scoring)
	return corrected, err
}

// wordLists returns the user's lexicon, if path names one, and the lists of English.
func wordLists(ctx context.Context, in inputs, path string, english bool) (lexicons []*lexicon.Lexicon, common map[string]bool, err error) {
	if path != "" {
		own, err := readWith(ctx, in, path, lexicon.Read)
		if err != nil {
			return nil, nil, err
		}
		lexicons = append(lexicons, own)
	}
	if !english {
		return lexicons, nil, nil
	}
	dictionary, err := cmudict.Load()
	if err != nil {
		return nil, nil, err
	}
	common, err = wordform.CommonWords(assets.Read)
	return append(lexicons, dictionary), common, err
}

// writeTranscript writes a file, or standard output, and prints the format's warnings.
func writeTranscript(cmd *cobra.Command, t *transcript.Transcript, formatName, path string) error {
	var file bytes.Buffer
	warnings, err := format.Write(&file, t, formatName)
	warn(cmd, warnings...)
	if err != nil {
		return err
	}
	if path == stdinPath {
		_, err = file.WriteTo(cmd.OutOrStdout())
		return err
	}
	return atomicfile.Write(path, file.Bytes())
}
