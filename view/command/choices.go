package command

import (
	"fmt"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// The choices of the workspace.
var (
	RecordingChoice  = Choice{"recording", recordingOptions}
	HypothesisChoice = Choice{"hypothesis", hypothesisOptions}
	CostChoice       = Choice{"cost", costOptions}
	MetricChoice     = Choice{"metric", metricOptions}
	SpeedChoice      = Choice{"speed", speedOptions}
	ChannelChoice    = Choice{"channel", channelOptions}
	OrderChoice      = Choice{"order", orderOptions}
	KindChoice       = Choice{"kind", kindOptions}
	SpeakerChoice    = Choice{"speaker", speakerOptions}
	OverlapChoice    = Choice{"overlap", overlapOptions}
)

// Choices lists the choices of the workspace.
func Choices() []Choice {
	return []Choice{
		RecordingChoice, HypothesisChoice, CostChoice, MetricChoice, SpeedChoice,
		ChannelChoice, OrderChoice, KindChoice, SpeakerChoice, OverlapChoice,
	}
}

func itself(s string) string { return s }

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// numbered returns a function that names 0 as anything, and the other numbers by
// format.
func numbered(anything, format string) func(int) string {
	return func(n int) string {
		if n == 0 {
			return anything
		}
		return fmt.Sprintf(format, n)
	}
}

func recordingOptions(snap *workspace.Snapshot) Options {
	if snap.Clips.On() { // the table chooses
		return Options{}
	}
	return Among("Recording", snap.Docs.Recordings(), snap.Docs.Recording, itself, (*workspace.Workspace).ShowRecording)
}

func hypothesisOptions(snap *workspace.Snapshot) Options {
	return Among("Hypothesis", upTo(len(snap.Docs.Systems)), snap.Docs.Active, snap.Docs.SystemName, (*workspace.Workspace).Activate)
}

func costOptions(snap *workspace.Snapshot) Options {
	return Among("Cost model", snap.Docs.CostNames(), snap.Docs.Settings.CostName(), func(name string) string { return name + " cost" },
		func(ws *workspace.Workspace, name string) { ws.Costs.Use(name) })
}

func metricOptions(snap *workspace.Snapshot) Options {
	return Among("Metric", score.Metrics(), snap.Docs.Metric(), snap.Docs.RateName,
		func(ws *workspace.Workspace, m score.Metric) { ws.Settings.SetMetric(m) })
}

func speedOptions(snap *workspace.Snapshot) Options {
	return Among("Speed", workspace.Speeds, snap.Playback.Speed, func(s float64) string { return fmt.Sprintf("%g×", s) },
		func(ws *workspace.Workspace, s float64) { ws.Player.SetSpeed(slices.Index(workspace.Speeds, s)) })
}

func channelOptions(snap *workspace.Snapshot) Options {
	channels := 0
	if clip := snap.Docs.Clip(); clip != nil {
		channels = clip.Channels()
	}
	return Among("Channel", upTo(channels+1), snap.Playback.Solo, numbered("all channels", "channel %d alone"),
		func(ws *workspace.Workspace, channel int) { ws.Player.SetSolo(channel) })
}

func orderOptions(snap *workspace.Snapshot) Options {
	names := []string{workspace.ByTime: "In order of time", workspace.ByMistakes: "Likely reference mistakes first", workspace.ByDispute: "Disputed places, least certain first"}
	orders := []workspace.Order{workspace.ByTime}
	if NeedEvidence(snap) == nil || snap.Ranked.Order == workspace.ByMistakes {
		orders = append(orders, workspace.ByMistakes)
	}
	if snap.Ranked.Disputed {
		orders = append(orders, workspace.ByDispute)
	}
	return Among("Order", orders, snap.Ranked.Order, func(o workspace.Order) string { return names[o] },
		func(ws *workspace.Workspace, o workspace.Order) { ws.Ranking.SetOrder(o) })
}

// filterBy returns a setter for one field of the review list's filter.
func filterBy[T any](field func(*review.Filter) *T) func(*workspace.Workspace, T) {
	return func(ws *workspace.Workspace, value T) {
		filter := ws.Review.List().Filter
		*field(&filter) = value
		ws.Review.SetFilter(filter)
	}
}

func kindOptions(snap *workspace.Snapshot) Options {
	kinds := []score.Kind{score.Correct, score.Substitution, score.Deletion, score.Insertion}
	if snap.Docs.Metric() == score.SAWER {
		kinds = append(kinds, score.SpeakerError)
	}
	return Among("Kind of error", kinds, snap.Review.Filter.Kind, func(k score.Kind) string {
		if k == score.Correct {
			return "Any kind"
		}
		return wording.KindName(k) + "s"
	}, filterBy(func(f *review.Filter) *score.Kind { return &f.Kind }))
}

// Speakers lists the reference's speakers in the current recording, after "" for all of them.
func Speakers(snap *workspace.Snapshot) []string {
	speakers := []string{""}
	for _, lane := range snap.Model.RefLanes() {
		for _, s := range lane.Segments {
			if s.Speaker != speakers[len(speakers)-1] && !slices.Contains(speakers, s.Speaker) {
				speakers = append(speakers, s.Speaker)
			}
		}
	}
	return speakers
}

func speakerOptions(snap *workspace.Snapshot) Options {
	return Among("Speaker", Speakers(snap), snap.Review.Filter.Speaker, func(s string) string {
		if s == "" {
			return "Anyone"
		}
		return s
	}, filterBy(func(f *review.Filter) *string { return &f.Speaker }))
}

func overlapOptions(snap *workspace.Snapshot) Options {
	deepest := snap.Review.Filter.Overlap
	for _, it := range snap.Review.Errors {
		deepest = max(deepest, it.Group.Overlap)
	}
	return Among("Speakers in the group", upTo(deepest+1), snap.Review.Filter.Overlap, numbered("Any group", "Overlap %d"),
		filterBy(func(f *review.Filter) *int { return &f.Overlap }))
}
