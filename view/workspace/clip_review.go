package workspace

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// The actions on a whole clip, as the list of changes names them.
const (
	actionGood    = "mark as good"
	actionExclude = "exclude"
	actionUnmark  = "unmark"
)

// ToggleState marks the current clip as clips.Good or clips.Excluded and goes to the next
// one, or removes that mark.
func (cl *Clips) ToggleState(state clips.State) {
	s := cl.State()
	id, place := s.Clips[s.Current].ID, s.Places[s.Current]
	log := project.Change{Action: actionGood, Recording: place.Recording, Speaker: s.Speaker(s.Current), After: id}
	if place.IsUtterance {
		log.Utterance = id
	}
	marks, other := []project.Mark{s.Mark(s.Current, state)}, s.Mark(s.Current, clips.Excluded)
	if state == clips.Excluded {
		log.Action, other = actionExclude, s.Mark(s.Current, clips.Good)
	}
	wasMarked := cl.ws.Docs.Marked(marks[0])
	if wasMarked {
		log.Action = actionUnmark
	} else if cl.ws.Docs.Marked(other) {
		marks = append(marks, other)
	}
	cl.ws.Edits.Apply(cl.ws.Doc().ToggleChecked(log, marks...), nil)
	if said := cl.ws.Status.Text; !wasMarked && s.Row+1 < len(s.Order) {
		cl.Step(1)
		cl.ws.Status.Say("%s %s", said, cl.ws.Status.Text)
	}
}

// noteDecision makes c mark the current clip as reviewed too, if it decides the clip's
// last open errors.
func (rv *Review) noteDecision(c *doc.Change, links []*model.Link) {
	s := rv.ws.Clips.State()
	if c == nil || !s.On() || rv.ws.Docs.Marked(s.Mark(s.Current, clips.Reviewed)) {
		return
	}
	if rv.decidesAll(rv.List().Errors, links) {
		c.AlsoToggle(s.Mark(s.Current, clips.Reviewed))
	}
}

// decidesAll reports whether links holds every one of some errors that is still open.
func (rv *Review) decidesAll(errors []review.Item, links []*model.Link) bool {
	return !slices.ContainsFunc(errors, func(it review.Item) bool { return rv.isOpen(it) && !slices.Contains(links, it.Link) })
}

// enterClip goes to the first item of the next listed clip that has one, or to the last item
// of the previous one. With onlyOpen it passes over what has been reviewed.
func (rv *Review) enterClip(by int, onlyOpen bool) bool {
	s := rv.ws.Clips.State()
	if !s.On() || rv.ws.Docs.Result() == nil {
		return false
	}
	filter, system := rv.list.Filter, &s.Systems[rv.ws.Docs.Active]
	mayHave := func(clip int) bool {
		_, errors, _ := system.Counts(clip)
		return errors > 0 && s.States[clip] != clips.Excluded && (!onlyOpen || !s.States[clip].Done()) && filter.MayPass(system.Groups(clip))
	}
	return rv.ws.Clips.seek(by, false, mayHave, func() bool {
		items := slices.DeleteFunc(slices.Clone(rv.List().Items), func(it review.Item) bool { return onlyOpen && !rv.isOpen(it) })
		if by < 0 {
			slices.Reverse(items)
		}
		if len(items) > 0 {
			rv.Visit(items[0])
		}
		return len(items) > 0
	})
}

// stepToClip continues the review list in another clip, if there is one.
func (rv *Review) stepToClip(by int) {
	entered := rv.enterClip(by, false)
	if entered {
		rv.ws.Clips.sayCurrent()
		rv.ws.Status.Text += " Press t to take the hypothesis, k to keep the reference or b to allow both."
	} else {
		rv.ws.Status.Say("There are no more errors in this direction.")
	}
}
