package audit

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/evidence"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// Finding is a stretch of the reference that may be wrong. Only Run makes one.
type Finding struct {
	// Segment is the index of its segment in the reference.
	Segment int
	// Index is the place of Ref's first word in the segment, from 0, or the place at which missing
	// words go. An alternation counts as one word.
	Index int
	// Offset is zero unless the unit is "mixed" and the finding starts inside that word.
	// It is then the number of bytes before it.
	Offset int
	// Ref is what the reference has, and Suggestion what it should have. Either may be empty.
	Ref, Suggestion []string
	// Listen reports that there is no suggestion: the sound speaks against the reference,
	// but only a listener can tell what was said.
	Listen bool
	// Probability is that of the reference having fewer errors with the suggestion or,
	// under Listen, of a mistake at this place.
	Probability float64
	// Span is the time of the words as far as it is known, or else that of the segment.
	// It means nothing unless Timed is set.
	transcript.Span
	Timed bool

	candidate *evidence.Candidate
}

// EndIndex returns the index after the last word that the finding changes.
func (f *Finding) EndIndex() int { return f.candidate.EndItem() }

// IsApart reports missing words that were heard far from the segment, and need one of their own.
func (f *Finding) IsApart() bool { return f.candidate.Apart }

// Steps returns the steps of a system's alignment, if it has exactly the suggestion.
func (f *Finding) Steps(system int) []score.Step {
	if system >= len(f.candidate.Steps) {
		return nil
	}
	return f.candidate.Steps[system]
}

func newFinding(set *evidence.Set, c *evidence.Candidate, s *transcript.Segment, st style) Finding {
	f := Finding{Segment: c.Segment, Index: c.Start.Item, Offset: c.Start.Byte, Ref: c.Ref, Listen: c.Open, Probability: c.Probability, candidate: c}
	f.Suggestion = st.write(c, s)
	f.Span, f.Timed = s.Items[f.Index:f.EndIndex()].Extent()
	if !f.Timed {
		f.Span, f.Timed = heardAt(c)
	}
	if !f.Timed {
		f.Span, f.Timed = set.TimeOf(c)
	}
	if !f.Timed {
		f.Span, f.Timed = s.Span, s.Timed
	}
	return f
}

// heardAt returns the time that the system gives its words.
func heardAt(c *evidence.Candidate) (span transcript.Span, ok bool) {
	if len(c.Heard) == 0 || slices.ContainsFunc(c.Heard, func(w *transcript.Word) bool { return !w.Timed }) {
		return span, false
	}
	return c.Heard[0].Union(c.Heard[len(c.Heard)-1].Span), true
}

// style is how the reference is written.
type style struct{ punctuated, caseSensitive bool }

// write spells a candidate's words as they would stand in s.
func (st style) write(c *evidence.Candidate, s *transcript.Segment) (words []string) {
	for _, token := range c.Heard {
		text := token.Text
		if token.From != nil && !token.Part {
			text = token.From.Text
		}
		_, text, _ = wordform.CutPunctuation(text)
		if !st.caseSensitive {
			text = wordform.InCaseOf(s.Items[max(0, c.Start.Item-50):min(len(s.Items), c.Start.Item+50)].Words(), text)
		}
		if !st.caseSensitive && !st.punctuated && !hasCapital(s.Items[:min(len(s.Items), 50)]) {
			text = strings.ToLower(text)
		}
		words = append(words, text)
	}
	if len(words) == 0 || len(c.Ref) == 0 || !st.punctuated {
		return words
	}
	before, first, _ := wordform.CutPunctuation(c.Ref[0])
	_, _, after := wordform.CutPunctuation(c.Ref[len(c.Ref)-1])
	startsSentence := c.Start.Item == 0 || strings.ContainsAny(s.Items[c.Start.Item-1].Text, ".?!")
	if initial, _ := utf8.DecodeRuneInString(first); startsSentence && unicode.IsUpper(initial) && !st.caseSensitive {
		_, size := utf8.DecodeRuneInString(words[0])
		words[0] = strings.ToUpper(words[0][:size]) + words[0][size:]
	}
	words[0] = before + words[0]
	words[len(words)-1] += after
	return words
}

func hasCapital(items transcript.Sequence) bool {
	return slices.ContainsFunc(items, func(it transcript.Item) bool { return strings.ContainsFunc(it.Text, unicode.IsUpper) })
}
