// Crosstalk scores speech recognition, also where people talk at once.
//
// Run "crosstalk help" for its commands; docs/scoring.md is the manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/internal/gctune"
	"github.com/crosstalk-asr/crosstalk/internal/logfilter"
)

// The exit codes.
const (
	exitOK          = 0
	exitBadInput    = 1
	exitBadUsage    = 2
	exitInterrupted = 130
)

func main() {
	if os.Getenv("GOGC") == "" {
		gctune.Limit(200, 128<<20) // most of the heap is the input, which stays to the end
	}
	logfilter.Install()
	os.Exit(run(context.Background(), os.Stdin, os.Stdout, os.Stderr, arguments(os.Args)))
}

// inputError marks a failure of a command that was called correctly. Any other
// error is one of usage.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// checkThenRun makes a command of two steps. The first finds the faults of usage, and the second those of the input.
func checkThenRun(check func(args []string) error, run func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(args); err != nil {
			return err
		}
		if err := run(cmd, args); err != nil {
			return inputError{err}
		}
		return nil
	}
}

// run is the whole program. It returns the exit code.
func run(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer, args []string) int {
	root := &cobra.Command{
		Use:           "crosstalk",
		Short:         "Score speech recognition, also where people talk at once",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(scoreCommand(), auditCommand(), consensusCommand(), compareCommand(), derCommand(), alignCommand(), segmentCommand(), lookupCommand(), convertCommand(), inspectCommand(), normalizeCommand(), openCommand())
	root.AddCommand(sctkCommands()...)
	addHelp(root)
	root.AddCommand(pipeCommand())
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra reads os.Args

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "crosstalk: interrupted")
		return exitInterrupted
	case errors.As(err, new(inputError)) && !errors.As(err, new(usageError)):
		fmt.Fprintln(stderr, "crosstalk:", err)
		return exitBadInput
	}
	fmt.Fprintf(stderr, "crosstalk: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
	return exitBadUsage
}

// interruptible returns a context that Ctrl+C cancels. Outside its life, as
// while waiting for standard input, Ctrl+C ends the program at once.
func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(ctx, os.Interrupt)
}
