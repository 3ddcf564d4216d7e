package command

import (
	"errors"
	"fmt"

	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// Need is the condition under which a command can run. It returns nil, or the
// reason why the command cannot run now.
type Need func(*workspace.Snapshot) error

// When makes a Need from a test and the reason to give if the test fails.
func When(test func(*workspace.Snapshot) bool, otherwise string) Need {
	err := errors.New(otherwise)
	return func(snap *workspace.Snapshot) error {
		if test(snap) {
			return nil
		}
		return err
	}
}

// All makes one Need from several. It gives the reason of the first that fails.
func All(needs ...Need) Need {
	return func(snap *workspace.Snapshot) error {
		for _, need := range needs {
			if err := need(snap); err != nil {
				return err
			}
		}
		return nil
	}
}

// The conditions that several commands share. NeedRefSegment, NeedRefText and
// NeedRefWord need a selection in the reference, since only that can be edited.
var (
	NeedOpen       = When(func(snap *workspace.Snapshot) bool { return !snap.Docs.Empty() }, "nothing is open")
	NeedReference  = When(func(snap *workspace.Snapshot) bool { return snap.Docs.HasReference() }, "there is no reference yet")
	NeedText       = When(func(snap *workspace.Snapshot) bool { return len(snap.Model.Text) > 0 }, "this recording has no reference text yet")
	NeedSystem     = When(func(snap *workspace.Snapshot) bool { return len(snap.Docs.Systems) > 0 }, "open a hypothesis first")
	NeedAudio      = When(func(snap *workspace.Snapshot) bool { return snap.Docs.Clip() != nil }, "this recording has no audio; open or drop an audio file")
	NeedTimes      = When(func(snap *workspace.Snapshot) bool { return !snap.Model.Untimed || len(snap.Model.Lanes) == 0 }, "these files have no times, and this command needs them")
	NeedWord       = When(func(snap *workspace.Snapshot) bool { return snap.Selection.Word() != nil }, "select a word first")
	NeedSegment    = When(func(snap *workspace.Snapshot) bool { return snap.Selection.Segment() != nil }, "select a word or a segment first")
	NeedSpan       = When(func(snap *workspace.Snapshot) bool { _, ok := snap.Selection.Span(); return ok }, "select a range first: drag across the timeline, or press { and }")
	NeedRefSegment = All(NeedSegment, When(func(snap *workspace.Snapshot) bool { return snap.Selection.Segment().Lane.System == model.Reference }, workspace.ErrReadOnly.Error()))
	NeedRefText    = All(NeedRefSegment, When(func(snap *workspace.Snapshot) bool { return snap.Selection.Segment().Lattice == nil }, "a recogniser's lattice cannot be edited"))
	NeedRefWord    = All(NeedWord, NeedRefText)

	NeedList = When(func(snap *workspace.Snapshot) bool {
		return len(snap.Review.Items) > 0 || len(snap.Docs.Systems) > 0 || snap.Ranked.Order != workspace.ByTime
	}, "open a hypothesis first")
	NeedEvidence = When(func(snap *workspace.Snapshot) bool {
		return snap.Docs.HasReference() && (len(snap.Docs.Systems) > 0 || snap.Docs.Clip() != nil)
	}, "open a reference, and a hypothesis or the audio")
	NeedChangedLinks = When(func(snap *workspace.Snapshot) bool { return snap.Docs.HasChangedLinks() }, "no link is marked as changed; choose another cost model first")
)

// The conditions of the decisions that edit words.
var (
	NeedWordsToTake = All(NeedError, When(func(snap *workspace.Snapshot) bool {
		s := snap.Review.SelectedStretch(snap.Selection)
		return s == nil || s.Mistake == nil
	},
		"a diarization error has no words to take; edit the segment, or press k to keep it"))
	NeedTwoReadings = All(NeedError, When(func(snap *workspace.Snapshot) bool { return snap.Review.SelectedStretch(snap.Selection) == nil }, "this item has no words, so there is no alternative to allow"))
)

// NeedError needs a selected item of the review list.
func NeedError(snap *workspace.Snapshot) error {
	switch l := snap.Selection.Link(); {
	case snap.Review.SelectedStretch(snap.Selection) != nil || snap.Ranked.Deciding(snap.Selection) != nil:
	case l == nil || !snap.Selection.Word().Wrong() && snap.Review.Current(snap.Selection) < 0:
		return errors.New("select an error first; press n to go to the next one")
	case snap.Review.Decided(l):
		return errors.New("this error has been edited; wait for the new score")
	}
	return nil
}

// NeedDevice needs a sound device.
func NeedDevice(snap *workspace.Snapshot) error { return snap.Playback.Unavailable }

// NeedCostModel needs a metric that uses the cost model.
func NeedCostModel(snap *workspace.Snapshot) error {
	if m := snap.Docs.Metric(); m.UnitCosts() {
		return fmt.Errorf("%s always uses unit costs; press * to choose another metric", snap.Docs.RateName(m))
	}
	return nil
}

// NeedCollar needs a metric that has a collar.
func NeedCollar(snap *workspace.Snapshot) error {
	if !snap.Docs.Metric().HasCollar() {
		return errors.New("only tcpWER and tcORC-WER have a collar; press * to choose another metric")
	}
	return nil
}
