package diarize

import (
	"context"
	"errors"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// DefaultPenalty is the usual insertion penalty, in natural log likelihood.
const DefaultPenalty = 40

const (
	// Each mixture has up to so many components, and one for so many frames.
	// That for non-speech is the coarser, or it would learn quiet speech by heart.
	speechGaussians, speechFrames = 16, 100
	otherGaussians, otherFrames   = 4, 400
	// leastFrames is the least of each class on which mixtures can be trained.
	leastFrames = 20
	// doubt is the time around loud sound that trains neither mixture: the weak
	// starts and ends of words lie there, which the energy detector loses.
	doubt = 200 * transcript.Millisecond
	// deltaReach is the number of frames on each side that show how features move.
	deltaReach = 3
)

// Model is a pair of Gaussian mixtures, for speech and for everything else.
type Model struct{ speech, other mixture }

// Example is a channel with its speech marked.
type Example struct {
	// Features has a vector for each Frame, such as MFCCs of variance 1. All
	// vectors that a Model meets must have the same length.
	Features [][]float32
	Speech   []transcript.Span
}

// ErrTooLittle is the error of Train when a class has too few frames.
var ErrTooLittle = errors.New("training needs at least 0.2 s of speech and 0.2 s without")

// Train fits a model to labelled channels.
func Train(ctx context.Context, examples ...Example) (*Model, error) {
	var speech, other [][]float32
	for _, ex := range examples {
		marked := framesOf(ex.Speech, len(ex.Features))
		s, o := divide(withDeltas(ex.Features), marked, marked)
		speech, other = append(speech, s...), append(other, o...)
	}
	return train(ctx, speech, other)
}

// divide returns the frames that are surely speech, and those that cannot be.
func divide(frames [][]float32, surely, maybe []bool) (speech, other [][]float32) {
	for i, frame := range frames {
		if surely[i] {
			speech = append(speech, frame)
		} else if !maybe[i] {
			other = append(other, frame)
		}
	}
	return speech, other
}

func train(ctx context.Context, speech, other [][]float32) (m *Model, err error) {
	if min(len(speech), len(other)) < leastFrames {
		return nil, ErrTooLittle
	}
	m = &Model{}
	if m.speech, err = trainMixture(ctx, speech, min(speechGaussians, len(speech)/speechFrames)); err != nil {
		return nil, err
	}
	m.other, err = trainMixture(ctx, other, min(otherGaussians, len(other)/otherFrames))
	return m, err
}

// Detect returns the speech on the likeliest path through the two mixtures, on
// which each change from one to the other costs the penalty.
func (m *Model) Detect(ctx context.Context, features [][]float32, penalty float64) ([]transcript.Span, error) {
	return m.decode(ctx, withDeltas(features), penalty)
}

// decode is Viterbi's search. With two states only the difference d between the
// best paths that end in speech and in non-speech matters:
//
//	d(t) = clamp(d(t−1), −penalty, penalty) + log p(x_t | speech) − log p(x_t | other)
//
// Where the clamp acts, both paths come from the better state.
func (m *Model) decode(ctx context.Context, frames [][]float32, penalty float64) ([]transcript.Span, error) {
	lead, logs := make([]float64, len(frames)), make([]float32, max(len(m.speech), len(m.other)))
	var d float64
	for t, x := range frames {
		if t%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		d = max(-penalty, min(d, penalty)) + float64(m.speech.logDensity(x, logs)-m.other.logDensity(x, logs))
		lead[t] = d
	}
	marked, state := make([]bool, len(frames)), d > 0
	for t := len(frames) - 1; t >= 0; t-- {
		if lead[t] > penalty || lead[t] < -penalty {
			state = lead[t] > 0
		}
		marked[t] = state
	}
	return spansOf(marked), nil
}

// ByMixtures returns the speech in a channel by mixtures that are trained on the
// channel itself, on the frames of which the energy detector is sure. levels are
// as for ByEnergy, and features as in an Example. With too little of either
// class to train on, the energy detector's answer stands.
func ByMixtures(ctx context.Context, levels []float32, features [][]float32, penalty float64) ([]transcript.Span, error) {
	frames, height := withDeltas(features), heights(levels)
	loud := spansOf(loudFrames(height))
	maybe := framesOf(Refine(loud, 0, doubt), len(frames))
	for i := range min(len(maybe), len(height)) {
		maybe[i] = maybe[i] || height[i] > offShare
	}
	speech, other := divide(frames, framesOf(loud, len(frames)), maybe)
	m, err := train(ctx, speech, other)
	if errors.Is(err, ErrTooLittle) {
		return loud, nil
	}
	if err != nil {
		return nil, err
	}
	return m.decode(ctx, frames, penalty)
}

// withDeltas appends to each vector how it changes over the frames around it.
func withDeltas(features [][]float32) [][]float32 {
	if len(features) == 0 {
		return nil
	}
	size := len(features[0])
	frames, values := make([][]float32, len(features)), make([]float32, 2*size*len(features))
	for t, x := range features {
		frames[t] = values[2*size*t:][:2*size]
		before, after := features[max(t-deltaReach, 0)], features[min(t+deltaReach, len(features)-1)]
		for d := range size {
			frames[t][d], frames[t][size+d] = x[d], after[d]-before[d]
		}
	}
	return frames
}
