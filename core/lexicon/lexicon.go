// Package lexicon reads pronouncing dictionaries. Package cmudict, beneath it,
// holds one for English.
package lexicon

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"hash/maphash"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Entry is one pronunciation of a word.
type Entry struct {
	// Word is spelt as in the file, without the number of a variant.
	Word string
	// Phones are separated by single spaces.
	Phones string

	key string
}

// Lexicon is a pronouncing dictionary. It never changes, so it is safe for
// concurrent use.
type Lexicon struct {
	entries []Entry
	arpabet bool
	sum     uint64
}

var seed = maphash.MakeSeed()

// pollLines is the number of lines between two looks at the context.
const pollLines = 2048

// Read reads UTF-8 text, gzipped or not, in the layout of CMUdict and Kaldi: on
// each line a word and then its phones. A variant may be numbered, as in
// "read(2)"; probabilities before the phones, and comments after ";;;" or " # ",
// are passed over. name is for messages.
func Read(ctx context.Context, r io.Reader, name string) (*Lexicon, error) {
	text, err := readText(ctx, r)
	if err != nil {
		return nil, fmt.Errorf("%s: cannot be read: %w", name, err)
	}
	l := &Lexicon{entries: make([]Entry, 0, strings.Count(text, "\n")+1), sum: maphash.String(seed, text)}
	symbols, number := map[string]bool{}, 0
	var fields []string
	for line := range strings.Lines(text) {
		number++
		if number%pollLines == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		line, _, _ = strings.Cut(line, " # ")
		fields = slices.AppendSeq(fields[:0], strings.FieldsSeq(line))
		if len(fields) == 0 || strings.HasPrefix(line, ";;;") {
			continue
		}
		if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
			return nil, fmt.Errorf("%s:%d: the line is not UTF-8 text; convert the lexicon to that", name, number)
		}
		word, phones := withoutVariant(fields[0]), fields[1:]
		for len(phones) > 0 && isProbability(phones[0]) {
			phones = phones[1:]
		}
		if len(phones) == 0 {
			return nil, fmt.Errorf("%s:%d: %q has no phones; write a word and then its phones, with spaces between", name, number, word)
		}
		for _, phone := range phones {
			symbols[phone] = true
		}
		l.entries = append(l.entries, Entry{word, strings.Join(phones, " "), normalize.Fold(word)})
	}
	if len(l.entries) == 0 {
		return nil, fmt.Errorf("%s: the lexicon is empty; write a word and then its phones on each line", name)
	}
	l.tidy(symbols)
	return l, checkpoint.Reach(ctx)
}

func readText(ctx context.Context, r io.Reader) (string, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return "", err
	}
	r = bytes.NewReader(data)
	if bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		r, err = gzip.NewReader(r)
		if err != nil {
			return "", err
		}
	}
	var text bytes.Buffer
	for n := int64(1); n > 0 && err == nil; {
		n, err = text.ReadFrom(io.LimitReader(r, 1<<17))
		if err == nil {
			err = checkpoint.Reach(ctx)
		}
	}
	return strings.TrimPrefix(text.String(), "\ufeff"), err
}

func withoutVariant(word string) string {
	if open := strings.LastIndexByte(word, '('); open > 0 && strings.HasSuffix(word, ")") {
		if _, err := strconv.Atoi(word[open+1 : len(word)-1]); err == nil {
			return word[:open]
		}
	}
	return word
}

// isProbability wants a decimal point, because digits are phones in SAMPA.
func isProbability(field string) bool {
	if !strings.Contains(field, ".") {
		return false
	}
	_, err := strconv.ParseFloat(field, 64)
	return err == nil
}

// tidy sorts the entries, and spells their phones in one way if they are
// ARPAbet's. Other alphabets, such as SAMPA, tell "Z" from "z".
func (l *Lexicon) tidy(symbols map[string]bool) {
	known, upper, lower, respelt := 0, false, false, false
	for symbol := range symbols {
		if p, ok := phonology.ARPAbet(symbol); ok {
			isUpper := unicode.IsUpper(rune(symbol[0]))
			known, upper, lower, respelt = known+1, upper || isUpper, lower || !isUpper, respelt || p.Name != symbol
		}
	}
	l.arpabet = 4*known >= 3*len(symbols) && upper != lower
	for i := 0; l.arpabet && respelt && i < len(l.entries); i++ {
		phones := strings.Fields(l.entries[i].Phones)
		for k := range phones {
			phones[k] = l.Phone(phones[k])
		}
		l.entries[i].Phones = strings.Join(phones, " ")
	}
	if order := func(a, b Entry) int { return strings.Compare(a.key, b.key) }; !slices.IsSortedFunc(l.entries, order) {
		sorting.Stable(l.entries, order)
	}
}

// Phone spells a phone as the entries do. In a lexicon that uses ARPAbet that
// is in lower case and without stress; in any other it is as given.
func (l *Lexicon) Phone(name string) string {
	if p, ok := phonology.ARPAbet(name); ok && l.arpabet {
		return p.Name
	}
	return name
}

// Entries returns all entries in order of their words, whatever the case. The
// caller must not change them.
func (l *Lexicon) Entries() []Entry { return l.entries }

// Find returns the entries of a word, in any case.
func (l *Lexicon) Find(word string) []Entry {
	key := normalize.Fold(word)
	first, _ := slices.BinarySearchFunc(l.entries, key, func(e Entry, key string) int { return strings.Compare(e.key, key) })
	end := first
	for end < len(l.entries) && l.entries[end].key == key {
		end++
	}
	return l.entries[first:end:end]
}

// Fingerprint tells lexicons of different content apart, within one process.
func (l *Lexicon) Fingerprint() uint64 { return l.sum }
