package corpus

import (
	"context"
	"slices"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// batch is some utterances of the reference, with the texts of all sides.
type batch struct {
	utterances []format.Utterance
	// texts holds width texts for each utterance: the reference's, and then each system's.
	texts []format.Text
	width int
	// counts holds width-1 counts for each utterance. It and the next two are set when done is closed.
	counts []score.Counts
	found  []found
	err    error
	done   chan struct{}
}

func newBatch(utterances []format.Utterance, width int) *batch {
	return &batch{utterances: utterances, texts: make([]format.Text, 0, width*len(utterances)), width: width, done: make(chan struct{})}
}

func (b *batch) textsOf(i int) []format.Text   { return b.texts[i*b.width:][:b.width] }
func (b *batch) countsOf(i int) []score.Counts { return b.counts[i*(b.width-1):][:b.width-1] }

func (b *batch) wait(ctx context.Context) error {
	select {
	case <-b.done:
		return b.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// worker counts the errors of batches. Plain words go to a Counter, and all else to score.Score.
type worker struct {
	opt score.Options
	// sides describes the reference and each system.
	sides []*transcript.Transcript
	// counter is nil if the options rewrite a word by its neighbours.
	counter *Counter
}

func work(ctx context.Context, opt score.Options, sides []*transcript.Transcript, batches <-chan *batch) {
	w := worker{opt: opt, sides: sides}
	w.opt.Workers, w.opt.Progress = 1, nil
	weights, uniform := opt.Cost.(cost.Weights)
	if uniform && rewritesWordByWord(opt.Text.Options()) {
		w.counter = NewCounter(weights, opt.CaseSensitive)
		w.counter.words.rewriteWith(opt.Text)
	}
	for b := range batches {
		b.err = w.count(ctx, b)
		close(b.done)
	}
}

func (w *worker) count(ctx context.Context, b *batch) (err error) {
	b.counts = make([]score.Counts, len(b.utterances)*(b.width-1))
	var others []int
	for i := range b.utterances {
		counted := false
		if w.counter != nil && !slices.ContainsFunc(b.textsOf(i), w.counter.words.cannotTake) {
			counted, err = w.countPlain(ctx, b, i)
		}
		if err != nil {
			return err
		}
		if !counted {
			others = append(others, i)
		}
	}
	if len(others) == 0 {
		return nil
	}
	return w.score(ctx, b, others)
}

// countPlain gives an utterance to the Counter. It gives up if tokens that were rewritten
// may hold a hallucination, since it does not know their texts.
func (w *worker) countPlain(ctx context.Context, b *batch, i int) (counted bool, err error) {
	texts, counts := b.textsOf(i), b.countsOf(i)
	for k := range counts {
		ref, hyp := texts[0].Words, texts[k+1].Words
		if len(hyp) < longText {
			counts[k], err = w.counter.Count(ctx, ref, hyp)
			if err != nil {
				return false, err
			}
			if !w.counter.mayHallucinate(counts[k], hyp) {
				continue
			}
		}
		if w.counter.words.rewriter != nil {
			return false, nil
		}
		g, err := w.counter.group(ctx, ref, hyp)
		if err != nil {
			return false, err
		}
		counts[k] = g.Counts
		b.noteHallucinations(k, i, g, score.Settings{})
	}
	return true, nil
}

// score gives some utterances of a batch to score.Score.
func (w *worker) score(ctx context.Context, b *batch, chosen []int) (err error) {
	opt := w.opt
	opt.Text, err = normalize.New(opt.Text.Options()) // a Normalizer keeps what it has seen
	if err != nil {
		return err
	}
	ref := w.transcript(b, chosen, 0)
	for k := range b.width - 1 {
		result, err := score.Score(ctx, ref, w.transcript(b, chosen, k+1), opt)
		if err != nil {
			return err
		}
		for n, i := range chosen {
			b.countsOf(i)[k] = result.Groups[n].Counts
			b.noteHallucinations(k, i, result.Groups[n], result.Settings)
		}
	}
	return nil
}

func (w *worker) transcript(b *batch, chosen []int, side int) *transcript.Transcript {
	t := *w.sides[side]
	t.Segments = make([]transcript.Segment, len(chosen))
	for n, i := range chosen {
		t.Segments[n] = transcript.Segment{Utterance: strconv.Itoa(n), Items: b.textsOf(i)[side].Items()}
	}
	return &t
}
