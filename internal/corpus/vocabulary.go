package corpus

import (
	"context"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// vocabulary gives each spelling the numbers of the tokens that it is compared as.
// It normalises a spelling only once.
type vocabulary struct {
	// compared gives the form in which a token is compared.
	compared func(string) string
	// rewriter, if not nil, cuts a word into tokens. dropsTags reports that it removes annotations.
	rewriter  *normalize.Normalizer
	dropsTags bool
	// spellings holds where the numbers of each spelling are in tokens.
	spellings map[string][2]int32
	tokens    []int32
	// numbers has the compared forms.
	numbers map[string]int32
}

// space is the number of transcript.Space.
const space = 1

func newVocabulary(caseSensitive bool) vocabulary {
	v := vocabulary{compared: normalize.Fold, spellings: map[string][2]int32{}, numbers: map[string]int32{transcript.Space: space}}
	if caseSensitive {
		v.compared = normalize.Compose
	}
	return v
}

// rewritesWordByWord reports that the tokens of a word do not depend on its
// neighbours, except within an annotation in brackets.
func rewritesWordByWord(opt normalize.Options) bool {
	return (opt.Level == "none" || opt.Level == "basic") && opt.GLM == nil
}

// rewriteWith takes a Normalizer that rewrites word by word.
func (v *vocabulary) rewriteWith(n *normalize.Normalizer) {
	probe := new(transcript.Transcript)
	if same, _ := n.Apply(context.Background(), probe, normalize.Reference); same != probe {
		v.rewriter, _ = normalize.New(n.Options()) // one of its own, whose memory goes with the spellings
		v.dropsTags = n.Options().Level != "none"
	}
}

func (v *vocabulary) cannotTake(t format.Text) bool {
	return t.Markup || v.dropsTags && strings.ContainsAny(t.Words, "<[{(*")
}

// makeRoom bounds the memory. After it, numbers may mean other tokens.
func (v *vocabulary) makeRoom() {
	const mostSpellings = 1 << 16
	if len(v.spellings) < mostSpellings {
		return
	}
	clear(v.spellings)
	v.tokens, v.numbers = v.tokens[:0], map[string]int32{transcript.Space: space}
	v.rewriteWith(v.rewriter)
}

func (v *vocabulary) appendTokens(numbers []int32, text string) []int32 {
	for text != "" {
		var word string
		word, text, _ = strings.Cut(text, " ")
		at, known := v.spellings[word]
		if !known {
			at = v.learn(strings.Clone(word)) // a part of the text would keep all of it in memory
		}
		numbers = append(numbers, v.tokens[at[0]:at[1]]...)
	}
	if v.rewriter != nil && len(numbers) > 0 && numbers[0] == space { // spaces count only between words
		return slices.Delete(numbers, 0, 1)
	}
	return numbers
}

func (v *vocabulary) learn(spelling string) [2]int32 {
	start := len(v.tokens)
	if v.rewriter == nil {
		v.add(spelling)
	} else {
		word := transcript.Segment{Items: transcript.Sequence{{Word: transcript.Word{Text: spelling}}}}
		rewritten, _ := v.rewriter.Apply(context.Background(), &transcript.Transcript{Segments: []transcript.Segment{word}}, normalize.Reference)
		for token := range rewritten.Segments[0].Words() {
			v.add(token.Text)
		}
	}
	v.spellings[spelling] = [2]int32{int32(start), int32(len(v.tokens))}
	return v.spellings[spelling]
}

func (v *vocabulary) add(token string) {
	form := v.compared(token)
	if v.numbers[form] == 0 {
		v.numbers[form] = int32(len(v.numbers) + 1)
	}
	v.tokens = append(v.tokens, v.numbers[form])
}
