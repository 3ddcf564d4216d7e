package transcript

import (
	"cmp"
	"iter"
	"math"
	"strings"
	"unicode/utf8"
)

// Word is one token, spelt as it was typed.
type Word struct {
	// Text lacks the parentheses of an optional word but keeps the hyphen of
	// a fragment.
	Text string
	// Span is the word's own time. It means nothing unless Timed is set.
	Span
	// Confidence means nothing unless HasConfidence is set.
	Confidence float64
	// From is set on a token that normalisation made: the word as it was typed.
	From *Word
	// ID lets an editor follow a word through changes. Readers leave it zero.
	ID int32
	// Line is the source line in formats that give each word one, else zero.
	Line int32

	Timed         bool
	HasConfidence bool
	// Optional marks a word that may be left out: (uh).
	Optional bool
	// Fragment marks a word that is cut off at its hyphen: th- or -ing.
	Fragment bool
	// Part marks a token that is only a part of From.
	Part bool
	// Joined is set on a token that stands for several typed words, as "21" may for
	// "twenty one". It counts those after the first. From then holds them all, with
	// the ID of the first.
	Joined uint16
}

// Space is the text of a token that stands for the space before a word, where
// spaces are counted as characters.
const Space = "␣"

// String gives the word as it was typed, with its NIST markup. A part of a word
// that is spelt otherwise there is given after it, as in "$5[dollars]".
func (w Word) String() string {
	switch {
	case w.Text == Space:
		return Space
	case w.From != nil && !w.Part:
		return w.From.String()
	case w.From != nil && !strings.Contains(strings.ToLower(w.From.Text), strings.ToLower(w.Text)):
		return w.From.String() + "[" + w.Text + "]"
	case w.Optional:
		return "(" + w.Text + ")"
	}
	return w.Text
}

// Item is a word or, when Alts is not empty, an alternation: a choice of one
// among several sequences. An empty sequence is NIST's "@". An alternation
// leaves Word zero, but for the Line on which it opens.
type Item struct {
	Word
	Alts []Sequence
}

// IsAlternation reports whether the item is a choice rather than a word.
func (it *Item) IsAlternation() bool { return len(it.Alts) > 0 }

// Extent returns the time of a word, or of all the words of an alternation.
func (it *Item) Extent() (extent Span, ok bool) {
	if !it.IsAlternation() {
		return it.Span, it.Timed
	}
	return Sequence{*it}.Extent()
}

// Characters measures an item along its longest path.
func (it *Item) Characters() int {
	longest := utf8.RuneCountInString(it.Text)
	for _, alt := range it.Alts {
		longest = max(longest, alt.Characters())
	}
	return longest
}

// Sequence is a run of items in spoken order.
type Sequence []Item

// Words yields every word, those of all alternatives too, in written order.
func (s Sequence) Words() iter.Seq[*Word] {
	return func(yield func(*Word) bool) { s.walk(yield) }
}

func (s Sequence) walk(yield func(*Word) bool) bool {
	for i := range s {
		if !s[i].IsAlternation() && !yield(&s[i].Word) {
			return false
		}
		for _, alt := range s[i].Alts {
			if !alt.walk(yield) {
				return false
			}
		}
	}
	return true
}

// Extent returns the span that covers the timed words, if there are any.
func (s Sequence) Extent() (extent Span, ok bool) {
	for w := range s.Words() {
		switch {
		case w.Timed && ok:
			extent = extent.Union(w.Span)
		case w.Timed:
			extent, ok = w.Span, true
		}
	}
	return extent, ok
}

// Characters measures s along its longest path.
func (s Sequence) Characters() (n int) {
	for i := range s {
		n += s[i].Characters()
	}
	return n
}

// Join returns one token for a run of words, or of tokens, that has no alternations.
// Its text is theirs without spaces.
func (s Sequence) Join() Word {
	var text strings.Builder
	var typed []string
	var last *Word
	joined := -1
	for i := range s {
		text.WriteString(s[i].Text)
		if from := cmp.Or(s[i].From, &s[i].Word); from != last {
			typed, joined, last = append(typed, from.String()), joined+1+int(from.Joined), from
		}
	}
	w := s[0].Word
	w.Optional, w.Fragment, w.Part = false, false, w.Part || s[len(s)-1].Part
	w.Span, _ = s.Extent()
	if len(typed) > 1 {
		w.Joined = uint16(min(joined, math.MaxUint16))
		all := w
		all.Text, all.From, all.Part = strings.Join(typed, " "), nil, false
		w.From = &all
	}
	w.Text = text.String()
	return w
}

// Clone returns a copy that shares no memory with s that could be changed.
func (s Sequence) Clone() Sequence {
	out := append(Sequence(nil), s...)
	for i := range out {
		out[i].Alts = nil
		for _, alt := range s[i].Alts {
			out[i].Alts = append(out[i].Alts, alt.Clone())
		}
	}
	return out
}
