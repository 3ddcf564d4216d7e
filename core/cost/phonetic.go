package cost

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
)

// Phonetic returns the model of Pallett, Fisher and Fiscus (ICASSP 1990): a
// step costs the number of phonological features that must change, found by
// aligning the words' phones. A word takes its pronunciations from the first
// lexicon that has it, or else from its letters. If the reference's tokens are
// plainly ARPAbet phones, each is taken as that phone.
func Phonetic(lexicons ...*lexicon.Lexicon) DataModel { return &phonetic{lexicons: lexicons} }

type phonetic struct {
	// load, if set, replaces lexicons when the model is prepared.
	load           func(context.Context) ([]*lexicon.Lexicon, error)
	lexicons       []*lexicon.Lexicon
	phonesAsTokens bool
	// words and fragments hold the tokens that it was prepared for.
	words, fragments map[string]*spoken
}

// spoken is the ways in which a token is said.
type spoken struct {
	ways [][]phonology.Phone
	// guessed reports that the one way comes from the letters.
	guessed bool
}

func (p *phonetic) Name() string {
	if p.phonesAsTokens {
		return "phonetic (phones as tokens)"
	}
	return "phonetic"
}

func (*phonetic) Timed() bool                 { return false }
func (p *phonetic) Delete(ref *Token) float64 { return p.alone(ref) }
func (p *phonetic) Insert(hyp *Token) float64 { return p.alone(hyp) }

// alone is the features of the shortest way. An optional word costs two thirds
// of that, as under NIST's costs, rounded down.
func (p *phonetic) alone(t *Token) float64 {
	n := size(p.shortest(t))
	if t.Optional {
		n = 2 * n / 3
	}
	return float64(n)
}

func (p *phonetic) shortest(t *Token) []phonology.Phone {
	return slices.MinFunc(p.say(t).ways, func(a, b []phonology.Phone) int { return size(a) - size(b) })
}

func (p *phonetic) Pair(ref, hyp *Token) float64 {
	if ref.Matches(hyp) {
		return 0
	}
	_, _, distance := p.closest(ref, hyp)
	return max(float64(distance), tieBreak) // a homophone must not displace the word itself
}

// closest returns the two ways that differ least.
func (p *phonetic) closest(ref, hyp *Token) (a, b []phonology.Phone, least int) {
	least, heard := math.MaxInt, p.say(hyp).ways
	for _, x := range p.say(ref).ways {
		for _, y := range heard {
			if d := phonology.Distance(x, y); d < least {
				a, b, least = x, y, d
			}
		}
	}
	return a, b, least
}

func size(phones []phonology.Phone) (features int) {
	for i := range phones {
		features += phones[i].Size()
	}
	return features
}

func (p *phonetic) known(t *Token) map[string]*spoken {
	if t.Fragment() {
		return p.fragments
	}
	return p.words
}

func (p *phonetic) say(t *Token) *spoken {
	if s := p.known(t)[t.Text]; s != nil {
		return s
	}
	if phone, ok := phonology.ARPAbet(t.Text); p.phonesAsTokens {
		return &spoken{ways: [][]phonology.Phone{{phone}}, guessed: !ok}
	}
	s := &spoken{}
	// A lexicon would read the fragment "th-" as the names of two letters.
	for i := 0; !t.Fragment() && s.ways == nil && i < len(p.lexicons); i++ {
		for _, entry := range p.lexicons[i].Find(t.Text) {
			s.ways = append(s.ways, phonology.Parse(entry.Phones))
		}
	}
	if s.ways == nil {
		s.ways, s.guessed = [][]phonology.Phone{phonology.Letters(t.Text)}, true
	}
	return s
}

func (p *phonetic) Prepare(ctx context.Context, ref, hyp []Token) (_ Prepared, err error) {
	ready := &phonetic{lexicons: p.lexicons, phonesAsTokens: arePhones(ref), words: map[string]*spoken{}, fragments: map[string]*spoken{}}
	if p.load != nil && !ready.phonesAsTokens {
		ready.lexicons, err = p.load(ctx)
		if err != nil {
			return Prepared{}, err
		}
	}
	var unknown []string
	occurrences := 0
	for _, side := range [][]Token{ref, hyp} {
		for i := range side {
			if i%1024 == 0 && checkpoint.Reach(ctx) != nil {
				return Prepared{}, ctx.Err()
			}
			t := &side[i]
			s, seen := ready.known(t)[t.Text]
			if !seen {
				s = ready.say(t)
				ready.known(t)[t.Text] = s
			}
			if s.guessed && !t.Fragment() {
				occurrences++
				if !seen {
					unknown = append(unknown, t.Text)
				}
			}
		}
	}
	out := Prepared{Model: ready, Warnings: ready.warn(unknown, occurrences, len(ref)+len(hyp))}
	for _, l := range ready.lexicons {
		out.Key += fmt.Sprintf("%x ", l.Fingerprint())
	}
	return out, nil
}

func (p *phonetic) warn(unknown []string, occurrences, total int) []string {
	if occurrences == 0 {
		return nil
	}
	const most = 5
	examples := strings.Join(unknown[:min(len(unknown), most)], ", ")
	if len(unknown) > most {
		examples += ", …"
	}
	fate := "in no lexicon, and were compared by their letters"
	if p.phonesAsTokens {
		fate = "not ARPAbet phones, and have no features in common with any"
	}
	return []string{fmt.Sprintf("%d of %d words (%d different) are %s: %s", occurrences, total, len(unknown), fate, examples)}
}

// arePhones reports that nine tokens in ten are the names of phones, and ten
// different ones: "ah", "er" and "uh" alone are words.
func arePhones(tokens []Token) bool {
	others, different := 0, map[string]bool{}
	for i := range tokens {
		if phone, ok := phonology.ARPAbet(tokens[i].Text); ok {
			different[phone.Name] = true
			continue
		}
		others++
		if 10*others > len(tokens) {
			return false
		}
	}
	return len(different) >= 10
}
