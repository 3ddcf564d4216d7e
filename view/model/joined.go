package model

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Normalisation can make one token of several typed words, as "21" of "twenty one". The
// first of them has the link. In a hypothesis it is shown for them all. In the reference
// each stays a word that can be edited, and a decision changes them together.

// join ties w to the words after it that a token stands for too.
func (w *Word) join(token *transcript.Word) {
	words := w.Segment.words
	first := slices.IndexFunc(words, func(o Word) bool { return o.Word == w.Word })
	for i := first + 1; i < len(words) && i <= first+int(token.Joined); i++ {
		words[i].Lead, w.rest = w, append(w.rest, &words[i])
	}
	if !w.IsRef() {
		w.Word, w.At, w.rest = token.From, token.From.Span, nil
	}
}

// Last returns the last typed word that w's token stands for.
func (w *Word) Last() *Word {
	if rest := w.Typed().rest; len(rest) > 0 {
		return rest[len(rest)-1]
	}
	return w
}

// Following returns the typed words after w that its token stands for, each after a space.
func (w *Word) Following() string {
	var text strings.Builder
	for _, next := range w.rest {
		text.WriteString(" " + next.String())
	}
	return text.String()
}
