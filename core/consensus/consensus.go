// Package consensus aligns several transcripts of the same speech with each
// other, by equations 2 and 3 of Fiscus et al., "Multiple Dimension Levenshtein
// Edit Distance Calculations" (LREC 2006), and lets them vote on each word.
// docs/consensus.md states the conventions.
package consensus

import (
	"context"
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// MostTranscripts is how many can be aligned at once. Each one more doubles the
// ways into a cell of the matrix.
const MostTranscripts = 12

// Options are the choices of a run.
type Options struct {
	// CaseSensitive keeps "Bill" apart from "bill".
	CaseSensitive bool
	// Lattice keeps every disagreement as an alternation, the majority first.
	Lattice bool
	// Progress, if not nil, is called after each utterance or stream.
	Progress func(done, total int)
}

// Result is a consensus and how it came about.
type Result struct {
	// Transcript has the first transcript's segments. A word's confidence is its
	// share of the votes.
	Transcript *transcript.Transcript
	// Columns counts the places that were voted on. In Disputed of them the
	// transcripts differ, and in Tied the order of the transcripts decided.
	Columns, Disputed, Tied int
	// Cost is that of the alignment, and no alignment is below LowerBound.
	Cost, LowerBound int
	// PlacedCuts reports that long stretches were aligned in pieces. LowerBound
	// holds for those cuts.
	PlacedCuts bool
	Warnings   []string
}

// Build aligns the transcripts and takes the vote. It changes none of them. It
// calls ctx.Err every few milliseconds at least, and stops with that error.
func Build(ctx context.Context, all []*transcript.Transcript, opt Options) (*Result, error) {
	if len(all) < 2 || len(all) > MostTranscripts {
		return nil, fmt.Errorf("a consensus takes from 2 to %d transcripts, not %d", MostTranscripts, len(all))
	}
	r := &Result{Transcript: &transcript.Transcript{Name: "consensus"}}
	streams, err := r.gather(all)
	if err != nil {
		return nil, err
	}
	words := vocabulary{spell: normalize.Fold, numbers: map[string]int32{}}
	if opt.CaseSensitive {
		words.spell = normalize.Compose
	}
	for n, voices := range streams {
		seqs := make([][]int32, len(voices))
		for k := range voices {
			seqs[k] = words.number(voices[k].words)
		}
		found, cut, err := alignInPieces(ctx, seqs)
		if err != nil {
			return nil, err
		}
		r.Cost, r.LowerBound, r.PlacedCuts = r.Cost+found.cost, r.LowerBound+found.lowerBound, r.PlacedCuts || cut
		r.vote(voices, seqs, found.columns, opt.Lattice)
		if opt.Progress != nil {
			opt.Progress(n+1, len(streams))
		}
	}
	for _, seg := range all[0].Segments {
		if seg.Ignore {
			r.Transcript.Segments = append(r.Transcript.Segments, seg)
		}
	}
	r.sortSegments()
	return r, nil
}

// vocabulary gives equal words equal numbers, from 1.
type vocabulary struct {
	spell   func(string) string
	numbers map[string]int32
}

func (v vocabulary) number(words []word) []int32 {
	seq := make([]int32, len(words))
	for i, w := range words {
		text := v.spell(w.Text)
		if v.numbers[text] == 0 {
			v.numbers[text] = int32(len(v.numbers) + 1)
		}
		seq[i] = v.numbers[text]
	}
	return seq
}
