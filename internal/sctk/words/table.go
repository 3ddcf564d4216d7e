package words

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
)

// Table turns typed words into those that the scorer compares, exactly and
// with case, and the scorer's steps back into words to print.
type Table struct {
	Rules
	// printed is indexed by the ID of a compared word.
	printed []aligned.Word
}

// Compared returns a speaker's words as the scorer is to see them.
func (t *Table) Compared(items transcript.Sequence, speaker string) transcript.Sequence {
	out := make(transcript.Sequence, 0, len(items))
	for i := range items {
		if !items[i].IsAlternation() {
			out = t.appendWord(out, &items[i].Word, speaker)
			continue
		}
		var choice transcript.Item
		for _, alt := range items[i].Alts {
			choice.Alts = append(choice.Alts, t.Compared(alt, speaker))
		}
		out = append(out, choice)
	}
	return out
}

func (t *Table) appendWord(out transcript.Sequence, w *transcript.Word, speaker string) transcript.Sequence {
	word := aligned.Word{Text: t.Lower(w.String()), Start: w.Start.Seconds(), Confidence: w.Confidence, Speaker: speaker}
	if t.Tags {
		word.Text, word.Tags = cutTags(word.Text)
	}
	length := w.Duration().Seconds()
	word.End = word.Start + length
	bare, optional := t.cutParentheses(word.Text)
	if !t.Characters {
		return append(out, t.add(word, bare, optional, w))
	}
	pieces := t.pieces(bare)
	if len(pieces) > 1 {
		length, word.Tags = (word.End-word.Start)/float64(len(pieces)), [2]string{}
	}
	word.End = word.Start
	for _, piece := range pieces {
		word.Text, word.Start, word.End = piece, word.End, word.End+length
		if optional {
			word.Text = "(" + piece + ")"
		}
		out = append(out, t.add(word, piece, optional, w))
	}
	return out
}

func (t *Table) add(word aligned.Word, bare string, optional bool, from *transcript.Word) transcript.Item {
	if bare == "" { // a word of tags alone is still a word
		bare = " "
	}
	t.printed = append(t.printed, word)
	return transcript.Item{Word: transcript.Word{
		ID: int32(len(t.printed) - 1), Line: from.Line, Text: widen(bare), Optional: optional,
		Fragment: t.Fragments && (strings.HasPrefix(bare, "-") || strings.HasSuffix(bare, "-")),
		Span:     transcript.Span{Start: transcript.Seconds(word.Start), End: transcript.Seconds(word.End)}, Timed: from.Timed,
	}}
}

// Step returns a step of the scorer as it is printed.
func (t *Table) Step(s score.Step) aligned.Step {
	printed := func(w *transcript.Word) *aligned.Word {
		switch {
		case w != nil:
			return &t.printed[w.ID]
		case s.Kind == score.Correct:
			return &aligned.Word{}
		}
		return nil
	}
	kinds := [...]byte{
		score.Correct: aligned.Correct, score.Substitution: aligned.Substitution, score.SpeakerError: aligned.Substitution,
		score.Deletion: aligned.Deletion, score.Insertion: aligned.Insertion,
	}
	return aligned.Step{Ref: printed(s.Ref), Hyp: printed(s.Hyp), Kind: kinds[s.Kind], WrongSpeaker: s.Kind == score.SpeakerError}
}
