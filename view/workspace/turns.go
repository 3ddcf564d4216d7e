package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// hasOnlyTurns reports that t says who speaks when, and has no words.
func hasOnlyTurns(t *transcript.Transcript) bool {
	for i := range t.Segments {
		if s := &t.Segments[i]; !s.Timed || len(s.Items) > 0 || s.Lattice != nil {
			return false
		}
	}
	return len(t.Segments) > 0
}

// namesSpeakers reports that t says who speaks, and not only that someone does.
func namesSpeakers(t *transcript.Transcript) bool {
	return slices.ContainsFunc(t.Segments, func(s transcript.Segment) bool { return s.Speaker != "" && s.Speaker != diarize.Anyone })
}

// OnlyTurns reports that the active system has no words, so that only its speaker
// turns are scored.
func (d *Documents) OnlyTurns() bool {
	return d.Active < len(d.Systems) && hasOnlyTurns(d.Systems[d.Active].Transcript)
}

// OffersTurns reports whether speaker turns can be scored in the recording that tl models.
func (d *Documents) OffersTurns(tl *model.Timeline) bool {
	return d.Active < len(d.Systems) && !tl.Untimed && len(d.Ref().Segments) > 0 && (!d.clips.shown || !d.clips.set.Places[0].IsUtterance)
}

// TurnScore is a diarization result and the options that it was scored with.
type TurnScore struct {
	*diarize.Result
	Options diarize.Options
}

// Metric names the rate.
func (s *TurnScore) Metric() string {
	if s.Options.SpeechOnly {
		return "Segmentation"
	}
	return "DER"
}

// TurnState is the diarization error of the active system.
type TurnState struct {
	// Result is the latest score, or nil. Channels is its part for the current recording.
	Result   *TurnScore
	Channels []*diarize.Channel
	Err      error
	// Pending reports that a new score is being computed.
	Pending bool
}

// Mistakes lists the diarization errors of the current recording in order of time.
func (ts TurnState) Mistakes() (stretches []review.Stretch) {
	for _, c := range ts.Channels {
		for i := range c.Mistakes {
			stretches = append(stretches, StretchOf(c, &c.Mistakes[i]))
		}
	}
	sorting.Stable(stretches, func(a, b review.Stretch) int { return cmp.Compare(a.Start, b.Start) })
	return stretches
}

// StretchOf returns a diarization error as an item of the review list.
func StretchOf(c *diarize.Channel, m *diarize.Mistake) review.Stretch {
	return review.Stretch{Span: m.Span, Recording: c.Recording, Channel: c.Channel, Mistake: m}
}

// Turns scores the speaker turns of the active system, while they are shown.
type Turns struct {
	ws    *Workspace
	score Derived[turnKey, *TurnScore]
	// step is a move to the next or previous error that waits for the score.
	step int
}

type turnKey struct {
	ref, hyp *transcript.Transcript
	setups   int
}

func (tn *Turns) reset() {
	tn.score.Stop()
	*tn = Turns{ws: tn.ws}
}

// State returns the latest score.
func (tn *Turns) State() TurnState {
	s := TurnState{Err: tn.score.Err, Pending: tn.score.pending()}
	if !tn.ws.Docs.OffersTurns(tn.ws.Model) || s.Err != nil || tn.score.of.hyp != tn.ws.Docs.Systems[tn.ws.Docs.Active].Transcript {
		return s
	}
	s.Result = tn.score.Value
	for i := range s.Result.Channels {
		if c := &s.Result.Channels[i]; c.Recording == tn.ws.Docs.Recording {
			s.Channels = append(s.Channels, c)
		}
	}
	return s
}

// Want starts or stops scoring. Turns are scored if they are shown, or if the system
// has nothing else to score.
func (tn *Turns) Want(shown bool) {
	if !tn.ws.Docs.OffersTurns(tn.ws.Model) || !shown && !tn.ws.Docs.OnlyTurns() {
		tn.score.Stop()
		return
	}
	key, settings := turnKey{tn.ws.Docs.Ref(), tn.ws.Docs.Systems[tn.ws.Docs.Active].Transcript, tn.ws.Docs.setups}, tn.ws.Docs.Settings
	tn.score.Want(&tn.ws.Jobs, key, func(context.Context) (*TurnScore, error) {
		opt := settings.TurnOptions()
		opt.Details, opt.SpeechOnly = true, !namesSpeakers(key.hyp)
		implied := func(s transcript.Segment) bool { return s.Implied }
		if slices.ContainsFunc(key.ref.Segments, implied) || slices.ContainsFunc(key.hyp.Segments, implied) {
			opt.Smooth = diarize.DefaultSmooth
		}
		result, err := diarize.Score(key.ref, key.hyp, opt)
		return &TurnScore{result, opt}, err
	}, func() {
		tn.ws.Review.invalidate()
		if by := tn.step; by != 0 && tn.ws.Prompts.Current() == nil {
			tn.Step(by)
		}
		tn.step = 0
	})
}

// Step selects and plays the next miss, false alarm or speaker error.
func (tn *Turns) Step(by int) {
	tn.ws.notify(TurnsWanted{})
	tn.Want(true)
	if tn.score.pending() {
		tn.step = by
		return
	}
	all := tn.State().Mistakes()
	current := slices.IndexFunc(all, func(s review.Stretch) bool { return tn.ws.Selection.IsStretch(&s) })
	if i := StepFrom(len(all), current, by, func(i int) bool { return all[i].Start >= tn.ws.Selection.Cursor }); i >= 0 {
		tn.ws.Review.VisitStretch(&all[i])
	} else {
		tn.ws.Status.Say("There are no more diarization errors in this direction.")
	}
}
