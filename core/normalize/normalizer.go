package normalize

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"

	"github.com/crosstalk-asr/crosstalk/core/normalize/internal/standard"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
)

// Levels returns the names of the levels, the default first.
func Levels() []string {
	return []string{"none", "basic", "english", "whisper", "whisper-basic", "chime8"}
}

// Units returns the names of the units, the default first.
func Units() []string { return []string{"word", "char", "mixed"} }

// Options say how text is rewritten. The zero value changes nothing. The steps
// are taken in the order of the fields.
type Options struct {
	// Literal takes "(uh)" and "th-" as plain text.
	Literal bool
	// Level is "none", "basic", which drops punctuation and annotation tags,
	// or "english", which also reconciles the ways to write the same speech.
	// "whisper", "whisper-basic" and "chime8" repeat the normalisers of Whisper and
	// of CHiME-8 exactly. They always give lower case, and take markup as plain text.
	Level string
	// GLM, if not nil, holds rules to apply.
	GLM *GLM
	// Unit is "word", "char" for grapheme clusters, or "mixed" for those in
	// Chinese, Japanese, Korean and Thai and words elsewhere.
	Unit string
	// CountSpaces puts a transcript.Space before each word, so that the spaces
	// between words count as characters. It needs the unit "char".
	CountSpaces bool
	// Language is a BCP 47 tag, such as "tr", whose rules of case apply unless
	// CaseSensitive is set.
	Language      string
	CaseSensitive bool
}

// Side tells a reference from a hypothesis, for rules that apply to only one.
type Side uint8

// The sides.
const (
	Reference Side = iota
	Hypothesis
)

// Normalizer rewrites transcripts into the tokens that are compared. It is safe
// for concurrent use. It remembers each segment by the address of its words,
// so to change a segment that it has seen, give it a changed copy.
type Normalizer struct {
	opt      Options
	language language.Tag

	mu   sync.Mutex
	done map[segmentKey]transcript.Segment
}

type segmentKey struct {
	first   *transcript.Item
	length  int
	lattice *transcript.Lattice
	side    Side
}

// A Normalizer remembers up to remembered segments, or as many as rememberedSides
// transcripts of the present size have, if that is more.
const remembered, rememberedSides = 200_000, 8

// New checks the options and returns a Normalizer.
func New(opt Options) (*Normalizer, error) {
	n := &Normalizer{opt: opt, done: map[segmentKey]transcript.Segment{}}
	for _, choice := range []struct {
		what  string
		value *string
		names []string
	}{{"normalisation", &n.opt.Level, Levels()}, {"unit", &n.opt.Unit, Units()}} {
		if *choice.value == "" {
			*choice.value = choice.names[0]
		}
		if !slices.Contains(choice.names, *choice.value) {
			return nil, fmt.Errorf("there is no %s %q; choose from %s", choice.what, *choice.value, strings.Join(choice.names, ", "))
		}
	}
	if opt.CountSpaces && n.opt.Unit != "char" {
		return nil, fmt.Errorf("spaces can be counted only if the unit is char, and it is %s; leave out the unit", n.opt.Unit)
	}
	if opt.Language != "" {
		var err error
		n.language, err = language.Parse(opt.Language)
		if err != nil {
			return nil, fmt.Errorf("there is no language %q; give a code such as en or tr", opt.Language)
		}
	}
	return n, nil
}

// Options returns the options, with the defaults filled in. A nil Normalizer
// has the defaults.
func (n *Normalizer) Options() Options {
	if n == nil {
		return Options{Level: Levels()[0], Unit: Units()[0]}
	}
	return n.opt
}

// SettlesCase reports that the tokens must be compared as they are. The standard
// normalisers make their own lower case, in which "ß" is not "ss".
func (n *Normalizer) SettlesCase() bool {
	return n != nil && standard.Named(n.opt.Level) != nil && n.opt.GLM == nil
}

// Tokens returns a plain text as it would be compared in a reference, with its case
// folded. The tokens do not point at typed words.
func (n *Normalizer) Tokens(text string) transcript.Sequence {
	if n == nil {
		n = &Normalizer{opt: n.Options()}
	}
	r := n.rewriter("txt", Reference)
	defer r.release()
	typed := transcript.Sequence{{Word: transcript.Word{Text: text}}} // to a standard normaliser, two spaces are not one
	if r.preset == nil {
		typed = nil
		for word := range strings.FieldsSeq(text) {
			typed = append(typed, transcript.Item{Word: transcript.Word{Text: word}})
		}
	}
	tokens, fold := r.rewrite(r.derive(typed)), !n.opt.CaseSensitive && !n.SettlesCase()
	for w := range tokens.Words() {
		w.From, w.Part = nil, false
		if fold {
			w.Text = Fold(w.Text)
		}
	}
	return tokens
}

// Apply returns t with its words rewritten, or t itself if there is nothing to
// do. Each new word has the typed word in From, with that word's ID, line and
// confidence, and a share of its time. Apply fails only if ctx does, or if it is
// to count the spaces in a lattice.
func (n *Normalizer) Apply(ctx context.Context, t *transcript.Transcript, side Side) (*transcript.Transcript, error) {
	if o := n.Options(); o.Level == "none" && o.Unit == "word" && o.GLM == nil && o.Language == "" {
		return t, nil
	}
	r := n.rewriter(t.Source.Format, side)
	defer r.release()
	out := *t
	out.Segments = slices.Clone(t.Segments)
	for i := range out.Segments {
		s := &out.Segments[i]
		if s.Lattice != nil && n.opt.CountSpaces {
			return nil, fmt.Errorf("%s is a lattice, in which spaces cannot be counted; score it without counting spaces", t.Name)
		}
		key := segmentKey{length: len(s.Items), lattice: s.Lattice, side: side}
		if len(s.Items) > 0 {
			key.first = &s.Items[0]
		}
		done, ok := n.recall(key)
		if !ok {
			if err := checkpoint.Reach(ctx); err != nil {
				return nil, err
			}
			done = r.segment(s)
			n.remember(key, done, max(remembered, rememberedSides*len(t.Segments)))
		}
		s.Items, s.Lattice = done.Items, done.Lattice
	}
	return &out, nil
}

func (n *Normalizer) recall(key segmentKey) (transcript.Segment, bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	s, ok := n.done[key]
	return s, ok
}

func (n *Normalizer) remember(key segmentKey, s transcript.Segment, most int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.done) >= most {
		clear(n.done)
	}
	n.done[key] = s
}
