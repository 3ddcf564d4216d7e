package evidence

import (
	"cmp"
	"context"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// unit is the smallest part of the reference that a candidate replaces: a typed word or,
// in a script without spaces, a token of one. Each segment ends with a unit of no
// word, so that every gap stands before some unit.
type unit struct {
	// word is nil at the end of a segment, and for an alternation.
	word    *transcript.Word
	segment int32
	// item is the word's index in its segment, and start and end are bytes of its text.
	item, start, end int32
	term             term
	// apart marks a second end. The gap before it takes the words that were heard far from the segment.
	apart bool
}

// editable is false for what is not a spoken word: an alternation, a tag or punctuation.
func (u *unit) editable() bool { return u.term != noTerm }

func (u *unit) text() string { return u.word.Text[u.start:u.end] }

// reference is the units of all segments in a row.
type reference struct {
	*transcript.Transcript
	units []unit
	// first holds the first unit of each segment, and then the number of units.
	first []int32
	// unitOf holds the first unit of each typed word.
	unitOf map[*transcript.Word]int32
	// withoutWords is made by wordless.
	withoutWords map[string][]int
	termOf       func(text string) term
}

// pollEvery is the number of segments, groups or candidates between two looks at the context.
const pollEvery = 128

func poll(ctx context.Context, i int) error {
	if i%pollEvery > 0 {
		return nil
	}
	return checkpoint.Reach(ctx)
}

// typed returns the word that normalisation made a token from.
func typed(token *transcript.Word) *transcript.Word { return cmp.Or(token.From, token) }

func newReference(ctx context.Context, t *transcript.Transcript, systems []*score.Result, v *vocabulary) (*reference, error) {
	items := 0
	for i := range t.Segments {
		items += len(t.Segments[i].Items) + 2
	}
	r := &reference{Transcript: t, units: make([]unit, 0, items), unitOf: make(map[*transcript.Word]int32, items)}
	r.termOf = v.termAsTyped
	if IsPunctuated(t) {
		r.termOf = v.termOf
	}
	tokens := characterTokens(systems)
	for i := range t.Segments {
		err := poll(ctx, i)
		if err != nil {
			return nil, err
		}
		s := &t.Segments[i]
		r.first = append(r.first, int32(len(r.units)))
		for n := range s.Items {
			for w := range s.Items[n : n+1].Words() {
				r.unitOf[w] = int32(len(r.units))
			}
			u := unit{segment: int32(i), item: int32(n)}
			if s.Items[n].IsAlternation() || s.Ignore {
				r.units = append(r.units, u)
				continue
			}
			u.word = &s.Items[n].Word
			r.addWord(u, tokens[u.word])
		}
		end := unit{segment: int32(i), item: int32(len(s.Items))}
		r.units = append(r.units, end)
		if s.Timed {
			end.apart = true
			r.units = append(r.units, end)
		}
	}
	r.first = append(r.first, int32(len(r.units)))
	return r, nil
}

// IsPunctuated reports whether punctuation is part of a text's style. In any other text it is a slip.
func IsPunctuated(t *transcript.Transcript) bool {
	const sample, usual = 1000, 0.015
	var words, marked float64
	for i := 0; i < len(t.Segments); i += 1 + len(t.Segments)/sample {
		for w := range t.Segments[i].Words() {
			_, word, _ := wordform.CutPunctuation(w.Text)
			words, marked = words+1, marked+flag(word != w.Text && !w.Fragment && !wordform.IsTag(w.Text))
		}
	}
	return marked > usual*words
}

// characterTokens returns the tokens of each typed word, unless words are counted.
func characterTokens(systems []*score.Result) map[*transcript.Word][]string {
	if len(systems) == 0 || systems[0].Settings.Unit != "mixed" {
		return nil
	}
	tokens := map[*transcript.Word][]string{}
	for i := range systems[0].Groups {
		for _, step := range systems[0].Groups[i].Steps {
			if step.Ref != nil {
				tokens[typed(step.Ref)] = append(tokens[typed(step.Ref)], step.Ref.Text)
			}
		}
	}
	return tokens
}

// addWord adds a unit for each token if all can be found in the word, and else one for the word.
func (r *reference) addWord(u unit, tokens []string) {
	first, text := len(r.units), u.word.Text
	for _, token := range tokens {
		at := wordform.IndexFold(text, token, int(u.end))
		if at < 0 {
			break
		}
		u.start, u.end, u.term = int32(at), int32(at+len(token)), r.termOf(token)
		r.units = append(r.units, u)
	}
	if len(tokens) < 2 || len(r.units) < first+len(tokens) {
		u.start, u.end, u.term = 0, int32(len(text)), r.termOf(text)
		r.units = append(r.units[:first], u)
	}
}

// terms returns those of the units from one index up to another.
func (r *reference) terms(from, to int32) []term {
	terms := make([]term, 0, to-from)
	for i := from; i < to; i++ {
		terms = append(terms, r.units[i].term)
	}
	return terms
}

// termBefore returns the term of the unit before one. At the start of a segment that is noTerm.
func (r *reference) termBefore(u int32) term {
	if u == 0 {
		return noTerm
	}
	return r.units[u-1].term
}

// around returns the units of the same segment that lie within reach of some others.
func (r *reference) around(s stretch, reach int32) stretch {
	segment := r.units[s.from].segment
	return stretch{max(s.from-reach, r.first[segment]), min(s.to+reach, r.first[segment+1]-1)}
}

// stretch is the units from one index up to another. If it is empty, it is the gap before from.
type stretch struct{ from, to int32 }

func (s stretch) touches(o stretch) bool { return s.from <= o.to && o.from <= s.to }

func (s stretch) size() int { return int(s.to - s.from) }
