package standard

import (
	"cmp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// role is what a word does in a spoken number.
type role uint8

const (
	ordinary role = iota
	zero
	unit  // one to nineteen
	ten   // twenty to ninety
	scale // hundred, thousand and so on
	sign
	currency
	percent
	per
	and
	repeat // double and triple
	point
)

// numberWord is a word that can be part of a number.
type numberWord struct {
	role role
	// value is that of a unit or a ten, the zeros of a scale, or the count of a repeat.
	value int
	// mark is the suffix of an ordinal or a plural, or the symbol of a sign or a currency.
	mark string
}

// is reports a word of some role that has no suffix.
func (w numberWord) is(r role) bool { return w.role == r && w.mark == "" }

func (w numberWord) isDigits() bool { return w.is(zero) || w.is(unit) || w.is(ten) }

const (
	unitNames = `one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
		seventeen eighteen nineteen`
	tenNames   = `twenty thirty forty fifty sixty seventy eighty ninety`
	scaleNames = `hundred thousand million billion trillion quadrillion quintillion sextillion septillion octillion
		nonillion decillion`
)

// numberWords spells "ninth" with an e, as the originals do.
var numberWords = sync.OnceValue(func() map[string]numberWord {
	words := map[string]numberWord{
		"o": {role: zero}, "oh": {role: zero}, "zero": {role: zero}, "zeroth": {unit, 0, "th"},
		"minus": {sign, 0, "-"}, "negative": {sign, 0, "-"}, "plus": {sign, 0, "+"}, "positive": {sign, 0, "+"},
		"percent": {role: percent}, "per": {role: per}, "and": {role: and}, "point": {role: point},
		"double": {repeat, 2, ""}, "triple": {repeat, 3, ""},
	}
	for name, symbol := range map[string]string{"dollar": "$", "cent": "¢", "euro": "€", "pound": "£"} {
		words[name], words[name+"s"] = numberWord{currency, 0, symbol}, numberWord{currency, 0, symbol}
	}
	irregular := map[string]string{
		"oneth": "first", "twoth": "second", "threeth": "third", "fiveth": "fifth", "eightth": "eighth", "twelveth": "twelfth", "sixs": "sixes",
	}
	add := func(name string, r role, value int) {
		words[name] = numberWord{r, value, ""}
		for _, suffix := range []string{"s", "th"} {
			form := strings.Replace(name, "y", "ie", 1) + suffix
			if other, ok := irregular[form]; ok {
				form = other
			}
			words[form] = numberWord{r, value, form[len(form)-len(suffix):]}
		}
	}
	for i, name := range strings.Fields(unitNames) {
		add(name, unit, i+1)
	}
	for i, name := range strings.Fields(tenNames) {
		add(name, ten, 20+10*i)
	}
	for i, name := range strings.Fields(scaleNames) {
		add(name, scale, max(2, 3*i))
	}
	return words
})

// numberNames gives the word for "7", "20", "12th" and "90s".
var numberNames = sync.OnceValue(func() map[string]string {
	names := map[string]string{"0": "zero", "100": "hundred", "1000": "thousand"}
	for name, w := range numberWords() {
		if w.role == unit || w.role == ten {
			names[strconv.Itoa(w.value)+w.mark] = name
		}
	}
	return names
})

// numeralLength returns the length of the whole or decimal number that s starts with.
func numeralLength(s string) int {
	rest := strings.TrimLeftFunc(s, unicode.IsDigit)
	if fraction, ok := strings.CutPrefix(rest, "."); ok && len(rest) < len(s) {
		if after := strings.TrimLeftFunc(fraction, unicode.IsDigit); len(after) < len(fraction) {
			rest = after
		}
	}
	return len(s) - len(rest)
}

func isNumeral(s string) bool { return s != "" && numeralLength(s) == len(s) }

// shifted returns a decimal number times a power of ten, in ASCII digits and without
// leading zeros. It returns "" if s is no number, or if the product is not whole.
func shifted(s string, zeros int) string {
	whole, fraction, _ := strings.Cut(strings.Map(asciiDigit, s), ".")
	if whole+fraction == "" || strings.TrimLeftFunc(whole+fraction, isDigitASCII) != "" {
		return ""
	}
	fraction = strings.TrimRight(fraction, "0")
	if len(fraction) > zeros {
		return ""
	}
	digits := "0" + whole + fraction + strings.Repeat("0", zeros-len(fraction))
	return strings.TrimLeft(digits[:len(digits)-1], "0") + digits[len(digits)-1:]
}

// asciiDigit relies on Unicode listing the digits of each script in order, from zero.
func asciiDigit(r rune) rune {
	first := r
	for unicode.IsDigit(first) {
		first--
	}
	if first == r {
		return r
	}
	return '0' + (r-first-1)%10
}

// spellSigns writes out the signs for dollars and percent, after their numbers.
func (t *text) spellSigns() {
	t.scan("$", func(at int) int {
		if end := at + 1 + numeralLength(t.s[at+1:]); end > at+1 {
			t.replace(at, end, t.s[at+1:end]+" dollars")
		}
		return 0
	})
	t.scan("$%", func(at int) int {
		if unicode.IsDigit(t.before(at)) {
			t.replace(at, at+1, map[byte]string{'$': " dollars", '%': " percent"}[t.s[at]])
		}
		return 0
	})
}

// spellNumber writes a whole number up to 1000 in words, and an ordinal or a plural that
// is one word. "000" is a thousand, for the sake of "70 000".
func spellNumber(word string) string {
	switch rest := strings.TrimLeftFunc(word, unicode.IsDigit); {
	case rest == word:
		return word
	case word == "000":
		return "thousand"
	case rest != "":
		return cmp.Or(numberNames()[word], word)
	}
	names, digits := numberNames(), shifted(word, 0)
	if name, ok := names[digits]; ok || len(digits) > 3 {
		return cmp.Or(name, word)
	}
	var parts []string
	n, _ := strconv.Atoi(digits) // it has at most three digits
	if n > 100 {
		parts, n = append(parts, names[digits[:1]], "hundred"), n%100
	}
	if n > 20 {
		parts, n = append(parts, names[strconv.Itoa(n-n%10)]), n%10
	}
	if n > 0 {
		parts = append(parts, names[strconv.Itoa(n)])
	}
	return strings.Join(parts, " ")
}
