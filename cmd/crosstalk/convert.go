package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/atomicfile"
	"github.com/crosstalk-asr/crosstalk/internal/ffmpeg"
)

type convertFlags struct{ from, to string }

func convertCommand() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a transcript in another format",
		Long: `Write a transcript in another format. A warning lists anything that the new
format cannot hold.

IN is a file, a folder, a saved project, or - for standard input. Of a project,
the reference is written.

OUT is a file, or - for standard output. Its extension chooses the format, unless
--to is given. If OUT is a folder or ends with a slash, it gets one file for each
recording. With --to kaldi it becomes a Kaldi data folder.

If OUT ends with .wav, IN is a recording or a video, and its sound is written
with 16-bit samples.`,
		Example: `  crosstalk convert demo.ref.rttm demo.TextGrid
  crosstalk convert demo.ref.stm - --to txt
  crosstalk convert demo.ref.stm data/ --to kaldi`,
		RunE: checkThenRun(f.check, func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0], args[1]) }),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.to, "to", "", "write `FORMAT`: "+strings.Join(format.Writable(), ", "))
	flags.StringVar(&f.from, "from", "", "read IN as `FORMAT`: "+strings.Join(format.Readable(), ", "))
	addReadingFlags(flags)
	return cmd
}

func (f *convertFlags) check(args []string) error {
	if len(args) != 2 {
		return errors.New("convert needs the file to read and the file to write")
	}
	f.to = strings.ToLower(f.to)
	switch out := args[1]; {
	case strings.HasSuffix(strings.ToLower(out), ".gz"):
		return errors.New("convert does not compress; write to - and pipe that through gzip")
	case f.to == "" && (isFolder(out) || isWAV(out) || format.ForPath(out) != ""):
	case !slices.Contains(format.Writable(), cmp.Or(f.to, format.ForPath(out))):
		return chooseFormat(out)
	}
	return checkFormats(f.from)
}

func chooseFormat(out string) error {
	return usageError{fmt.Errorf("%s: choose the format to write with --to: %s", out, strings.Join(format.Writable(), ", "))}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return strings.HasSuffix(path, "/") || err == nil && info.IsDir()
}

func isWAV(path string) bool { return strings.EqualFold(filepath.Ext(path), ".wav") }

// target returns the format to write. Several formats share the extension
// .txt, and a text that was read with speaker labels or time stamps keeps them.
func (f *convertFlags) target(t *transcript.Transcript, out string) string {
	source := t.Source.Format
	if s := format.Summarize(t); source == "docx" && (s.Speakers > 0 || s.Timed) {
		source = "dialogue"
	}
	if f.to == "" && (isFolder(out) || (source == "dialogue" || source == "lines") && format.ForPath(out) == "txt") {
		return source
	}
	if f.to == "" && !slices.Contains(format.Writable(), format.ForPath(out)) && format.ForPath(out) == format.ForPath(t.Name) {
		return source // a table or a manifest, which can be written only as itself
	}
	return cmp.Or(f.to, format.ForPath(out))
}

func (f *convertFlags) run(cmd *cobra.Command, from, to string) error {
	in := newInputs(cmd)
	if f.to == "" && isWAV(to) {
		return convertSound(cmd.Context(), in, from, to)
	}
	src, err := f.read(in, from)
	if err != nil {
		return err
	}
	warn(cmd, src.Warnings...)
	target := f.target(src.Transcript, to)
	if !format.CanWrite(src.Transcript, target) || isFolder(to) && !slices.Contains(format.Writable(), target) {
		return chooseFormat(to)
	}
	if isFolder(to) {
		return writeFolder(cmd, src, target, to)
	}
	return writeTranscript(cmd, src.Transcript, target, to)
}

// convertSource is a transcript, and the files that it was joined from.
type convertSource struct {
	*transcript.Transcript
	files []*transcript.Transcript
}

func (f *convertFlags) read(in inputs, path string) (src convertSource, err error) {
	if isProject(path) {
		p, err := in.project(path)
		if err != nil {
			return src, err
		}
		return convertSource{p.Reference, []*transcript.Transcript{p.Reference}}, nil
	}
	set, err := findFiles(path, f.from)
	if err != nil {
		return src, err
	}
	texts, err := in.readFiles(set, f.from, readOne)
	if err != nil {
		return src, err
	}
	src.files = column(texts, 0)
	src.Transcript, err = set.join(src.files)
	return src, err
}

// writeFolder writes nothing unless every file can be made.
func writeFolder(cmd *cobra.Command, src convertSource, formatName, dir string) (err error) {
	var files map[string][]byte
	var warnings []string
	if formatName == "kaldi" {
		files, warnings, err = kaldiFolder(src, dir)
	} else {
		files, warnings, err = fileForEachRecording(src, formatName)
	}
	warn(cmd, warnings...)
	if err != nil {
		return err
	}
	return writeFiles(dir, files)
}

func convertSound(ctx context.Context, in inputs, from, to string) error {
	if inputAt(to, []string{from}) != "" {
		return fmt.Errorf("%s: the recording would replace itself; give the new file another name", to)
	}
	r, name, err := in.open(from)
	if err != nil {
		return err
	}
	defer r.Close()
	clip, err := ffmpeg.DecodeAny(ctx, r, name)
	if err != nil {
		return err
	}
	return atomicfile.WriteWith(to, clip.WriteWAV)
}
