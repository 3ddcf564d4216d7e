package evidence

import (
	"context"
	"iter"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/internal/logistic"
	"github.com/crosstalk-asr/crosstalk/internal/phonology"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// clipReach is how many words on either side count as a candidate's clip.
const clipReach = 30

// measure sets the evidence that comes from the texts.
func (s *Set) measure(ctx context.Context) error {
	repeats := map[string]int{}
	var confidences tally
	for i := range s.Candidates {
		c := &s.Candidates[i]
		repeats[c.alike]++
		for _, t := range c.terms {
			s.terms.entries[t].proposed += c.share()
		}
		c.findConfidence()
		if c.HasConfidence {
			confidences = confidences.add(c.confidenceLogOdds())
		}
	}
	for i := range s.Candidates {
		err := poll(ctx, i)
		if err != nil {
			return err
		}
		c := &s.Candidates[i]
		own := s.ref.terms(c.from, c.to)
		c.Repeats = repeats[c.alike] - 1
		c.Values.set(Repeated, math.Log1p(float64(c.Repeats)))
		c.Values.set(Reversed, math.Log1p(float64(repeats[signature(c.terms, own)])))
		if c.HasConfidence { // recognisers differ much in how sure they usually are
			c.Values.set(Confidence, c.confidenceLogOdds()-confidences.sum/(confidences.n+3))
		}
		s.measureShape(c, own)
		s.measureVotes(c, own)
		s.measureWords(c, own)
		s.measureLikeness(c, own)
		s.measureContext(c, own)
	}
	return nil
}

// proposers yields the systems that have exactly the candidate's reading.
func (c *Candidate) proposers() iter.Seq[int] {
	return func(yield func(int) bool) {
		for system, steps := range c.Steps {
			if steps != nil && !yield(system) {
				return
			}
		}
	}
}

// share is that of the systems which have exactly the candidate's reading.
func (c *Candidate) share() (share float64) {
	for range c.proposers() {
		share += 1 / float64(len(c.Steps))
	}
	return share
}

func (c *Candidate) findConfidence() {
	var all tally
	for _, steps := range c.Steps {
		for _, step := range steps {
			if w := step.Hyp; w != nil && w.HasConfidence && w.Confidence >= 0 && w.Confidence <= 1.001 {
				all = all.add(w.Confidence)
			}
		}
	}
	c.Confidence, c.HasConfidence = min(1, all.sum/max(1, all.n)), all.n > 0
}

func (c *Candidate) confidenceLogOdds() float64 { return logistic.Logit(0.02 + 0.96*c.Confidence) }

func (s *Set) measureShape(c *Candidate, own []term) {
	v, atEnd := &c.Values, flag(s.ref.units[c.to].term == noTerm)
	phones := math.Log1p(float64(len(s.terms.pronounce(c.terms))))
	v.set(Base, 1)
	v.set(Adds, flag(len(own) == 0))
	v.set(Removes, flag(len(c.terms) == 0))
	v.set(Edits, math.Log(float64(edits(own, c.terms))))
	v.set(FewerWords, math.Log1p(float64(max(0, len(own)-len(c.terms)))))
	v.set(NewPhones, phones)
	v.set(AtStart, flag(s.ref.termBefore(c.from) == noTerm))
	v.set(AtEnd, atEnd)
	v.set(NewPhonesAtEnd, atEnd*phones)
}

func (s *Set) measureVotes(c *Candidate, own []term) {
	v, p := &c.Values, s.panel
	b := p.vote(change{stretch: c.stretch, terms: c.terms}, max(1, edits(own, c.terms)))
	c.InFavour, c.Voters, c.Independent = len(b.inFavour), len(b.voters), p.independent(b.inFavour)
	if p.independent(b.voters) < 1.05 {
		return
	}
	c.Kind = SeveralSystems
	v.set(Gain, b.gain)
	v.set(BestGain, b.bestGain)
	v.set(Favour, b.favour)
	v.set(Unanimous, flag(len(slices.Collect(c.proposers())) == c.Voters))
	v.set(Independent, math.Log(max(1, c.Independent)))
}

func (s *Set) measureWords(c *Candidate, own []term) {
	v := &c.Values
	rarest := math.Inf(1)
	for i, t := range own {
		e := s.terms.lookUp(t)
		rarest = min(rarest, e.confirmed-flag(s.panel.confirms(c.from+int32(i))))
		if s.HasLexicon && !e.known && c.Unknown == "" {
			c.Unknown = c.Ref[i]
		}
	}
	v.set(Unknown, flag(c.Unknown != ""))
	v.set(Unconfirmed, flag(rarest < 0.5))
	if len(own) > 0 {
		const usualWords = 25000
		v.set(Frequent, math.Log1p(rarest*usualWords/float64(max(len(s.ref.units), usualWords/5))))
	}
	var uncommon, unconfirmed, letters, habit, again float64
	for _, t := range c.terms {
		e := &s.terms.entries[t]
		elsewhere := max(0, e.proposed-c.share())
		uncommon = max(uncommon, flag(s.terms.common != nil && !s.terms.isCommon(t)))
		unconfirmed = max(unconfirmed, flag(e.confirmed == 0))
		letters = max(letters, math.Log(float64(utf8.RuneCountInString(e.text))))
		habit += math.Log((elsewhere+0.3)/(e.confirmed+2)/0.15) / float64(len(c.terms))
		again = max(again, flag(e.written == 0)*math.Log1p(elsewhere))
		v[NewApostrophe] = max(v[NewApostrophe], float32(flag(strings.Contains(e.text, "'"))))
	}
	v.set(NewUncommon, uncommon)
	v.set(NewUnconfirmed, unconfirmed)
	v.set(NewLetters, letters)
	v.set(BestOnLongWord, letters*float64(v[BestGain]))
	v.set(NewOftenMissed, habit)
	v.set(NewAgain, again)
}

func (s *Set) measureLikeness(c *Candidate, own []term) {
	v, written, heard := &c.Values, s.terms.spell(own), s.terms.spell(c.terms)
	longer := math.Log(float64(utf8.RuneCountInString(heard)+2) / float64(utf8.RuneCountInString(written)+2))
	v.set(Longer, longer)
	v.set(LongerThanUnconfirmed, longer*float64(v[Unconfirmed]))
	v.set(AgreedOnLength, math.Abs(longer)*float64(v[Independent]))
	v.set(NewDigits, flag(strings.ContainsFunc(heard, unicode.IsDigit)))
	if len(own) == 0 || len(c.terms) == 0 {
		return
	}
	spelling := wordform.SpellingDistance(written, heard)
	v.set(Spelling, spelling)
	v.set(SameLetters, flag(spelling == 0))
	v.set(MissedAndUnlike, spelling*float64(v[NewOftenMissed]))
	if s.HasLexicon {
		a, b := s.terms.pronounce(own), s.terms.pronounce(c.terms)
		sound := float64(phonology.Distance(a, b)) / float64(max(1, phonology.Distance(a, nil), phonology.Distance(nil, b)))
		v.set(SoundsUnlike, sound)
		v.set(SameSound, flag(sound == 0))
	}
}

// measureContext looks at the other words of the clip.
func (s *Set) measureContext(c *Candidate, own []term) {
	before, after, words := s.ref.termBefore(c.from), s.ref.units[c.to].term, float64(len(s.ref.units))
	confirmed := func(u int32) bool { return u < 0 || s.panel.confirms(u) }
	counted := func(i int) bool { return confirmed(c.from+int32(i)-1) && confirmed(c.from+int32(i)) }
	c.Values.set(Fluent, math.Asinh(s.terms.fluency(before, own, after, words, counted)))
	c.Values.set(NewFluent, math.Asinh(s.terms.fluency(before, c.terms, after, words, func(int) bool { return false })))

	c.Values.set(ContractsFluent, float64(c.Values[Fluent]*c.Values[NewApostrophe]))

	clip, split := s.ref.around(c.stretch, clipReach), 0.0
	for u := clip.from; u <= clip.to; u++ {
		if share := float64(s.panel.against[u]); u < c.from || u > c.to {
			split += 4 * share * (1 - share)
		}
	}
	c.Values.set(HardClip, math.Sqrt(max(0, split)/float64(clip.size()-c.size()+6)))
}
