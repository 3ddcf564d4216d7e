package review

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// Run is adjacent errors of a clip that has no timeline model. It stands for an Item of that clip.
type Run struct {
	// Clip indexes the clips, and Row their table.
	Clip, Row int32
	Steps     []score.Step

	hash uint32
}

// AppendRuns appends a run like the given one for the errors of a group that pass the filter and
// that owns accepts.
func (f Filter) AppendRuns(runs []Run, like Run, g *score.Group, owns func(step int) bool) []Run {
	if g.Errors() == 0 || f.Overlap != 0 && max(1, g.Overlap) != f.Overlap {
		return runs
	}
	confusion := f.Confusion.folded()
	passes := func(i int) bool {
		s := g.Steps[i]
		return s.Kind != score.Correct && (f.Kind == score.Correct || s.Kind == f.Kind) && owns(i) && f.Only.Has(g, i) &&
			(confusion == Confusion{} || confusionOfStep(s).folded() == confusion) &&
			(f.Speaker == "" || s.RefStream < 0 && slices.Contains(g.RefStreams, f.Speaker) || s.RefStream >= 0 && g.RefStreams[s.RefStream] == f.Speaker)
	}
	for from := 0; from < len(g.Steps); from++ {
		to := from
		for to < len(g.Steps) && passes(to) {
			to++
		}
		if to > from {
			like.Steps, like.hash, from = g.Steps[from:to], hashSteps(g.Steps[from:to]), to
			runs = append(runs, like)
		}
	}
	return runs
}

// Words returns what the two sides have, in lower case.
func (r Run) Words() Confusion {
	var ref, hyp []string
	for _, step := range r.Steps {
		c := confusionOfStep(step)
		if step.Ref != nil {
			ref = append(ref, c.Ref)
		}
		if step.Hyp != nil && step.Kind != score.SpeakerError {
			hyp = append(hyp, c.Hyp)
		}
	}
	return Confusion{strings.Join(ref, " "), strings.Join(hyp, " ")}
}

// Identical returns the runs that are identical to the items with a Signature.
func Identical(runs []Run, signature Confusion) (same []Run) {
	hash := hashText(signature.Ref) - 2*hashText(signature.Hyp)
	for _, r := range runs {
		if r.hash == hash && r.Words().folded() == signature {
			same = append(same, r)
		}
	}
	return same
}

// hashSteps is equal for runs with the same words. It allocates nothing, since a large set has many runs.
func hashSteps(steps []score.Step) (hash uint32) {
	for _, s := range steps {
		if s.Ref != nil {
			hash += hashText(shownText(s.Ref))
		}
		if s.Hyp != nil {
			hash -= 2 * hashText(shownText(s.Hyp))
		}
	}
	return hash
}

// hashText adds up the letters of a text, whatever their case and their order.
func hashText(text string) (hash uint32) {
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		text = normalize.Fold(text)
	}
	for _, r := range text {
		if x := uint32(unicode.ToLower(r)); r != ' ' {
			hash += x * x * x * 2654435761 >> 7
		}
	}
	return hash
}

// Kind returns the kind that stands for the run, as KindOf does.
func (r Run) Kind() score.Kind {
	if slices.ContainsFunc(r.Steps, func(s score.Step) bool { return s.Kind != r.Steps[0].Kind }) {
		return score.Substitution
	}
	return r.Steps[0].Kind
}

// IsKept reports whether the run has been marked as checked.
func (r Run) IsKept(marked func(project.Mark) bool) bool {
	m, ok := markOfStep(r.Steps[0])
	return ok && marked(m)
}

// markOfStep is MarkOf for the step that a link would be made from. ok is false for a part of a
// word, which only a model numbers.
func markOfStep(step score.Step) (m project.Mark, ok bool) {
	ok = step.Kind != score.Correct
	if step.Ref != nil {
		m.Ref, ok = step.Ref.ID, ok && !step.Ref.Part
	}
	if step.Hyp != nil {
		m.Hyp, ok = step.Hyp.ID, ok && !step.Hyp.Part
	}
	return m, ok
}

// LinkOf returns the link of the active system that holds a step's word, or nil.
func LinkOf(tl *model.Timeline, step score.Step) *model.Link {
	token := cmp.Or(step.Hyp, step.Ref)
	w := tl.Word(token.ID)
	if w == nil {
		return nil
	}
	if i := slices.IndexFunc(w.Parts, func(part *model.Word) bool { return part.Word == token }); i >= 0 {
		w = w.Parts[i]
	}
	return w.Link
}
