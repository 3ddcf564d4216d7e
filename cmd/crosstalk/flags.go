package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/charset"
)

// seconds is a flag that holds a length of time.
type seconds transcript.Time

func (s *seconds) String() string {
	return strconv.FormatFloat(transcript.Time(*s).Seconds(), 'f', -1, 64)
}

func (s *seconds) Type() string { return "seconds" }

func (s *seconds) Set(text string) error {
	t, err := transcript.ParseTime(text)
	if err == nil && t < 0 {
		err = errors.New("a length of time cannot be negative")
	}
	*s = seconds(t)
	return err
}

// readsStdinOnce refuses paths that name standard input twice.
func readsStdinOnce(paths []string) error {
	if i := slices.Index(paths, stdinPath); i >= 0 && slices.Contains(paths[i+1:], stdinPath) {
		return errors.New("standard input (-) can be read only once")
	}
	return nil
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		cmd.PrintErrln("crosstalk: warning:", warning)
	}
}

func addFormatFlags(flags *pflag.FlagSet, ref, hyp *string) {
	flags.StringVar(ref, "ref-format", "", "read REF as `FORMAT`: "+strings.Join(format.Readable(), ", "))
	flags.StringVar(hyp, "hyp-format", "", "read each HYP as `FORMAT`")
	addReadingFlags(flags)
}

// addReadingFlags adds the flags that newInputs looks for.
func addReadingFlags(flags *pflag.FlagSet) {
	addEncodingFlag(flags)
	flags.String("tier", "", "read this `TIER` of a TextGrid or EAF: a name, or words, phones or utterances")
	flags.String("ref-column", "", "in a table, read the reference from this `COLUMN`: a name, or a number from 1")
	flags.StringArray("hyp-column", nil, "in a table, read a hypothesis from this `COLUMN`; repeat the flag for several systems")
	flags.String("id-column", "", "in a table, read the utterance ids from this `COLUMN`")
	flags.Bool("by-line", false, "read each line of a text file as one utterance, and pair the lines by their numbers")
}

func addEncodingFlag(flags *pflag.FlagSet) {
	flags.Var(new(encodingName), "encoding", "read files that are not Unicode in this `ENCODING`, such as gb18030")
}

// encodingName is a flag that names a text encoding.
type encodingName string

func (e *encodingName) String() string { return string(*e) }

func (e *encodingName) Type() string { return "encoding" }

func (e *encodingName) Set(name string) error {
	*e = encodingName(name)
	_, err := charset.Decoder(name)
	return err
}

func checkFormats(names ...string) error {
	for _, name := range names {
		if name != "" && !slices.Contains(format.Readable(), strings.ToLower(name)) {
			return fmt.Errorf("there is no format %q; choose from %s", name, strings.Join(format.Readable(), ", "))
		}
	}
	return nil
}

// printable is a report of any command.
type printable interface {
	WriteText(io.Writer) error
	WriteJSON(io.Writer) error
}

func write(cmd *cobra.Command, rep printable, json bool) error {
	if json {
		return rep.WriteJSON(cmd.OutOrStdout())
	}
	return rep.WriteText(cmd.OutOrStdout())
}
