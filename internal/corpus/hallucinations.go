package corpus

import (
	"context"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// longText is the length in bytes from which a text nearly always may have a hallucination.
const longText = 10_000

func (c *Counter) mayHallucinate(counts score.Counts, hyp string) bool {
	return hallucination.Possible(counts, c.words.rewriter.Options().Unit, func() []int32 {
		c.hyp = c.words.appendTokens(c.hyp[:0], hyp)
		return c.hyp
	})
}

// group aligns two whole texts that are not rewritten. Of its steps it keeps the
// hypothesis words, which are all that hallucinations are found from.
func (c *Counter) group(ctx context.Context, ref, hyp string) (score.Group, error) {
	c.words.makeRoom()
	c.ref, c.hyp = c.words.appendTokens(c.ref[:0], ref), c.words.appendTokens(c.hyp[:0], hyp)
	kinds, err := c.aligner.Align(ctx, c.ref, c.hyp)
	g := score.Group{HypStreams: []string{""}, Steps: make([]score.Step, 0, len(c.hyp)), Counts: c.count(kinds, len(c.ref))}
	words := make([]transcript.Word, len(c.hyp))
	for _, kind := range kinds {
		if kind != score.Deletion {
			w := &words[len(g.Steps)]
			w.Text, hyp, _ = strings.Cut(hyp, " ")
			g.Steps = append(g.Steps, score.Step{Hyp: w, Kind: kind})
		}
	}
	return g, err
}

// noteHallucinations adds those of a system's group for an utterance of the batch.
func (b *batch) noteHallucinations(system, utterance int, g score.Group, settings score.Settings) {
	g.Utterance = b.utterances[utterance].ID
	for _, s := range hallucination.Find(&score.Result{Groups: []score.Group{g}, Settings: settings}) {
		s.Utterance, s.Words = strings.Clone(s.Utterance), nil // a part of a block would keep all of it in memory
		b.found = append(b.found, found{system, utterance, s})
	}
}

// found is a likely hallucination of a system in an utterance of a batch.
type found struct {
	system, utterance int
	hallucination.Stretch
}
