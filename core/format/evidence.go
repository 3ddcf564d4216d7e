package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
)

// Prose can have the shape of a format: "dial 9 1 1 now" that of a CTM line, and
// "it ended (1918)" that of a TRN line. This file holds the further evidence that
// is asked of a file whose extension does not name the format.

// confirm reports whether a file that has the shape of a format is in it. A file
// named as text needs more evidence than one without a known extension. Where
// the evidence is weak, a warning names both readings.
func (in *input) confirm(c *codec, namedAsText bool) bool {
	all := in.firstRows()
	rows := slices.DeleteFunc(slices.Clone(all), func(f []string) bool { return !c.matches(f) })
	var strong, plausible bool
	switch c {
	case &stm:
		strong, plausible = weighTimedRows(rows, 3)
	case &ctm:
		strong, plausible = weighTimedRows(rows, 2)
	case &trn:
		strong, plausible = weighUtterances(rows)
	case &rttm:
		strong = slices.ContainsFunc(rows, func(f []string) bool { return slices.Contains(f, notApplicable) })
		plausible = rows[0][0] == strings.ToUpper(rows[0][0]) && isTime(rows[0][4])
	case &timit:
		strong = rows[0][0] == "0" && len(rows[0][1]) >= 5 || len(rows) >= 3 && len(rows[0][1]) >= 4 && rows[0][1] == rows[1][0]
		plausible = len(rows[0][1]) >= 4
	case &slf:
		strong = slices.ContainsFunc(rows, func(f []string) bool { return f[0] == "I=0" || f[0] == "J=0" || strings.HasPrefix(f[0], "VERSION=") })
		plausible = len(rows) == len(all) && len(rows) > 1
	default:
		return true
	}
	switch {
	case strong && (!namedAsText || 10*len(rows) >= 8*len(all)):
		return true
	case plausible && !namedAsText:
		in.warnOfOtherReading(c, &plain)
		return true
	case (plausible || strong) && len(rows) == len(all):
		in.warnOfOtherReading(&plain, c)
	}
	return false
}

func (in *input) warnOfOtherReading(taken, other *codec) {
	in.notes.Warnings.Add(fmt.Sprintf("was read as %s, but may be %s; --ref-format or --hyp-format settles it, with %s or %s",
		taken.title(), other.title(), taken.name, other.name), "")
}

// weighTimedRows judges STM or CTM lines, whose times start at a field. Their
// second field is a channel, and a file has few of those.
func weighTimedRows(rows [][]string, times int) (strong, plausible bool) {
	decimal, usual, channels, recordings := 0, 0, map[string]bool{}, map[string]bool{}
	for _, f := range rows {
		if strings.ContainsAny(f[times], ".*") && strings.ContainsAny(f[times+1], ".*") || isDecimalComma(f[times]) && isDecimalComma(f[times+1]) {
			decimal++
		}
		if slices.Contains([]string{"0", "1", "2", "A", "B"}, f[1]) {
			usual++
		}
		channels[f[1]], recordings[f[0]] = true, true
	}
	n := len(rows)
	regular := usual == n && (len(recordings) < n || idKind(rows[0][0]) == evidentID) || 3*len(channels) <= n && len(recordings) < n
	return regular && 2*decimal >= n, usual == n && !isDigits(rows[0][0]) || regular && n >= 10 && !isDigits(rows[0][0])
}

func isDecimalComma(field string) bool {
	whole, fraction, _ := strings.Cut(field, ",")
	return isDigits(whole) && isDigits(fraction)
}

// weighUtterances judges TRN lines by their ids.
func weighUtterances(rows [][]string) (strong, plausible bool) {
	ids := make([]string, len(rows))
	for i, f := range rows {
		_, ids[i], _ = cutUtterance(strings.Join(f[max(len(f)-3, 0):], " "))
	}
	return areIDs(ids), !slices.ContainsFunc(ids, func(id string) bool { return strings.ContainsAny(id, " :") || !strings.ContainsAny(id, "0123456789_-") })
}

// What a word looks like.
const (
	notAnID = iota
	number
	// possibleID has letters and digits, as "u1" and "MP3" do.
	possibleID
	evidentID
)

var (
	// amount matches the words of prose that have digits: 3.5, 1,000, 10:30, 21st, 1990s, 5km, 2-3, 1914-18, 2024-05-01.
	amount  = lazy.Regexp(`^[\d.,:/]+$|^\d+(?:st|nd|rd|th|'?s|[ap]m|[kmgc][mgb]?|x|%)$|^\d{1,4}-\d{1,4}$|^\d{4}-\d\d-\d\d$|^\d+(?:-\pL+)+$`)
	idSigns = lazy.Regexp(`^[\pL\d_./~][\pL\d_.\-/\\#@+:~\[\]]*$`)
)

func idKind(word string) int {
	hasDigit := strings.ContainsAny(word, "0123456789")
	switch {
	case isDigits(word):
		return number
	case !idSigns().MatchString(word) || strings.ContainsAny(word[len(word)-1:], ".:") || amount().MatchString(word):
		return notAnID
	case strings.Contains(word, "_") || hasDigit && (strings.Count(word, "-") > 1 || strings.HasPrefix(strings.ToLower(word), "utt")) || audioStem(word) != "":
		return evidentID
	case hasDigit:
		return possibleID
	}
	return notAnID
}

// areIDs reports whether some words, one from each line, are ids. Words of prose
// may look like one, but then they are not all alike.
func areIDs(words []string) bool {
	kinds, seen, stems := map[int]int{}, map[string]bool{}, map[string]bool{}
	counts, padded := true, true
	for i, word := range words {
		kinds[idKind(word)]++
		seen[word], stems[strings.TrimRight(word, "0123456789")] = true, true
		n, _ := strconv.Atoi(word)
		counts = counts && (n == i+1 && words[0] == "1" || n == i && words[0] == "0")
		padded = padded && len(word) == len(words[0]) && (len(word) >= 5 || len(word) > 1 && words[0][0] == '0')
	}
	n := len(words)
	switch {
	case kinds[notAnID] > 0 && n < 20 || 10*kinds[notAnID] > n || 2*len(seen) <= n:
		return false
	case kinds[evidentID] == n:
		return true
	case kinds[number] == n:
		return n > 1 && (counts || padded) || n >= 10 && len(seen) == n
	}
	return n > 1 && len(stems) == 1 || n >= 4 && 2*kinds[number] < n && 10*len(seen) >= 9*n || n > 1 && kinds[number] == 0 && padded
}

// isKaldiText reports whether every line starts with an id. A file whose first
// words could be ids, but need not be, gets a warning.
func isKaldiText(in *input) bool {
	var ids []string
	digitsFollow, possible := 0, 0
	for _, line := range in.firstLines(sampleLines) {
		f := appendFields(nil, line)
		ids = append(ids, f[0])
		if len(f) > 1 && isDigits(f[0]) && isDigits(f[1]) && len(f[0]) <= len(f[1]) {
			digitsFollow++
		}
		if idKind(f[0]) != notAnID || amount().MatchString(f[0]) && strings.Contains(f[0], "-") {
			possible++
		}
	}
	switch {
	case len(ids) == 0 || 2*digitsFollow > len(ids): // spoken digits
		return false
	case areIDs(ids) && (in.extension() != ".txt" || len(ids) >= 5 || len(ids[0]) > 1): // "1 cup of flour", "2 eggs"
		return true
	case possible == len(ids):
		in.warnOfOtherReading(&plain, &kaldi)
	}
	return false
}
