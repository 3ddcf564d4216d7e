package review

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// Style says how a word of the hypothesis is written into the reference.
type Style struct {
	// MatchCase writes it in the case of the segment.
	MatchCase bool
	// Unit is what is counted: "word", "char" or "mixed".
	Unit string
}

// needsNoSpaces reports that a token needs no spaces around it.
func (s Style) needsNoSpaces(token string) bool {
	return s.Unit == "char" || s.Unit == "mixed" && len(token) >= 3*utf8.RuneCountInString(token)
}

// heardText returns a link's hypothesis word as it was typed, but without the
// punctuation that normalisation dropped.
func heardText(l *model.Link) string {
	token, typed := l.Group.Steps[l.Step].Hyp, l.Hyp.Typed().Text
	if at := wordform.IndexFold(typed, token.Text, 0); at >= 0 {
		return typed[at : at+len(token.Text)]
	} else if token.Part {
		return token.Text
	}
	return typed
}

// around returns the typed word before and after the token that w stands for.
// If the tokens cannot be found in it, as those of "$5", they spell it out.
func around(w *model.Word, token *transcript.Word) (before, own, after string) {
	typed, tokens := w.Typed().Text+w.Typed().Following(), []string{token.Text}
	if w.Whole != nil {
		tokens = nil
		for _, part := range w.Whole.Parts {
			tokens = append(tokens, part.Text)
		}
	}
	n, end := max(w.Number-1, 0), 0
	for i, text := range tokens {
		at := wordform.IndexFold(typed, text, end)
		if at < 0 {
			return strings.Join(tokens[:n], " ") + " ", tokens[n], " " + strings.Join(tokens[n+1:], " ")
		}
		end = at + len(text)
		if i == n {
			before, own, after = typed[:at], typed[at:end], typed[end:]
		}
	}
	return before, own, after
}

// wordsOf cuts text at its spaces into words like model.
func wordsOf(text string, model transcript.Word) (words transcript.Sequence) {
	for field := range strings.FieldsSeq(text) {
		w := model
		w.Text, w.From, w.Part = field, nil, false
		stem := strings.Trim(field, "-")
		w.Fragment = w.Fragment && stem != field && stem != ""
		words = append(words, transcript.Item{Word: w})
	}
	return words
}

// respelt returns the typed reference word of a link with heard in place of its token.
func respelt(l *model.Link, heard transcript.Sequence) transcript.Sequence {
	token := l.Group.Steps[l.Step].Ref
	if token.From == nil || l.Ref.Whole == nil && len(heard) == 0 {
		return heard
	}
	var model transcript.Word
	if len(heard) > 0 {
		model = heard[0].Word
		model.Text = Style{}.join(heard) // one token may be several typed words
	}
	before, _, after := around(l.Ref, token)
	return wordsOf(before+model.Text+after, markedAs(l.Ref, model))
}

// markedAs gives a word that goes into w the marks that the rest of w keeps. They are
// the timeline model's, since a token has those of the last score.
func markedAs(w *model.Word, heard transcript.Word) transcript.Word {
	heard.Fragment = heard.Fragment || w.Typed().Fragment
	if w.Whole != nil {
		heard.Optional = w.Whole.Optional
	}
	return heard
}

// respeltRun returns the typed reference words from first to last, with heard in place of
// their tokens. What stands before the first token and after the last one stays.
func respeltRun(first, last *model.Link, heard transcript.Sequence, style Style) transcript.Sequence {
	var before, after string
	if token := first.Group.Steps[first.Step].Ref; token.From != nil && (len(heard) > 0 || first.Ref.Number > 1) {
		before, _, _ = around(first.Ref, token)
	}
	if token := last.Group.Steps[last.Step].Ref; token.From != nil && (len(heard) > 0 || last.Ref.Number < len(last.Ref.Typed().Parts)) {
		_, _, after = around(last.Ref, token)
	}
	text := style.join(heard)
	if text == "" && first.Ref.Typed() != last.Ref.Typed() {
		text = " "
	}
	fragment := slices.ContainsFunc(heard, func(it transcript.Item) bool { return it.Fragment })
	return wordsOf(before+text+after, transcript.Word{Fragment: fragment})
}

// join writes tokens as text, with the spaces that they need.
func (s Style) join(tokens transcript.Sequence) string {
	var text strings.Builder
	for i, it := range tokens {
		if i > 0 && (!s.needsNoSpaces(it.Text) || !s.needsNoSpaces(tokens[i-1].Text)) {
			text.WriteByte(' ')
		}
		text.WriteString(it.Text)
	}
	return text.String()
}
