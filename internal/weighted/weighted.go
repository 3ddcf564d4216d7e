// Package weighted is the weighted vote of package consensus. It aligns any number of transcripts,
// estimates how reliable each voter is, and gives each word of a column a probability by a
// conditional logit model. The program in internal/fit fits the model's weights.
package weighted

import (
	"cmp"
	"context"
	_ "embed" // for the weights
	"math"
	"slices"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/logistic"
)

//go:embed weights.txt
var weightsFile string

// Fitted returns the weights that the program in internal/fit has written.
var Fitted = sync.OnceValue(func() []float64 {
	names, _ := Describe()
	return logistic.ReadTable(weightsFile, names, 1)[0]
})

// Voice is one voter's transcript of a clip.
type Voice struct {
	// Voter numbers the worker or the system, from 0.
	Voter int
	Words []int32
	// Confidences is nil, or holds what each word's vote counts. The usual value is 1.
	Confidences []float64

	// weight is that of the voter, and own that which its agreement in this clip suggests.
	weight, own float64
	// share is 1 unless other voices repeat its errors.
	share float64
}

// Clip is the aligned transcripts of one utterance or stream.
type Clip struct {
	Voices  []Voice
	Columns []Column
	// Options holds those of each column, the likeliest first.
	Options [][]Option
}

// Option is a word of a column, or the lack of one.
type Option struct {
	Word int32
	// Voice is the first one that has it, and Votes the number that do.
	Voice, Votes int
	Probability  float64
	// Values is nil unless the column is disputed.
	Values []float32
}

// word returns that of a voice in a column.
func (c *Clip) word(column, voice int) int32 {
	if at := c.Columns[column][voice]; at != Gap {
		return c.Voices[voice].Words[at]
	}
	return NoWord
}

// winner returns the likeliest word of a column so far. Outside the clip that is NoWord.
func (c *Clip) winner(column int) int32 {
	if column < 0 || column >= len(c.Options) {
		return NoWord
	}
	return c.Options[column][0].Word
}

// Count lists the options of each column with their shares of the votes. The earliest voice wins a tie.
func (c *Clip) Count() {
	c.Options = make([][]Option, len(c.Columns))
	for i := range c.Columns {
		var options []Option
		for k := range c.Voices {
			n := slices.IndexFunc(options, func(o Option) bool { return o.Word == c.word(i, k) })
			if n < 0 {
				n, options = len(options), append(options, Option{Word: c.word(i, k), Voice: k})
			}
			options[n].Votes++
			options[n].Probability = float64(options[n].Votes) / float64(len(c.Voices))
		}
		c.Options[i] = rank(options)
	}
}

func rank(options []Option) []Option {
	slices.SortFunc(options, func(a, b Option) int { return cmp.Or(cmp.Compare(b.Probability, a.Probability), a.Voice-b.Voice) })
	return options
}

// Decide ranks the options by the model. Election.Measure has given them their values.
func (c *Clip) Decide(weights []float64) {
	c.rescore(func(_ int, o *Option) float64 { return logistic.Dot(weights, o.Values) })
}

// rescore ranks the options of each disputed column by their log odds.
func (c *Clip) rescore(logOdds func(column int, o *Option) float64) {
	var scores []float64
	for i, options := range c.Options {
		if len(options) == 1 {
			continue
		}
		scores = scores[:0]
		for n := range options {
			scores = append(scores, logOdds(i, &options[n]))
		}
		logistic.Softmax(scores)
		for n := range options {
			options[n].Probability = scores[n]
		}
		rank(options)
	}
}

// Election is the clips that the same voters have transcribed. Count has run on each.
type Election struct {
	*Vocabulary
	Clips []Clip
	// Lexicons and Common are as for an audit, and may be nil.
	Lexicons []*lexicon.Lexicon
	Common   map[string]bool
	// Voters is set by Measure.
	Voters []Voter
}

// Voter is the record of a worker or a system against the vote.
type Voter struct{ Words, Errors float64 }

// Measure weighs the voters, and then sets the values of each disputed option.
func (e *Election) Measure(ctx context.Context) error {
	// Expectation maximisation, as by Dawid and Skene (1979) with one error rate for each voter.
	const rounds = 3
	for range rounds {
		e.weighVoters()
		e.discountCopies()
		for i := range e.Clips {
			c := &e.Clips[i]
			c.rescore(func(column int, o *Option) float64 { return c.support(column, o.Word) })
			err := checkpoint.Reach(ctx)
			if err != nil {
				return err
			}
		}
	}
	e.weighVoters()
	corpus := e.countWords()
	for i := range e.Clips {
		corpus.measure(&e.Clips[i])
		err := checkpoint.Reach(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}

// omissionShare is what a vote for no word counts while the voters are weighed. To miss a word is the commonest error.
const omissionShare = 0.6

func (c *Clip) support(column int, word int32) (sum float64) {
	for k, v := range c.Voices {
		if c.word(column, k) == word {
			sum += v.share * (v.weight + v.own)
		}
	}
	if word == NoWord {
		sum *= omissionShare
	}
	return sum / 2
}

// record compares a voice with the vote so far.
func (c *Clip) record(voice int) (r Voter) {
	for i, options := range c.Options {
		for _, o := range options {
			r.Words += o.Probability * flag(o.Word != NoWord)
			r.Errors += o.Probability * flag(o.Word != c.word(i, voice))
		}
	}
	return r
}

// rate is the error rate, smoothed as if some more words had the usual one. Its floor keeps a few
// voters who repeat each other from making themselves look perfect.
func (r Voter) rate(usual, words float64) float64 {
	return min(max((r.Errors+usual*words)/(r.Words+words), 0.04), 0.9)
}

// weightOf is the log odds of a right word against one particular wrong word, of about ten.
func weightOf(rate float64) float64 { return logistic.Logit(1-rate) + math.Log(10) }

func (e *Election) weighVoters() {
	var all Voter
	var records []Voter
	clear(e.Voters)
	for i := range e.Clips {
		for k, v := range e.Clips[i].Voices {
			r := e.Clips[i].record(k)
			e.Voters = append(e.Voters, make([]Voter, max(0, v.Voter+1-len(e.Voters)))...)
			own := &e.Voters[v.Voter]
			own.Words, own.Errors, all.Words, all.Errors = own.Words+r.Words, own.Errors+r.Errors, all.Words+r.Words, all.Errors+r.Errors
			records = append(records, r)
		}
	}
	for i := range e.Clips {
		for k := range e.Clips[i].Voices {
			v := &e.Clips[i].Voices[k]
			rate := e.Voters[v.Voter].rate(all.rate(0.1, 1), 40)
			v.weight, v.own, records = weightOf(rate), weightOf(records[0].rate(rate, 10)), records[1:]
		}
	}
}

func flag(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
