package forced

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/forced/internal/acoustic"
	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// pronunciation is a run of the model's phones.
type pronunciation []acoustic.Phone

// dictionary says how written words are spoken.
type dictionary struct {
	lexicons []*lexicon.Lexicon
	// phones maps the names of phones, as the model and the lexicons spell them.
	phones map[string]acoustic.Phone
	// english is set if the model has ARPAbet's phones, so that English rules of
	// spelling apply.
	english bool
}

func newDictionary(phones []string, lexicons []*lexicon.Lexicon) (*dictionary, error) {
	d := &dictionary{lexicons: lexicons, phones: map[string]acoustic.Phone{}}
	for i, name := range phones {
		d.phones[strings.ToLower(name)] = acoustic.Phone(i)
	}
	for i, name := range phones { // where case tells phones apart, the exact name wins
		d.phones[name] = acoustic.Phone(i)
	}
	d.english = d.parse("dh ih th er ae zh") != nil
	for _, l := range lexicons {
		if err := d.checkPhones(l.Entries()); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// checkPhones refuses a lexicon in which many entries have a phone that the model lacks.
func (d *dictionary) checkPhones(entries []lexicon.Entry) error {
	var unusable []lexicon.Entry
	tried := 0
	for i := 0; i < len(entries); i += 1 + len(entries)/500 {
		tried++
		if d.parse(entries[i].Phones) == nil {
			unusable = append(unusable, entries[i])
		}
	}
	if 4*len(unusable) > tried {
		return fmt.Errorf("the lexicon has phones that the acoustic model lacks, as in \"%s %s\"; use the lexicon that belongs to the model",
			unusable[0].Word, unusable[0].Phones)
	}
	return nil
}

// checkLanguage refuses text of which the lexicons know too little.
func (d *dictionary) checkLanguage(segments []transcript.Segment) error {
	const enoughWords, enoughKnown = 20, 0.5
	words, known := 0, 0
	for i := range segments {
		for w := range segments[i].Items.Words() {
			if wordform.IsTag(w.Text) || !strings.ContainsFunc(w.Text, unicode.IsLetter) {
				continue
			}
			words++
			if d.find(bare(w.Text)) != nil {
				known++
			}
		}
	}
	if words >= enoughWords && float64(known) < enoughKnown*float64(words) {
		return fmt.Errorf("the lexicon has only %d of the %d words, so the text seems to be in another language than the acoustic model", known, words)
	}
	return nil
}

// parse returns nil if the model lacks one of the phones.
func (d *dictionary) parse(phones string) (p pronunciation) {
	for name := range strings.FieldsSeq(phones) {
		phone, ok := d.phones[name]
		if !ok {
			return nil
		}
		p = append(p, phone)
	}
	return p
}

// find returns the pronunciations in the first lexicon that has the word.
func (d *dictionary) find(word string) (found []pronunciation) {
	for _, l := range d.lexicons {
		for _, e := range l.Find(word) {
			if p := d.parse(e.Phones); p != nil {
				found = append(found, p)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// bare removes the punctuation around a word.
func bare(text string) string {
	return strings.TrimFunc(strings.ReplaceAll(text, "’", "'"), func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSymbol(r) })
}

// expand returns the words that are said for one written word, such as
// "twenty five dollars" for "$25". It is empty for punctuation.
func (d *dictionary) expand(text string) transcript.Sequence {
	word := bare(text)
	switch {
	case isCapitals(word): // it may be said as a word, or letter by letter
		return transcript.Sequence{{Alts: []transcript.Sequence{plainWords(word), plainWords(strings.Split(word, "")...)}}}
	case d.find(text) != nil:
		return plainWords(text)
	case d.english && (word == "" || strings.ContainsFunc(text, unicode.IsDigit)):
		return readEnglish(text)
	case d.find(word) != nil:
		return plainWords(word)
	}
	return plainWords(strings.FieldsFunc(word, func(r rune) bool { return r != '\'' && (unicode.IsPunct(r) || unicode.IsSpace(r)) })...)
}

// isCapitals reports whether a word may be an abbreviation, such as "UK".
func isCapitals(word string) bool {
	return len(word) >= 2 && len(word) <= 5 && !strings.ContainsFunc(word, func(r rune) bool { return r < 'A' || r > 'Z' })
}

func plainWords(words ...string) (seq transcript.Sequence) {
	for _, text := range words {
		seq = append(seq, transcript.Item{Word: transcript.Word{Text: text}})
	}
	return seq
}

// readEnglish returns the readings that English normalisation gives a number or a sign.
func readEnglish(text string) transcript.Sequence {
	n, err := normalize.New(normalize.Options{Level: "english"})
	if err != nil {
		return nil
	}
	t, err := n.Apply(context.Background(), &transcript.Transcript{Segments: []transcript.Segment{{Items: plainWords(text)}}}, normalize.Reference)
	if err != nil {
		return nil
	}
	return t.Segments[0].Items
}

// pronounce returns the ways to say a word that expand gave. If no lexicon has
// the word, they come from its spelling. There may be none.
func (d *dictionary) pronounce(word string) []pronunciation {
	const longestWord = 40
	found := d.find(word)
	if found != nil || len(word) > longestWord {
		return found
	}
	for _, p := range []pronunciation{d.fromParts(strings.ToLower(word)), d.fromLetters(word)} {
		if p != nil {
			found = append(found, p)
		}
	}
	return found
}

// fromLetters gives each letter its commonest English sound.
func (d *dictionary) fromLetters(word string) pronunciation {
	if !d.english {
		return nil
	}
	var names []string
	for _, phone := range phonology.Letters(word) {
		names = append(names, phone.Name)
	}
	return d.parse(strings.Join(names, " "))
}

// fromParts reads a word as the longest known word that it starts with, and then
// the rest: "crosstalk's" as "crosstalk" and "'s". It returns nil if there is none.
func (d *dictionary) fromParts(word string) pronunciation {
	const shortestPart = 4 // shorter entries are often abbreviations
	for end := len(word); end >= shortestPart; end-- {
		head := d.find(word[:end])
		if head == nil {
			continue
		}
		rest := d.fromParts(word[end:])
		if rest == nil {
			rest = d.fromLetters(word[end:])
		}
		if rest != nil || end == len(word) {
			return slices.Concat(head[0], rest)
		}
	}
	return nil
}
