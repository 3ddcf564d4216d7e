package workspace

import (
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// Snapshot is the read-only view of a workspace. Drawing, tables and the conditions
// of commands get a Snapshot and no Workspace, so they cannot call a method that
// changes anything.
//
// It shares the transcripts and the model with the workspace instead of copying them.
// It is therefore cheap, and valid only until the workspace next changes.
type Snapshot struct {
	Docs      Documents
	Model     *model.Timeline
	Selection Selection
	Input     Input
	// Extent is the time in which there is anything to see or hear.
	Extent   transcript.Span
	Habits   Habits
	Playback Playback
	Review   ReviewList
	Ranked   RankedList
	Clips    ClipState
	Scoring  ScoringState
	Turns    TurnState
	// Matches holds the first word of each match of the search, in order of time.
	Matches     []*model.Word
	Replacement Replacement
	// Remedies holds the levels of normalisation that would remove many errors.
	Remedies []Remedy
	// Explanation is that of the link that was last explained, or nil.
	Explanation *Explanation
	// Opening reports that files are being read, and Prompting that a prompt is open.
	Opening, Prompting bool
}

// Snapshot returns the present state.
func (ws *Workspace) Snapshot() *Snapshot {
	return &Snapshot{
		Docs: *ws.Docs, Model: ws.Model, Selection: ws.Selection, Input: ws.Typing.State(), Extent: ws.Extent(),
		Habits: ws.Preferences.Habits(), Playback: ws.Player.State(), Review: ws.Review.List(), Scoring: ws.Scorer.State(), Turns: ws.Turns.State(),
		Matches: ws.Search.Matches(), Replacement: ws.Replacer.State(), Remedies: ws.Advisor.Remedies(), Explanation: ws.Costs.explained(),
		Ranked: ws.Ranking.State(), Clips: ws.Clips.State(), Opening: ws.Opener.busy(), Prompting: ws.Prompts.Current() != nil,
	}
}
