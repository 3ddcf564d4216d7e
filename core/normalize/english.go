package normalize

import (
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// english writes each word as it is spoken, in one spelling. Where it may be
// spoken in several ways, they become an alternation. Both sides go through it,
// so two texts match if they share a reading.
//
// A reading is text in the markup that parse takes.
func (r *rewriter) english(run transcript.Sequence) transcript.Sequence {
	words := make(transcript.Sequence, 0, len(run))
	mixedCase := false
	for i := range run {
		w := &run[i].Word
		mixedCase = mixedCase || strings.ContainsFunc(w.Text, unicode.IsLower)
		if w.Fragment && !strings.ContainsFunc(w.Text, unicode.IsDigit) {
			words = append(words, eachWord(dropPunctuation)(run[i:i+1])...)
			continue
		}
		for j, piece := range cutAtPunctuation(w.Text, "-") {
			words = append(words, respell(w, keepLeadingSign(w.Text, piece, j == 0)))
		}
	}
	out := make(transcript.Sequence, 0, len(words))
	for i := 0; i < len(words); i++ {
		w := &words[i].Word
		if w.Fragment && !strings.ContainsFunc(w.Text, unicode.IsDigit) {
			out = append(out, words[i])
			continue
		}
		w.Fragment = false
		at := func(j int) string {
			if j < 0 || j >= len(words) {
				return ""
			}
			return strings.ToLower(words[j].Text)
		}
		reading, took := r.readInContext(at(i-1), w.Text, at(i+1), mixedCase)
		if reading = inCaseOf(w.Text, reading); reading == w.Text {
			out = append(out, words[i])
		} else {
			out = append(out, parse(w, reading)...)
		}
		i += took
	}
	return out
}

// keepLeadingSign puts back the sign of "-5", the point of ".5" and the
// apostrophe of "'cause", which say something at the start of a word.
func keepLeadingSign(typed, piece string, first bool) string {
	typed = tidy.Replace(typed)
	numeric := strings.IndexFunc(piece, unicode.IsDigit) == 0
	for _, sign := range []string{"-", ".", "'"} {
		means := sign != "'" && numeric || sign == "'" && phrases["'"+strings.ToLower(piece)] != ""
		if first && means && strings.HasPrefix(typed, sign+piece) {
			return sign + piece
		}
	}
	return piece
}

// readInContext returns a word's reading, and 1 if that takes in the next word.
func (r *rewriter) readInContext(before, word, after string, mixedCase bool) (reading string, took int) {
	lower := strings.ToLower(word)
	switch {
	case scales[after] && isMoney(lower):
		return readMoney(lower, after), 1
	case lower == "per" && after == "cent":
		return "percent", 1
	case lower == "a" && scales[after]:
		return "{ a / one }", 0
	case lower == "and" && scales[before] && isNumberWord(after):
		return "{ and / @ }", 0
	case lower == "oh" && (isNumberWord(before) || before == "point") && isNumberWord(after):
		return "{ oh / zero }", 0
	case mixedCase && isAcronym(word) && phrases[lower] == "" && !fillers[lower]:
		return either(readWord(lower), spellOut(lower)), 0
	}
	reading, known := r.readings[lower]
	if !known {
		reading = readWord(lower)
		r.readings[strings.Clone(lower)] = strings.Clone(reading) // a part would keep its whole file in memory
	}
	return reading, 0
}

func isAcronym(word string) bool {
	return len(word) >= 2 && len(word) <= 5 && !strings.ContainsFunc(word, func(r rune) bool { return r < 'A' || r > 'Z' })
}

func spellOut(letters string) string { return strings.Join(strings.Split(letters, ""), " ") }

// either returns the reading that is any one of several.
func either(readings ...string) string {
	for i, r := range readings {
		if strings.TrimSpace(r) == "" {
			readings[i] = "@"
		}
	}
	return "{ " + strings.Join(readings, " / ") + " }"
}

// inCaseOf gives a reading the capitals of the word, for scoring with case.
func inCaseOf(word, reading string) string {
	switch lower := strings.ToLower(word); {
	case reading == lower:
		return word
	case word == lower:
		return reading
	case word == strings.ToUpper(word):
		return strings.ToUpper(reading)
	}
	// Only the word that starts each of the outermost alternatives is capitalised.
	fields, depth := strings.Fields(reading), 0
	for i, field := range fields {
		if i == 0 || fields[0] == "{" && depth == 1 && (i == 1 || fields[i-1] == "/") {
			first := string([]rune(field)[0])
			fields[i] = strings.ToUpper(first) + field[len(first):]
		}
		depth += strings.Count(field, "{") - strings.Count(field, "}")
	}
	return strings.Join(fields, " ")
}

// readWord returns the reading of a word in lower case.
func readWord(word string) string {
	if reading, ok := phrases[word]; ok {
		return reading
	}
	if reading := readNumber(word); reading != "" {
		return reading
	}
	switch {
	case fillers[word] || word == "":
		return ""
	case strings.Contains(word, "-"):
		return readHyphenated(word)
	case isInitials(word):
		letters := strings.ReplaceAll(word, ".", "")
		return either(readWord(letters), spellOut(letters))
	case strings.Contains(word, "'"):
		return readContraction(word)
	}
	if parts := cutAtDigits(word); len(parts) > 1 {
		for i, part := range parts {
			parts[i] = readWord(part)
			if len(part) == 2 && parts[i] == part {
				parts[i] = either(part, spellOut(part))
			}
		}
		return strings.Join(parts, " ")
	}
	return splitCompound(american(word))
}

// readHyphenated reads a compound as its parts, or as one word. Between numbers
// the hyphen may be read as "to".
func readHyphenated(word string) string {
	parts := strings.Split(word, "-")
	readings := make([]string, len(parts))
	for i, part := range parts {
		readings[i] = readWord(part)
	}
	switch apart := strings.Join(readings, " "); {
	case len(parts) == 2 && readNumber(parts[0]) != "" && readNumber(parts[1]) != "":
		return readings[0] + " { to / @ } " + readings[1]
	case len(parts) > 3 || strings.ContainsFunc(word, unicode.IsDigit) || isNumberWord(parts[0]):
		return apart
	default:
		return either(apart, readWord(strings.Join(parts, "")))
	}
}

// cutAtDigits parts letters, numbers and signs, as in "q3" and "r&d".
func cutAtDigits(word string) (parts []string) {
	class := func(r rune) int {
		switch {
		case r >= '0' && r <= '9':
			return 1
		case strings.ContainsRune("%&+=#@°$£€¥.,:/", r):
			return int(r)
		}
		return 0
	}
	start, last := 0, -1
	for i, r := range word {
		c := class(r)
		if c == '.' && last == 1 { // a decimal point
			continue
		}
		if i > 0 && c != last {
			parts, start = append(parts, word[start:i]), i
		}
		last = c
	}
	return append(parts, word[start:])
}

func readContraction(word string) string {
	at := strings.LastIndexByte(word, '\'')
	stem, ending := word[:at], word[at+1:]
	if verb, ok := strings.CutSuffix(stem, "n"); ok && ending == "t" && verb != "" {
		return verb + " not"
	}
	base := readWord(stem)
	switch ending {
	case "re", "ve", "ll", "m":
		return base + " " + map[string]string{"re": "are", "ve": "have", "ll": "will", "m": "am"}[ending]
	case "d":
		if questionWords[stem] {
			return base + " { did / would / had }"
		}
		return base + " { would / had }"
	case "s":
		if pronouns[stem] || questionWords[stem] {
			return base + " { is / has }"
		}
		owner := word
		if base != "" && !strings.Contains(base, "{") {
			owner = base + "'s"
		}
		return either(owner, base+" { is / has }")
	}
	return word
}
