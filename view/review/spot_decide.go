package review

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/doc"
)

// Site is where a spot is in the reference as it is now.
type Site struct {
	doc.Run
	segment *transcript.Segment
	// head and tail are the rest of the word, if the spot is only a part of one.
	head, tail string
}

// Find returns the site of a spot in ref. ok is false if its words have been changed.
func (s *Spot) Find(ref *transcript.Transcript) (site Site, ok bool) {
	now := s.segmentIn(ref)
	if now == nil {
		return site, false
	}
	site = Site{Run: doc.Run{Segment: now.ID, From: s.From, To: s.To}, segment: now}
	if s.Finding != nil {
		site.head, site.tail = s.Finding.Rest(s.Segment)
	}
	old := s.Segment.Items
	switch {
	case s.Finding != nil && s.Finding.IsApart():
		return site, !isCovered(ref, now, s.Finding.Span)
	case len(old) == len(now.Items) && (len(old) == 0 || &old[0] == &now.Items[0]):
		return site, true
	case site.head+site.tail != "" && s.To == s.From+1:
		return s.findInWord(site)
	}
	// A gap is known by the words on both sides. So is a place to listen to, whose mistake may lie beside it.
	from, to := s.From, s.To
	if from == to || s.Finding != nil && s.Finding.Listen {
		from, to = max(0, from-1), min(len(old), to+1)
	}
	at := slices.IndexFunc(now.Items, func(it transcript.Item) bool { return from < to && isSame(it, old[from]) })
	if at < 0 || !slices.EqualFunc(old[from:to], now.Items[at:min(len(now.Items), at+to-from)], isSame) {
		return site, false
	}
	site.From, site.To = s.From+at-from, s.To+at-from
	return site, s.From < s.To || (s.From > 0 || site.From == 0) && (s.To < len(old) || site.To == len(now.Items))
}

func isSame(a, b transcript.Item) bool {
	return a.ID == b.ID && a.Text == b.Text && len(a.Alts) == len(b.Alts) && firstID(slices.Concat(a.Alts...)) == firstID(slices.Concat(b.Alts...))
}

// segmentIn looks outwards from where the segment was, since few are ever added or removed.
func (s *Spot) segmentIn(ref *transcript.Transcript) *transcript.Segment {
	all := ref.Segments
	for by := 0; by <= max(s.place, len(all)); by++ {
		for _, i := range [2]int{s.place + by, s.place - by} {
			if i >= 0 && i < len(all) && all[i].ID == s.Segment.ID {
				return &all[i]
			}
		}
	}
	return nil
}

// isCovered reports whether a segment on the channel of another one has been put at a time.
func isCovered(ref *transcript.Transcript, near *transcript.Segment, span transcript.Span) bool {
	for i := range ref.Segments {
		if s := &ref.Segments[i]; s.Holds(span.Start) && s.Recording == near.Recording && s.Channel == near.Channel {
			return true
		}
	}
	return false
}

// findInWord finds a spot in a text without spaces, in which another place may have been changed.
// It looks for the spot's characters between the same two neighbours, nearest to where they were.
func (s *Spot) findInWord(site Site) (Site, bool) {
	text := s.Segment.Items[s.From].Text
	_, before := utf8.DecodeLastRuneInString(site.head)
	_, after := utf8.DecodeRuneInString(site.tail)
	start := len(site.head) - before
	wanted, least := text[start:len(text)-len(site.tail)+after], math.MaxInt
	for i, it := range site.segment.Items {
		for at := range it.Text {
			end := at + len(wanted)
			away := max(i-s.From, s.From-i)*len(text) + max(at-start, start-at)
			if strings.HasPrefix(it.Text[at:], wanted) && (before > 0 || at == 0) && (after > 0 || end == len(it.Text)) && away < least {
				site.From, site.To, site.head, site.tail, least = i, i+1, it.Text[:at+before], it.Text[end-after:], away
			}
		}
	}
	const reach = 30 // bytes
	return site, least <= reach || least%len(text) <= reach && least <= 2*len(text)
}

// Decide returns the change for ActionTake, ActionKeep or ActionBoth. At an alternation those are
// its second choice, its first, and all of them.
func (s *Spot) Decide(d *doc.Doc, action string) (*doc.Change, error) {
	switch disputed := s.Finding == nil; {
	case disputed && action == ActionTake:
		return s.Choose(d, 1)
	case disputed && action == ActionKeep:
		return s.Choose(d, 0)
	case disputed || action == ActionKeep:
		return s.SetKept(d, true), nil
	case s.Finding.Listen:
		return nil, errors.New("there is no suggestion here; listen, and type what you hear")
	}
	site, _ := s.Find(d.Ref())
	return s.Replace(d, action, wordsOf(site.head+s.Finding.Text()+site.tail, transcript.Word{}))
}

// ActionChoose is the decision for one of the alternatives, as the list of changes names it.
const ActionChoose = "choose alternative"

// Choose returns the change that keeps only one alternative.
func (s *Spot) Choose(d *doc.Doc, choice int) (*doc.Change, error) {
	return s.Replace(d, ActionChoose, s.Choices()[choice])
}

// Replace returns the change that puts words at the spot or, for ActionBoth, beside what it has.
func (s *Spot) Replace(d *doc.Doc, action string, words transcript.Sequence) (*doc.Change, error) {
	site, ok := s.Find(d.Ref())
	switch {
	case !ok:
		return nil, errors.New("this place has been changed already; undo that first")
	case action == ActionBoth && site.From < site.To:
		return d.AddAlternative(action, site.Run, words)
	case action == ActionBoth:
		words = transcript.Sequence{{Alts: []transcript.Sequence{nil, words}}}
	}
	span, timed := s.Span()
	if now := site.segment; s.Finding != nil && s.Finding.IsApart() {
		return d.Create(action, transcript.Segment{Recording: now.Recording, Channel: now.Channel, Speaker: now.Speaker, Span: span}, words)
	}
	if site.From == site.To && timed && len(words) == 1 && !words[0].IsAlternation() && site.segment.Implied {
		words[0].Span, words[0].Timed = span, true
	}
	c, err := d.Replace(action, site.Run, words)
	if err == nil && site.From == site.To && timed && site.segment.Timed && !site.segment.Holds(span.Mid()) {
		c.Widen(span)
	}
	return c, err
}

// SetKept returns the change that sets or clears the spot's review marks.
func (s *Spot) SetKept(d *doc.Doc, kept bool) *doc.Change {
	log := project.Change{Action: ActionKeep, Recording: s.Segment.Recording, Utterance: s.Segment.Utterance, Speaker: s.Segment.Speaker}
	log.After = cmp.Or(format.FormatWords(s.Segment.Items[s.From:s.To]), s.Words.Hyp)
	if span, ok := s.Span(); ok && s.Segment.Timed {
		log.Span = span
	}
	if !kept {
		log.Action = "uncheck"
	}
	return d.ToggleChecked(log, slices.DeleteFunc(slices.Clone(s.marks), func(m project.Mark) bool { return d.Checked(m) == kept })...)
}
