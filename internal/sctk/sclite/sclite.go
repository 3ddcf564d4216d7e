// Package sclite stands in for SCTK's sclite. It pairs the two sides by
// sclite's rules, has core/score align them, and prints sclite's reports.
package sclite

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"time"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/cli"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/words"
)

// Run is the whole program.
func Run(ctx context.Context, env cli.Env, args []string) error {
	o, err := parse(args)
	if err != nil {
		return err
	}
	if o.Characters && o.refs[0].Format == "ctm" {
		o.Characters = false
		env.Warnf("as in sclite, -c has no effect on two ctm files, so words are scored")
	}
	ref, err := words.Read(env, o.refs[0])
	if err != nil {
		return err
	}
	o.tell(env.Stdout, "sclite: 2.10 TK Version 1.3\n")
	earlier := 0
	for _, in := range o.hyps {
		o.tell(env.Stdout, "Begin alignment of Ref File: '%s' and Hyp File: '%s'\n", ref.Name, in.Path)
		hyp, err := words.Read(env, in)
		if err != nil {
			return err
		}
		j := job{options: o, env: env, earlier: earlier, table: words.Table{Rules: o.Rules}, system: aligned.System{
			Title: in.Title, RefFile: ref.Name, HypFile: in.Path, Date: time.Now().Format(time.ANSIC),
			Fragments: o.Fragments, Optional: o.Optional,
		}}
		pair := map[string]func(ref, hyp *transcript.Transcript) error{"trn": j.pairByID, "stm": j.pairBySegment, "ctm": j.pairByPause}
		if err := pair[o.refs[0].Format](ref, hyp); err != nil {
			return err
		}
		if err := j.align(ctx); err != nil {
			return err
		}
		if err := j.report(); err != nil {
			return err
		}
		earlier += len(j.paths)
	}
	o.tell(env.Stdout, "\nSuccessful Completion\n")
	return nil
}

// tell prints progress, if that is wanted.
func (o *options) tell(w io.Writer, format string, args ...any) {
	if o.feedback > 0 {
		fmt.Fprintf(w, format, args...)
	}
}

// job scores one hypothesis.
type job struct {
	*options
	env    cli.Env
	table  words.Table
	system aligned.System
	// earlier counts the paths of the hypotheses before this one.
	earlier int
	// Each path has a segment on each side, named by its index.
	paths    []*aligned.Path
	ref, hyp transcript.Transcript
	// progress is printed once all is aligned. Each path has its place in it.
	progress bytes.Buffer
	places   []int
}

// add notes a pair of texts to align.
func (j *job) add(speaker *aligned.Speaker, p aligned.Path, ref, hyp transcript.Sequence) {
	p.Sequence, p.Characters, p.CaseSensitive = j.earlier+len(j.paths), j.Characters, j.CaseSensitive
	id := strconv.Itoa(p.Sequence)
	j.paths, j.places, speaker.Paths = append(j.paths, &p), append(j.places, j.progress.Len()), append(speaker.Paths, &p)
	j.ref.Segments = append(j.ref.Segments, transcript.Segment{Utterance: id, Items: j.table.Compared(ref, "")})
	j.hyp.Segments = append(j.hyp.Segments, transcript.Segment{Utterance: id, Items: j.table.Compared(hyp, "")})
}

func (j *job) align(ctx context.Context) error {
	if len(j.paths) == 0 {
		return fmt.Errorf("%s and %s leave nothing to score; check that neither is empty", j.system.RefFile, j.system.HypFile)
	}
	opt := score.Options{CaseSensitive: true}
	if j.byTime {
		opt.Cost = cost.NISTTime()
	}
	result, err := score.Score(ctx, &j.ref, &j.hyp, opt)
	if err != nil {
		return err
	}
	for i, p := range j.paths {
		p.Steps = make([]aligned.Step, len(result.Groups[i].Steps))
		for n, step := range result.Groups[i].Steps {
			p.Steps[n] = j.table.Step(step)
		}
	}
	return j.env.Report("", j.writeProgress)
}

func (j *job) writeProgress(w io.Writer) {
	const width = 200
	from := 0
	for i := 0; i < len(j.paths) && j.feedback > 1; i++ {
		fmt.Fprintf(w, "%s\n", j.progress.Bytes()[from:j.places[i]])
		j.writePath(w, j.paths[i], width, true)
		from = j.places[i]
	}
	fmt.Fprintf(w, "%s", j.progress.Bytes()[from:])
}

func (j *job) report() error {
	for _, r := range []struct {
		wanted          bool
		extension, what string
		write           func(io.Writer)
	}{
		{j.wants("sum", "all"), "sys", "scoring report to", func(w io.Writer) { writeSummary(w, &j.system, false) }},
		{j.wants("rsum", "all"), "raw", "raw scoring report to", func(w io.Writer) { writeSummary(w, &j.system, true) }},
		{j.wants("dtl"), "dtl", "overall detailed scoring report", j.writeDetail},
		{j.wants("lur"), "lur", "LUR scoring report to", j.writeLabelled},
		{j.wants("pralign", "pra", "all"), "pra", "string alignments to", j.writeAlignments},
		{j.wants("prf"), "prf", "string alignments to", j.writeFullAlignments},
		{j.wants("sgml"), "sgml", "SGML string alignments to", j.system.WriteSGML},
	} {
		if !r.wanted {
			continue
		}
		path := ""
		if !j.wants("stdout") {
			path = j.root() + "." + r.extension
			j.tell(j.env.Stdout, "    Writing %s '%s'\n", r.what, path)
		}
		if err := j.env.Report(path, r.write); err != nil {
			return err
		}
	}
	if j.pipe {
		return j.env.Report("", j.system.WriteSGML)
	}
	return nil
}

// root returns the path of the reports, less their extensions.
func (j *job) root() string {
	folder, base := filepath.Split(j.system.HypFile)
	if j.folder != "" {
		folder = j.folder + "/"
	}
	if j.name != "" && len(j.hyps) > 1 {
		return folder + j.name + "." + base
	}
	return folder + cmp.Or(j.name, base)
}
