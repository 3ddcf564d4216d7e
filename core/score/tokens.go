package score

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// lexicon normalises each spelling once, and numbers the results.
type lexicon struct {
	caseSensitive, literal bool
	spellings              map[string]lexeme
	ids                    map[string]int32
}

type lexeme struct {
	text string
	id   int32
}

func newLexicon(opt *Options) lexicon {
	return lexicon{opt.CaseSensitive, opt.Literal, map[string]lexeme{}, map[string]int32{}}
}

func (l *lexicon) lookUp(spelling string) lexeme {
	x, ok := l.spellings[spelling]
	if ok {
		return x
	}
	if l.caseSensitive {
		x.text = normalize.Compose(spelling)
	} else {
		x.text = normalize.Fold(spelling)
	}
	if x.id, ok = l.ids[x.text]; !ok {
		x.id = int32(len(l.ids) + 1)
		l.ids[x.text] = x.id
	}
	l.spellings[spelling] = x
	return x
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
	for i := range s.words[1:] {
		t.add(lex.token(s.words[i+1].Word))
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
	substitution align.Cost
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
