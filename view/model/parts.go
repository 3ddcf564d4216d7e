package model

import "github.com/crosstalk-asr/crosstalk/core/transcript"

// Normalisation can make several tokens of a typed word: the characters of a
// sentence without spaces, or the words of "$5". Each then has a box and a link
// of its own, and the typed word is what an edit changes.

// Part returns w's part with that number, counted from 1, or else w itself.
func (w *Word) Part(number int) *Word {
	if w != nil && number >= 1 && number <= len(w.Parts) {
		return w.Parts[number-1]
	}
	return w
}

// Typed returns the word that w is a part of, or else w.
func (w *Word) Typed() *Word {
	if w.Whole != nil {
		return w.Whole
	}
	return w
}

// Focus returns the part that stands for w, which is its first wrong one, or else w.
func (w *Word) Focus() *Word {
	for _, part := range w.Parts {
		if part.Link == w.Link {
			return part
		}
	}
	return w
}

// wordFor returns the word in the model for a token of a step, or nil. A part is
// added if mayAdd is set, for only one alignment can divide a word.
func (tl *Timeline) wordFor(token *transcript.Word, mayAdd bool) *Word {
	if token == nil {
		return nil
	}
	w := tl.Word(token.ID)
	if w != nil && token.Joined > 0 && mayAdd && len(w.Parts) == 0 && w.rest == nil && w.Joined == 0 {
		w.join(token)
	}
	switch {
	case w == nil || !token.Part:
		return w
	case mayAdd:
		part := &Word{
			Word: token, Segment: w.Segment, Whole: w, Number: len(w.Parts) + 1,
			At: token.Span, Estimated: !token.Timed, placed: token.Timed,
		}
		w.Parts = append(w.Parts, part)
		return part
	}
	for _, part := range w.Parts {
		if part.Word == token {
			return part
		}
	}
	return w
}

// attach makes l the link of w, and of the typed word unless that has an error already.
func (w *Word) attach(l *Link) {
	w.Link = l
	if w.Whole != nil && !w.Whole.Wrong() && (w.Whole.Link == nil || w.Wrong()) {
		w.Whole.Link = l
	}
}

// show puts w, or its parts, on the segment's path.
func (s *Segment) show(w *Word, choice bool) {
	w.Shown, w.Choice = true, choice
	if len(w.Parts) == 0 {
		s.Path = append(s.Path, w)
	}
	for _, part := range w.Parts {
		s.show(part, choice)
	}
}

// placeWholes gives each divided word the time of its parts.
func (s *Segment) placeWholes() {
	for _, w := range s.Path {
		if whole := w.Whole; whole != nil && w.Number == 1 && !whole.placed {
			whole.At, whole.placed = w.At.Union(whole.Parts[len(whole.Parts)-1].At), true
		}
	}
}
