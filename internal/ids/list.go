package ids

import (
	"fmt"
	"strings"
)

// shown is how many ids a message lists.
const shown = 5

// List counts ids, and keeps the first few for a message.
type List struct {
	Count int
	first []string
}

// ListOf returns the List of some ids.
func ListOf(ids []string) List { return List{len(ids), ids[:min(len(ids), shown)]} }

// Add counts an id.
func (l *List) Add(id string) {
	l.Count++
	if l.Count <= shown {
		l.first = append(l.first, id)
	}
}

// String lists the first ids, and counts the others.
func (l List) String() string {
	if l.Count > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(l.first, ", "), l.Count-shown)
	}
	return strings.Join(l.first, ", ")
}

// FirstFew lists the first five ids.
func FirstFew(ids []string) string { return ListOf(ids).String() }

// Unpaired warns of the reference's ids that a hypothesis lacks, and of its extra ids.
// noun says what they name, and where may follow it.
func Unpaired(hypothesis, noun, where string, missing, extra List) (warnings []string) {
	count := func(l List) string {
		if l.Count == 1 {
			return "1 " + noun + where
		}
		return fmt.Sprintf("%d %ss%s", l.Count, noun, where)
	}
	if missing.Count > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has nothing for %s, whose words count as deleted: %s", hypothesis, count(missing), missing))
	}
	if extra.Count > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has %s that the reference lacks, left unscored: %s", hypothesis, count(extra), extra))
	}
	return warnings
}
