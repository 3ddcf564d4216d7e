package cost

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Token is a word as it is compared.
type Token struct {
	// Text is normalised, and lacks the hyphen of a fragment.
	Text string
	// Recording, Channel and Span are set for timed models only. The span of
	// a word without its own times is its share of its segment.
	Recording, Channel string
	transcript.Span

	Optional bool
	// CutStart and CutEnd mark fragments: -ing and th-.
	CutStart, CutEnd bool
}

// Fragment reports whether the word is cut off at either end.
func (t *Token) Fragment() bool { return t.CutStart || t.CutEnd }

// Matches reports whether pairing the two tokens is correct: they are equal,
// or one is a fragment that the other completes.
func (t *Token) Matches(o *Token) bool {
	return t.Text == o.Text && !t.Fragment() && !o.Fragment() || t.completedBy(o) || o.completedBy(t)
}

func (t *Token) completedBy(o *Token) bool {
	switch {
	case t.CutEnd:
		return (o.CutEnd || !o.CutStart) && strings.HasPrefix(o.Text, t.Text)
	case t.CutStart:
		return !o.CutEnd && strings.HasSuffix(o.Text, t.Text)
	}
	return false
}
