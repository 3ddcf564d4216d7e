package review

import (
	"cmp"
	"errors"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// The decisions, as the list of changes names them.
const (
	ActionTake = "take hypothesis"
	ActionBoth = "allow both"
	ActionKeep = "keep reference"
)

// maxExtension is how far a segment is stretched to take in an inserted word. Further
// out, the word gets a segment of its own.
const maxExtension = transcript.Second

// Decide makes the reference say what the hypothesis says, for ActionTake, or accept what
// either side says, for ActionBoth. links is one error, or a run of adjacent ones. The
// model may be older than d.
func Decide(d *doc.Doc, tl *model.Timeline, links []*model.Link, action string, style Style) (*doc.Change, error) {
	l := links[0]
	if l.Kind == score.Correct {
		return nil, errors.New("the reference and the hypothesis agree here")
	}
	if l.Kind == score.SpeakerError {
		return nil, errors.New("only the speaker is wrong, and a segment cannot have two; press t to move the segment, or k to keep it")
	}
	if slices.ContainsFunc(links, Apart) {
		// Such words only share a step because that is cheaper than an insertion and a deletion.
		links = slices.Clone(links)
		for i, l := range links {
			links[i] = &model.Link{Hyp: l.Hyp, Group: l.Group, Step: l.Step, Kind: score.Insertion}
		}
		l = links[0]
	}
	withRef := slices.DeleteFunc(slices.Clone(links), func(l *model.Link) bool { return l.Ref == nil })
	if len(withRef) > 0 {
		l = withRef[0]
	}
	segment := segmentOf(tl, l)
	heard := heardWords(links, segment, style)
	if len(links) == 1 && l.Ref != nil {
		return rewrite(d, action, l.Ref, l.Ref, respelt(l, heard))
	}
	if l.Ref != nil {
		last := withRef[len(withRef)-1]
		return rewrite(d, action, l.Ref, last.Ref, respeltRun(l, last, heard, style))
	}
	if w := wordBefore(segment, l); w != nil && w.Whole != nil && (w.Number < len(w.Whole.Parts) || style.needsNoSpaces(heard[0].Text)) {
		text := style.join(heard) // it goes inside a typed word
		if !style.needsNoSpaces(heard[0].Text) {
			text = " " + text + " "
		}
		before, own, after := around(w, w.Word)
		return rewrite(d, action, w, w, wordsOf(before+own+text+after, markedAs(w, heard[0].Word)))
	}
	if action == ActionBoth {
		heard = transcript.Sequence{{Alts: []transcript.Sequence{nil, heard}}}
	}
	return insert(d, segment, l, Item{Link: l, adjacent: links}.Time(), action, heard)
}

// heardWords returns the hypothesis's words in links, as they are to be written in segment.
func heardWords(links []*model.Link, segment *model.Segment, style Style) (heard transcript.Sequence) {
	for _, l := range links {
		if l.Hyp == nil {
			continue
		}
		text := heardText(l)
		if style.MatchCase && segment != nil {
			text = wordform.InCaseOf(segment.Words(), text)
		}
		heard = append(heard, wordsOf(text, *l.Hyp.Word)...)
	}
	return heard
}

// rewrite puts words in place of the typed words from first to last, or beside them.
func rewrite(d *doc.Doc, action string, first, last *model.Word, words transcript.Sequence) (*doc.Change, error) {
	segment := d.Segment(first.Segment.ID)
	if segment == nil {
		return nil, doc.ErrNoChange
	}
	run, found := doc.Cover(segment, first.ID, last.Last().ID)
	if !found {
		return nil, doc.ErrNoChange
	}
	if action == ActionBoth {
		return d.AddAlternative(action, run, words)
	}
	return d.Replace(action, run, words)
}

func insert(d *doc.Doc, segment *model.Segment, l *model.Link, at transcript.Span, action string, heard transcript.Sequence) (*doc.Change, error) {
	if segment == nil {
		return nil, errors.New("there is no segment to put the word in; create one first")
	}
	if segment.Timed && model.Distance(segment.At, l.Hyp.At.Mid()) > maxExtension {
		return d.Create(action, transcript.Segment{
			Recording: segment.Recording, Channel: segment.Channel, Speaker: segment.Speaker, Span: at,
		}, heard)
	}
	c, err := d.Replace(action, placeIn(d.Segment(segment.ID), wordBefore(segment, l)), heard)
	if err == nil && !segment.At.Holds(l.Hyp.At.Mid()) {
		c.Widen(at)
	}
	return c, err
}

// segmentOf returns the reference segment that a link's word belongs in. For an
// insertion that is the nearest in time on its channel; among several that hold
// it, the one with the nearest correct word.
func segmentOf(tl *model.Timeline, l *model.Link) *model.Segment {
	if l.Ref != nil {
		return l.Ref.Segment
	}
	var best *model.Segment
	var least [2]transcript.Time
	mid := l.Hyp.At.Mid()
	for _, lane := range tl.RefLanes() {
		if lane.Channel != "" && l.Group.Channel != "" && lane.Channel != l.Group.Channel {
			continue
		}
		for _, s := range lane.Segments {
			away := [2]transcript.Time{model.Distance(s.At, mid), transcript.Hour}
			elsewhere := l.Group.Utterance != "" && cmp.Or(s.Utterance, s.Recording) != l.Group.Utterance
			if elsewhere || best != nil && away[0] > least[0] {
				continue
			}
			for _, w := range s.Path {
				if w.Partner() != nil && !w.Wrong() {
					away[1] = min(away[1], model.Distance(w.Partner().At, mid))
				}
			}
			if best == nil || away[0] < least[0] || away[1] < least[1] {
				best, least = s, away
			}
		}
	}
	return best
}

// wordBefore returns the word of a segment that an inserted one must follow to
// keep the alignment's order, or nil. Words that have no partner go by time.
func wordBefore(s *model.Segment, l *model.Link) (after *model.Word) {
	for i := 0; s != nil && i < len(s.Path); i++ {
		w := s.Path[i]
		if w.Partner() != nil && w.Link.Group == l.Group {
			if w.Link.Step > l.Step {
				break
			}
			after = w
		} else if w.At.Mid() <= l.Hyp.At.Mid() {
			after = w
		}
	}
	return after
}

// placeIn returns the place in a segment for words that follow after, which is nil at its start.
func placeIn(s *transcript.Segment, after *model.Word) doc.Run {
	if after == nil {
		return doc.Run{Segment: s.ID}
	}
	n, _ := doc.Find(s.Items, cmp.Or(after.Lead, after).Last().ID)
	for n = n.Next(); len(n.Path) > 0 && n.Index == len(*n.Path.In(&s.Items)); {
		before, _ := n.Path.Split() // at the end of an alternative, go on to after the choice
		n = before.Next()
	}
	return doc.Run{Segment: s.ID, Path: n.Path, From: n.Index, To: n.Index}
}
