package workspace

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// Visit shows a spot, selects it and plays it. It follows a system that has the suggestion.
func (rk *Ranking) Visit(s *review.Spot) {
	ws := rk.ws
	span, _ := s.Span()
	ws.ShowPlace(s.Segment.Recording, s.Segment.Utterance, span.Mid())
	if it, ok := rk.itemOf(s); ok {
		ws.Review.Visit(it)
	} else {
		rk.visitWords(s)
	}
	ws.Selection.spot, rk.last, ws.Review.advancing = s, s, false
}

// itemOf returns a spot's errors in the model, after making a system that has them the active one.
func (rk *Ranking) itemOf(s *review.Spot) (it review.Item, ok bool) {
	docs := rk.ws.Docs
	systems := slices.DeleteFunc(slices.Clone(docs.Systems), func(s *System) bool { return hasOnlyTurns(s.Transcript) })
	active := slices.IndexFunc(systems, func(s *System) bool { return s == docs.Systems[docs.Active] })
	for n := 0; n < len(systems) && s.Finding != nil; n++ {
		i := (max(active, 0) + n) % len(systems)
		if steps := s.Finding.Steps(i); steps != nil {
			if i != active {
				rk.ws.Follow(slices.Index(docs.Systems, systems[i]))
			}
			return rk.ws.Review.itemOf(steps)
		}
	}
	return it, false
}

func (rk *Ranking) visitWords(s *review.Spot) {
	ws := rk.ws
	site, stands := s.Find(ws.Docs.Ref())
	segment := ws.Model.Segment(s.Segment.ID)
	switch w := ws.Model.Word(s.Anchor()); {
	case segment == nil:
		ws.Select.Clear()
	case stands && s.Finding != nil && site.From < site.To:
		ws.Select.run(site.Run)
	case w != nil:
		ws.Select.Word(w)
	default:
		ws.Select.Segment(segment)
	}
	span, ok := ws.Selection.Span()
	if own, timed := s.Span(); ok && timed && s.Finding != nil && s.Finding.Listen {
		span = span.Union(own)
	}
	if ok {
		ws.Reveal(span)
		ws.Player.PlayAround(span)
	}
}

// Row returns the index of the selected row among the spots and then the stretches, or -1.
func (l RankedList) Row(sel Selection, stretches []review.Stretch) int {
	for i := range stretches {
		if sel.Range.Duration() > 0 && sel.IsStretch(&stretches[i]) {
			return len(l.Spots) + i
		}
	}
	if s := l.At(sel); s != nil {
		return slices.Index(l.Spots, s)
	}
	return -1
}

// VisitRow goes to a spot or, beyond those, to a stretch.
func (rk *Ranking) VisitRow(row int) {
	if spots := rk.State().Spots; row < len(spots) {
		rk.Visit(spots[row])
	} else {
		rk.ws.Review.VisitStretch(&rk.ws.Review.List().Stretches[row-len(spots)])
	}
}

// position returns the number of rows, the selected one, and a test of whether a row is open.
func (rk *Ranking) position() (n, row int, isOpen func(int) bool) {
	l, stretches := rk.State(), rk.ws.Review.List().Stretches
	return len(l.Spots) + len(stretches), l.Row(rk.ws.Selection, stretches), func(i int) bool {
		if i < len(l.Spots) {
			return l.IsOpen(l.Spots[i])
		}
		return !l.Marked(review.Item{Stretch: &stretches[i-len(l.Spots)]}.Mark())
	}
}

// step goes to the next or previous row. From elsewhere it goes to the first open one.
func (rk *Ranking) step(by int) {
	l := rk.State()
	n, row, isOpen := rk.position()
	switch row = StepFrom(n, row, by, isOpen); {
	case l.Err != nil && !l.Searching:
		rk.ws.Status.Refuse(l.Err)
	case !l.Ready:
		rk.stepWanted = true
		rk.ws.Status.Say("The list is being made.")
	case row < 0:
		rk.ws.Status.Say("There are no more items in this direction.")
	default:
		rk.ws.Status.Say("%d of %d. %s", row+1, n, keysFor(l, row))
		rk.VisitRow(row)
	}
}

func keysFor(l RankedList, row int) string {
	switch {
	case row >= len(l.Spots):
		return ""
	case l.Order == ByDispute:
		return "Press k to keep the first choice, t to take the second or b to allow them all."
	case l.Spots[row].Finding.Listen:
		return "Listen. Press t to type what you hear, or k to keep the reference."
	}
	return "Press t to take the suggestion, k to keep the reference or b to allow both."
}

// advance goes to the first open row after one, or else from the top.
func (rk *Ranking) advance(from int) {
	n, _, isOpen := rk.position()
	for i := range n {
		if row := (from + 1 + i) % n; isOpen(row) {
			rk.VisitRow(row)
			return
		}
	}
	rk.ws.Status.Text += " That was the last item in the list."
}

// advanceFromLast goes on after a decision that was not about a spot.
func (rk *Ranking) advanceFromLast() { rk.advance(max(slices.Index(rk.rows, rk.last), 0) - 1) }

// decide makes a decision about a spot, and goes to the next one.
func (rk *Ranking) decide(s *review.Spot, action string) {
	ws := rk.ws
	switch isMark := (action == review.ActionKeep) == (s.Finding != nil) && action != review.ActionTake; {
	case isMark && rk.State().IsKept(s):
		ws.Edits.Apply(s.SetKept(ws.Doc(), false), nil)
		ws.Selection.spot = s
	case action == review.ActionTake && s.Finding != nil && s.Finding.Listen:
		ws.Prompts.askWords("What is said here?", strings.Join(s.Finding.Ref, " "), "Type the words, or nothing to remove them.",
			func(words transcript.Sequence) (*doc.Change, error) { return s.Replace(ws.Doc(), action, words) })
	default:
		c, err := s.Decide(ws.Doc(), action)
		rk.apply(s, action, c, err)
	}
}

// Choose keeps only one alternative of the selected spot.
func (rk *Ranking) Choose(choice int) {
	s := rk.State().Deciding(rk.ws.Selection)
	c, err := s.Choose(rk.ws.Doc(), choice)
	rk.apply(s, "", c, err)
}

// apply makes the change of a decision, and offers to repeat its action, if it has one.
func (rk *Ranking) apply(s *review.Spot, action string, c *doc.Change, err error) {
	ws := rk.ws
	if links := ws.Review.List().SelectedErrors(ws.Selection); s.Finding != nil && links != nil {
		ws.Review.noteDecision(c, links)
	}
	applied := ws.Edits.Apply(c, err)
	if !applied {
		return
	}
	l := rk.State()
	rk.offer, rk.offered = Offer{Action: action, Words: s.Words}, c
	for _, other := range l.Spots {
		if other.Words == s.Words && action != "" && other.Kind() == s.Kind() && (s.Finding == nil || !s.Finding.Listen) && l.IsOpen(other) {
			rk.offer.spots = append(rk.offer.spots, other)
		}
	}
	ws.Review.sayOffer()
	rk.advance(slices.Index(l.Spots, s))
}

// repeat makes the last decision for all identical spots, as one step to undo.
func (rk *Ranking) repeat() {
	offer := rk.offer
	_, row, _ := rk.position()
	applied := rk.ws.Edits.Apply(rk.ws.Doc().Batch(func(d *doc.Doc) error {
		for _, s := range offer.spots {
			if _, stands := s.Find(d.Ref()); !stands {
				continue
			}
			err := d.Try(s.Decide(d, offer.Action))
			if err != nil {
				return err
			}
		}
		return nil
	}))
	if applied {
		rk.ws.Review.sayRepeated(offer)
		rk.advance(max(row, 0) - 1)
	}
}
