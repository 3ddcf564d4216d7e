// Package standard repeats the text normalisers that published results use: the
// English and the basic one of Whisper (Radford et al., "Robust Speech Recognition
// via Large-Scale Weak Supervision", 2022, appendix C), and that of CHiME-8 (Cornell
// et al., "The CHiME-8 DASR Challenge", 2024).
//
// Their results are the specification, with their faults. Each is a series of passes
// over a line. The passes here also keep track of which typed words every byte comes from.
package standard

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Token is a word of a normalised line.
type Token struct {
	Text string
	Origin
}

// Line normalises one line after another, and reuses its memory.
type Line struct {
	text
	numbers numberReader
	tokens  []Token
}

// Add appends a typed word, or any text that is to count as one.
func (l *Line) Add(word string, index int) {
	l.putField(lower(word), Origin{int32(index), int32(index)})
}

// A Preset normalises the words that were added to a line, and empties it. Its
// result is valid until the line is used again.
type Preset func(*Line) []Token

// Named returns the preset of that name, or nil.
func Named(name string) Preset {
	switch name {
	case "whisper":
		return whisper
	case "whisper-basic":
		return whisperBasic
	case "chime8":
		return chime8
	}
	return nil
}

func (l *Line) start() {
	l.swap()
	l.dropBrackets()
}

func (l *Line) finish() []Token {
	l.tokens = l.tokens[:0]
	for start, end := range l.runs(visible) {
		l.tokens = append(l.tokens, Token{l.s[start:end], l.originOf(start, end)})
	}
	return l.tokens
}

func whisperBasic(l *Line) []Token {
	l.start()
	l.mapRuns(visible, withoutSymbols)
	return l.finish()
}

func whisper(l *Line) []Token {
	l.start()
	l.mapRuns(wordChar, without("hmm", "mm", "mhm", "mmm", "uh", "um"))
	l.attachApostrophes()
	l.expand(whisperWords())
	l.dropPunctuation()
	l.writeDigits()
	l.mapFields(whisperSpelling)
	l.dropLoneSigns()
	return l.finish()
}

func chime8(l *Line) []Token {
	l.start()
	l.mapFields(rareNegation)
	l.attachApostrophes()
	l.scan("’", func(at int) int {
		l.replace(at, l.after(at), "'")
		return 0
	})
	l.mapRuns(wordChar, commonSound)
	l.dropFinalStops()
	l.joinWiFi()
	l.expand(chimeWords())
	l.dropPunctuation()
	l.spellSigns()
	l.mapFields(spellNumber)
	l.mapFields(american)
	l.dropLoneSigns()
	l.mapRuns(wordChar, without("hmm", "uh", "ah", "eh"))
	return l.finish()
}

// without returns a rewriting that deletes some fillers.
func without(words ...string) func(string) string {
	return func(word string) string {
		if len(word) <= len("hmm") && slices.Contains(words, word) {
			return ""
		}
		return word
	}
}

// rareNegation applies only to a word without punctuation. Elsewhere "ain't" becomes "aint".
func rareNegation(word string) string {
	switch word {
	case "shan't":
		return "shall not"
	case "han't":
		return "has not"
	case "ain't":
		return "ain not"
	}
	return word
}

// soundShapes has a group for each of the sounds hmm, ah, oh and uh.
var soundShapes = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:((?:u?h|u|m)m+|m+h|mhm)|(a+h+|ha+)|(o+h+|h+o+)|(u+h+|h+u+h*))$`)
})

// commonSound gives one spelling to the ways of writing a hum or a cry.
func commonSound(word string) string {
	if len(word) < 2 || strings.Trim(word, "ahmou") != "" {
		return word
	}
	groups := soundShapes().FindStringSubmatch(word)
	for i, sound := range []string{"hmm", "ah", "oh", "uh"} {
		if groups != nil && groups[i+1] != "" {
			return sound
		}
	}
	return word
}

// joinWiFi also takes any letter for the w of "wi-fi", so that "sci-fi" becomes "swifi".
func (t *text) joinWiFi() {
	if !strings.Contains(t.s, "fi") {
		return
	}
	t.scan("w", func(at int) int {
		if !isWordChar(t.before(at)) && t.has(at, "wi fi") {
			t.replace(at, at+len("wi fi"), "wifi")
		}
		return 0
	})
	t.scan("i", func(at int) int {
		if letter := t.before(at); at > t.copied && isWordChar(letter) && t.has(at, "i-fi") {
			t.replace(at-len(string(letter)), at+len("i-fi"), "wifi")
		}
		return t.copied
	})
}
