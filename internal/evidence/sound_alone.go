package evidence

import (
	"math"

	"github.com/crosstalk-asr/crosstalk/core/forced"
)

// proposeFromSound adds a candidate for each word of a segment, and for the speech that no word covers.
func (s *Set) proposeFromSound(segment int, sound *spoken) {
	if len(sound.words) == 0 {
		return
	}
	units := s.ref.units
	for u := s.ref.first[segment]; u < s.ref.first[segment+1]; u++ {
		i := int(units[u].item)
		if u > s.ref.first[segment] && units[u-1].item == units[u].item || sound.isOverlapped(i, min(i+1, len(sound.words))) {
			continue
		}
		if gap := sound.gap(i); gap.Speech > 0 && (i == 0 || sound.words[i-1].Cost != 0) && (i == len(sound.words) || sound.words[i].Cost != 0) {
			c := s.addOpen(stretch{u, u}, sound)
			c.Uncovered = gap.Speech
			c.measureUncovered()
			c.Values.set(NoisyUncovered, float64(c.Values[Noisy]))
		}
		if units[u].editable() && units[u+1].item != units[u].item && sound.words[i].Status != forced.Unspoken {
			s.measureWord(s.addOpen(stretch{u, u + 1}, sound), sound)
		}
	}
}

func (s *Set) addOpen(at stretch, sound *spoken) *Candidate {
	c := s.newCandidate(at)
	c.Open, c.Kind = true, SoundAlone
	i, v := c.Start.Item, &c.Values
	v.set(Base, 1)
	v.set(Noisy, max(0, sound.usual-usualCost-0.5))
	var poor, n float64
	for k := max(0, i-8); k < min(len(sound.words), i+9); k++ {
		if k < i-1 || k > i+1 {
			poor, n = poor+flag(sound.misfit(k) > 2 || isSkipped(&sound.words[k])), n+1
		}
	}
	v.set(PoorAround, poor/(n+2))
	if s.panel.weightOn(int32(c.Segment)) > 0 {
		v.set(Confirmed, 1-float64(s.panel.against[at.from]))
		v.set(Disputed, float64(s.panel.against[at.from]))
	}
	s.Candidates = append(s.Candidates, c)
	return &s.Candidates[len(s.Candidates)-1]
}

func (s *Set) measureWord(c *Candidate, sound *spoken) {
	i, v := c.Start.Item, &c.Values
	w, phones := &sound.words[i], s.phones(c.Ref[0])
	speech := max(sound.gap(i).Speech, sound.gap(i+1).Speech)
	v.set(Phones, math.Log(phones))
	v.set(NotInLexicon, flag(!s.terms.lookUp(s.ref.units[c.from].term).known))
	v.set(BesideSpeech, flag(speech > 0))
	skippedAt := func(k int) bool { return k >= 0 && k < len(sound.words) && isSkipped(&sound.words[k]) }
	v.set(BesideSkipped, flag(skippedAt(i-1) || skippedAt(i+1)))
	v.set(BesideMisfit, max(sound.misfit(i-1), sound.misfit(i+1)))
	v.set(GapCost, math.Asinh(max(0, sound.gap(i).Cost, sound.gap(i+1).Cost)/20))
	v.set(NoisyUncovered, float64(v[Noisy])*flag(speech > 0 || isSkipped(w)))
	v.set(SkippedAlone, flag(isSkipped(w) && speech == 0))
	if isSkipped(w) {
		v.set(Skipped, 1)
		c.Open = speech > 0 // otherwise nothing was said in its place
		return
	}
	pace := math.Log(max(1, frames(w)) / phones / sound.pace)
	v.set(Misfit, sound.misfit(i))
	v.set(Squeezed, max(0, -pace))
	v.set(Stretched, max(0, pace))
	v.set(StretchedMisfit, max(0, pace)*sound.misfit(i))
	v.set(NoisyMisfit, float64(v[Noisy])*sound.misfit(i))
	v.set(MisfitBesideSpeech, flag(speech > 0)*sound.misfit(i))
}
