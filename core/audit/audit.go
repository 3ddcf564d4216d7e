// Package audit finds the likely mistakes of a reference transcript. It weighs what systems
// have recognised, the spelling of the words and, if there is any, the sound.
// docs/audit.md describes the method and gives its accuracy.
package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/evidence"
)

// Options say what evidence there is besides the systems. All of it may be left out.
type Options struct {
	// Scoring says how words are compared, and which regions. The audit always aligns words
	// under WER at NIST's costs, and takes the unit "char" as "mixed".
	Scoring score.Options
	// Lexicons give spelling and pronunciation. They are not used if they lack over a quarter of the words.
	Lexicons []*lexicon.Lexicon
	// Common holds the everyday words of the language, in lower case.
	Common map[string]bool
	// Align is forced alignment of segments of one recording, or of one utterance, with its sound.
	// It may return no results if there is no sound.
	Align func(ctx context.Context, segments []transcript.Segment) ([]forced.Result, error)
}

// Result is an audit.
type Result struct {
	// Findings are in order of probability, the highest first. They do not overlap.
	Findings []Finding
	// Systems holds the score of each system against the reference.
	Systems []*score.Result
	// UsedLexicon reports that the lexicons suit the language of the reference.
	UsedLexicon bool
}

// Run audits ref with any number of systems. It changes none of them. It checks ctx every
// few milliseconds, and stops with that error.
func Run(ctx context.Context, ref *transcript.Transcript, systems []*transcript.Transcript, opt Options) (*Result, error) {
	if len(systems) == 0 && opt.Align == nil {
		return nil, errors.New("an audit needs the output of a system, or the audio")
	}
	if slices.ContainsFunc(ref.Segments, func(s transcript.Segment) bool { return s.Lattice != nil }) {
		return nil, fmt.Errorf("%s is a lattice; give a transcript of one path through it", ref.Name)
	}
	scores, err := Score(ctx, ref, systems, opt.Scoring)
	if err != nil {
		return nil, err
	}
	set, err := evidence.Gather(ctx, evidence.Input{Ref: ref, Systems: scores, Lexicons: opt.Lexicons, Common: opt.Common, Align: opt.Align})
	if err != nil {
		return nil, err
	}
	model := evidence.Fitted()
	err = set.Choose(ctx, model.First)
	if err != nil {
		return nil, err
	}
	ranked, style := set.Rank(model.Second), style{evidence.IsPunctuated(ref), opt.Scoring.CaseSensitive}
	r := &Result{Findings: make([]Finding, len(ranked)), Systems: scores, UsedLexicon: set.HasLexicon}
	for i, c := range ranked {
		if i%1024 == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		r.Findings[i] = newFinding(set, c, &ref.Segments[c.Segment], style)
	}
	return r, nil
}

// Score scores the systems as Run does, for example against a corrected reference.
func Score(ctx context.Context, ref *transcript.Transcript, systems []*transcript.Transcript, opt score.Options) (scores []*score.Result, err error) {
	opt.Metric, opt.Cost, opt.SkipProof = score.WER, nil, true
	if text := opt.Text.Options(); text.Unit == "char" {
		text.Unit, text.CountSpaces = "mixed", false
		opt.Text, err = normalize.New(text)
	}
	scores = make([]*score.Result, len(systems))
	for i := 0; i < len(systems) && err == nil; i++ {
		scores[i], err = score.Score(ctx, ref, systems[i], opt)
	}
	return scores, err
}

// Decision is what a person has made of a finding.
type Decision struct {
	Finding *Finding
	// Taken reports that the reference was wrong there.
	Taken bool
}

// Learn returns a function that gives a finding's probability in the light of some decisions.
// They shift the weight of each system and of each kind of evidence, and above all the
// probability of the same change elsewhere. systems is the number of those in the audit.
func Learn(decisions []Decision, systems int) func(*Finding) float64 {
	verdicts := make([]evidence.Verdict, len(decisions))
	for i, d := range decisions {
		verdicts[i] = evidence.Verdict{Candidate: d.Finding.candidate, Taken: d.Taken}
	}
	lesson := evidence.Learn(verdicts, systems)
	return func(f *Finding) float64 { return lesson.Probability(f.candidate) }
}
