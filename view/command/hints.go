package command

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

var (
	// hint is what a message says from "press" to the end of the sentence, and
	// hintedKey is a word of it that may be a key.
	hint      = regexp.MustCompile(`\b[Pp]ress .*?(?:\. |$)`)
	hintedKey = regexp.MustCompile(`(?:[Pp]ress|, or|,| or| and then| and) [^\s,.]+`)
)

// WithUsersKeys rewrites the hints in a message, such as "Press t to take it, or k to
// keep it.", with the keys that the user has given to those commands.
func (t *Table) WithUsersKeys(message string) string {
	return hint.ReplaceAllStringFunc(message, func(sentence string) string {
		return hintedKey.ReplaceAllStringFunc(sentence, func(phrase string) string {
			at := strings.LastIndexByte(phrase, ' ') + 1
			return phrase[:at] + t.usersKey(phrase[at:])
		})
	})
}

// usersKey returns what now runs the command that a key usually runs.
func (t *Table) usersKey(usual string) string {
	key, _ := ParseKey(usual)
	for _, c := range t.commands {
		if slices.Contains(c.usualKeys, key) && !slices.Contains(c.info.Keys, key) {
			return cmp.Or(c.info.KeyLabel, "“"+c.info.Label+"” in the menu")
		}
	}
	return usual
}
