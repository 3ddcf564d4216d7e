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

// Matches reports whether pairing t, a reference word, with hyp is correct:
// they are equal, or one is a fragment that the other completes. Of two
// fragments, as in sclite, the hypothesis must complete the reference.
func (t *Token) Matches(hyp *Token) bool {
	switch {
	case t.Fragment():
		return t.completedBy(hyp)
	case hyp.Fragment():
		return hyp.completedBy(t)
	}
	return t.Text == hyp.Text
}

func (t *Token) completedBy(o *Token) bool {
	if t.CutStart {
		return t.CutEnd == o.CutEnd && strings.HasSuffix(o.Text, t.Text)
	}
	return !o.CutStart && strings.HasPrefix(o.Text, t.Text)
}
