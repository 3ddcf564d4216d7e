package score

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/align"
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

func newLexicon(opt *Options) lexicon {
	return lexicon{opt.CaseSensitive, opt.Literal, make(map[string]int32, 7000), make([]string, 1, 7000)}
}

// suits reports whether a lexicon from an earlier run can serve another.
func (l *lexicon) suits(opt *Options) bool {
	const most = 1 << 16
	return l.ids != nil && len(l.ids) < most && l.caseSensitive == opt.CaseSensitive && l.literal == opt.Literal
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

// costs presents a cost model to the search.
type costs struct {
	model    cost.Model
	ref, hyp tokens
}

func (c *costs) matches(ref, hyp int32) bool {
	r, h := c.ref.ids[ref], c.hyp.ids[hyp]
	if r < 0 || h < 0 {
		return c.ref.list[ref].Matches(&c.hyp.list[hyp])
	}
	return r == h
}

func (c *costs) Delete(ref int32) align.Cost { return align.CostOf(c.model.Delete(&c.ref.list[ref])) }
func (c *costs) Insert(hyp int32) align.Cost { return align.CostOf(c.model.Insert(&c.hyp.list[hyp])) }

func (c *costs) Pair(hyp int32, ref []align.Arc, out []align.Cost) {
	for k, arc := range ref {
		if arc.Word != align.Null {
			out[k] = align.CostOf(c.model.Pair(&c.ref.list[arc.Word], &c.hyp.list[hyp]))
		}
	}
}

// weightCosts is costs for cost.Weights, which need no call for each pair.
type weightCosts struct {
	*costs
	substitution, deletion, insertion, optional align.Cost
}

func (c weightCosts) Delete(ref int32) align.Cost {
	if c.ref.list[ref].Optional {
		return c.optional
	}
	return c.deletion
}

func (c weightCosts) Insert(hyp int32) align.Cost {
	if c.hyp.list[hyp].Optional {
		return c.optional
	}
	return c.insertion
}

func (c weightCosts) Pair(hyp int32, ref []align.Arc, out []align.Cost) {
	ids, id := c.ref.ids, c.hyp.ids[hyp]
	out = out[:len(ref)]
	for k, arc := range ref {
		pair := c.substitution
		if ids[arc.Word] == id {
			pair = 0
		}
		out[k] = pair
	}
	if !c.ref.fragments && !c.hyp.fragments {
		return
	}
	for k, arc := range ref {
		if id < 0 || ids[arc.Word] < 0 {
			if out[k] = c.substitution; c.matches(arc.Word, hyp) {
				out[k] = 0
			}
		}
	}
}

// gapCosts presents a cost.GapModel to the search.
type gapCosts struct {
	model cost.GapModel
	*costs
	// The time at each node of each stream.
	refGaps, hypGaps [][]transcript.Span
}

func (g *gapCosts) DeleteAt(ref int32, stream int, node int32) align.Cost {
	return align.CostOf(g.model.DeleteAt(&g.ref.list[ref], g.hypGaps[stream][node]))
}

func (g *gapCosts) InsertAt(hyp int32, stream int, node int32) align.Cost {
	return align.CostOf(g.model.InsertAt(&g.hyp.list[hyp], g.refGaps[stream][node]))
}

// gaps returns for each node the time from the end of the words before it to
// the start of those after it. The group's edges stand in for missing words.
func (s *side) gaps(group transcript.Span) [][]transcript.Span {
	all := make([][]transcript.Span, len(s.graphs))
	for n, g := range s.graphs {
		gaps := make([]transcript.Span, g.Nodes())
		for i := range gaps {
			gaps[i] = group
		}
		for k := range g.Arcs {
			forth, back := g.Arcs[k], g.Arcs[len(g.Arcs)-1-k]
			end, start := gaps[forth.From].Start, gaps[back.To].End
			if forth.Word != align.Null {
				end = s.words[forth.Word].when.End
			}
			if back.Word != align.Null {
				start = s.words[back.Word].when.Start
			}
			gaps[forth.To].Start, gaps[back.From].End = max(gaps[forth.To].Start, end), min(gaps[back.From].End, start)
		}
		for i, gap := range gaps {
			if gap.End < gap.Start { // the words overlap
				gaps[i] = instant((gap.Start + gap.End) / 2)
			}
		}
		all[n] = gaps
	}
	return all
}
