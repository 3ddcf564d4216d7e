package workspace

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// Clips shows the reference as a set of clips. It keeps their table up to date, and
// narrows the timeline model to the current one.
type Clips struct {
	ws    *Workspace
	state ClipState
	// statesOf is the last change that the table's States know of.
	statesOf *doc.Change
	// setups is the version of the settings that the order was made under.
	setups int
	// stale asks for the order to be made again. An edit does not, or the row under
	// the user's hands would move away.
	stale   bool
	sounds  clipSounds
	checker clipChecker
}

// ClipState is the table of clips, and the user's place in it.
type ClipState struct {
	// Table is nil unless the reference is shown as clips.
	*clips.Table
	clips.Listing
	// Order lists the clips of the listing.
	Order []int
	// Current is the clip that is shown, and Row its place in Order, or -1.
	Current, Row int
	// Checked counts the clips whose audio has been looked at, while Checking.
	Checked  int
	Checking bool
	// Revision changes whenever a cell or the order may have.
	Revision int
}

// On reports whether the reference is shown as clips.
func (s ClipState) On() bool { return s.Table != nil }

// IsUtterance reports whether an utterance is shown on its own, and not a whole recording.
func (s ClipState) IsUtterance() bool { return s.On() && s.Places[s.Current].IsUtterance }

// reset starts on the clips of the documents, if they are to be shown.
func (cl *Clips) reset() {
	ws, source := cl.ws, &cl.ws.Docs.clips
	cl.stopReading()
	*cl = Clips{ws: ws, stale: true, state: ClipState{Revision: cl.state.Revision + 1}}
	ws.Docs.clipSound = nil
	if !source.shown {
		return
	}
	s, at := &cl.state, source.resume
	s.Table = clips.NewTable(source.set, ws.Docs.Ref())
	s.Listing = clips.Listing{Show: clips.Subset(at.Show), Filter: at.Filter, SortBy: at.SortBy, Descending: at.Descending}
	s.Current, _ = s.Find(at.Current)
	ws.Docs.Recording = s.Places[s.Current].Recording
	cl.findStates()
	cl.startReading()
	ws.notify(ClipsShown{})
}

// filesAdded follows new folders of audio, which may turn the reference into a set of clips.
func (cl *Clips) filesAdded() {
	if cl.state.On() {
		cl.ws.Docs.clips.resume = cl.place()
	}
	cl.reset()
	cl.ws.ShowRecording(cl.ws.Docs.Recording)
}

// CanShowClips reports whether the reference has several utterances or recordings.
func (d *Documents) CanShowClips() bool {
	return d.clips.shown || d.clips.set != nil && len(d.clips.set.Clips) > 1
}

// Toggle switches between single clips and whole recordings.
func (cl *Clips) Toggle() {
	source := &cl.ws.Docs.clips
	source.shown = !source.shown
	if s := cl.ws.Selection.Segment(); s != nil {
		source.resume.Current = cmp.Or(s.Utterance, s.Recording)
	}
	cl.ws.Docs.setups++
	cl.filesAdded()
}

// place is what a project saves of the table.
func (cl *Clips) place() project.ClipTable {
	s := &cl.state
	if !s.On() {
		return project.ClipTable{}
	}
	return project.ClipTable{Current: s.Clips[s.Current].ID, Show: string(s.Show), Filter: s.Filter, SortBy: s.SortBy, Descending: s.Descending}
}

// State returns the table, and first brings it up to date.
func (cl *Clips) State() ClipState {
	s, docs := &cl.state, cl.ws.Docs
	if !s.On() {
		return *s
	}
	s.SetReference(docs.Ref())
	if cl.statesOf != docs.doc.Last() {
		cl.findStates()
	}
	cl.divideScores()
	if cl.stale {
		s.Order, _ = s.List(s.Listing, docs.Active) // the prompt has refused a bad filter
		s.Row, cl.stale = slices.Index(s.Order, s.Current), false
		s.Revision++
	}
	return *s
}

func (cl *Clips) findStates() {
	d := cl.ws.Doc()
	cl.state.SetStates(d.Marks(), slices.DeleteFunc(d.Log(), func(c project.Change) bool {
		return slices.Contains([]string{review.ActionKeep, "uncheck", actionGood, actionExclude, actionUnmark}, c.Action)
	}))
	cl.statesOf = d.Last()
	cl.state.Revision++
}

// divideScores divides each new score among the clips.
func (cl *Clips) divideScores() {
	s, docs := &cl.state, cl.ws.Docs
	if len(s.Systems) != len(docs.Systems) {
		s.Systems, cl.stale = make([]clips.System, len(docs.Systems)), true
	}
	for i, system := range docs.Systems {
		old := s.Systems[i]
		if old.Transcript == system.Transcript && old.Result == system.Result {
			continue
		}
		cl.stale = cl.stale || old.Result == nil || cl.setups != docs.setups
		s.Systems[i] = s.Divide(cmp.Or(system.Transcript.Source.Column, docs.SystemName(i)), system.Transcript, system.Result)
		s.RateName = docs.RateName(docs.Metric())
		s.Revision++
	}
	if !cl.ws.Scorer.State().Running {
		cl.setups = docs.setups
	}
}

// narrow reduces what a timeline model is built from to one clip.
func (cl *Clips) narrow(src *model.Source, clip int) {
	s := cl.State()
	if !s.On() {
		return
	}
	src.Recording = s.Places[clip].Recording
	src.Ref = &transcript.Transcript{Segments: s.Segments(clip)}
	for i := range src.Systems {
		system := &s.Systems[i]
		src.Systems[i] = model.System{
			Transcript: &transcript.Transcript{Segments: system.Segments(clip)},
			Result:     &score.Result{Groups: system.Groups(clip)},
		}
	}
	if !s.Places[clip].Timed {
		src.Speech = cmp.Or(s.Reports[clip].Speech, transcript.Span{End: s.Duration(clip)})
	}
}

// window returns the time of the current clip in the timeline. It is empty if that is not known.
func (cl *Clips) window() transcript.Span {
	s := &cl.state
	if !s.IsUtterance() {
		return transcript.Span{}
	}
	if s.Places[s.Current].Timed {
		return s.Span(s.Current)
	}
	return transcript.Span{End: s.Duration(s.Current)}
}

// show makes a clip the current one.
func (cl *Clips) show(clip int) {
	s := &cl.state
	cl.ws.Typing.Stop()
	s.Current, s.Row = clip, slices.Index(s.Order, clip)
	cl.useSound()
	cl.ws.ShowRecording(s.Places[clip].Recording)
}

// Visit shows a clip and plays it.
func (cl *Clips) Visit(clip int) {
	cl.show(clip)
	cl.sayCurrent()
	cl.play()
}

// Step visits the clip that is by rows from the current one, or the one at the end.
func (cl *Clips) Step(by int) {
	s := cl.State()
	row := min(max(s.Row+by, 0), len(s.Order)-1)
	if row < 0 || row == s.Row {
		cl.ws.Status.Say("There are no more clips in this direction.")
		return
	}
	cl.Visit(s.Order[row])
}

// seek shows one listed clip after another, from the current one on, until arrived holds.
// It passes over those for which mayHave does not. If it finds none, it stays where it was.
func (cl *Clips) seek(by int, wrap bool, mayHave func(clip int) bool, arrived func() bool) bool {
	s := cl.State()
	n := len(s.Order)
	for step := 1; step <= n; step++ {
		row := s.Row + step*by
		if s.Row < 0 && by < 0 {
			row++
		}
		if !wrap && (row < 0 || row >= n) {
			break
		}
		if clip := s.Order[(row+n)%n]; clip != s.Current && mayHave(clip) {
			cl.show(clip)
			if arrived() {
				return true
			}
		}
	}
	if s.On() && cl.state.Current != s.Current {
		cl.show(s.Current)
	}
	return false
}

// ShowPlace shows the recording, or the clip, that holds a place in the reference.
func (ws *Workspace) ShowPlace(recording, utterance string, at transcript.Time) {
	if s := ws.Clips.State(); s.On() {
		if clip, ok := s.At(recording, utterance, at); ok && clip != s.Current {
			ws.Clips.show(clip)
		}
	} else if recording != ws.Docs.Recording {
		ws.ShowRecording(recording)
	}
}

// ShowStep shows the recording, or the clip, that holds a step of an alignment.
func (ws *Workspace) ShowStep(recording string, step score.Step) {
	s := ws.Clips.State()
	if !s.On() {
		ws.ShowPlace(recording, "", 0)
	} else if clip, ok := s.OfStep(step); ok && clip != s.Current {
		ws.Clips.show(clip)
	}
}
