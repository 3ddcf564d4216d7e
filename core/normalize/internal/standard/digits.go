package standard

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

const digitChars = "0123456789"

// writeDigits writes spoken numbers in digits, as Whisper does: "twenty one dollars"
// becomes "$21", and "one oh one" becomes "101".
func (l *Line) writeDigits() {
	l.readHalves()
	l.partLettersFromDigits()
	l.numbers.read(&l.text)
	l.writeCents()
	l.scan("1", func(at int) int {
		if !isWordChar(l.before(at)) && (l.has(at, "1") || l.has(at, "1s")) {
			l.replace(at, at+1, "one") // also in "$1" and "2.1"
		}
		return 0
	})
}

// readHalves makes "point five" of "and a half" after a number word. With nothing before
// it but another half, the phrase is lost.
func (t *text) readHalves() {
	if !strings.Contains(t.s, "half") {
		return
	}
	t.scan("a", func(at int) int {
		end := at
		for _, word := range []string{"and", "a", "half"} {
			end = t.skip(end, isSpace)
			if !t.has(end, word) || isWordChar(t.before(at)) {
				return 0
			}
			end += len(word)
		}
		before := strings.FieldsFunc(t.s[t.copied:at], isSpace)
		if len(before) == 0 {
			t.replace(at, end, " ")
		} else if w := numberWords()[before[len(before)-1]]; w.isDigits() || w.is(scale) {
			t.replace(at, end, " point five ")
		} else {
			t.replace(at, at, " ")
			t.replace(end, end, " ")
		}
		return end
	})
}

// partLettersFromDigits cuts "q3" in two, but joins a number to a suffix, as in "3 rd".
func (t *text) partLettersFromDigits() {
	t.scan(digitChars, func(at int) int {
		if isLowerASCII(t.before(at)) {
			t.replace(at, at, " ")
		}
		end := t.skip(at, isDigitASCII)
		if isLowerASCII(t.at(end)) {
			t.replace(end, end, " ")
		}
		return end
	})
	t.scan(digitChars, func(at int) int {
		next := t.skip(at+1, isSpace)
		for _, suffix := range []string{"st", "nd", "rd", "th", "s"} {
			if next > at+1 && t.has(next, suffix) {
				t.replace(at+1, next, "")
			}
		}
		return 0
	})
}

// writeCents makes "$2.07" of "$2 and ¢7", and "¢7" of "$0.07".
func (t *text) writeCents() {
	const signs = "$€£"
	// cents returns the number of one or two digits that stands at a byte and ends a word.
	cents := func(at int) (digits string, end int) {
		end = t.skip(at, isDigitASCII)
		if end-at > 2 || isWordChar(t.at(end)) {
			return "", 0
		}
		return shifted(t.s[at:end], 0), end
	}
	t.scan(signs, func(at int) int {
		whole := t.skip(t.after(at), isDigitASCII)
		for _, between := range []string{" ¢", " and ¢"} {
			if whole == t.after(at) || !strings.HasPrefix(t.s[whole:], between) {
				continue
			}
			if digits, end := cents(whole + len(between)); digits != "" {
				t.replace(whole, end, "."+"0"[len(digits)-1:]+digits)
			}
		}
		return 0
	})
	t.scan(signs, func(at int) int {
		if first := t.after(at); t.at(first) == '0' {
			if digits, end := cents(t.after(first + 1)); digits != "" { // any character may stand for the point
				t.replace(at, end, "¢"+digits)
			}
		}
		return t.copied
	})
}

// field is a word of the line with its part in a number.
type field struct {
	text string
	from Origin
	numberWord
}

// numberReader is a state machine that reads words from left to right, and holds
// the number that is not yet finished.
type numberReader struct {
	out    *text
	fields []field

	// digits is empty if there is no number.
	digits string
	// whole marks a quantity, which later words may add to. Other digits are a
	// code, such as 007 or 1.5, which later words only lengthen.
	whole  bool
	prefix string
	// from covers the words that have been read and not yet written.
	from Origin
}

func (n *numberReader) read(t *text) {
	words := numberWords()
	*n = numberReader{out: t, fields: append(n.fields[:0], field{}), from: nowhere}
	for start, end := range t.runs(visible) {
		n.fields = append(n.fields, field{t.s[start:end], t.originOf(start, end), words[t.s[start:end]]})
	}
	n.fields = append(n.fields, field{})
	for i := 1; i < len(n.fields)-1; {
		i += n.step(&n.fields[i-1], &n.fields[i], &n.fields[i+1])
	}
	n.flush()
	t.swap()
}

// step reads a word, and returns 2 if it took the next one too.
func (n *numberReader) step(before, f, next *field) int {
	goesOn := f.role != ordinary && (next.role != ordinary || isNumeral(next.text))
	switch {
	case f.role == ordinary && isLowerASCII(rune(f.text[0])):
		n.plain(f)
	case f.role == ordinary:
		n.other(f)
	case f.role == zero:
		n.lengthen(f, "0")
	case f.role == unit || f.role == ten:
		n.add(before, f)
		n.finishWithSuffix(f)
	case f.role == scale:
		n.multiply(f)
		n.finishWithSuffix(f)
	case f.role == sign && goesOn:
		n.flush()
		n.take(f)
		n.prefix = f.mark
	case f.role == currency && n.digits != "":
		n.take(f)
		n.prefix = f.mark
		n.flush()
	case f.role == percent && n.digits != "":
		n.take(f)
		n.write(n.digits + "%")
	case f.role == per && n.digits != "" && next.text == "cent":
		n.take(next)
		n.write(n.digits + "%")
		return 2
	case f.role == repeat && (next.is(unit) || next.is(zero)):
		n.take(f)
		n.lengthen(next, strings.Repeat(strconv.Itoa(next.value), f.value))
		return 2
	case f.role == point && (next.isDigits() || isNumeral(next.text)):
		n.lengthen(f, ".")
	case goesOn && (f.role == point || f.role == and && before.is(scale)): // the word is lost
	default:
		n.plain(f)
	}
	return 1
}

func (n *numberReader) take(f *field) { n.from = n.from.union(f.from) }

func (n *numberReader) write(s string) {
	n.out.putField(n.prefix+s, n.from)
	n.digits, n.prefix, n.from = "", "", nowhere
}

func (n *numberReader) flush() {
	if n.digits != "" {
		n.write(n.digits)
	}
}

// plain writes a word as it is, after a sign that is waiting for its number.
func (n *numberReader) plain(f *field) {
	n.flush()
	n.take(f)
	n.write(f.text)
}

// other reads what is no number word. It may be a number in digits.
func (n *numberReader) other(f *field) {
	numeral := f.text
	if first, size := utf8.DecodeRuneInString(numeral); strings.ContainsRune(currencies, first) {
		numeral = numeral[size:]
	}
	switch {
	case !isNumeral(numeral):
		n.plain(f)
	case strings.HasSuffix(n.digits, "."):
		n.lengthen(f, f.text)
	default:
		n.flush()
		n.take(f)
		quantity := shifted(numeral, 0)
		n.prefix = cmp.Or(strings.TrimSuffix(f.text, numeral), n.prefix)
		n.digits, n.whole = cmp.Or(quantity, numeral), quantity != ""
	}
}

// lengthen appends to the digits, which become a code. A quantity of 0 is lost.
func (n *numberReader) lengthen(f *field, digits string) {
	if n.whole && n.digits == "0" {
		n.digits = ""
	}
	n.take(f)
	n.digits, n.whole = n.digits+digits, false
}

// add puts a number below 100 in place of the zeros that end the digits, or else after them.
func (n *numberReader) add(before, f *field) {
	n.take(f)
	digits := strconv.Itoa(f.value)
	stem, room := strings.CutSuffix(n.digits, "00"[:len(digits)])
	switch {
	case n.digits == "" || n.whole && n.digits == "0":
		n.digits, n.whole = digits, true
	case n.whole && room && (f.role == ten || !before.is(unit)), !n.whole && before.is(ten) && f.value < 10:
		n.digits = stem + digits
	default:
		n.digits, n.whole = n.digits+digits, false
	}
}

// multiply scales a code as a whole, and of a quantity the last three digits.
func (n *numberReader) multiply(f *field) {
	zeros := strings.Repeat("0", f.value)
	if n.whole && n.digits != "" {
		cut := max(0, len(n.digits)-3)
		var thousands, rest big.Int
		thousands.SetString(n.digits[:cut]+"000", 10)
		rest.SetString(n.digits[cut:]+zeros, 10)
		n.digits = rest.Add(&rest, &thousands).String()
	} else if product := shifted(n.digits, f.value); product != "" {
		n.digits = product
	} else {
		n.flush()
		n.digits = "1" + zeros
	}
	n.take(f)
	n.whole = true
}

// finishWithSuffix ends the number at an ordinal or a plural.
func (n *numberReader) finishWithSuffix(f *field) {
	if f.mark != "" {
		n.write(n.digits + f.mark)
	}
}
