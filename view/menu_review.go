package view

import (
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/timeline"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

func reviewMenu() []command.Command {
	hasOffer := command.When(func(snap *workspace.Snapshot) bool { return snap.Review.Offer.Count() > 0 },
		"no other item is identical to the one that you last decided")
	hasOrders := func(snap *workspace.Snapshot) error {
		if snap.Ranked.Disputed || snap.Ranked.Order != workspace.ByTime {
			return nil
		}
		return command.NeedEvidence(snap)
	}
	return command.Menu("Review",
		command.New("next-error", "Next error", "n F9", command.NeedList, func(ws *workspace.Workspace) { ws.Review.Step(1) }),
		command.New("previous-error", "Previous error", "p N Shift+F9", command.NeedList, func(ws *workspace.Workspace) { ws.Review.Step(-1) }),
		command.New("next-overlap", "Next overlap", "o", command.NeedReference,
			func(ws *workspace.Workspace) { ws.Select.StepOverlap(1) }),
		command.New("previous-overlap", "Previous overlap", "O", command.NeedReference,
			func(ws *workspace.Workspace) { ws.Select.StepOverlap(-1) }),
		command.New("take", "Take the hypothesis", "t", command.NeedWordsToTake,
			func(ws *workspace.Workspace) { ws.Review.Take() }).Divide(),
		command.New("keep", "Keep the reference", "k", command.NeedError,
			func(ws *workspace.Workspace) { ws.Review.Keep() }),
		command.New("both", "Allow both", "b", command.NeedTwoReadings, func(ws *workspace.Workspace) { ws.Review.AllowBoth() }),
		command.New("repeat", "Do the same for identical items", "Shift+Enter", hasOffer, func(ws *workspace.Workspace) { ws.Review.Repeat() }),
		chooseCommand("third-choice", "Take the third choice", 2),
		chooseCommand("fourth-choice", "Take the fourth choice", 3),
		command.New("order", "Likely reference mistakes first", "L", hasOrders, command.OrderChoice.Next).Divide().
			Toggle(func(snap *workspace.Snapshot) bool { return snap.Ranked.Order == workspace.ByMistakes }),
		command.New("listen", "Check the words against the audio", "", command.All(command.NeedSystem, command.NeedReference, command.NeedAudio),
			func(ws *workspace.Workspace) { ws.Ranking.ToggleListening() }).
			Toggle(func(snap *workspace.Snapshot) bool { return snap.Ranked.Listening && len(snap.Docs.Systems) > 0 }),
		command.New("filter-kind", "Filter by the next kind of error", "K", command.NeedSystem, command.KindChoice.Next),
		command.New("filter-speaker", "Filter by the next speaker", "P", command.NeedSystem, command.SpeakerChoice.Next),
		command.New("filter-overlap", "Filter by the next number of speakers", "V", command.NeedSystem, command.OverlapChoice.Next),
		command.New("clear-filter", "Show all errors", "C", command.NeedSystem,
			func(ws *workspace.Workspace) { ws.Review.SetFilter(review.Filter{}) }),
	)
}

// chooseCommand keeps one alternative of a disputed place. The commands to keep and to take choose the first two.
func chooseCommand(id, label string, choice int) command.Command {
	hasChoice := command.When(func(snap *workspace.Snapshot) bool {
		s := snap.Ranked.Deciding(snap.Selection)
		return s != nil && choice < len(s.Choices())
	}, "go to a disputed place that has so many choices")
	return command.New(id, label, strconv.Itoa(choice+1), hasChoice, func(ws *workspace.Workspace) { ws.Ranking.Choose(choice) })
}

func playMenu(tl *timeline.Timeline) []command.Command {
	heard := command.All(command.NeedAudio, command.NeedTimes, command.NeedDevice)
	cursor := func(ws *workspace.Workspace) transcript.Time { return tl.Camera.PlaceInSight(ws.Selection.Cursor) }
	commands := command.Menu("Play",
		command.New("play", "Play or pause", "Space F8 Ctrl+Space", heard, func(ws *workspace.Workspace) { ws.Player.Toggle(cursor(ws)) }),
		command.New("back", "Go back two seconds", "F7", heard, func(ws *workspace.Workspace) { ws.Player.Back(cursor(ws)) }),
		command.New("play-word", "Play the word alone", "w", command.All(heard, command.NeedWord),
			func(ws *workspace.Workspace) { ws.Player.Play(ws.Selection.Word().At) }),
		command.New("play-segment", "Play the segment", "s", command.All(heard, command.NeedSegment),
			func(ws *workspace.Workspace) { ws.Player.Play(ws.Selection.Segment().At) }),
		command.New("play-on", "Play from the cursor", "Shift+Space", heard,
			func(ws *workspace.Workspace) { ws.Player.PlayFrom(cursor(ws)) }),
		command.New("loop", "Loop", "l", nil, func(ws *workspace.Workspace) { ws.Player.ToggleLoop() }).Divide().
			Toggle(func(snap *workspace.Snapshot) bool { return snap.Playback.Loop }),
		command.New("slower", "Slower", "[", nil, func(ws *workspace.Workspace) { ws.Player.StepSpeed(-1) }),
		command.New("faster", "Faster", "]", nil, func(ws *workspace.Workspace) { ws.Player.StepSpeed(1) }),
		command.New("solo", "Play only the next channel", "S", command.NeedAudio, command.ChannelChoice.Next),
	)
	for i := range commands {
		commands[i] = commands[i].WhileTyping()
	}
	return append(commands, command.Menu("Play",
		command.New("rewind", "Rewind on resume…", "", nil, func(ws *workspace.Workspace) { ws.Preferences.PromptRewind() }).Divide(),
		command.New("pause-while-typing", "Pause while typing", "", nil, func(ws *workspace.Workspace) { ws.Preferences.TogglePauseWhileTyping() }).
			Toggle(func(snap *workspace.Snapshot) bool { return snap.Habits.PauseWhileTyping }),
	)...)
}
