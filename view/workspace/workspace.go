// Package workspace holds what is open in the editor: documents, audio, settings,
// scores, selection, playback and saving. It draws nothing.
//
// A view reads the workspace through a Snapshot. To change it, the view gives the
// editor a Command. The workspace reports its changes to the views as an Event.
package workspace

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Workspace connects the features. Its first three fields are the state that all
// of them read. Each other field is one feature, which owns its own state.
//
// A Workspace belongs to one goroutine: the one on which Host.Post runs functions.
type Workspace struct {
	Docs *Documents
	// Model is the current recording, laid out in lanes. It is never nil.
	Model     *model.Timeline
	Selection Selection

	Status      Status
	Dialogs     Dialogs
	Prompts     Prompts
	Jobs        Jobs
	Opener      Opener
	Saver       Saver
	Exporter    Exporter
	Select      Selector
	Edits       Edits
	Words       WordEditor
	Segments    SegmentEditor
	Typing      Typing
	Review      Review
	Ranking     Ranking
	SetErrors   SetErrors
	Search      Search
	Replacer    Replacer
	Advisor     Advisor
	Preferences Preferences
	Player      Player
	Settings    Settings
	Scorer      Scorer
	Costs       CostModels
	Turns       Turns
	Speech      SpeechDetector
	WordTimes   WordTimes
	Clips       Clips
	Waveform    Waveform

	autosave autosaver
	host     Host
	notify   func(Event)
	// serial numbers the prompts and dialogs, so that a shell can tell a new one.
	serial int
}

// Command is a change to the workspace. A view makes commands while it draws, and
// the editor runs one when the user asks for it.
type Command = func(*Workspace)

// New returns a workspace with nothing open. It calls notify with each event.
func New(host Host, notify func(*Workspace, Event)) *Workspace {
	ws := &Workspace{host: host}
	ws.notify = func(event Event) { notify(ws, event) }
	ws.Dialogs.ws, ws.Prompts.ws, ws.Jobs.host = ws, ws, host
	ws.Opener.ws, ws.Saver.ws, ws.Exporter.ws, ws.autosave.ws = ws, ws, ws, ws
	ws.Select.ws, ws.Edits.ws, ws.Words.ws, ws.Segments.ws = ws, ws, ws, ws
	ws.Review.ws, ws.Search.ws, ws.Settings.ws, ws.Typing.ws = ws, ws, ws, ws
	ws.Scorer.ws, ws.Costs.ws, ws.Turns.ws, ws.Speech.ws = ws, ws, ws, ws
	ws.Replacer.ws, ws.Advisor.ws = ws, ws
	ws.Waveform.ws, ws.Clips.ws = ws, ws
	ws.WordTimes.ws, ws.Ranking.ws, ws.SetErrors.ws = ws, ws, ws
	ws.Preferences = Preferences{ws: ws, habits: defaultHabits()}
	ws.Player = Player{ws: ws, state: Playback{Speed: 1}}
	ws.begin(newDocuments(emptyProject()))
	return ws
}

// Doc returns the editable reference. Its methods make the changes that Edits.Apply takes.
func (ws *Workspace) Doc() *doc.Doc { return ws.Docs.doc }

// Reveal asks the views to bring span into sight.
func (ws *Workspace) Reveal(span transcript.Span) { ws.notify(RevealWanted{span}) }

// Centre asks the views to show a moment. The selection stays where it is.
func (ws *Workspace) Centre(t transcript.Time) { ws.notify(CentreWanted{t}) }

// begin replaces the open documents with docs.
func (ws *Workspace) begin(docs *Documents) {
	ws.Docs = docs
	ws.Prompts.reset()
	ws.Typing.reset()
	ws.Scorer.reset()
	ws.Costs.reset()
	ws.Turns.reset()
	ws.Review.reset()
	ws.Ranking.reset()
	ws.SetErrors.reset()
	ws.Search.clear()
	ws.Replacer.reset()
	ws.Advisor.reset()
	ws.Speech.cancelFill()
	ws.notify(Opened{})

	if recordings := docs.Recordings(); !slices.Contains(recordings, docs.Recording) && len(recordings) > 0 {
		docs.Recording = recordings[0]
	}
	ws.Clips.reset()
	ws.ShowRecording(docs.Recording)
	if docs.resume > 0 && !docs.clips.shown {
		ws.GoTo(docs.resume)
	}
	ws.Scorer.Rescore()
	ws.autosave.schedule()
}

// ShowRecording makes a recording the current one, and puts the cursor at its first
// speech.
func (ws *Workspace) ShowRecording(id string) {
	ws.Player.audioChanged()
	ws.Typing.Stop()
	ws.Docs.Recording, ws.Selection = id, Selection{}
	ws.Review.recordingChanged()
	ws.rebuild()
	ws.Selection.Cursor = ws.start()
	ws.notify(SystemChosen{})
	ws.notify(RecordingShown{})
}

// start returns where the cursor begins: at the first speech, or at the start of a clip.
func (ws *Workspace) start() transcript.Time {
	if window := ws.Clips.window(); window.Duration() > 0 {
		return window.Start
	}
	return ws.Model.FirstSpeech()
}

// modelOf builds the timeline model of a clip or, if no clips are shown, of the current recording.
func (ws *Workspace) modelOf(clip int) *model.Timeline {
	systems := make([]model.System, len(ws.Docs.Systems))
	for i, s := range ws.Docs.Systems {
		systems[i] = s.System
	}
	source := model.Source{
		Recording: ws.Docs.Recording, Ref: ws.Docs.Ref(), Systems: systems, Active: ws.Docs.Active, LastID: ws.Doc().LastID(),
	}
	source.Found = ws.WordTimes.times()
	ws.Clips.narrow(&source, clip)
	return model.Build(source)
}

// rebuild builds the timeline model again, after an edit or a new score.
func (ws *Workspace) rebuild() {
	old := ws.Model
	ws.Model = ws.modelOf(ws.Clips.State().Current)
	ws.Selection.model = ws.Model
	ws.Typing.modelRebuilt()
	ws.Search.invalidate()
	ws.notify(ModelRebuilt{Old: old})
	ws.Review.invalidate()
}

// Activate makes a system the active one: the one that the links and the review list
// follow.
func (ws *Workspace) Activate(system int) {
	ws.Docs.Active = system
	ws.rebuild()
	ws.notify(SystemChosen{})
}

// Follow activates a system, and leaves the tabs as they are.
func (ws *Workspace) Follow(system int) {
	ws.Docs.Active = system
	ws.rebuild()
}

// CloseHypothesis closes the active system.
func (ws *Workspace) CloseHypothesis() {
	ws.Status.Say("Closed %s.", wording.BaseName(ws.Docs.Systems[ws.Docs.Active].Transcript.Name))
	ws.Docs.Systems, ws.Docs.Active = slices.Delete(slices.Clone(ws.Docs.Systems), ws.Docs.Active, ws.Docs.Active+1), 0
	ws.notify(SystemChosen{})
	ws.Settings.changed()
}

// Extent returns the time in which there is anything to see or hear.
func (ws *Workspace) Extent() transcript.Span {
	if window := ws.Clips.window(); window.Duration() > 0 {
		const margin = 100 * transcript.Millisecond
		return transcript.Span{Start: max(0, min(window.Start, ws.Model.FirstSpeech())-margin), End: max(window.End, ws.Model.End) + margin}
	}
	span := transcript.Span{Start: max(0, ws.Model.FirstSpeech()-transcript.Second), End: ws.Model.End}
	if clip := ws.Docs.Clip(); clip != nil {
		span = span.Union(transcript.Span{End: clip.Duration()})
	}
	span.End = max(span.End+200*transcript.Millisecond, span.Start+transcript.Second)
	return span
}

// GoTo shows a moment and puts the cursor there.
func (ws *Workspace) GoTo(t transcript.Time) {
	ws.Select.set(Selection{Cursor: min(t, ws.Extent().End), lane: ws.Selection.lane})
	ws.Centre(t)
	ws.host.Changed()
}
