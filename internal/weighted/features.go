package weighted

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// The features of an option. The table below says what each one measures.
const (
	votes = iota
	logVotes
	weight
	ownWeight
	bestWeight
	inStep
	nothing
	nothingVotes
	longOmission
	alikeVotes
	sameSoundVotes
	unknown
	common
	frequent
	trusted
	letters
	fluent
	doubled
	features
)

var descriptions = [features]struct{ name, meaning string }{
	votes:          {"Votes", "the number of voters that have it, each by its confidence"},
	logVotes:       {"LogVotes", "log of their number"},
	weight:         {"Weight", "the sum of their weights, from their agreement with the vote in all clips"},
	ownWeight:      {"OwnWeight", "the same from this clip"},
	bestWeight:     {"BestWeight", "the highest weight among them"},
	inStep:         {"InStep", "how many of them agree with the vote in the columns on either side"},
	nothing:        {"Nothing", "it is the lack of a word"},
	nothingVotes:   {"NothingVotes", "Votes, for the lack of a word"},
	longOmission:   {"LongOmission", "how many of those also lack a neighbour that the vote has"},
	alikeVotes:     {"AlikeVotes", "the votes for other words, by how alike they are spelt"},
	sameSoundVotes: {"SameSoundVotes", "the votes for other words that sound the same"},
	unknown:        {"Unknown", "it is not in the lexicon"},
	common:         {"Common", "it is a common English word"},
	frequent:       {"Frequent", "log of how often it wins elsewhere"},
	trusted:        {"Trusted", "log odds that it wins where someone has it, elsewhere"},
	letters:        {"Letters", "log of the number of its letters"},
	fluent:         {"Fluent", "how often it wins beside the same neighbours elsewhere"},
	doubled:        {"Doubled", "a neighbour is the same word, or a part of it"},
}

// Describe returns the name of each feature, and what it measures.
func Describe() (names, meanings []string) {
	for _, d := range descriptions {
		names, meanings = append(names, d.name), append(meanings, d.meaning)
	}
	return names, meanings
}

// corpus is what the vote so far says about each word.
type corpus struct {
	*Election
	// won sums a word's probabilities, and offered counts its columns.
	won, offered []float64
	words        float64
	pairs        map[[2]int32]float64
	// phones is empty for a word that the lexicons lack.
	phones []string
}

func (e *Election) countWords() *corpus {
	c := &corpus{Election: e, won: make([]float64, len(e.texts)), offered: make([]float64, len(e.texts)), pairs: map[[2]int32]float64{}}
	for i := range e.Clips {
		last := int32(NoWord)
		for _, options := range e.Clips[i].Options {
			for _, o := range options {
				c.won[o.Word] += o.Probability * flag(o.Word != NoWord)
				c.offered[o.Word]++
			}
			if word := options[0].Word; word != NoWord {
				c.pairs[[2]int32{last, word}]++
				last, c.words = word, c.words+1
			}
		}
		if last != NoWord {
			c.pairs[[2]int32{last, NoWord}]++
			c.won[NoWord]++ // as a neighbour it is the edge of a clip
		}
	}
	c.lookUp()
	return c
}

// lookUp finds the phones of all words. It drops the word lists if they lack over a quarter of the text.
func (c *corpus) lookUp() {
	c.phones = make([]string, len(c.texts))
	known := 0.0
	for word, text := range c.texts {
		if ways, ok := wordform.Pronounce(text, c.Lexicons); ok {
			c.phones[word], known = ways[0], known+c.won[word]
		}
	}
	if known < 0.75*c.words {
		c.Lexicons, c.Common = nil, nil
		clear(c.phones)
	}
}

// neighbour returns the nearest winning word before or after a column, and its column.
func (c *Clip) neighbour(column, by int) (word int32, at int) {
	const reach = 50
	for at = column + by; at >= 0 && at < len(c.Options) && (at-column)*by < reach; at += by {
		if c.winner(at) != NoWord {
			return c.winner(at), at
		}
	}
	return NoWord, -1
}

func (c *corpus) measure(clip *Clip) {
	for i, options := range clip.Options {
		for n := 0; n < len(options) && len(options) > 1; n++ {
			o := &options[n]
			var v [features]float64
			clip.measureVotes(i, o, &v)
			c.measureContext(clip, i, o, &v)
			if o.Word != NoWord {
				c.measureWord(options, o, &v)
			}
			o.Values = make([]float32, features)
			for f, value := range v {
				o.Values[f] = float32(value)
			}
		}
	}
}

// usualVoters is the number that the weights were fitted to. The votes of more are scaled down to it.
const usualVoters = 7

func (c *Clip) measureVotes(column int, o *Option, v *[features]float64) {
	_, before := c.neighbour(column, -1)
	_, after := c.neighbour(column, 1)
	for k, voice := range c.Voices {
		if c.word(column, k) != o.Word {
			continue
		}
		vote := voice.share * min(1, usualVoters/float64(len(c.Voices)))
		if at := c.Columns[column][k]; at != Gap && voice.Confidences != nil {
			vote *= voice.Confidences[at]
			voice.weight += math.Log(voice.Confidences[at])
		}
		v[votes] += vote
		v[weight] += vote * (voice.weight - weightOf(0.15))
		v[ownWeight] += vote * (voice.own - weightOf(0.15))
		v[bestWeight] = max(v[bestWeight], voice.weight)
		for _, side := range []int{column - 1, column + 1} {
			v[inStep] += vote / 2 * flag(side < 0 || side == len(c.Columns) || c.word(side, k) == c.winner(side))
		}
		if o.Word == NoWord {
			v[longOmission] += vote * flag(before >= 0 && c.word(before, k) == NoWord || after >= 0 && c.word(after, k) == NoWord)
		}
	}
	v[logVotes] = math.Log(v[votes])
	v[nothing] = flag(o.Word == NoWord)
	v[nothingVotes] = v[nothing] * v[votes]
}

func (c *corpus) measureWord(options []Option, o *Option, v *[features]float64) {
	text, voters := c.texts[o.Word], 0
	for _, other := range options {
		voters += other.Votes
	}
	for _, other := range options {
		if other.Word != o.Word && other.Word != NoWord {
			share := float64(other.Votes) * min(1, usualVoters/float64(voters))
			v[alikeVotes] += share * (1 - wordform.SpellingDistance(text, c.texts[other.Word]))
			v[sameSoundVotes] += share * flag(c.phones[o.Word] != "" && c.phones[o.Word] == c.phones[other.Word])
		}
	}
	won := max(0, c.won[o.Word]-o.Probability)
	v[unknown] = flag(c.Lexicons != nil && c.phones[o.Word] == "")
	v[common] = flag(c.Common[text])
	v[frequent] = math.Log1p(won * 50000 / max(c.words, 10000))
	v[trusted] = math.Log((won + 0.5) / (max(0, c.offered[o.Word]-1-won) + 0.5))
	v[letters] = math.Log(float64(utf8.RuneCountInString(text)))
}

func (c *corpus) measureContext(clip *Clip, column int, o *Option, v *[features]float64) {
	before, _ := clip.neighbour(column, -1)
	after, _ := clip.neighbour(column, 1)
	own := flag(o.Word == clip.winner(column))
	association := func(a, b int32) float64 {
		return math.Log((max(0, c.pairs[[2]int32{a, b}]-own) + 0.5) / (c.won[a]*c.won[b]/max(c.words, 1) + 0.5))
	}
	if o.Word == NoWord {
		v[fluent] = association(before, after)
		return
	}
	v[fluent] = association(before, o.Word) + association(o.Word, after)
	text := c.texts[o.Word]
	v[doubled] = flag(before != NoWord && strings.HasSuffix(c.texts[before], text) || after != NoWord && strings.HasPrefix(c.texts[after], text))
}
