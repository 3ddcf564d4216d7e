package format

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Utterance is a line of a file, as a Scanner gives it.
type Utterance struct {
	ID, Speaker string
	Line        int
	// Texts holds a text for each of Scanner.Texts.
	Texts []Text
}

// Text is the words of an utterance, in one string.
type Text struct {
	// Words has one space between words, and none at its ends.
	Words string
	// Count is the number of words, along the first of any alternatives.
	Count int32
	// Markup reports that Words has NIST's markup; see ParseWords.
	Markup bool
}

// Items returns the words as Read gives them.
func (t Text) Items() transcript.Sequence {
	if !t.Markup {
		return plainWords(t.Words)
	}
	items, _ := ParseWords(t.Words) // the Scanner has checked them
	return items
}

// What a byte may be a part of.
const (
	blankByte = 1 << iota
	otherSpaceByte
	markupByte
)

var byteKinds = func() (kinds [256]uint8) {
	for c := range ' ' {
		kinds[c] = otherSpaceByte
	}
	for _, c := range []byte{0xc2, 0xe1, 0xe2, 0xe3, 0xef} { // the first bytes of what isSpace takes
		kinds[c] = otherSpaceByte
	}
	for _, c := range "{}(@-" {
		kinds[c] = markupByte
	}
	kinds[' '] = blankByte
	return kinds
}()

// newText takes words without markup. It also reports whether they have a byte of markup.
func newText(words string) (t Text, mayHaveMarkup bool) {
	words = strings.Trim(words, " ")
	var all, doubled, last uint8
	blanks := 0
	for i := range len(words) {
		kind := byteKinds[words[i]]
		all, doubled, last = all|kind, doubled|kind&last, kind
		blanks += int(kind & blankByte)
	}
	t = Text{Words: words, Count: int32(blanks + 1)}
	if words == "" || all&otherSpaceByte != 0 || doubled&blankByte != 0 {
		fields := appendFields(nil, words)
		t = Text{Words: strings.Join(fields, " "), Count: int32(len(fields))}
	}
	return t, all&markupByte != 0
}

// markedText takes words that may have NIST's markup.
func (in *input) markedText(words string) (Text, error) {
	t, mayHaveMarkup := newText(words)
	if !mayHaveMarkup {
		return t, nil
	}
	items, err := in.parseWords(appendFields(nil, t.Words))
	var s Summary
	s.countItems(items)
	t.Markup = len(items) != int(t.Count) || slices.ContainsFunc(items, func(it transcript.Item) bool { return it.IsAlternation() || it.Optional || it.Fragment })
	t.Count = int32(s.Words)
	return t, err
}

// auditSample holds, of a file's first segments, those in which an audit may find something.
type auditSample struct {
	segments []transcript.Segment
	// count is the number of all of them.
	count     int
	hasSpeech bool
}

func (a *auditSample) add(utterances []Utterance, column int) {
	for i := 0; i < len(utterances) && a.count < auditedSegments; i++ {
		u, text := &utterances[i], utterances[i].Texts[column]
		if a.count == 0 || mayShowStructure(text) || u.Speaker != a.segments[len(a.segments)-1].Speaker {
			a.segments = append(a.segments, transcript.Segment{Utterance: u.ID, Speaker: u.Speaker, Items: text.Items(), Line: int32(u.Line)})
		}
		a.count, a.hasSpeech = a.count+1, a.hasSpeech || text.Count > 0
	}
}

func mayShowStructure(t Text) bool {
	first, _, _ := strings.Cut(t.Words, " ")
	return t.Markup || strings.Contains(first, ".") || strings.Contains(t.Words, ":") || strings.Contains(t.Words, ">") || strings.Contains(t.Words, "_")
}
