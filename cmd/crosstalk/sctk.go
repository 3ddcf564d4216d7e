package main

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/internal/sctk/asclite"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/cli"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/mdeval"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/sclite"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/scstats"
)

// standIn is a command that takes the place of one of SCTK's programs.
type standIn struct {
	name, short, usage, example string
	run                         func(context.Context, cli.Env, []string) error
}

var standIns = []standIn{
	{"sclite", "Score with the flags and reports of SCTK's sclite", sclite.Usage,
		"  crosstalk sclite -r demo.ref.trn trn -h demo.hyp.trn trn -i rm -o all stdout\n" +
			"  crosstalk sclite -r demo.ref.stm stm -h demo.hyp.ctm ctm -F -D -o sum dtl sgml", sclite.Run},
	{"asclite", "Score overlapping speech with the flags and reports of SCTK's asclite", asclite.Usage,
		"  crosstalk asclite -r demo.ref.stm stm -h demo.hyp.ctm ctm -F -D -overlap-limit 10", asclite.Run},
	{"sc_stats", "Test differences with the flags and reports of SCTK's sc_stats", scstats.Usage,
		"  crosstalk sclite -r demo.ref.trn -h demo.hyp.trn -h demo.sure.trn -i rm -o sgml\n" +
			"  cat demo.hyp.trn.sgml demo.sure.trn.sgml | crosstalk sc_stats -p -t mcn mapsswe sign wilc -u -n -", scstats.Run},
	{"md-eval", "Score diarization with the flags and report of SCTK's md-eval.pl", mdeval.Usage,
		"  crosstalk segment demo.mp3 > speech.rttm\n" +
			"  crosstalk md-eval -r demo.ref.rttm -s speech.rttm -c 0.25 -1", mdeval.Run},
}

// sctkCommands returns the stand-ins. They parse their own flags, in which -h
// names a hypothesis, so only --help or a lone -h asks for help.
func sctkCommands() (commands []*cobra.Command) {
	for _, s := range standIns {
		cmd := &cobra.Command{
			Use: s.name + " FLAG...", Short: s.short, Example: s.example,
			DisableFlagParsing: true, DisableFlagsInUseLine: true,
			Long: s.short + ".\nA link to crosstalk named " + s.name + " does the same. docs/sctk.md lists the differences.\n\n" + s.usage,
			RunE: func(cmd *cobra.Command, args []string) error {
				if slices.Contains(args, "--help") || slices.Equal(args, []string{"-h"}) {
					return cmd.Help()
				}
				err := s.run(cmd.Context(), cli.Env{Name: s.name, Stdin: cmd.InOrStdin(), Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr()}, args)
				if err == nil || errors.As(err, new(cli.UsageError)) {
					return err
				}
				return inputError{err}
			},
		}
		cmd.Flags().Bool("help", false, "show this help") // without cobra's -h
		commands = append(commands, cmd)
	}
	return commands
}

// arguments returns those of a command line, after the stand-in's name if the
// program was started under it.
func arguments(line []string) []string {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(filepath.Base(line[0])), ".exe"), ".pl")
	if slices.ContainsFunc(standIns, func(s standIn) bool { return s.name == name }) {
		return append([]string{name}, line[1:]...)
	}
	return line[1:]
}
