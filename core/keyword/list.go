// Package keyword scores the words and phrases that matter most, such as names
// and terms. It divides a result's errors into those on listed words and those on
// the others, which are the B-WER and U-WER of Le et al., "Contextualized Streaming
// End-to-End Speech Recognition with Trie-Based Deep Biasing and Shallow Fusion" (2021).
package keyword

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// List holds keywords as they were typed. Each is a word or a phrase.
type List struct {
	// Name is the file's, for messages.
	Name string
	// All applies to every utterance.
	All []string
	// ByID holds the keywords of single utterances or recordings.
	ByID map[string][]string
}

// Parse reads a list. Each line is a keyword or, if the text has tabs, an id, a tab and
// that id's keywords. These are words with spaces between them, or a JSON array of phrases.
func Parse(text, name string) (*List, error) {
	l := &List{Name: name}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	if hasIDs(lines) {
		l.ByID = map[string][]string{}
	}
	total := 0
	for n, line := range lines {
		id, cells, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if id == "" {
			continue
		}
		if l.ByID == nil {
			l.All, total = append(l.All, strings.Join(strings.Fields(id), " ")), total+1
			continue
		}
		keywords, err := parseCells(strings.Split(cells, "\t"))
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, n+1, err)
		}
		id = strings.TrimSpace(id)
		l.ByID[id], total = append(l.ByID[id], keywords...), total+len(keywords)
	}
	if total == 0 {
		return nil, fmt.Errorf("%s: the list has no keywords; write a word or a phrase on each line, or an utterance's id, a tab and its words", name)
	}
	return l, nil
}

// hasIDs does not take a stray tab at the end of a keyword for one after an id.
func hasIDs(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(strings.TrimSpace(line), "\t") }) ||
		!slices.ContainsFunc(lines, func(line string) bool { return strings.TrimSpace(line) != "" && !strings.Contains(line, "\t") })
}

// parseCells takes the first cell that is an array, as in the lists of Le et al., which
// have the utterance's text before it. Without one, each further cell is a phrase.
func parseCells(cells []string) (keywords []string, err error) {
	for _, cell := range cells {
		if !strings.HasPrefix(strings.TrimSpace(cell), "[") {
			continue
		}
		if json.Unmarshal([]byte(cell), &keywords) != nil {
			return nil, errors.New(`the keywords start with "[" but are no JSON array of strings; write them as ["new york", "boston"]`)
		}
		return keywords, nil
	}
	if len(cells) == 1 {
		return strings.Fields(cells[0]), nil
	}
	return slices.DeleteFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) == "" }), nil
}
