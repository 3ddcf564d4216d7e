package main

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// isProject reports whether path names a project that the editor saved.
func isProject(path string) bool {
	var head [64]byte
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // reading a pipe would use it up
		if f, err := os.Open(path); err == nil {
			_, _ = io.ReadFull(f, head[:])
			f.Close()
		}
	}
	return project.Detect(path, head[:])
}

// sides reads the reference and the hypotheses. A project in the place of REF
// gives the reference, the hypotheses unless others are named, and each setting
// that no flag overrides.
func (f *scoreFlags) sides(in inputs, flags *pflag.FlagSet, args []string) ([]*transcript.Transcript, error) {
	if !isProject(args[0]) {
		return in.transcripts(args, f.refFormat, f.hypFormat)
	}
	r, name, err := in.open(args[0])
	if err != nil {
		return nil, err
	}
	defer r.Close()
	p, err := project.Read(r, name)
	if err != nil {
		return nil, err
	}
	given := map[*pflag.Flag]string{}
	flags.Visit(func(flag *pflag.Flag) { given[flag] = flag.Value.String() })
	f.settings = p.Settings
	f.costs.audio.useProject(p, args[0])
	for flag, value := range given {
		err = cmp.Or(err, flag.Value.Set(value))
	}
	if err == nil && len(args) > 1 {
		p.Hypotheses, err = in.each(args[1:], func(int) format.Options { return format.Options{Format: f.hypFormat, Hypothesis: true} })
	}
	if err == nil && len(p.Hypotheses) == 0 {
		err = fmt.Errorf("%s: the project holds no hypothesis; name one after it", name)
	}
	p.Reference.Name = name
	return append([]*transcript.Transcript{p.Reference}, p.Hypotheses...), err
}
