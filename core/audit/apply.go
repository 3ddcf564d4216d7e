package audit

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/evidence"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Likely returns the findings that have a suggestion, and a probability of threshold or above.
func (r *Result) Likely(threshold float64) []Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return f.Listen || f.Probability < threshold })
}

// Apply returns a copy of ref with the suggestions of some of its findings.
func Apply(ref *transcript.Transcript, findings []Finding) *transcript.Transcript {
	bySegment := map[int][]Finding{}
	for _, f := range findings {
		bySegment[f.Segment] = append(bySegment[f.Segment], f)
	}
	out := *ref
	out.Segments = make([]transcript.Segment, 0, len(ref.Segments))
	for i, s := range ref.Segments {
		own := bySegment[i]
		if own != nil {
			s.Items = s.Items.Clone()
		}
		sorting.Sort(own, func(a, b Finding) int { return cmp.Or(b.Index-a.Index, b.Offset-a.Offset) })
		var before, after []transcript.Segment
		for _, f := range own {
			switch apart := f.apartFrom(&s); {
			case f.Listen:
			case apart == nil:
				f.applyTo(&s)
			case f.Start < s.Start:
				before = append(before, apart...)
			default:
				after = append(after, apart...)
			}
		}
		out.Segments = append(out.Segments, before...)
		if len(s.Items) > 0 || !s.Implied {
			out.Segments = append(out.Segments, s)
		}
		out.Segments = append(out.Segments, after...)
	}
	return &out
}

// apartFrom returns segments of their own for missing words that were heard far from s, or else nil.
func (f *Finding) apartFrom(s *transcript.Segment) (segments []transcript.Segment) {
	if !f.candidate.Apart {
		return nil
	}
	for i, w := range f.candidate.Heard {
		if i == 0 || w.Start > f.candidate.Heard[i-1].End+evidence.Farthest {
			segments = append(segments, transcript.Segment{
				Recording: s.Recording, Channel: s.Channel, Speaker: s.Speaker, Span: w.Span, Timed: true, Implied: s.Implied,
			})
		}
		last, word := &segments[len(segments)-1], transcript.Word{Text: f.Suggestion[i]}
		if _, wordTimes := s.Items.Extent(); wordTimes {
			word.Span, word.Timed = w.Span, true
		}
		last.Span, last.Items = last.Union(w.Span), append(last.Items, transcript.Item{Word: word})
	}
	return segments
}

func (f *Finding) applyTo(s *transcript.Segment) {
	var words transcript.Sequence
	head, tail := f.Rest(s)
	for text := range strings.FieldsSeq(head + f.Text() + tail) {
		words = append(words, transcript.Item{Word: transcript.Word{Text: text}})
	}
	span, timed := f.timeIn(s)
	if _, wordTimes := s.Items.Extent(); wordTimes {
		n := transcript.Time(len(words))
		cut := func(i transcript.Time) transcript.Time {
			t := span.Start + span.Duration()*i/n
			return max(span.Start, t-t%transcript.Millisecond)
		}
		for i := range n {
			words[i].Span, words[i].Timed = transcript.Span{Start: cut(i), End: cut(i + 1)}, true
		}
	}
	if timed && s.Timed && !s.Approximate && len(words) > 0 && !s.Holds(span.Mid()) {
		s.Span = s.Union(span)
	}
	s.Items = slices.Replace(s.Items, f.Index, f.EndIndex(), words...)
}

// timeIn returns the time of the new words: that of the old ones, or else the system's as far as it keeps the order.
func (f *Finding) timeIn(s *transcript.Segment) (span transcript.Span, ok bool) {
	span, ok = s.Items[f.Index:f.EndIndex()].Extent()
	if ok || len(f.Ref) > 0 {
		return span, ok
	}
	span, ok = heardAt(f.candidate)
	before, hasBefore := s.Items[:f.Index].Extent()
	after, hasAfter := s.Items[f.Index:].Extent()
	if !ok {
		span = transcript.Span{Start: cmp.Or(before.End, after.Start), End: cmp.Or(after.Start, before.End)}
	}
	if hasBefore {
		span.Start = max(span.Start, before.End)
	}
	if hasAfter {
		span.Start, span.End = min(span.Start, after.Start), min(span.End, after.Start)
	}
	span.End = max(span.End, span.Start)
	return span, ok
}

// Rest returns what the words of s from Index up to EndIndex have before and after Ref.
// Both are empty unless the unit is "mixed".
func (f *Finding) Rest(s *transcript.Segment) (head, tail string) {
	if f.Offset > 0 {
		head = s.Items[f.Index].Text[:f.Offset]
	}
	if end := f.candidate.End; end.Byte > 0 {
		tail = s.Items[end.Item].Text[end.Byte:]
	}
	return head, tail
}

// Text returns the suggestion with the spaces that it needs.
func (f *Finding) Text() string {
	pieces := slices.Clone(f.Suggestion)
	for i := 1; i < len(pieces); i++ {
		if token := f.candidate.Heard[i]; !token.Part || !isUnspaced(f.Suggestion[i]) && !isUnspaced(f.Suggestion[i-1]) {
			pieces[i] = " " + pieces[i]
		}
	}
	return strings.Join(pieces, "")
}

// isUnspaced reports a token of a script that is written without spaces.
func isUnspaced(token string) bool { return len(token) >= 3*utf8.RuneCountInString(token) }
