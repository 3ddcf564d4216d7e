package score

import (
	"cmp"
	"iter"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Explain tells what the cost of one of the group's steps is made of. The
// transcripts must not have changed since they were scored.
func (g *Group) Explain(step int) cost.Explanation {
	if g.plan == nil {
		return cost.Explanation{}
	}
	w := newWorker(g.opt)
	defer w.release()
	token := func(word *transcript.Word, streams []string, pieces []piece) *cost.Token {
		if word == nil {
			return nil
		}
		w.ref.build(streams, pieces)
		w.costs.ref.load(&w.ref, &w.lexicon)
		w.costs.ref.locate(&w.ref, g.plan)
		return new(w.costs.ref.list[max(0, slices.IndexFunc(w.ref.words, func(e entry) bool { return e.Word == word }))])
	}
	s := g.Steps[step]
	e := cost.Explain(g.opt.Cost, token(s.Ref, g.RefStreams, g.plan.ref), token(s.Hyp, g.HypStreams, g.plan.hyp), s.Cost)
	if s.Kind == SpeakerError {
		rest := align.CostOf(s.Cost)
		for _, part := range e.Parts {
			rest -= align.CostOf(part.Cost)
		}
		e.Parts = append(e.Parts, cost.Part{Name: "Speaker", Detail: "the word is given to the wrong speaker", Cost: rest.Float()})
	}
	return e
}

// Pairs yields the reference and the hypothesis word of each step, spelt as
// they were compared, with "" for a missing one. A correct step gives one word
// twice, even if it completes a fragment or leaves out an optional word.
func (r *Result) Pairs() iter.Seq2[string, string] {
	return func(yield func(ref, hyp string) bool) {
		lex := newLexicon(&Options{CaseSensitive: r.Settings.CaseSensitive, Literal: r.Settings.Literal})
		spell := func(w *transcript.Word) string {
			switch {
			case w == nil:
				return ""
			case lex.literal:
				return lex.lookUp(literalText(w)).text
			}
			return lex.lookUp(w.Text).text
		}
		for i := range r.Groups {
			for _, s := range r.Groups[i].Steps {
				ref, hyp := spell(s.Ref), spell(s.Hyp)
				if (s.Kind == Correct || s.Kind == SpeakerError) && s.Ref != nil {
					hyp = ref
				} else if s.Kind == Correct {
					ref = hyp
				}
				if !yield(ref, hyp) {
					return
				}
			}
		}
	}
}

// Difference is how two alignments of the same transcripts differ.
type Difference struct {
	// Groups counts the groups, or utterances, that are aligned differently.
	Groups int
	// Steps are those of the second alignment that the first lacks.
	Steps []Step
}

// origin knows a token from one run to the next, though normalisation makes it anew.
type origin struct {
	typed *transcript.Word
	text  string
	start transcript.Time
}

func originOf(w *transcript.Word) origin {
	if w == nil {
		return origin{}
	}
	if w.Joined > 0 { // its From is made anew too
		return origin{nil, w.Text, w.Start}
	}
	return origin{cmp.Or(w.From, w), w.Text, w.Start}
}

// Diff compares r with another alignment of the very same transcripts, such as
// that under another cost model. The order of the steps does not count.
func (r *Result) Diff(second *Result) Difference {
	links := map[[2]origin]int{}
	for i := range r.Groups {
		for _, s := range r.Groups[i].Steps {
			links[[2]origin{originOf(s.Ref), originOf(s.Hyp)}]++
		}
	}
	var d Difference
	for i := range second.Groups {
		before, steps := len(d.Steps), second.Groups[i].Steps
		for _, s := range steps {
			link := [2]origin{originOf(s.Ref), originOf(s.Hyp)}
			links[link]--
			if links[link] < 0 {
				d.Steps = append(d.Steps, s)
			}
		}
		if len(d.Steps) > before || len(r.Groups) == len(second.Groups) && len(r.Groups[i].Steps) != len(steps) {
			d.Groups++
		}
	}
	return d
}
