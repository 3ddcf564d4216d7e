package workspace

import (
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

// Event tells the views about a change in the workspace. It is one of the types in
// this file. Events arrive in the middle of a command, so a view that handles one
// changes only its own state.
type Event any

// Opened reports that new documents have replaced the old ones.
type Opened struct{}

// RecordingShown reports that another recording has become the current one.
type RecordingShown struct{}

// SystemChosen reports that the active system may be another one.
type SystemChosen struct{}

// ModelRebuilt reports a new timeline model. Old is nil for the first.
type ModelRebuilt struct{ Old *model.Timeline }

// SelectionChanged reports a new selection.
type SelectionChanged struct{}

// CaretMoved reports that the user has typed, or has moved the caret.
type CaretMoved struct{}

// ListChanged reports that the review list, or one of its marks, has changed.
type ListChanged struct{}

// FilterChanged reports that the user has filtered or sorted the review list.
type FilterChanged struct{}

// CostModelChanged reports that the user has chosen another cost model.
type CostModelChanged struct{}

// RevealWanted asks for Span to be brought into sight.
type RevealWanted struct{ Span transcript.Span }

// CentreWanted asks for Time to be shown in the middle.
type CentreWanted struct{ Time transcript.Time }

// HabitsChanged reports that the user's own settings have changed.
type HabitsChanged struct{}

// ReplaceStarted asks for the preview of Replace all to be shown.
type ReplaceStarted struct{}

// TurnsWanted asks for the speaker turns to be shown.
type TurnsWanted struct{}

// ClipsShown reports that the reference is now shown as a set of clips.
type ClipsShown struct{}

// ClipHeard reports that the audio of the current clip has been read, so that its length is known.
type ClipHeard struct{}

// KeywordsOpened reports that the user has opened a list of keywords.
type KeywordsOpened struct{}
