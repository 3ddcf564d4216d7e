// Package forced is forced alignment: given a recording and what was said in it,
// it finds when each word was spoken.
//
// It uses a CMU Sphinx acoustic model and a pronouncing dictionary. The text may
// have alternatives, optional words, numbers, unknown words and mistakes.
// docs/align.md describes the method and gives its accuracy.
package forced

import (
	"context"
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/forced/internal/acoustic"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Model is an acoustic model. It is safe for concurrent use.
type Model struct{ acoustic *acoustic.Model }

// ReadModel reads a CMU Sphinx acoustic model. file returns the content of one
// of the model's files, such as "means", or an error that is fs.ErrNotExist.
// name is for messages.
func ReadModel(ctx context.Context, file func(name string) ([]byte, error), name string) (*Model, error) {
	m, err := acoustic.Read(ctx, file)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s: %w; use a complete CMU Sphinx acoustic model", name, err)
	}
	return &Model{m}, nil
}

// Sound is a recording.
type Sound interface {
	Duration() transcript.Time
	// Rate is the sample rate at which it was recorded.
	Rate() int
	// Samples returns a function that reads a span of the channel that a segment
	// names, at a sample rate. The function fills its argument with values from
	// -1 to 1 and returns their number, which is smaller only at the end. The
	// span may start a few milliseconds before the recording.
	Samples(channel string, span transcript.Span, rate int) func([]float32) int
}

// Status says how far a word's time can be trusted.
type Status uint8

const (
	// Guessed is a word that fits the sound poorly. Its time is an estimate.
	Guessed Status = iota
	// Found is a word that fits the sound.
	Found
	// Unspoken is an optional word or an alternative that was not said, or text
	// that is not speech, such as a dash. Its time is where it would stand.
	Unspoken
)

// Word is the time of one word.
type Word struct {
	transcript.Span
	// Fit is from 0 to 1. A word is Found from 0.5 on. It is not a probability.
	Fit    float64
	Status Status
	// Cost is the negative log likelihood ratio between the word and the background
	// model, over all its frames. It is zero for a word that the search left out.
	Cost float64
	// Before and After are the sound between the word and its neighbours.
	Before, After Gap
}

// Gap is sound that no word covers.
type Gap struct {
	// Speech is how much of it is taken for speech, and not for silence or noise.
	Speech transcript.Time
	// Cost is as for a word.
	Cost float64
}

// Result is the alignment of one segment.
type Result struct {
	// Words holds a time for each word that the segment's Words method yields.
	// It is empty for a lattice, and for a segment that is ignored in scoring.
	Words []Word
	// Err, if not nil, says why the segment could not be aligned at all. Its
	// words are then spread over its time, as guesses.
	Err error
}

// Aligner finds word times. It is safe for concurrent use.
type Aligner struct {
	model      *acoustic.Model
	dictionary *dictionary
}

// New returns an aligner. It takes each word's pronunciations from the first
// lexicon that has the word. It fails if a lexicon uses other phones than the model.
func New(model *Model, lexicons ...*lexicon.Lexicon) (*Aligner, error) {
	d, err := newDictionary(model.acoustic.Phones, lexicons)
	if err != nil {
		return nil, err
	}
	return &Aligner{model.acoustic, d}, nil
}

// Align returns a result for each of the segments, which are of one recording.
// It fails only if ctx does.
//
// A segment with times is aligned within them, apart from all other segments.
// Segments without times are taken to follow each other in the order given.
// progress, if not nil, is told how many segments are done.
func (a *Aligner) Align(ctx context.Context, segments []transcript.Segment, sound Sound, progress func(done, total int)) ([]Result, error) {
	results, done := make([]Result, len(segments)), 0
	foreign := a.dictionary.checkLanguage(segments)
	for _, stream := range streams(segments, sound.Duration()) {
		for _, p := range stream {
			p.prepare(a, segments, foreign)
		}
		err := a.computeCepstra(ctx, stream, sound)
		if err != nil {
			return nil, err
		}
		for _, p := range stream {
			words, err := a.decode(ctx, p)
			if err != nil {
				return nil, err
			}
			p.distribute(words, segments, results)
			p.cepstra, p.graph, done = nil, nil, done+len(p.segments)
			if progress != nil {
				progress(done, len(segments))
			}
		}
	}
	return results, nil
}
