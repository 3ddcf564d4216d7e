package dialogue

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
)

// numberedSpeaker matches the names that recognisers give: Speaker 1, SPEAKER_00, spk_0, S1.
var numberedSpeaker = lazy.Regexp(`^(?:(?i:speaker|spkr?|sprecher(?:in)?|locuteur|hablante|orador|parlante|spreker|talare|` +
	`спикер|participant|说话人|发言人|話者|화자)(?:[ _-]?\d+|[ _-][A-Z?])|S\d+|(?i:unknown speaker))$`)

// phoneNumber is the name of someone who dials in to a meeting.
var phoneNumber = lazy.Regexp(`^\+?\d{3}[\d*]{7,12}$`)

var (
	// roles name a speaker whenever they stand before a colon.
	roles = strings.Fields("interviewer interviewee respondent participant moderator host guest doctor patient nurse clinician therapist " +
		"client agent customer caller operator teacher student speaker narrator user assistant q a b")
	// leadIns stand before a colon or in brackets in ordinary text, and name nobody.
	leadIns = strings.Fields("note notes nb ps warning caution important remember example examples step chapter part section figure table " +
		"page item title subject date time duration location place source tip hint summary update reason result problem solution " +
		"first second third finally one two three http https tel fax email re from to cc day week rule lesson verse fact " +
		"attendees participants speakers agenda topic transcript file music applause laughter laughs noise silence inaudible")
	// particles are the parts of names that have no capital.
	particles = strings.Fields("de da di do dos du del della der den van von la le el al bin ibn ben y e of und and")
)

// IsNumberedSpeaker reports a name such as "Speaker 1" or "SPEAKER_00".
func IsNumberedSpeaker(name string) bool { return numberedSpeaker().MatchString(name) }

func isRole(name string) bool {
	return slices.Contains(roles, strings.ToLower(strings.TrimRight(name, " 0123456789")))
}

// mayBeName reports text that is short enough to be a name, and is no sentence.
func mayBeName(text string) bool {
	const mostWords, mostLetters = 6, 48
	words := strings.Fields(text)
	return phoneNumber().MatchString(text) || len(words) > 0 && len(words) <= mostWords && utf8.RuneCountInString(text) <= mostLetters &&
		strings.ContainsFunc(text, unicode.IsLetter) && !strings.ContainsAny(text, `!?;"“”=。，！？`) &&
		!slices.Contains(leadIns, strings.ToLower(strings.TrimRight(text, " .0123456789")))
}

// IsName reports text that is written as a name: "Ana", "Dr. Lee (Host)", "Speaker 2", "李明".
func IsName(text string) bool {
	if IsNumberedSpeaker(text) || phoneNumber().MatchString(text) {
		return true
	}
	first, _ := utf8.DecodeRuneInString(text)
	if !mayBeName(text) || !unicode.IsLetter(first) {
		return false
	}
	if !unicode.IsUpper(first) && !unicode.IsLower(first) { // a script without case
		last, _ := utf8.DecodeLastRuneInString(text)
		if unicode.In(first, unicode.Han, unicode.Hiragana, unicode.Katakana) {
			return utf8.RuneCountInString(text) <= 6 && !strings.ContainsRune("说說道曰问問是", last) // "he said:" and the like
		}
		return len(strings.Fields(text)) <= 3
	}
	outside, inside, bracketed := strings.Cut(text, " (")
	if bracketed && !strings.Contains(inside, ")") {
		return false
	}
	for i, word := range strings.Fields(outside) {
		initial, _ := utf8.DecodeRuneInString(word)
		endsSentence := strings.HasSuffix(word, ".") && len(word) > len("Prof.")
		if endsSentence || unicode.IsLower(initial) && (i == 0 || !slices.Contains(particles, word)) {
			return false
		}
	}
	return true
}

// areNames reports whether some lines, one for each turn, name their speakers.
// Captions can look like names too, but they do not come again and again.
func areNames(lines []string) bool {
	count, written := map[string]int{}, 0
	numbered, full := true, true
	for _, line := range lines {
		if !mayBeName(line) {
			return false
		}
		if IsName(line) && !strings.HasSuffix(line, ".") {
			written++
		}
		count[line]++
		numbered = numbered && IsNumberedSpeaker(line)
		full = full && strings.Contains(line, " ") && line != strings.ToUpper(line)
	}
	if len(lines) == 0 || numbered {
		return len(lines) > 0
	}
	repeated := 4*len(count) <= 3*len(lines)
	return 2*written > len(lines) && (repeated || full && written == len(lines) && len(lines) > 1) || 3*len(count) <= len(lines)
}
