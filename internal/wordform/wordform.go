// Package wordform compares the written and spoken forms of words.
package wordform

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
)

// Distance is the Levenshtein distance of two sequences.
func Distance[T comparable](a, b []T) int {
	var few [32]int
	row := few[:0]
	for j := range len(b) + 1 {
		row = append(row, j)
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// SpellingDistance is the Levenshtein distance of the first letters of two texts, from 0 to 1.
func SpellingDistance(a, b string) float64 {
	const longest = 64
	x, y := []rune(a), []rune(b)
	x, y = x[:min(len(x), longest)], y[:min(len(y), longest)]
	return float64(Distance(x, y)) / float64(max(len(x), len(y), 1))
}

// IndexFold finds a token in typed text from a byte on, in any case, or returns -1.
func IndexFold(typed, token string, from int) int {
	for i := from; i+len(token) <= len(typed); i++ {
		if strings.EqualFold(typed[i:i+len(token)], token) {
			return i
		}
	}
	return -1
}

// CutPunctuation divides a word into the punctuation before it, itself and the punctuation after it.
// An apostrophe at only one end is part of the word.
func CutPunctuation(text string) (before, word, after string) {
	isMark := func(r rune) bool { return unicode.IsPunct(r) && !strings.ContainsRune("%&#@'", r) }
	rest := strings.TrimLeftFunc(text, isMark)
	word = strings.TrimRightFunc(rest, isMark)
	before, after = text[:len(text)-len(rest)], rest[len(word):]
	if len(word) > 2 && word[0] == '\'' && word[len(word)-1] == '\'' {
		return before + "'", word[1 : len(word)-1], "'" + after
	}
	return before, word, after
}

// IsTag reports whether text is an annotation, such as [laughter] or <unk>.
func IsTag(text string) bool {
	text = strings.TrimRight(text, ".,;:!?")
	return len(text) > 2 && slices.Contains([]string{"[]", "<>", "{}", "**", "++"}, text[:1]+text[len(text)-1:])
}

// InCaseOf respells a word from a system that writes in one case for a text
// that is written otherwise.
func InCaseOf(words iter.Seq[*transcript.Word], text string) string {
	var upper, lower bool
	for w := range words {
		upper = upper || w.Text != strings.ToLower(w.Text)
		lower = lower || w.Text != strings.ToUpper(w.Text)
	}
	switch {
	case upper && !lower:
		return strings.ToUpper(text)
	case lower && text == strings.ToUpper(text) && (!upper || text != "I"):
		return strings.ToLower(text)
	}
	return text
}

// Pronounce returns the ways to say a word, from the first lexicon that has it.
// If none has, it guesses one from the letters.
func Pronounce(word string, lexicons []*lexicon.Lexicon) (ways []string, known bool) {
	for _, l := range lexicons {
		for _, e := range l.Find(word) {
			ways = append(ways, e.Phones)
		}
		if ways != nil {
			return ways, true
		}
	}
	var names []string
	for _, phone := range phonology.Letters(word) {
		names = append(names, phone.Name)
	}
	return []string{strings.Join(names, " ")}, false
}
