package workspace

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// SetErrors lists the active system's errors in all listed clips, in the background.
type SetErrors struct {
	ws   *Workspace
	runs Derived[setErrorsKey, setRuns]
}

type setErrorsKey struct {
	result *score.Result
	filter review.Filter
	// order is the first of the table's rows. Each new order has its own memory.
	order *int
}

// setRuns holds all runs of errors, and those that pass the filter, in the order of the table.
type setRuns struct{ all, listed []review.Run }

func (se *SetErrors) reset() {
	se.runs.Stop()
	*se = SetErrors{ws: se.ws}
}

// Want starts to list the errors, if the score, the filter or the table has changed.
func (se *SetErrors) Want() {
	s, result := se.ws.Clips.State(), se.ws.Docs.Result()
	if !s.On() || result == nil || len(s.Order) == 0 {
		se.runs.Set(setErrorsKey{}, setRuns{})
		return
	}
	table, system, filter := *s.Table, s.Systems[se.ws.Docs.Active], se.ws.Review.list.Filter
	se.runs.Want(&se.ws.Jobs, setErrorsKey{result, filter, &s.Order[0]}, func(ctx context.Context) (runs setRuns, err error) {
		runs.all, err = listRuns(ctx, &table, &system, s.Order, review.Filter{})
		runs.listed = runs.all
		if err == nil && filter != (review.Filter{}) {
			runs.listed, err = listRuns(ctx, &table, &system, s.Order, filter)
		}
		return runs, err
	}, se.ws.Review.invalidate)
}

func listRuns(ctx context.Context, table *clips.Table, system *clips.System, order []int, filter review.Filter) (runs []review.Run, err error) {
	for row, clip := range order {
		if row%1024 == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		groups := system.Groups(clip)
		for i := range groups {
			owns := func(int) bool { return true }
			if groups[i].Utterance == "" && table.Places[clip].IsUtterance {
				owns = stepsOf(&groups[i], table.Segments(clip))
			}
			runs = filter.AppendRuns(runs, review.Run{Clip: int32(clip), Row: int32(row)}, &groups[i], owns)
		}
	}
	return runs, nil
}

// stepsOf tells which steps of a group that spans several clips belong to some segments.
// An insertion goes with the reference word before it.
func stepsOf(g *score.Group, segments []transcript.Segment) func(step int) bool {
	own := map[int32]bool{}
	for i := range segments {
		for w := range segments[i].Words() {
			own[w.ID] = true
		}
	}
	first := slices.IndexFunc(g.Steps, func(s score.Step) bool { return s.Ref != nil })
	return func(step int) bool {
		for step = max(step, first); first >= 0 && g.Steps[step].Ref == nil; {
			step--
		}
		return first < 0 || own[g.Steps[step].Ref.ID]
	}
}

// around returns the listed runs of the clips before and after the current one.
func (se *SetErrors) around() (before, after []review.Run) {
	runs, s := se.runs.Value.listed, se.ws.Clips.State()
	if !s.On() {
		return nil, nil
	}
	from, _ := slices.BinarySearchFunc(runs, s.Row, func(r review.Run, row int) int { return int(r.Row) - row })
	to, _ := slices.BinarySearchFunc(runs, s.Row+1, func(r review.Run, row int) int { return int(r.Row) - row })
	return runs[:from], runs[to:]
}

// identical returns the open runs of other clips that have a signature.
func (se *SetErrors) identical(signature review.Confusion) (runs []review.Run) {
	s := se.ws.Clips.State()
	for _, r := range review.Identical(se.runs.Value.all, signature) {
		if s.On() && int(r.Clip) != s.Current && s.States[r.Clip] < clips.Good && !r.IsKept(se.ws.Docs.Marked) {
			runs = append(runs, r)
		}
	}
	return runs
}

// Visit shows a run's clip, and goes to its item there.
func (se *SetErrors) Visit(r review.Run) {
	se.ws.Clips.show(int(r.Clip))
	se.ws.Clips.sayCurrent()
	if it, ok := se.ws.Review.itemOf(r.Steps); ok {
		se.ws.Review.Visit(it)
	}
}
