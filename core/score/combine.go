package score

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const (
	// matchSaving is what a correct pair saves: a deletion and an insertion.
	matchSaving = 2 * align.Unit
	// corridorAnchors is how many anchors on each side of a word its corridor takes in.
	corridorAnchors = 10
	// The search is tried without a corridor for up to mostPairsInFull pairs of words. Its
	// default budget is small, because it either ends soon or not at all.
	mostPairsInFull, budgetInFull = 100 * 100, 1_000_000
)

// combiner gives each segment of one side to a stream of the other. For ORC-WER the
// segments are the reference's, and for the diarization-invariant metrics the hypothesis's.
type combiner struct {
	*worker
	session *session
	swapped bool
	// segments and streams index the pieces of their sides.
	segments, streams [][]int32
}

// combine finds the assignment that makes the total cost least. No other is cheaper by more than gap.
func (w *worker) combine(ctx context.Context, s *session) (best []*streamAlignment, gap align.Cost, err error) {
	c := combiner{worker: w, session: s, swapped: w.opt.Metric.assignsHypothesis()}
	segments, streams := swapIf(c.swapped, s.ref, s.hyp)
	for i := range segments {
		c.segments = append(c.segments, []int32{int32(i)})
	}
	_, c.streams = bySpeaker(streams)
	if len(c.streams) < 2 {
		c.streams = append(c.streams, nil)[:1]
		best, err = c.alignEach(ctx, [][]int32{slices.Concat(c.segments...)})
		return best, 0, err
	}
	c.build()
	words, least := len(w.ref.words), align.Cost(0)
	if w.opt.Metric.HasCollar() || words*len(w.hyp.words) <= mostPairsInFull {
		best, gap, err = c.search(ctx, nil)
		if gap == 0 || err != nil {
			return best, 0, err
		}
		least = costOf(best) - gap
	}
	mapped, _, err := w.permute(ctx, s) // a mapping of speakers is an assignment too
	s.mapping = nil
	if err != nil {
		return nil, 0, err
	}
	best, least = cheaper(mapped, best), max(least, c.bagBound())
	if !w.opt.Metric.HasCollar() {
		best, err = c.improve(ctx, best, costOf(best)-least > align.Cost(words)*align.Unit/4)
	}
	return best, costOf(best) - least, err
}

func swapIf[T any](swap bool, a, b T) (T, T) {
	if swap {
		return b, a
	}
	return a, b
}

// cheaper returns b if it is not nil and costs no more than a.
func cheaper(a, b []*streamAlignment) []*streamAlignment {
	if b != nil && costOf(b) <= costOf(a) {
		return b
	}
	return a
}

// improve searches around the best assignment so far, for as long as that saves over 0.2%.
// If the first is poor, as when the speakers are mostly wrong, it starts instead from
// the alignment of every stream with all the segments, which needs no speakers and no times.
func (c *combiner) improve(ctx context.Context, best []*streamAlignment, poor bool) (_ []*streamAlignment, err error) {
	around := best
	if poor {
		around, err = c.alignEach(ctx, slices.Repeat([][]int32{slices.Concat(c.segments...)}, len(c.streams)))
	}
	for err == nil {
		var found []*streamAlignment
		found, _, err = c.search(ctx, around)
		if err != nil {
			break
		}
		before := costOf(best)
		best = cheaper(best, found)
		if !poor && 500*(before-costOf(best)) <= before {
			break
		}
		around, poor = best, false
	}
	return best, err
}

// build makes a graph of each segment and each stream, and returns their sides.
func (c *combiner) build() (segments, streams *side) {
	ref, hyp := swapIf(c.swapped, c.segments, c.streams)
	c.ref.buildFrom(c.session.ref, ref...)
	c.hyp.buildFrom(c.session.hyp, hyp...)
	return swapIf(c.swapped, &c.ref, &c.hyp)
}

// search runs the ORC search within the metric's collar or, if it has none, within the
// corridor around some alignments. Without either, all words may be paired.
func (c *combiner) search(ctx context.Context, around []*streamAlignment) ([]*streamAlignment, align.Cost, error) {
	segments, streams := c.build()
	p := c.problem(ctx, &c.session.plan)
	if c.swapped { // unit costs are the same both ways
		p.Ref, p.Hyp, p.Classes, c.costs.ref, c.costs.hyp = p.Hyp, p.Ref, nil, c.costs.hyp, c.costs.ref
	}
	hints := c.hints(segments, streams, around)
	if p.Spans == nil {
		p.Spans = corridor(segments, streams, hints)
		if hints == nil {
			p.Budget = cmp.Or(p.Budget, budgetInFull)
		}
	} else {
		p.Spans.Ref, p.Spans.Hyp = swapIf(c.swapped, p.Spans.Ref, p.Spans.Hyp)
	}
	var found align.Combination
	if len(p.Hyp) > 0 {
		var err error
		found, err = c.aligner.Recombine(ctx, p, hints)
		if err != nil {
			return nil, 0, err
		}
	}
	streamOf := make([]int, len(c.segments))
	for n, stream := range found.Stream { // graphs are only made of what has words
		streamOf[segments.graphOf[n]] = streams.graphOf[stream]
	}
	given := make([][]int32, len(c.streams))
	for segment, stream := range streamOf {
		given[stream] = append(given[stream], int32(segment))
	}
	alignments, err := c.alignEach(ctx, given)
	return alignments, found.OptimalityGap, err
}

// alignEach aligns each stream with the segments that were given to it.
func (c *combiner) alignEach(ctx context.Context, given [][]int32) (alignments []*streamAlignment, err error) {
	alignments = make([]*streamAlignment, len(c.streams))
	for n := 0; n < len(given) && err == nil; n++ {
		ref, hyp := swapIf(c.swapped, given[n], c.streams[n])
		alignments[n], err = c.alignStreams(ctx, c.session, ref, hyp)
	}
	return alignments, err
}

// hints returns what each word of the streams saves in some alignments, or nil if there are none.
func (c *combiner) hints(segments, streams *side, around []*streamAlignment) []align.Hint {
	if around == nil {
		return nil
	}
	paired := make(map[*transcript.Word]align.Hint, len(streams.words))
	for _, t := range around {
		for _, s := range t.steps {
			if s.Ref != nil && s.Hyp != nil {
				_, word := swapIf(c.swapped, s.Ref, s.Hyp)
				piece, _ := swapIf(c.swapped, s.refPiece, s.hypPiece)
				segment, _ := slices.BinarySearch(segments.graphOf, int(piece))
				paired[word] = align.Hint{Segment: segment, Saving: matchSaving - align.CostOf(s.Cost)}
			}
		}
	}
	hints := make([]align.Hint, len(streams.words))
	for n, e := range streams.words {
		hints[n] = paired[e.Word]
	}
	return hints
}

// corridor measures time in segments. An anchor is a word that the hints have right. A word
// may be paired with the segments from some anchors before it to some anchors after it. The
// corridor therefore holds the pairs of the hints, and is wide where they are wrong.
func corridor(segments, streams *side, hints []align.Hint) *align.Spans {
	spans := &align.Spans{Ref: make([]align.Span, len(segments.words)), Hyp: make([]align.Span, len(streams.words))}
	for n, e := range segments.words {
		segment, _ := slices.BinarySearch(segments.graphOf, int(e.piece))
		spans.Ref[n] = align.Span{Start: int64(segment), End: int64(segment) + 1}
	}
	anchors, passed := map[int16][]int64{}, make([]int, len(streams.words))
	for n, hint := range hints {
		stream := streams.words[n].stream
		passed[n] = len(anchors[stream])
		if hint.Saving == matchSaving {
			anchors[stream] = append(anchors[stream], int64(hint.Segment))
		}
	}
	for n, e := range streams.words {
		own, span := anchors[e.stream], align.Span{End: math.MaxInt32}
		if before := passed[n] - corridorAnchors; before >= 0 {
			span.Start = own[before]
		}
		if after := passed[n] + corridorAnchors; after < len(own) {
			span.End = own[after] + 1
		}
		spans.Hyp[n] = span
	}
	return spans
}

// bagBound returns the errors that remain if words may be paired in any order.
func (c *combiner) bagBound() align.Cost {
	ref, hyp := swapIf(c.swapped, slices.Concat(c.segments...), slices.Concat(c.streams...))
	refBag, hypBag := c.bags(c.session.ref, [][]int32{ref})[0], c.bags(c.session.hyp, [][]int32{hyp})[0]
	return align.Cost(refBag.fewestErrors(&hypBag)) * align.Unit
}
