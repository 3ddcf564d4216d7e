package evidence

import (
	"context"
	"math"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// term numbers a word as it is compared.
type term int32

// noTerm is that of a tag, of punctuation and of the edge of a segment.
const noTerm term = 0

// entry is what is known of a term.
type entry struct {
	text string
	// written counts the term in the reference, and confirmed the places where most systems agree.
	written, confirmed float64
	// proposed counts the places where a system has it and the reference does not.
	proposed float64

	// phones is nil until the term has been looked up.
	phones []phonology.Phone
	known  bool
}

// vocabulary counts the words of the corpus, and looks them up.
type vocabulary struct {
	caseSensitive bool
	lexicons      []*lexicon.Lexicon
	common        map[string]bool
	terms         map[string]term
	entries       []entry
	// pairs counts the neighbouring terms of the reference that most systems confirm.
	pairs map[[2]term]int32
}

func newVocabulary(in *Input) *vocabulary {
	return &vocabulary{
		caseSensitive: len(in.Systems) > 0 && in.Systems[0].Settings.CaseSensitive, lexicons: in.Lexicons, common: in.Common,
		terms: map[string]term{"": noTerm}, entries: make([]entry, 1), pairs: map[[2]term]int32{},
	}
}

// termOf returns the term of a word, whatever punctuation it has.
func (v *vocabulary) termOf(text string) term {
	if wordform.IsTag(text) {
		return noTerm
	}
	_, word, _ := wordform.CutPunctuation(text)
	return v.termAsTyped(strings.ReplaceAll(word, "’", "'"))
}

func (v *vocabulary) termAsTyped(text string) term {
	t, ok := v.terms[text]
	if ok {
		return t
	}
	key := normalize.Compose(text)
	if !v.caseSensitive {
		key = normalize.Fold(key)
	}
	if wordform.IsTag(text) {
		key = ""
	}
	t, ok = v.terms[key]
	if !ok {
		t, v.entries = term(len(v.entries)), append(v.entries, entry{text: key})
	}
	v.terms[key], v.terms[text] = t, t
	return t
}

// lookUp returns a term's entry, with its phones.
func (v *vocabulary) lookUp(t term) *entry {
	e := &v.entries[t]
	if e.phones == nil {
		ways, known := wordform.Pronounce(e.text, v.lexicons)
		e.phones, e.known = phonology.Parse(ways[0]), known || strings.ContainsFunc(e.text, unicode.IsDigit)
	}
	return e
}

func (v *vocabulary) isCommon(t term) bool {
	stem, _, _ := strings.Cut(strings.ToLower(v.entries[t].text), "'")
	return v.common[stem] || v.common[strings.TrimSuffix(stem, "n")] && stem != v.entries[t].text
}

// checkLanguage drops the word lists if they lack too many of the reference's words.
func (v *vocabulary) checkLanguage(ref *reference) {
	const sample, enough = 500, 0.75
	var words, known, common float64
	for i := 0; i < len(ref.units); i += 1 + len(ref.units)/sample {
		if u := &ref.units[i]; u.editable() {
			words, known, common = words+1, known+flag(v.lookUp(u.term).known), common+flag(v.isCommon(u.term))
		}
	}
	if known < enough*words {
		v.lexicons = nil
	}
	if common < enough*words || v.lexicons == nil {
		v.common = nil
	}
}

// count counts the words of the reference and of the systems.
func (v *vocabulary) count(ctx context.Context, ref *reference, p *panel) error {
	last := noTerm
	for i := range ref.units {
		if i%pollEvery == 0 && poll(ctx, i/pollEvery) != nil {
			return ctx.Err()
		}
		t, confirmed := ref.units[i].term, p.confirms(int32(i))
		v.entries[t].written++
		v.entries[t].confirmed += flag(confirmed)
		if confirmed && last >= 0 {
			v.pairs[[2]term{last, t}]++
		}
		last = t
		if !confirmed {
			last = -1
		}
	}
	return nil
}

// spell writes terms without spaces and punctuation.
func (v *vocabulary) spell(terms []term) string {
	var text strings.Builder
	for _, t := range terms[:min(len(terms), longestCompared)] {
		text.WriteString(v.entries[t].text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsPunct(r) {
			return -1
		}
		return r
	}, text.String())
}

// longestCompared is the number of words of a reading whose letters and phones count.
const longestCompared = 8

func (v *vocabulary) pronounce(terms []term) (phones []phonology.Phone) {
	for _, t := range terms[:min(len(terms), longestCompared)] {
		e := v.lookUp(t)
		phones = append(phones, e.phones[:min(len(e.phones), 32)]...)
	}
	return phones
}

// fluency is the log probability ratio of the pairs of neighbours in a reading, against
// words drawn at random. It is a bigram model of the corpus. counted tells which of the
// pairs the reading itself has added to the counts.
func (v *vocabulary) fluency(before term, terms []term, after term, words float64, counted func(i int) bool) (sum float64) {
	const smoothing = 0.5
	for i := range len(terms) + 1 {
		next := after
		if i < len(terms) {
			next = terms[i]
		}
		seen := max(0, float64(v.pairs[[2]term{before, next}])-flag(counted(i)))
		expected := v.entries[before].confirmed * v.entries[next].confirmed / words
		sum += math.Log((seen + smoothing) / (expected + smoothing))
		before = next
	}
	return sum
}

func flag(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
