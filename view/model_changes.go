package view

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/board"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// changes is the links of a system that the last switch of cost model changed.
// They are known by their words' IDs, so the marks outlast edits.
type changes struct {
	// before is the result that the next one is to be compared with, if that is
	// of the same reference.
	before *score.Result
	ref    *transcript.Transcript

	// from names the earlier model, and was holds each word's step under it.
	from  string
	was   map[int32]score.Step
	links map[project.Mark]bool
}

// expect notes what is on show. If the last model gave no score, that is still
// the one before it.
func (c *changes) expect(s *system) {
	if s.Result != nil {
		*c = changes{before: s.Result, ref: s.scored}
	}
}

func stepMark(s score.Step) (m project.Mark) {
	if s.Ref != nil {
		m.Ref = s.Ref.ID
	}
	if s.Hyp != nil {
		m.Hyp = s.Hyp.ID
	}
	return m
}

// noteChanges compares a system's new result with the one that it expects to
// differ from.
func (e *Editor) noteChanges(s *system) {
	before := s.changes.before
	if before == nil || s.Result == nil {
		return
	}
	if s.changes.ref != s.scored {
		s.changes = changes{}
		return
	}
	s.changes = changes{from: before.Settings.Cost, was: map[int32]score.Step{}, links: map[project.Mark]bool{}}
	for _, step := range before.Diff(s.Result).Steps {
		s.changes.links[stepMark(step)] = true
	}
	for _, step := range s.Result.Diff(before).Steps {
		m := stepMark(step)
		s.changes.was[m.Ref], s.changes.was[m.Hyp] = step, step
	}
	switch n := len(s.changes.links); {
	case s.Result != e.result():
	case n == 0:
		e.say("No link differs from those under %s.", s.changes.from)
	default:
		e.say("%s changed from %s, marked with a halo; %% goes to the next.", count(n, "link"), s.changes.from)
	}
}

func (e *Editor) changedLinks() map[project.Mark]bool {
	if e.active >= len(e.systems) {
		return nil
	}
	return e.systems[e.active].changes.links
}

func (e *Editor) changed(l *board.Link) bool { return e.changedLinks()[review.MarkOf(l)] }

var needChanges = when(func(e *Editor) bool { return len(e.changedLinks()) > 0 }, "no link is marked; switch the cost model first")

// nextChange selects the next changed link, in this recording or a later one.
func (e *Editor) nextChange() {
	result, selected := e.result(), e.link()
	if result == nil {
		return
	}
	var first, next *score.Step
	var firstIn, nextIn string
	passed := false
	for i := 0; i < len(result.Groups) && next == nil; i++ {
		g := &result.Groups[i]
		for k := range g.Steps {
			passed = passed || selected == nil && g.Recording == e.recording && g.End >= e.selection.cursor
			if e.changedLinks()[stepMark(g.Steps[k])] {
				if first == nil {
					first, firstIn = &g.Steps[k], g.Recording
				}
				if passed && next == nil {
					next, nextIn = &g.Steps[k], g.Recording
				}
			}
			passed = passed || selected != nil && selected.Group == g && selected.Step == k
		}
	}
	if next == nil {
		next, nextIn = first, firstIn
	}
	if next == nil {
		e.say("The changed links have been edited away.")
		return
	}
	if nextIn != e.recording && slices.Contains(e.recordings(), nextIn) {
		e.showRecording(nextIn)
	}
	m := stepMark(*next)
	if m.Ref == 0 {
		m.Ref = m.Hyp
	}
	e.goToWord(e.board.Word(m.Ref))
}

// formerly tells what became of a changed link's words under the earlier model.
func (e *Editor) formerly(l *board.Link) string {
	if !e.changed(l) {
		return ""
	}
	c := &e.systems[e.active].changes
	step, ok := c.was[l.Word().ID]
	switch {
	case !ok:
		return "not on the path under " + c.from
	case step.Ref == nil || step.Hyp == nil:
		return "without a partner under " + c.from
	}
	return quote(pair(step.Ref.String(), step.Hyp.String())) + " under " + c.from
}

// drawHalo marks a changed link, beneath its line and its badge.
func (e *Editor) drawHalo(c *scene.Canvas, l *board.Link) {
	zone, at := e.layout.links, e.badgeAt(l)
	hue := scene.Mix(e.palette.Paper, e.palette.Accent, 0.36)
	if l.Ref != nil && l.Hyp != nil && !e.far(l) {
		c.Line(hue, 7, scene.Point{X: e.boxOf(l.Ref).Centre().X, Y: zone.Y}, scene.Point{X: e.boxOf(l.Hyp).Centre().X, Y: zone.Bottom()})
	}
	radius := float32(badgeSize/2 + 5)
	if l.Kind == score.Correct {
		radius = 7
	}
	c.Dot(at, radius, hue)
}
