// Package evidence proposes changes to a reference, and measures what speaks for and
// against each. Package audit presents the result, and the program in internal/fit fits
// the weights. docs/audit.md describes the method.
package evidence

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Input is what there is to go on. Its fields are those of audit.Input.
type Input struct {
	Ref      *transcript.Transcript
	Systems  []*score.Result
	Lexicons []*lexicon.Lexicon
	Common   map[string]bool
	Align    aligner
}

// Candidate is a change that may make the reference better.
type Candidate struct {
	// Segment indexes the reference's segments. The candidate replaces the text from Start up to End.
	Segment    int
	Start, End Position
	// Ref is that text.
	Ref []string
	// Heard holds the tokens to put there. If Open, the sound alone speaks against
	// the reference, and nobody knows what to put there.
	Heard []*transcript.Word
	Open  bool
	// Apart reports missing words that lie far from the segment.
	Apart bool
	// Steps holds the steps of each system that has exactly this reading, and nil for the others.
	Steps [][]score.Step

	Facts
	Kind   Kind
	Values Vector
	// Probability is that of the last step that has run.
	Probability float64

	stretch
	terms []term
	// alike is the same for candidates that put the same words in place of the same words.
	alike string
}

// Position is a byte in the text of an item of a segment.
type Position struct{ Item, Byte int }

// Facts are the parts of the evidence that a reason quotes.
type Facts struct {
	// InFavour counts the systems that have the suggestion, of Voters. Independent is
	// InFavour without the systems that only repeat others.
	InFavour, Voters int
	Independent      float64
	// Confidence is the mean of the systems' own.
	Confidence    float64
	HasConfidence bool
	// Unknown is a word of the reference that the lexicon lacks.
	Unknown string
	// Repeats counts the other places with the same change.
	Repeats int
	// Uncovered is the length of the speech that no word covers.
	Uncovered transcript.Time
	// Unwritten is its time, if it lies between two segments.
	Unwritten transcript.Span
}

// Set is the candidates of a reference.
type Set struct {
	Candidates []Candidate
	// Chosen holds those that Choose has kept.
	Chosen []*Candidate
	// HasLexicon reports that the lexicons suit the language of the reference.
	HasLexicon bool

	ref   *reference
	terms *vocabulary
	panel *panel
	align aligner
	// sounds holds how each segment fits the sound, if there is any.
	sounds []spoken
}

// Gather finds the candidates and their evidence.
func Gather(ctx context.Context, in Input) (*Set, error) {
	s := &Set{terms: newVocabulary(&in), align: in.Align}
	var err error
	s.ref, err = newReference(ctx, in.Ref, in.Systems, s.terms)
	if err != nil {
		return nil, err
	}
	s.terms.checkLanguage(s.ref)
	s.HasLexicon = s.terms.lexicons != nil
	r, readings := reader{ref: s.ref, terms: s.terms}, make([]*reading, len(in.Systems))
	for i, system := range in.Systems {
		readings[i], err = r.read(ctx, system)
		if err != nil {
			return nil, err
		}
	}
	s.panel = newPanel(s.ref, readings)
	for _, step := range []func(context.Context) error{s.count, s.propose, s.measure, s.listen} {
		err = step(ctx)
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Set) count(ctx context.Context) error { return s.terms.count(ctx, s.ref, s.panel) }

// propose makes a candidate of each system's runs of changes.
func (s *Set) propose(ctx context.Context) error {
	type key struct {
		stretch
		alike string
	}
	index, n := map[key]int{}, 0
	for system, rd := range s.panel.readings {
		for run := range rd.runs() {
			n++
			err := poll(ctx, n)
			if err != nil {
				return err
			}
			whole := merge(run)
			own := s.ref.terms(whole.from, whole.to)
			if slices.Equal(own, whole.terms) {
				continue
			}
			k := key{whole.stretch, signature(own, whole.terms)}
			i, seen := index[k]
			if !seen {
				c := s.newCandidate(whole.stretch)
				c.Heard, c.terms, c.alike, c.Steps = whole.heard, whole.terms, k.alike, make([][]score.Step, len(s.panel.readings))
				i, s.Candidates = len(s.Candidates), append(s.Candidates, c)
				index[k] = i
			}
			s.Candidates[i].Steps[system] = whole.steps
		}
	}
	return nil
}

// merge makes one change of a run.
func merge(run []change) change {
	if len(run) == 1 {
		return run[0]
	}
	whole := change{stretch: stretch{run[0].from, run[len(run)-1].to}}
	for _, c := range run {
		whole.steps, whole.heard, whole.terms = append(whole.steps, c.steps...), append(whole.heard, c.heard...), append(whole.terms, c.terms...)
	}
	return whole
}

func signature(ref, heard []term) string {
	var key []byte
	for _, t := range slices.Concat(ref, []term{noTerm}, heard) {
		key = append(key, byte(t), byte(t>>8), byte(t>>16), byte(t>>24))
	}
	return string(key)
}

// EndItem returns the index after the last item that the candidate changes.
func (c *Candidate) EndItem() int { return c.End.Item + min(1, c.End.Byte) }

// Touches reports whether two candidates share a word or a gap.
func (c *Candidate) Touches(o *Candidate) bool { return c.touches(o.stretch) }

func (s *Set) newCandidate(at stretch) Candidate {
	first := &s.ref.units[at.from]
	c := Candidate{stretch: at, Apart: first.apart, Segment: int(first.segment), Start: Position{int(first.item), int(first.start)}}
	if at.size() == 0 && (at.from == 0 || first.word != s.ref.units[at.from-1].word) {
		c.Start.Byte = 0
	}
	c.End = c.Start
	for i := at.from; i < at.to; i++ {
		u := &s.ref.units[i]
		c.Ref, c.End = append(c.Ref, u.text()), Position{int(u.item), int(u.end)}
	}
	return c
}
