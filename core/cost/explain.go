package cost

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/phonology"
)

// Explanation is what the cost of a step is made of.
type Explanation struct {
	// Parts add up to the cost.
	Parts []Part
	// Warping is set if the model compared the two words' sound.
	Warping *Warping
}

// Part is a term of a step's cost. Its texts are for people, and may change.
type Part struct {
	Name, Detail string
	Cost         float64
}

func (e *Explanation) add(cost float64, name, format string, args ...any) {
	e.Parts = append(e.Parts, Part{name, fmt.Sprintf(format, args...), cost})
}

// step is a step to explain. One of its tokens may be nil.
type step struct{ ref, hyp *Token }

func (s step) paired() bool { return s.ref != nil && s.hyp != nil }

func (s step) word() *Token { return cmp.Or(s.ref, s.hyp) }

// under returns the step's cost, without any charge for its gap.
func (s step) under(m Model) float64 {
	switch {
	case s.hyp == nil:
		return m.Delete(s.ref)
	case s.ref == nil:
		return m.Insert(s.hyp)
	}
	return m.Pair(s.ref, s.hyp)
}

func (s step) kind() string {
	switch {
	case !s.paired() && s.word().Optional:
		return "an optional word left out"
	case s.hyp == nil:
		return "a deletion"
	case s.ref == nil:
		return "an insertion"
	case s.ref.Matches(s.hyp):
		return "the same word"
	}
	return "a substitution"
}

// Explain breaks down a step that cost total under a prepared model. ref is nil
// for an insertion, and hyp for a deletion.
func Explain(m Model, ref, hyp *Token, total float64) Explanation {
	var e Explanation
	s := step{ref, hyp}
	e.explain(m, s)
	if perSecond := gapRate(m); !s.paired() && perSecond > 0 {
		rest := max(0, total-s.under(m))
		e.add(rest, "Time", "%.3g × %.3f s from the gap on the other side", perSecond, rest/perSecond)
	}
	if len(e.Parts) > 1 { // costs are rounded to millionths
		for i := range e.Parts {
			e.Parts[i].Cost = math.Round(e.Parts[i].Cost*1e6) / 1e6
		}
	}
	return e
}

// gapRate returns what a second of distance from a gap costs.
func gapRate(m Model) float64 {
	switch m := m.(type) {
	case Time:
		return 1 - m.Weight
	case blend:
		return sum(m, gapRate)
	}
	return 0
}

func (e *Explanation) explain(m Model, s step) {
	switch m := m.(type) {
	case Time:
		e.add(m.Weight*s.under(NIST()), "Words", "%g × %g for %s", m.Weight, s.under(NIST()), s.kind())
		if s.paired() {
			e.add(m.apart(s.ref.Span, s.hyp.Span), "Time", "%.3g × %.3f s: %s", 1-m.Weight, m.Distance.seconds(s.ref.Span, s.hyp.Span), s.offsets())
		}
	case nistTime:
		if !s.paired() {
			e.add(s.under(m), "Time", "the word's duration, for %s", s.kind())
			return
		}
		apart := Manhattan.seconds(s.ref.Span, s.hyp.Span)
		e.add(s.under(m)-apart, "Words", "%s", s.kind())
		e.add(apart, "Time", "%s", s.offsets())
	case *acoustic:
		e.sound(m, s)
	case *phonetic:
		e.phones(m, s)
	case blend:
		for _, t := range m {
			first := len(e.Parts)
			e.explain(t.Model, s)
			for i := first; i < len(e.Parts) && t.weight != 1; i++ {
				e.Parts[i].Cost *= t.weight
				e.Parts[i].Detail = fmt.Sprintf("%g × (%s)", t.weight, e.Parts[i].Detail)
			}
		}
	default:
		e.add(s.under(m), "Words", "%s", s.kind())
	}
}

func (s step) offsets() string {
	return fmt.Sprintf("the starts are %.3f s apart, the ends %.3f s",
		math.Abs((s.ref.Start - s.hyp.Start).Seconds()), math.Abs((s.ref.End - s.hyp.End).Seconds()))
}

func (e *Explanation) sound(m *acoustic, s step) {
	if !s.paired() || m.frames(s.ref) == nil || m.frames(s.hyp) == nil {
		e.add(s.under(m), "Words", "%s", s.kind())
		return
	}
	x, y := m.frames(s.ref), m.frames(s.hyp)
	base, slope := m.scale(s.ref, s.hyp)
	e.Warping = warp(x, y)
	e.add(base, "Words", "%s", s.kind())
	e.add(slope*e.Warping.Distance, "Sound", "%g × %.3f, the DTW distance between %d and %d frames", slope, e.Warping.Distance, len(x), len(y))
}

// phones gives a part for each step of the alignment of the phones.
func (e *Explanation) phones(m *phonetic, s step) {
	var a, b []phonology.Phone
	switch {
	case s.hyp == nil:
		a = m.shortest(s.ref)
	case s.ref == nil:
		b = m.shortest(s.hyp)
	case s.ref.Matches(s.hyp):
		e.add(0, "Words", "%s", s.kind())
		return
	default:
		a, b, _ = m.closest(s.ref, s.hyp)
	}
	features := float64(phonology.Distance(a, b))
	for len(a)+len(b) > 0 {
		switch rest := phonology.Distance(a, b); {
		case len(a) > 0 && len(b) > 0 && a[0].Distance(&b[0])+phonology.Distance(a[1:], b[1:]) == rest:
			e.change(a[0], b[0], a[0].Distance(&b[0]))
			a, b = a[1:], b[1:]
		case len(a) > 0 && a[0].Size()+phonology.Distance(a[1:], b) == rest:
			e.change(a[0], phonology.Phone{}, a[0].Size())
			a = a[1:]
		default:
			e.change(phonology.Phone{}, b[0], b[0].Size())
			b = b[1:]
		}
	}
	if rest := s.under(m) - features; rest > 0 {
		e.add(rest, "Words", "they sound alike, but differ")
	} else if rest < 0 {
		e.add(rest, "Words", "a third less for %s", s.kind())
	}
	for _, t := range []*Token{s.ref, s.hyp} {
		if t != nil && !m.phonesAsTokens && m.say(t).guessed {
			e.add(0, "Letters", "the phones of “%s” are guessed from its spelling", t.Text)
		}
	}
}

func (e *Explanation) change(from, to phonology.Phone, features int) {
	var changes []string
	for _, name := range from.Without(&to) {
		changes = append(changes, "−"+name)
	}
	for _, name := range to.Without(&from) {
		changes = append(changes, "+"+name)
	}
	name := from.Name + " → " + to.Name
	switch {
	case features == 0:
		name, changes = from.Name, []string{"the same phone"}
	case to.Name == "":
		name = "drop " + from.Name
	case from.Name == "":
		name = "add " + to.Name
	}
	e.add(float64(features), name, "%s", cmp.Or(strings.Join(changes, " "), "a phone without known features"))
}
