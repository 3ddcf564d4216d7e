package score

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// lexicon normalises each spelling once, and numbers the results.
type lexicon struct {
	caseSensitive, literal bool
	// ids has every spelling and every result, and texts the results by number.
	ids   map[string]int32
	texts []string
}

type lexeme struct {
	text string
	id   int32
}

func (opt *Options) keepsCase() bool { return opt.CaseSensitive || opt.Text.SettlesCase() }

func newLexicon(opt *Options) lexicon {
	return lexicon{opt.keepsCase(), opt.Literal, make(map[string]int32, 7000), make([]string, 1, 7000)}
}

// suits reports whether a lexicon from an earlier run can serve another.
func (l *lexicon) suits(opt *Options) bool {
	const most = 1 << 16
	return l.ids != nil && len(l.ids) < most && l.caseSensitive == opt.keepsCase() && l.literal == opt.Literal
}

func (l *lexicon) lookUp(spelling string) lexeme {
	id, ok := l.ids[spelling]
	if ok {
		return lexeme{l.texts[id], id}
	}
	var text string
	if l.caseSensitive {
		text = normalize.Compose(spelling)
	} else {
		text = normalize.Fold(spelling)
	}
	if text != spelling {
		id, ok = l.ids[text]
	}
	if !ok {
		id, l.texts = int32(len(l.texts)), append(l.texts, text)
		l.ids[text] = id
	}
	if text != spelling {
		l.ids[spelling] = id
	}
	return lexeme{text, id}
}

// token returns a word as it is compared, and a number that is equal for equal
// texts. It is negative for a fragment, which matches other texts too.
func (l *lexicon) token(w *transcript.Word) (cost.Token, int32) {
	if l.literal {
		x := l.lookUp(literalText(w))
		return cost.Token{Text: x.text}, x.id
	}
	x := l.lookUp(w.Text)
	t := cost.Token{Text: x.text, Optional: w.Optional}
	if w.Fragment && strings.Trim(t.Text, "-") != "" {
		t.Text, t.CutStart = strings.CutPrefix(t.Text, "-")
		t.Text, t.CutEnd = strings.CutSuffix(t.Text, "-")
	}
	if t.Fragment() {
		return t, -x.id
	}
	return t, x.id
}

// tokens are the words of one side as they are compared, by word number.
type tokens struct {
	list      []cost.Token
	ids       []int32
	fragments bool
}

func (t *tokens) load(s *side, lex *lexicon) {
	t.list, t.ids, t.fragments = append(t.list[:0], cost.Token{}), append(t.ids[:0], 0), false
	t.list, t.ids = slices.Grow(t.list, len(s.words))[:len(s.words)], slices.Grow(t.ids, len(s.words))[:len(s.words)]
	for i := 1; i < len(s.words); i++ {
		if w := s.words[i].Word; lex.literal || w.Fragment {
			t.list[i], t.ids[i] = lex.token(w)
			t.fragments = t.fragments || t.list[i].Fragment()
		} else { // the usual case, without a copy of the token
			x, token := lex.lookUp(w.Text), &t.list[i]
			*token = cost.Token{}
			token.Text, token.Optional, t.ids[i] = x.text, w.Optional, x.id
		}
	}
}

func (t *tokens) add(token cost.Token, id int32) {
	t.list, t.ids, t.fragments = append(t.list, token), append(t.ids, id), t.fragments || token.Fragment()
}

// locate tells the tokens where they are, for a timed model.
func (t *tokens) locate(s *side, p *plan) {
	recording, channel := p.track()
	for i := range t.list {
		token := &t.list[i]
		token.Recording, token.Channel, token.Span = recording, channel, s.words[i].when
	}
}
