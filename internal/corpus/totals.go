package corpus

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
)

// totals adds up the counts of batches.
type totals struct {
	systems []*transcript.Transcript
	each    func(system, utterance string, counts score.Counts) error
	// bySpeaker holds each system's counts for each speaker of the reference.
	bySpeaker      map[string][]score.Counts
	utterances     int
	hallucinations []hallucination.Summary
}

func newTotals(systems []*transcript.Transcript, each func(string, string, score.Counts) error) *totals {
	return &totals{systems: systems, each: each, bySpeaker: map[string][]score.Counts{}, hallucinations: make([]hallucination.Summary, len(systems))}
}

func (t *totals) add(b *batch) error {
	t.utterances += len(b.utterances)
	slices.SortStableFunc(b.found, func(x, y found) int { return x.utterance - y.utterance })
	for _, f := range b.found {
		t.hallucinations[f.system].Add(f.Stretch)
	}
	for i := range b.utterances {
		u := &b.utterances[i]
		sums := t.bySpeaker[u.Speaker]
		if sums == nil {
			sums = make([]score.Counts, len(t.systems))
			t.bySpeaker[strings.Clone(u.Speaker)] = sums
		}
		for k, counts := range b.countsOf(i) {
			sums[k] = sums[k].Add(counts)
			if t.each == nil {
				continue
			}
			if err := t.each(t.systems[k].Name, u.ID, counts); err != nil {
				return err
			}
		}
	}
	return nil
}

// result returns a system's counts and tables.
func (t *totals) result(system int) *score.Result {
	r := &score.Result{Exact: true}
	for _, speaker := range slices.Sorted(maps.Keys(t.bySpeaker)) {
		c := t.bySpeaker[speaker][system]
		r.Counts = r.Add(c)
		r.BySpeaker = append(r.BySpeaker, score.SpeakerRow{
			Speaker: speaker, RefWords: c.RefWords, Correct: c.Correct, Substitutions: c.Substitutions, Deletions: c.Deletions, Insertions: float64(c.Insertions),
		})
	}
	r.LowerBound = r.Cost
	r.ByOverlap = []score.OverlapRow{{Speakers: 1, Groups: t.utterances, Counts: r.Counts}}
	r.ByRecording = []score.RecordingRow{{Counts: r.Counts}}
	return r
}

// newReport is called when all sides have been read to their ends.
func newReport(ctx context.Context, opt score.Options, join *joiner, sums *totals) (*report.Report, error) {
	rep := new(report.Report)
	var ref *transcript.Transcript
	for _, h := range slices.Concat([]*hypothesis{{side: join.reference}}, join.hypotheses) {
		texts, err := h.source.Join(h.files)
		if err != nil {
			return nil, err
		}
		for i, t := range texts {
			rep.Inputs, rep.Warnings = append(rep.Inputs, h.contents.summary(t, i)), append(rep.Warnings, t.Warnings...)
			sample := h.contents.sample(t, i)
			if ref == nil {
				ref, rep.Reference = sample, t.Name
				continue
			}
			// The first words show the settings, and whether only one side has punctuation.
			start, err := score.Score(ctx, ref, sample, opt)
			if err != nil {
				return nil, err
			}
			result := sums.result(len(rep.Systems))
			result.Name, result.Settings = t.Name, start.Settings
			result.Warnings = slices.Concat(start.Warnings, ids.Unpaired(t.Name, "utterance", "", h.missing, h.extra))
			rep.Analyses = append(rep.Analyses, report.Analysis{Hallucinations: &sums.hallucinations[len(rep.Systems)]})
			rep.Systems = append(rep.Systems, result)
		}
	}
	return rep, nil
}

// sample returns the first words of one of the texts, marked so that they are not aligned.
func (c *contents) sample(t *transcript.Transcript, text int) *transcript.Transcript {
	sample := *t
	sample.Segments = []transcript.Segment{{Utterance: "sample", Ignore: true}}
	for _, words := range c.samples[text] {
		sample.Segments = append(sample.Segments, transcript.Segment{Utterance: "sample", Items: words.Items()})
	}
	return &sample
}

// summary sums up one of the texts.
func (c *contents) summary(t *transcript.Transcript, text int) format.Summary {
	s := format.Summarize(t)
	s.Words, s.Speakers, s.Recordings, s.Segments = c.words[text], len(c.speakers), c.utterances, c.utterances
	return s
}
