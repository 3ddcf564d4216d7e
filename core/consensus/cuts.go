package consensus

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align"
)

// Sequences of more than longestWhole words are aligned in pieces. A piece ends,
// once it has shortestPiece words, in the middle of 2*agreed words on which all
// agree, or else anywhere when it has longestPiece.
const longestWhole, shortestPiece, agreed, longestPiece = 100, 20, 2, 300

// inPieces calls align with each piece of the sequences, and the places at which it starts. It reports whether it cut.
func inPieces(ctx context.Context, seqs [][]int32, align func(piece [][]int32, start []int32) error) (cut bool, err error) {
	ends, err := pieceEnds(ctx, seqs)
	start := make([]int32, len(seqs))
	for i := 0; i < len(ends) && err == nil; i++ {
		piece := make([][]int32, len(seqs))
		for k, seq := range seqs {
			piece[k] = seq[start[k]:ends[i][k]]
		}
		err, start = align(piece, start), ends[i]
	}
	return len(ends) > 1, err
}

// pieceEnds chooses cuts along the alignments of each sequence with the longest.
func pieceEnds(ctx context.Context, seqs [][]int32) (ends [][]int32, err error) {
	start, last := make([]int32, len(seqs)), make([]int32, len(seqs))
	for k, seq := range seqs {
		last[k] = int32(len(seq))
	}
	pivot := slices.MaxFunc(seqs, func(a, b []int32) int { return len(a) - len(b) })
	if len(pivot) <= longestWhole {
		return [][]int32{last}, nil
	}
	// places[i] is where each sequence is after i words of the pivot.
	places := make([][]int32, len(pivot)+1)
	for i := range places {
		places[i] = make([]int32, len(seqs))
	}
	var aligner align.Aligner
	for k, seq := range seqs {
		c := pairCosts{Ref: append([]int32{0}, pivot...), Hyp: append([]int32{0}, seq...), Substitution: substitutionCost * align.Unit}
		found, err := aligner.Align(ctx, align.Problem{Ref: chain(pivot), Hyp: chain(seq), Costs: c, Classes: (*align.Classes)(&c)})
		if err != nil {
			return nil, err
		}
		var j int32
		for _, step := range found.Steps {
			j = max(j, step.Hyp)
			if step.Ref != align.Null {
				places[step.Ref][k] = j
			}
		}
	}
	for i := agreed; i+agreed < len(pivot); i++ {
		words, unanimous := int32(0), true
		for k, seq := range seqs {
			at := int(places[i][k])
			words = max(words, places[i][k]-start[k])
			unanimous = unanimous && at >= agreed && at+agreed <= len(seq) && slices.Equal(seq[at-agreed:at+agreed], pivot[i-agreed:i+agreed])
		}
		if unanimous && words >= shortestPiece || words >= longestPiece {
			start, ends = places[i], append(ends, places[i])
		}
	}
	return append(ends, last), nil
}

func chain(seq []int32) []align.Graph {
	arcs := make([]align.Arc, len(seq))
	for i := range int32(len(seq)) {
		arcs[i] = align.Arc{From: i, To: i + 1, Word: i + 1}
	}
	return []align.Graph{{Arcs: arcs}}
}

// pairCosts are equation 3 for two sequences.
type pairCosts align.Classes

func (pairCosts) Delete(int32) align.Cost { return indelCost * align.Unit }
func (pairCosts) Insert(int32) align.Cost { return indelCost * align.Unit }

func (c pairCosts) Pair(hyp int32, ref []align.Arc, out []align.Cost) {
	for k, arc := range ref {
		out[k] = c.Substitution
		if c.Ref[arc.Word] == c.Hyp[hyp] {
			out[k] = 0
		}
	}
}
