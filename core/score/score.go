// Package score compares a hypothesis with a reference. It cuts both into
// segment groups, aligns each group with all its speakers at once, and derives
// every count from that one alignment. docs/scoring.md states the conventions.
//
// To compare two plain texts, call [Strings]. For anything else, call [Score].
package score

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Options are the choices of a scoring run. The zero value gives the numbers
// of SCTK with its flags -F and -D.
type Options struct {
	// Metric is WER unless set.
	Metric Metric
	// Collar is how far from its midpoint a hypothesis word may be paired, under
	// a metric that has one. DefaultCollar is the usual choice.
	Collar transcript.Time
	// Cost is the cost model; nil means cost.NIST. Some metrics have their own.
	Cost cost.Model
	// Ties chooses among the alignments that have the same counts; "" means ScliteTies.
	Ties Ties
	// CaseSensitive keeps "Bill" apart from "bill".
	CaseSensitive bool
	// Literal takes "(uh)" and "th-" as plain text.
	Literal bool
	// Text, if not nil, rewrites both sides into the tokens to compare. Steps
	// then point at those, which point at the typed words.
	Text *normalize.Normalizer
	// JoinCompounds lets a word of one side match adjacent words of the other that spell
	// it, as "whitepaper" does "white paper". The steps then have the reference's spelling.
	JoinCompounds bool
	// Recognition also scores the diarization-invariant metric beside CPWER or TCPWER.
	// See Result.Invariant. SkipProof leaves that out, and makes the result provisional.
	Recognition bool
	// MaxOverlap, if positive, leaves out groups with more reference speakers.
	MaxOverlap int
	// UEM, if not empty, lists the only regions to score.
	UEM []transcript.Region

	// Workers is the number of groups aligned at once; zero means one a core.
	// It has no effect on the result.
	Workers int
	// Budget limits the search in each group. It counts work and not time, so that
	// results repeat: one core does about 300 million units a second. Zero means a default.
	Budget int64
	// SkipProof gives a first score. It interrupts the long searches and proofs that some groups
	// with several hypothesis streams need, unless the Cache has them. See Result.Provisional.
	SkipProof bool
	// Hasty has the same effect as SkipProof.
	//
	// Deprecated: Use SkipProof.
	Hasty bool
	// Cache, if not nil, spares the search for groups that it has seen.
	Cache *Cache
	// Progress, if not nil, is told what share of the work is done: after each
	// group, and during a long search. It is never called concurrently.
	Progress func(done, total int)
	// Interim, if not nil, is told the first score as SkipProof would give it, if that is provisional,
	// and then the score after each long search. Progress starts again for those searches. Interim is
	// never called concurrently with itself, and has no effect on the result.
	Interim func(Interim)

	// dataKey tells apart the data of a prepared cost model.
	dataKey string
}

// Score aligns hyp with ref. It changes neither, and the result's steps point
// at their words. It checks ctx every few milliseconds at least, and stops
// with that error.
func Score(ctx context.Context, ref, hyp *transcript.Transcript, opt Options) (*Result, error) {
	if err := opt.applyDefaults(); err != nil {
		return nil, err
	}
	l := layout{ctx: ctx, opt: &opt, ref: ref, hyp: hyp}
	if err := l.normalize(); err != nil {
		return nil, err
	}
	again := l // as it is before it is divided
	result, err := l.score()
	if err == nil && opt.JoinCompounds {
		result, err = again.joinCompounds(result)
	}
	if err == nil {
		err = result.addInvariant(ctx, ref, hyp, opt)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// score aligns the normalised sides.
func (l *layout) score() (*Result, error) {
	opt, hyp := l.opt, l.hyp
	if err := l.divide(); err != nil {
		return nil, err
	}
	if err := l.prepareModel(); err != nil {
		return nil, err
	}
	result := &Result{
		Name: hyp.Name, PlacedCuts: l.placedCuts,
		Oracle: slices.ContainsFunc(hyp.Segments, func(s transcript.Segment) bool { return s.Lattice != nil }),
		Settings: Settings{
			Metric: opt.Metric, Collar: opt.Collar, Ties: opt.Ties, JoinCompounds: opt.JoinCompounds,
			Cost: opt.Cost.Name(), CaseSensitive: opt.CaseSensitive, Literal: opt.Literal || opt.Text.SettlesCase(),
			MaxOverlap: opt.MaxOverlap, UEM: len(opt.UEM) > 0 && !l.byID, ByID: l.byID, TextSettings: textSettings(opt.Text),
		},
	}
	var err error
	switch {
	case opt.Metric == SAWER:
		err = l.scoreAttributed(result)
	case opt.Metric.UnitCosts():
		err = l.scoreSessions(result)
	default:
		err = l.scoreGroups(result, opt)
	}
	if err != nil {
		return nil, err
	}
	l.warnOfNoSpeakers(result.Mapping)
	result.Warnings = l.warnings
	return result, nil
}
