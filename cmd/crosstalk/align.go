package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
)

var (
	// wordFormats hold a time and a confidence for each word.
	wordFormats = []string{"ctm", "rttm"}
	// intervalFormats hold times only for segments, so each word becomes a segment.
	intervalFormats = []string{"textgrid", "eaf", "audacity", "seglst"}
)

type alignFlags struct {
	out, from, to string
	aligner       alignerFlags
	audio         audioFiles
}

func alignCommand() *cobra.Command {
	var f alignFlags
	cmd := &cobra.Command{
		Use:   "align TEXT -o OUT",
		Short: "Find when each word of a transcript was spoken",
		Long: `Find when each word of a transcript was spoken (forced alignment).

TEXT is a transcript in any format, with or without times. If a segment has times,
its words stay inside them. Without --audio, the sound is the file that a manifest
or a project names, or else the file beside TEXT that is named after the recording.

OUT is a file, or - for standard output. TextGrid, EAF, Audacity and SegLST files
get an interval for each word. In CTM and RTTM, a word that has no confidence gets
its fit, from 0 to 1. Below 0.5 the word fits poorly, and its time is a guess.

The built-in model is for English. For another language, give a CMU Sphinx model
with --acoustic-model, and its dictionary with --lexicon.`,
		Example: `  crosstalk align demo.ref.stm --audio demo.mp3 -o demo.TextGrid
  crosstalk align demo.ref.stm -o - --to ctm`,
		RunE: checkThenRun(f.check, func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.audio.path, "audio", "", "the audio `FILE`, or a folder in which each file is named after its recording")
	flags.StringVarP(&f.out, "output", "o", "", "write the words with their times to this `FILE`")
	flags.StringVar(&f.to, "to", "", "write `FORMAT`, whatever the extension of OUT is")
	flags.StringVar(&f.aligner.lexicon, "lexicon", "", "look words up in this `FILE` first, and then, with the built-in model, in CMUdict")
	f.aligner.registerModel(flags)
	flags.StringVar(&f.from, "from", "", "read TEXT as `FORMAT`: "+strings.Join(format.Readable(), ", "))
	addReadingFlags(flags)
	return cmd
}

func (f *alignFlags) check(args []string) error {
	if len(args) != 1 || f.out == "" {
		return errors.New("align needs one transcript and the file to write, as in: crosstalk align talk.txt --audio talk.wav -o talk.ctm")
	}
	f.to = cmp.Or(strings.ToLower(f.to), format.ForPath(f.out))
	usable := slices.Concat(wordFormats, intervalFormats)
	if !slices.Contains(usable, f.to) || strings.HasSuffix(strings.ToLower(f.out), ".gz") {
		return fmt.Errorf("%s: choose a format that holds word times, with the extension or with --to: %s", f.out, strings.Join(usable, ", "))
	}
	if f.out != stdinPath && inputAt(f.out, []string{args[0], f.audio.path, f.aligner.lexicon}) != "" {
		return fmt.Errorf("%s: the result would replace an input; give it another name", f.out)
	}
	return cmp.Or(readsStdinOnce([]string{args[0], f.aligner.lexicon}), checkFormats(f.from))
}

func (f *alignFlags) run(cmd *cobra.Command, path string) error {
	in := newInputs(cmd)
	text, err := f.read(in, path)
	if err != nil {
		return err
	}
	warn(cmd, text.Warnings...)
	if !slices.ContainsFunc(text.Segments, func(s transcript.Segment) bool { return !s.Ignore && len(s.Items) > 0 }) {
		return fmt.Errorf("%s: it has no words to align; \"crosstalk inspect\" shows how the file is read", text.Name)
	}
	alignment, warnings, err := f.aligner.run(cmd, &f.audio, text, func(*transcript.Segment) bool { return true })
	if err != nil {
		return err
	}
	warn(cmd, warnings...)
	return writeTranscript(cmd, f.timed(alignment), f.to, f.out)
}

// read reads the text, and tells f.audio where its sound is.
func (f *alignFlags) read(in inputs, path string) (*transcript.Transcript, error) {
	if isProject(path) {
		p, err := in.project(path)
		if err != nil {
			return nil, err
		}
		f.audio.useProject(p, path)
		return p.Reference, nil
	}
	text, err := in.transcript(path, f.from)
	if err != nil {
		return nil, err
	}
	if f.audio.path == "" && path != stdinPath && !f.audio.useManifest(text) {
		f.audio.path = filepath.Dir(path)
	}
	for i := range text.Segments {
		if s := &text.Segments[i]; wordtimes.RecordingOf(s) == "" {
			s.Recording = fileStem(text.Name)
		}
	}
	return text, nil
}

// timed returns the transcript with its word times. A segment that had no exact
// times of its own takes those of its words.
func (f *alignFlags) timed(a wordtimes.Alignment) *transcript.Transcript {
	byWord := slices.Contains(wordFormats, f.to)
	t := a.Apply(func(_ *transcript.Segment, w *transcript.Word, found forced.Word) {
		w.Span, w.Timed = found.Span, true
		if byWord && !w.HasConfidence {
			w.Confidence, w.HasConfidence = math.Floor(100*found.Fit)/100, true
		}
	})
	for i := range t.Segments {
		s := &t.Segments[i]
		if extent, ok := s.Items.Extent(); ok && (!s.Timed || s.Approximate || s.Implied) {
			s.Span, s.Timed, s.Approximate = extent, true, false
			s.Recording, s.Channel = wordtimes.RecordingOf(s), cmp.Or(s.Channel, "1")
		}
	}
	if !byWord {
		t.Segments, t.Source = segmentForEachWord(t.Segments), transcript.Source{}
	}
	return t
}

func segmentForEachWord(segments []transcript.Segment) (split []transcript.Segment) {
	for _, s := range segments {
		if s.Ignore || len(s.Items) == 0 {
			split = append(split, s)
			continue
		}
		for _, item := range s.Items {
			one := s
			one.Span, _ = item.Extent()
			one.Items, one.Implied, one.Line = transcript.Sequence{item}, false, 0
			for w := range one.Words() {
				w.Timed = false // the segment holds the time
			}
			split = append(split, one)
		}
	}
	return split
}
