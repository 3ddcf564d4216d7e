package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/logistic"
	"github.com/crosstalk-asr/crosstalk/internal/weighted"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

const consensusHeading = `# The weights of the weighted vote, in log odds. "go run ./internal/fit -write consensus" writes this file.
# docs/consensus.md describes the model, and credits the data that it was fitted to.
#
`

// poll is an election with the right words of each clip, and of each of its columns.
type poll struct {
	weighted.Election
	truth [][]int32
	right [][]int32
}

func fitConsensus(c *corpus) string {
	clips, truth := c.workerClips(), byUtterance(c.read("crowd/workers.truth.trn"))
	polls := []*poll{c.newPoll(clips, truth, 7, true), c.newPoll(clips, truth, 7, false), c.newPoll(clips, truth, 3, true)}
	shares := []float64{1, 0.1, 0.2}
	train := func(heldOut int) []float64 {
		var examples []logistic.Example
		for i, p := range polls {
			examples = append(examples, p.examples(heldOut, shares[i])...)
		}
		names, _ := weighted.Describe()
		return regress(examples, len(names))
	}
	errors, words := make([]int, len(polls)), 0
	for fold := range folds {
		weights := train(fold)
		for i := range clips {
			if i*folds/len(clips) != fold {
				continue
			}
			words += len(polls[0].truth[i])
			for n, p := range polls {
				errors[n] += p.errors(i, weights)
			}
		}
	}
	for n, name := range []string{"seven workers", "seven workers, no lexicon", "three workers"} {
		fmt.Printf("Held out: %-26s %5.2f%% errors\n", name, 100*float64(errors[n])/float64(words))
	}
	names, meanings := weighted.Describe()
	return writeTable(consensusHeading, names, meanings, train(folds))
}

// answer is a worker's transcript of a clip.
type answer struct {
	worker int
	transcript.Segment
}

// workerClips returns the answers to each clip, in the order of the table.
func (c *corpus) workerClips() (clips [][]answer) {
	var all []answer
	for worker, t := range must(format.ReadWorkers(c.open("crowd/workers.tsv"), "workers.tsv", format.Options{})) {
		for _, s := range plain(t).Segments {
			all = append(all, answer{worker, s})
		}
	}
	slices.SortFunc(all, func(a, b answer) int { return int(a.Line - b.Line) })
	for i, a := range all {
		if i == 0 || a.Utterance != all[i-1].Utterance {
			clips = append(clips, nil)
		}
		clips[len(clips)-1] = append(clips[len(clips)-1], a)
	}
	return clips
}

func (c *corpus) newPoll(clips [][]answer, truth map[string][]string, voters int, lexicon bool) *poll {
	p := &poll{Election: weighted.Election{Vocabulary: &weighted.Vocabulary{Spell: normalize.Fold}}}
	if lexicon {
		p.Lexicons, p.Common = c.lexicons, c.common
	}
	number := func(words []string) (numbers []int32) {
		for _, w := range words {
			numbers = append(numbers, p.Number(w))
		}
		return numbers
	}
	for _, answers := range clips {
		var clip weighted.Clip
		var seqs [][]int32
		for _, a := range answers[:min(len(answers), voters)] {
			seqs = append(seqs, number(wordsOf(&a.Segment)))
			clip.Voices = append(clip.Voices, weighted.Voice{Voter: a.worker, Words: seqs[len(seqs)-1]})
		}
		clip.Columns = must(p.Align(context.Background(), seqs))
		clip.Count()
		p.Clips, p.truth = append(p.Clips, clip), append(p.truth, number(truth[answers[0].Utterance]))
	}
	check(p.Measure(context.Background()))
	for i := range p.Clips {
		p.right = append(p.right, rightWords(p.Clips[i].Options, p.truth[i]))
	}
	return p
}

// rightWords aligns the truth with the columns at the fewest errors, and returns its word in each.
// Among equals it prefers the likelier options.
func rightWords(columns [][]weighted.Option, truth []int32) []int32 {
	cost := func(i int, word int32) float64 {
		if n := slices.IndexFunc(columns[i], func(o weighted.Option) bool { return o.Word == word }); n >= 0 {
			return 0.01 * (1 - columns[i][n].Probability)
		}
		return 1
	}
	d := make([][]float64, len(columns)+1)
	for i := len(columns); i >= 0; i-- {
		d[i] = make([]float64, len(truth)+1)
		for j := len(truth); j >= 0; j-- {
			d[i][j] = float64(len(truth) - j)
			if i < len(columns) {
				d[i][j] = cost(i, weighted.NoWord) + d[i+1][j]
			}
			if i < len(columns) && j < len(truth) {
				d[i][j] = min(d[i][j], cost(i, truth[j])+d[i+1][j+1], 1+d[i][j+1])
			}
		}
	}
	right := make([]int32, len(columns))
	for i, j := 0, 0; i < len(columns); {
		switch {
		case d[i][j] == cost(i, weighted.NoWord)+d[i+1][j]:
			i++
		case d[i][j] == cost(i, truth[j])+d[i+1][j+1]:
			right[i] = truth[j]
			i, j = i+1, j+1
		default:
			j++
		}
	}
	return right
}

func (p *poll) examples(heldOut int, weight float64) (examples []logistic.Example) {
	for i := range p.Clips {
		for n, options := range p.Clips[i].Options {
			e := logistic.Example{Weight: weight, Chosen: slices.IndexFunc(options, func(o weighted.Option) bool { return o.Word == p.right[i][n] })}
			if i*folds/len(p.Clips) == heldOut || len(options) == 1 || e.Chosen < 0 {
				continue
			}
			for _, o := range options {
				e.Options = append(e.Options, o.Values)
			}
			examples = append(examples, e)
		}
	}
	return examples
}

func (p *poll) errors(clip int, weights []float64) int {
	p.Clips[clip].Decide(weights)
	var words []int32
	for _, options := range p.Clips[clip].Options {
		if options[0].Word != weighted.NoWord {
			words = append(words, options[0].Word)
		}
	}
	return wordform.Distance(words, p.truth[clip])
}
