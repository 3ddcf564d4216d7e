package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// reader reads the files of a Source one after another, on a goroutine of its own.
type reader struct {
	ctx    context.Context
	source Source
	blocks chan block
	// The fields below belong to that goroutine until blocks is closed.
	files    [][]*transcript.Transcript
	contents contents

	// first describes the first file. It is set before any block is sent.
	first struct {
		texts    []*transcript.Transcript
		numbered bool
	}
	// current is what is left of the last block that was taken.
	current block
}

// block is some utterances of one file.
type block struct {
	file       int
	utterances []format.Utterance
	err        error
}

func newReader(ctx context.Context, source Source) *reader {
	return &reader{ctx: ctx, source: source, blocks: make(chan block, 2)}
}

func (r *reader) run() {
	defer close(r.blocks)
	for i := range r.source.Paths {
		if err := r.readFile(i); err != nil {
			send(r.ctx, r.blocks, block{err: err})
			return
		}
	}
}

func (r *reader) readFile(i int) error {
	scanner, file, err := r.source.Open(r.source.Paths[i])
	if err != nil {
		return err
	}
	defer file.Close()
	r.files = append(r.files, scanner.Texts())
	if i == 0 {
		r.first.texts, err = r.source.Join(r.files)
		r.first.numbered = scanner.Numbered()
	}
	if len(scanner.Texts()) != len(r.files[0]) {
		return readWhole(r.source.Paths[i], "its columns differ from those of %s", r.source.Paths[0])
	}
	for err == nil {
		var utterances []format.Utterance
		utterances, err = scanner.Next()
		r.contents.add(utterances)
		if len(utterances) > 0 && !send(r.ctx, r.blocks, block{file: i, utterances: utterances}) {
			return r.ctx.Err()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// readWhole makes the error for inputs that only score.Score can handle.
func readWhole(name, reason string, args ...any) error {
	return fmt.Errorf("%s %w, because %w", name, format.ErrReadWhole, fmt.Errorf(reason, args...))
}

// start waits for the first block, and describes the texts of each utterance.
func (r *reader) start() ([]*transcript.Transcript, error) {
	_, err := r.peek()
	return r.first.texts, err
}

// peek returns the next utterances without taking them. At the end there are none.
func (r *reader) peek() ([]format.Utterance, error) {
	if len(r.current.utterances) == 0 && r.current.err == nil {
		r.current = <-r.blocks
		r.current.err = cmp.Or(r.current.err, r.ctx.Err())
	}
	return r.current.utterances, r.current.err
}

// skip takes the first n of the utterances that peek returned.
func (r *reader) skip(n int) { r.current.utterances = r.current.utterances[n:] }

// contents sums up what a reader has read.
type contents struct {
	utterances int
	speakers   map[string]bool
	// words counts the words of each text, and samples holds its first utterances.
	words   []int
	samples [][]format.Text
}

// sampleWords is as many words as score.Score looks at for its warnings.
const sampleWords = 1000

func (c *contents) add(utterances []format.Utterance) {
	if c.words == nil && len(utterances) > 0 {
		n := len(utterances[0].Texts)
		c.words, c.samples, c.speakers = make([]int, n), make([][]format.Text, n), map[string]bool{}
	}
	c.utterances += len(utterances)
	for i := range utterances {
		u := &utterances[i]
		if u.Speaker != "" && !c.speakers[u.Speaker] {
			c.speakers[strings.Clone(u.Speaker)] = true
		}
		for k, text := range u.Texts {
			if c.words[k] < sampleWords && text.Words != "" {
				c.samples[k] = append(c.samples[k], text)
			}
			c.words[k] += int(text.Count)
		}
	}
}
