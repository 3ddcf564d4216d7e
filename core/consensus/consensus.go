// Package consensus aligns several transcripts of the same speech with each
// other, by equations 2 and 3 of Fiscus et al., "Multiple Dimension Levenshtein
// Edit Distance Calculations" (LREC 2006), and lets them vote on each word.
// docs/consensus.md states the conventions.
package consensus

import (
	"context"
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/weighted"
)

// MostTranscripts is how many the exact alignment takes. Each one more doubles the ways into
// a cell of the matrix. The options Weighted and Workers have no such limit.
const MostTranscripts = 12

// Options are the choices of a run.
type Options struct {
	// CaseSensitive keeps "Bill" apart from "bill".
	CaseSensitive bool
	// Lattice keeps every disagreement as an alternation, the majority first.
	Lattice bool
	// Weighted counts each vote by its transcript's agreement with the others and by its
	// confidence, and looks at the words too. It uses a quicker alignment that is not exact.
	Weighted bool
	// Lexicons give spelling and pronunciation to a weighted vote, and Common the everyday
	// words in lower case. Both may be nil.
	Lexicons []*lexicon.Lexicon
	Common   map[string]bool
	// Workers says that the transcripts are those of format.ReadWorkers: each has only some of
	// the utterances, and the earliest line takes the place of the first transcript.
	Workers bool
	// Confidences gives a confidence also to the words that have no time.
	Confidences bool
	// Progress, if not nil, is called after each utterance or stream.
	Progress func(done, total int)
}

// Result is a consensus and how it came about.
type Result struct {
	// Transcript has the first transcript's segments. A word's confidence is its
	// share of the votes or, in a weighted vote, its probability.
	Transcript *transcript.Transcript
	// Columns counts the places that were voted on. In Disputed of them the
	// transcripts differ, and in Tied the order of the transcripts decided.
	Columns, Disputed, Tied int
	// Cost is that of the alignment, and no alignment is below LowerBound. Both are zero
	// under Weighted and Workers.
	Cost, LowerBound int
	// PlacedCuts reports that long stretches were aligned in pieces. LowerBound
	// holds for those cuts.
	PlacedCuts bool
	// Voters holds a record for each transcript, if the vote was weighted.
	Voters   []Voter
	Warnings []string
}

// Voter says how well a transcript agrees with the vote.
type Voter struct {
	Name string
	// Words counts those of the consensus in its utterances, and Differences its errors against them.
	// Both are expected values, since the consensus is not certain.
	Words, Differences float64
}

// Build aligns the transcripts and takes the vote. It changes none of them. It
// calls ctx.Err every few milliseconds at least, and stops with that error.
func Build(ctx context.Context, all []*transcript.Transcript, opt Options) (*Result, error) {
	exact := !opt.Weighted && !opt.Workers
	if len(all) < 2 || exact && len(all) > MostTranscripts {
		return nil, fmt.Errorf("a consensus takes from 2 to %d transcripts, or more in a weighted vote, not %d", MostTranscripts, len(all))
	}
	r := &Result{Transcript: &transcript.Transcript{Name: "consensus"}}
	streams, err := r.gather(all, opt.Workers)
	if err != nil {
		return nil, err
	}
	e := weighted.Election{Vocabulary: &weighted.Vocabulary{Spell: normalize.Fold}, Lexicons: opt.Lexicons, Common: opt.Common}
	if opt.CaseSensitive {
		e.Spell = normalize.Compose
	}
	for n, voices := range streams {
		clip := newClip(voices, e.Vocabulary)
		err = r.align(ctx, &clip, e.Vocabulary, exact)
		if err != nil {
			return nil, err
		}
		clip.Count()
		e.Clips = append(e.Clips, clip)
		if opt.Progress != nil {
			opt.Progress(n+1, len(streams))
		}
	}
	if opt.Weighted {
		err = r.weigh(ctx, &e, streams, all)
	}
	if err != nil {
		return nil, err
	}
	for n, voices := range streams {
		r.write(voices, &e.Clips[n], opt)
	}
	for _, seg := range all[0].Segments {
		if seg.Ignore {
			r.Transcript.Segments = append(r.Transcript.Segments, seg)
		}
	}
	r.sortSegments()
	return r, nil
}

func newClip(voices []voice, words *weighted.Vocabulary) weighted.Clip {
	clip := weighted.Clip{Voices: make([]weighted.Voice, len(voices))}
	for k, v := range voices {
		clip.Voices[k] = weighted.Voice{Voter: v.transcript, Words: make([]int32, len(v.words))}
		for i, w := range v.words {
			clip.Voices[k].Words[i] = words.Number(w.Text)
		}
	}
	return clip
}

// align gives a clip its columns.
func (r *Result) align(ctx context.Context, clip *weighted.Clip, words *weighted.Vocabulary, exact bool) error {
	seqs := make([][]int32, len(clip.Voices))
	for k, v := range clip.Voices {
		seqs[k] = v.Words
	}
	cut, err := inPieces(ctx, seqs, func(piece [][]int32, start []int32) (err error) {
		var columns []weighted.Column
		if exact {
			var found alignment
			found, err = alignSequences(ctx, piece)
			columns, r.Cost, r.LowerBound = found.indices(len(piece)), r.Cost+found.cost, r.LowerBound+found.lowerBound
		} else {
			columns, err = words.Align(ctx, piece)
		}
		for _, column := range columns {
			for k := range column {
				if column[k] != weighted.Gap {
					column[k] += start[k]
				}
			}
		}
		clip.Columns = append(clip.Columns, columns...)
		return err
	})
	r.PlacedCuts = r.PlacedCuts || cut
	return err
}
