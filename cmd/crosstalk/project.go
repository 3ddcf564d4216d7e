package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

var errNoHypothesis = errors.New("the project holds no hypothesis; name one after it")

// isProject reports whether path names a project that the editor saved.
func isProject(path string) bool { return project.Detect(path, fileHead(path)) }

func (in inputs) project(path string) (*project.Project, error) {
	r, name, err := in.open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return project.Read(r, name)
}

// sides reads the reference and the hypotheses. A project in the place of REF
// gives the reference, the hypotheses unless others are named, and each setting
// that no flag overrides.
func (f *scoreFlags) sides(in inputs, flags *pflag.FlagSet, args []string) ([]*transcript.Transcript, error) {
	if !isProject(args[0]) {
		return in.sides(args, f.refFormat, f.hypFormat)
	}
	name := args[0]
	p, err := in.project(name)
	if err != nil {
		return nil, err
	}
	given := map[*pflag.Flag]string{}
	flags.Visit(func(flag *pflag.Flag) { given[flag] = flag.Value.String() })
	f.settings = p.Settings
	f.costs.audio.useProject(p, args[0])
	for flag, value := range given {
		if _, isList := flag.Value.(pflag.SliceValue); !isList { // no list is a setting, and Set would add to it
			err = cmp.Or(err, flag.Value.Set(value))
		}
	}
	if err == nil && len(args) > 1 {
		p.Hypotheses, err = in.each(args[1:], func(int) (string, fileReader) { return f.hypFormat, format.ReadSystems })
	}
	if err == nil && len(p.Hypotheses) == 0 {
		err = fmt.Errorf("%s: %w", name, errNoHypothesis)
	}
	p.Reference.Name = name
	return append([]*transcript.Transcript{p.Reference}, p.Hypotheses...), err
}
