package standard

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// currencies are the signs of money that survive beside a number.
const currencies = "$¢€£"

// lower uses Unicode's full mapping, which knows the final sigma.
func lower(s string) string {
	if isPlain(s) {
		return s
	}
	if isASCII(s) {
		return strings.ToLower(s)
	}
	return cases.Lower(language.Und).String(s)
}

// dropBrackets deletes <tags> and [remarks], of which either sign closes both, and then
// (asides). It leaves no space in their place.
func (t *text) dropBrackets() {
	drop := func(openers, closers string, least int) {
		t.scan(openers, func(at int) int {
			inside := strings.IndexAny(t.s[at+1:], closers)
			switch {
			case inside < 0:
				return len(t.s)
			case inside >= least:
				t.replace(at, at+inside+2, "")
			}
			return t.copied
		})
	}
	drop("<[", ">]", 0)
	drop("(", ")", 1)
}

func isSymbol(r rune) bool {
	return !isLowerASCII(r) && (unicode.IsPunct(r) || unicode.IsSymbol(r) || unicode.IsMark(r))
}

// withoutSymbols also takes combining marks for symbols, so it cuts up the words of Indic scripts.
func withoutSymbols(word string) string {
	if !isASCII(word) {
		word = norm.NFKC.String(word)
	}
	return lower(strings.Map(func(r rune) rune {
		if isSymbol(r) {
			return ' '
		}
		return r
	}, word))
}

// plainLetters spells the letters that have no decomposition.
var plainLetters = [...]struct {
	letter rune
	plain  string
}{
	{'œ', "oe"}, {'Œ', "OE"}, {'ø', "o"}, {'Ø', "O"}, {'æ', "ae"}, {'Æ', "AE"}, {'ß', "ss"}, {'ẞ', "SS"},
	{'đ', "d"}, {'Đ', "D"}, {'ð', "d"}, {'Ð', "D"}, {'þ', "th"}, {'Þ', "th"}, {'ł', "l"}, {'Ł', "L"},
}

// withoutAccents keeps only the symbols that can belong to a number. A capital that
// decomposition makes, as of "™", stays one.
func withoutAccents(word string) string {
	if isPlain(word) {
		return word
	}
	if !isASCII(word) {
		word = norm.NFKD.String(word)
		for _, p := range plainLetters {
			word = strings.ReplaceAll(word, string(p.letter), p.plain)
		}
	}
	return strings.Map(func(r rune) rune {
		switch {
		case !isSymbol(r) || strings.ContainsRune(".%"+currencies, r):
			return r
		case unicode.Is(unicode.Mn, r):
			return -1
		}
		return ' '
	}, word)
}

// dropPunctuation leaves words, and numbers with their points and signs.
func (t *text) dropPunctuation() {
	t.scan(",", func(at int) int {
		if at > t.copied && unicode.IsDigit(t.before(at)) && unicode.IsDigit(t.at(at+1)) {
			t.replace(at, t.after(at+1), t.s[at+1:t.after(at+1)]) // that digit cannot stand before a comma too
		}
		return 0
	})
	t.blankBeforeNonDigit(".", true)
	t.mapRuns(visible, withoutAccents)
}

// blankBeforeNonDigit puts a space for each sign that no digit follows. It passes over
// the next character, so of ".." the second point stays.
func (t *text) blankBeforeNonDigit(signs string, atEndToo bool) {
	t.scan(signs, func(at int) int {
		next := t.after(at)
		if isDigitASCII(t.at(next)) || next == len(t.s) && !atEndToo {
			return 0
		}
		t.replace(at, next, " ")
		return t.after(next)
	})
}

// dropLoneSigns drops the signs that have no number, except a percent sign that starts
// the line and another sign that ends it.
func (t *text) dropLoneSigns() {
	t.blankBeforeNonDigit("."+currencies, false)
	t.scan("%", func(at int) int {
		if at > t.copied && !isDigitASCII(t.before(at)) {
			t.replace(at, at+1, " ")
		}
		return 0
	})
}

// dropFinalStops deletes the marks that end a sentence.
func (t *text) dropFinalStops() {
	const stops = ".?!"
	t.scan(stops, func(at int) int {
		end := len(t.s) - len(strings.TrimLeft(t.s[at:], stops))
		if end == len(t.s) || isSpace(t.at(end)) {
			t.replace(at, end, "")
		}
		return end
	})
}
