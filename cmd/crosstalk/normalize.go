package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// addTextFlags adds the flags, other than the preset, that say how words become tokens.
func addTextFlags(flags *pflag.FlagSet, s *project.Settings, glm *glmFlag) {
	flags.StringVar(&s.Unit, "unit", "", "count errors in this `UNIT`: word (the default), char, or mixed (characters in Chinese, Japanese, Korean and Thai, and words elsewhere)")
	flags.StringVar(&glm.path, "glm", "", "rewrite the text with the NIST global mapping rules in this `FILE`")
	flags.StringVar(&s.Language, "language", "", "ignore case by the rules of the language with this `CODE`, such as tr")
	flags.BoolVar(&s.CaseSensitive, "case-sensitive", false, "count a difference of upper and lower case as an error")
}

// normalizeFlags are the flags of the normalize command.
type normalizeFlags struct {
	settings project.Settings
	glm      glmFlag
}

func normalizeCommand() *cobra.Command {
	var f normalizeFlags
	cmd := &cobra.Command{
		Use:   "normalize PRESET [FILE]",
		Short: "Print each line of a text as it would be compared",
		Long: `Print each line of a text as it would be compared, with single spaces.

PRESET is a value of --normalize:

  none           only folds the case
  basic          removes punctuation and tags
  english        also spells out numbers, and offers each way to say a word
  whisper        Whisper's English normaliser, which most papers use
  whisper-basic  Whisper's normaliser for other languages
  chime8         the normaliser of the CHiME-8 challenge

Without FILE, the text is read from standard input.`,
		Example: `  crosstalk normalize whisper demo.ref.trn`,
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return normalize.Levels(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) > 2 {
				return errors.New("normalize needs a preset and at most one file; the presets are " + strings.Join(normalize.Levels(), ", "))
			}
			f.settings.Normalize = args[0]
			path := append(args, stdinPath)[1]
			if _, err := f.settings.Options(); err != nil {
				return err
			}
			if err := readsStdinOnce([]string{path, f.glm.path}); err != nil {
				return err
			}
			if err := f.run(cmd, path); err != nil {
				return inputError{err}
			}
			return nil
		},
	}
	addTextFlags(cmd.Flags(), &f.settings, &f.glm)
	addEncodingFlag(cmd.Flags())
	return cmd
}

func (f *normalizeFlags) run(cmd *cobra.Command, path string) error {
	if err := f.glm.apply(cmd, &f.settings); err != nil {
		return err
	}
	opt, err := f.settings.Options()
	if err != nil {
		return err
	}
	text, err := readText(cmd, path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(cmd.OutOrStdout()) // it keeps its first error for Flush
	for line := range strings.Lines(text) {
		_, _ = out.WriteString(format.FormatWords(opt.Text.Tokens(strings.TrimRight(line, "\r\n"))))
		_ = out.WriteByte('\n')
	}
	return out.Flush()
}

// readText reads a file that is no transcript, and prints the warnings.
func readText(cmd *cobra.Command, path string) (string, error) {
	in := newInputs(cmd)
	return readWith(cmd.Context(), in, path, func(_ context.Context, r io.Reader, name string) (string, error) {
		text, warnings, err := format.ReadText(r, name, in.reading)
		warn(cmd, warnings...)
		return text, err
	})
}
