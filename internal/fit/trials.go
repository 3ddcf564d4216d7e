package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/assets"
	"github.com/crosstalk-asr/crosstalk/internal/evidence"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
)

// This file says which audits the weights are fitted to.

// folds is the number of groups that the data is divided into.
const folds = 3

func (c *corpus) newTrial(name string, weight float64, ref *transcript.Transcript, hyps ...*transcript.Transcript) *trial {
	t := &trial{name: name, weight: weight, input: evidence.Input{Ref: ref, Lexicons: c.lexicons, Common: c.common}}
	for _, hyp := range hyps {
		t.input.Systems = append(t.input.Systems, must(score.Score(context.Background(), ref, hyp, score.Options{})))
	}
	// An utterance's id starts with its speaker. Other data is divided into thirds.
	speakers := map[string]int{}
	for i := range ref.Segments {
		fold := i * folds / len(ref.Segments)
		if speaker, _, ok := strings.Cut(strings.ReplaceAll(ref.Segments[i].Utterance, "_", "-"), "-"); ok {
			speakers[speaker] = cmp.Or(speakers[speaker], len(speakers)+1)
			fold = speakers[speaker] % folds
		}
		t.folds = append(t.folds, fold)
	}
	return t
}

// crowdTrials audits crowd transcripts of LibriSpeech, which have real mistakes, with several choices of systems.
func (c *corpus) crowdTrials() (trials []*trial) {
	const five = "best nnlm baseline bias100 bias500"
	truth, systems := c.read("librispeech/ref.trn"), map[string]*transcript.Transcript{}
	for name := range strings.FieldsSeq(five) {
		systems[name] = c.read("librispeech/" + name + ".trn")
	}
	for _, quality := range []string{"rough", "careful", "nearly perfect"} {
		ref, weight := c.read("crowd/"+strings.Replace(quality, "nearly perfect", "careful", 1)+".trn"), 1.0
		if quality == "nearly perfect" {
			ref, weight = mostlyRight(ref, truth), 0.3
		}
		for _, choice := range []struct {
			name, systems string
			weight        float64
		}{
			{"five systems", five, 1},
			{"five systems, no lexicon", five, 0.1},
			{"two systems", "nnlm bias100", 0.1},
			{"the best system", "best", 0.3},
			{"the second system", "nnlm", 0.2},
			{"the second system, no lexicon", "nnlm", 0.1},
			{"the worst system", "baseline", 0.2},
		} {
			var hyps []*transcript.Transcript
			for name := range strings.FieldsSeq(choice.systems) {
				hyps = append(hyps, systems[name])
			}
			t := c.newTrial(quality+", "+choice.name, weight*choice.weight, ref, hyps...)
			t.truth = truthFor(ref, truth)
			if strings.HasSuffix(choice.name, "no lexicon") {
				t.input.Lexicons, t.input.Common = nil, nil
			}
			trials = append(trials, t)
		}
	}
	return trials
}

// mostlyRight puts the truth in place of four utterances in five.
func mostlyRight(t, truth *transcript.Transcript) *transcript.Transcript {
	right := map[string]transcript.Sequence{}
	for _, s := range truth.Segments {
		right[s.Utterance] = s.Items
	}
	for i := range t.Segments {
		if i%5 > 0 {
			t.Segments[i].Items = right[t.Segments[i].Utterance]
		}
	}
	return t
}

// workerTrials audits one crowd worker with others, whose mistakes are independent.
func (c *corpus) workerTrials() (trials []*trial) {
	clips := c.workerClips()[:900]
	turns := make([]*transcript.Transcript, 6)
	for i := range turns {
		turns[i] = new(transcript.Transcript)
		for _, answers := range clips {
			turns[i].Segments = append(turns[i].Segments, answers[i].Segment)
		}
	}
	truth := c.read("crowd/workers.truth.trn")
	trials = []*trial{
		c.newTrial("a worker, one other worker", 0.25, turns[0], turns[1]),
		c.newTrial("a worker, three other workers", 0.15, turns[2], turns[3:6]...),
	}
	for _, t := range trials {
		t.truth = truthFor(t.input.Ref, truth)
	}
	return trials
}

func (c *corpus) plantedTrial(name string, weight, share float64, truth *transcript.Transcript, hyps ...*transcript.Transcript) *trial {
	c.seed++
	ref, planted := plant(truth, share, c.seed)
	t := c.newTrial(name, weight, ref, hyps...)
	t.planted = planted
	for i := range truth.Segments {
		t.truth = append(t.truth, wordsOf(&truth.Segments[i]))
	}
	return t
}

// lostTurnsTrial drops every fifth segment of a recording.
func (c *corpus) lostTurnsTrial(truth *transcript.Transcript) *trial {
	ref, planted := new(transcript.Transcript), []mistake{}
	for i, s := range truth.Segments {
		if i%5 == 2 {
			planted = append(planted, mistake{kind: "dropped", segment: len(ref.Segments) - 1, turn: s.Span})
		} else {
			ref.Segments = append(ref.Segments, s)
		}
	}
	t := c.newTrial("segments dropped from a call, sound alone", 1, ref)
	t.planted = planted
	for i := range ref.Segments {
		t.truth = append(t.truth, wordsOf(&ref.Segments[i]))
	}
	return t
}

// plantedTrials plant mistakes in good references that come with sound, or with confidences.
func (c *corpus) plantedTrials() (trials []*trial) {
	timit, pocket, err := format.ReadSides(c.open("timit/sentences.jsonl"), "sentences.jsonl", format.Options{})
	check(err)
	timit, pocket[0] = plain(timit), plain(pocket[0])
	call, callHyp := plain(c.read("call/call.stm")), plain(c.read("call/call.hyp.ctm"))
	timitSound := c.aligner(func(id string) string { return "timit/wav/" + id + ".wav" })
	callSound := c.aligner(func(string) string { return "call/call.mp3" })
	add := func(t *trial, sound aligner) { t.input.Align, trials = sound, append(trials, t) }
	for range 4 {
		add(c.plantedTrial("planted in TIMIT, sound alone", 1, 0.05, timit), timitSound)
	}
	add(c.plantedTrial("planted in a call, sound alone", 1, 0.05, call), callSound)
	add(c.lostTurnsTrial(call), callSound)
	add(c.plantedTrial("planted in TIMIT, a weak system and sound", 1, 0.05, timit, pocket...), timitSound)
	add(c.plantedTrial("planted in a call, a weak system and sound", 1, 0.05, call, callHyp), callSound)
	// The sound must also decide where a system is about as good as the reference.
	good, _ := plant(timit, 0.06, 100)
	other, _ := plant(timit, 0.1, 101)
	add(c.plantedTrial("", 1, 0.06, timit, good), timitSound)
	add(c.plantedTrial("", 1, 0.06, timit, good, other, pocket[0]), timitSound)
	add(c.plantedTrial("", 1, 0.06, timit, other, pocket[0]), timitSound)

	add(c.plantedTrial("planted in a call, a weak system", 1, 0.03, call, callHyp), nil)
	meetings, meetingsHyp := plain(c.read("rt04s/ref.stm")), plain(c.read("rt04s/hyp.ctm"))
	add(c.plantedTrial("planted in meetings, a weak system", 0.3, 0.05, meetings, meetingsHyp), nil)
	second, _ := plant(meetingsHyp, 0.3, 102)
	add(c.plantedTrial("", 0.1, 0.05, meetings, meetingsHyp, second), nil)
	earnings := inPieces(c.read("earnings21/ref.trn"), c.read("earnings21/google.trn"), c.read("earnings21/amazon.trn"))
	add(c.plantedTrial("planted in Earnings-21, two systems", 0.15, 0.05, earnings[0], earnings[1:]...), nil)
	add(c.plantedTrial("planted in Earnings-21, one system", 0.25, 0.05, earnings[0], earnings[1]), nil)
	return trials
}

// inPieces cuts long utterances after every 40 words of the reference, and the hypotheses at the same places.
func inPieces(ref *transcript.Transcript, hyps ...*transcript.Transcript) (sides []*transcript.Transcript) {
	for _, side := range append([]*transcript.Transcript{ref}, hyps...) {
		cut := new(transcript.Transcript)
		for _, g := range must(score.Score(context.Background(), ref, side, score.Options{})).Groups {
			words, first := 0, len(cut.Segments)
			for _, step := range g.Steps {
				if step.Ref != nil {
					words++
				}
				if piece := words / 40; first+piece == len(cut.Segments) {
					cut.Segments = append(cut.Segments, transcript.Segment{Utterance: fmt.Sprint(g.Utterance, "-", piece)})
				}
				if s := &cut.Segments[len(cut.Segments)-1]; step.Hyp != nil {
					s.Items = append(s.Items, transcript.Item{Word: *step.Hyp})
				}
			}
		}
		sides = append(sides, plain(cut))
	}
	return sides
}

type aligner = func(context.Context, []transcript.Segment) ([]forced.Result, error)

// aligner returns forced alignment that remembers its results.
func (c *corpus) aligner(pathOf func(recording string) string) aligner {
	a := must(forced.New(must(wordtimes.English(context.Background(), assets.Read)), c.lexicons...))
	done := map[string][]forced.Result{}
	return func(ctx context.Context, segments []transcript.Segment) ([]forced.Result, error) {
		path := pathOf(wordtimes.RecordingOf(&segments[0]))
		key := path
		for i := range segments {
			key += "\n" + format.FormatWords(segments[i].Items)
		}
		if done[key] == nil {
			done[key] = must(a.Align(ctx, segments, wordtimes.Sound{Clip: must(audio.Decode(c.open(path), path))}, nil))
		}
		return done[key], nil
	}
}
