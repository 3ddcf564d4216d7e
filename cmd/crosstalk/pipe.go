package main

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/internal/pipe"
)

// pipeCommand is what the Python package starts.
func pipeCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "pipe",
		Short:  "Answer the Python package's requests on standard input",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := pipe.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), func(ctx context.Context, c pipe.Command, stdout, stderr io.Writer) int {
				return run(ctx, strings.NewReader(""), stdout, stderr, commandLine(cmd.Root(), c))
			})
			if err != nil {
				return inputError{err}
			}
			return nil
		},
	}
}

// commandLine spells a command as arguments. A list of values repeats a flag that can be
// repeated, and is written with commas for any other.
func commandLine(root *cobra.Command, c pipe.Command) []string {
	line := []string{c.Name}
	target, _, _ := root.Find(line) // running an unknown command will tell what is wrong
	for _, flag := range c.Flags {
		values := []string{strings.Join(flag.Values, ",")}
		if known := target.Flags().Lookup(flag.Name); known != nil {
			if _, repeats := known.Value.(pflag.SliceValue); repeats {
				values = flag.Values
			}
		}
		for _, value := range values {
			line = append(line, "--"+flag.Name+"="+value)
		}
	}
	return append(append(line, "--"), c.Arguments...)
}
