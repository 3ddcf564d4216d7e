package review

import (
	"errors"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/board"
	"github.com/crosstalk-asr/crosstalk/view/doc"
)

// The decisions, as the list of changes names them.
const (
	ActionTake = "take hypothesis"
	ActionBoth = "allow both"
	ActionKeep = "keep reference"
)

// reach is how far a segment is stretched to take in an inserted word. Further
// out, the word gets a segment of its own.
const reach = transcript.Second

// Take makes the reference say what the hypothesis says.
func Take(d *doc.Doc, b *board.Board, l *board.Link, matchCase bool) (*doc.Change, error) {
	return decide(d, b, l, ActionTake, matchCase)
}

// AllowBoth makes the reference accept what either side says.
func AllowBoth(d *doc.Doc, b *board.Board, l *board.Link, matchCase bool) (*doc.Change, error) {
	return decide(d, b, l, ActionBoth, matchCase)
}

func decide(d *doc.Doc, b *board.Board, l *board.Link, action string, matchCase bool) (*doc.Change, error) {
	if l.Kind == score.Correct {
		return nil, errors.New("the two sides agree here")
	}
	if Apart(l) {
		// The two only share a step because that is cheaper than an insertion and a deletion.
		l = &board.Link{Hyp: l.Hyp, Group: l.Group, Step: l.Step, Kind: score.Insertion}
	}
	home := homeOf(b, l)
	var heard transcript.Sequence
	if l.Hyp != nil {
		heard = transcript.Sequence{{Word: *l.Hyp.Word}}
		if matchCase && home != nil {
			heard[0].Text = inCaseOf(home, l.Hyp.Text)
		}
	}
	if l.Ref != nil {
		run, _ := doc.Cover(home.Segment, l.Ref.ID, l.Ref.ID)
		if action == ActionBoth {
			return d.AddAlternative(action, run, heard)
		}
		return d.Replace(action, run, heard)
	}
	if action == ActionBoth {
		heard = transcript.Sequence{{Alts: []transcript.Sequence{nil, heard}}}
	}
	return insert(d, home, l, action, heard)
}

func insert(d *doc.Doc, home *board.Segment, l *board.Link, action string, heard transcript.Sequence) (*doc.Change, error) {
	at := l.Hyp.At
	if home == nil {
		return nil, errors.New("there is no segment to put the word in; create one first")
	}
	if home.Timed && board.Distance(home.At, at.Mid()) > reach {
		return d.Create(action, transcript.Segment{
			Recording: home.Recording, Channel: home.Channel, Speaker: home.Speaker, Span: at,
		}, heard)
	}
	c, err := d.Replace(action, placeIn(home, l), heard)
	if err == nil && !home.At.Holds(at.Mid()) {
		c.Widen(at)
	}
	return c, err
}

// homeOf returns the reference segment that a link's word belongs in. For an
// insertion that is the nearest in time on its channel; among several that hold
// it, the one with the nearest correct word.
func homeOf(b *board.Board, l *board.Link) *board.Segment {
	if l.Ref != nil {
		return l.Ref.Segment
	}
	var best *board.Segment
	var least [2]transcript.Time
	mid := l.Hyp.At.Mid()
	for _, lane := range b.RefLanes() {
		if lane.Channel != "" && lane.Channel != l.Group.Channel {
			continue
		}
		for _, s := range lane.Segments {
			away := [2]transcript.Time{board.Distance(s.At, mid), transcript.Hour}
			if best != nil && away[0] > least[0] {
				continue
			}
			for _, w := range s.Path {
				if w.Partner() != nil && !w.Wrong() {
					away[1] = min(away[1], board.Distance(w.Partner().At, mid))
				}
			}
			if best == nil || away[0] < least[0] || away[1] < least[1] {
				best, least = s, away
			}
		}
	}
	return best
}

// placeIn returns the place in a segment where an inserted word keeps the
// alignment's order. Words that have no partner give way by time.
func placeIn(s *board.Segment, l *board.Link) doc.Run {
	var after *board.Word
	for _, w := range s.Path {
		if w.Partner() != nil && w.Link.Group == l.Group {
			if w.Link.Step > l.Step {
				break
			}
			after = w
		} else if w.At.Mid() <= l.Hyp.At.Mid() {
			after = w
		}
	}
	if after == nil {
		return doc.Run{Segment: s.ID}
	}
	n, _ := doc.Find(s.Items, after.ID)
	for n = n.Next(); len(n.Path) > 0 && n.Index == len(*n.Path.In(&s.Items)); {
		before, _ := n.Path.Split() // at the end of an alternative, go on to after the choice
		n = before.Next()
	}
	return doc.Run{Segment: s.ID, Path: n.Path, From: n.Index, To: n.Index}
}

// inCaseOf respells a word from a system that writes in one case for a segment
// that is written otherwise.
func inCaseOf(s *board.Segment, text string) string {
	var upper, lower bool
	for w := range s.Words() {
		upper = upper || w.Text != strings.ToLower(w.Text)
		lower = lower || w.Text != strings.ToUpper(w.Text)
	}
	switch {
	case upper && !lower:
		return strings.ToUpper(text)
	case lower && text == strings.ToUpper(text) && (!upper || text != "I"):
		return strings.ToLower(text)
	}
	return text
}
