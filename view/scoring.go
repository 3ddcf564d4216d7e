package view

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// patience is how long scoring may take before the editor shows that it works.
const patience = 120 * time.Millisecond

// scoring runs the scorer in the background. The cache knows each group by its
// content, so after an edit only the groups that it touched are searched again.
type scoring struct {
	cache *score.Cache
	text  *normalize.Normalizer
	// run is the scoring under way, or nil.
	run *scoringRun
	// stopped reports that the score on show is not that of the reference.
	stopped bool
}

type scoringRun struct {
	cancel  context.CancelFunc
	started time.Time
	// permille is how far the present system has come.
	permille atomic.Int32
}

func (s *scoring) reset() {
	s.cancel()
	*s = scoring{cache: score.NewCache()}
}

func (s *scoring) cancel() {
	if s.run != nil {
		s.run.cancel()
		s.run = nil
	}
}

// slow reports whether scoring has gone on for long enough to mention.
func (s *scoring) slow() bool { return s.run != nil && time.Since(s.run.started) >= patience }

func (e *Editor) options() (score.Options, error) {
	opt, err := e.settingsAsOptions()
	if opt.Cache = e.scoring.cache; err == nil {
		opt.Cost, err = e.settings.Model(e.modelData())
	}
	return opt, err
}

// setupChanged scores everything anew after a change of settings or files.
func (e *Editor) setupChanged() {
	e.setups++
	e.scoring.text = nil
	for _, s := range e.systems {
		s.baseline = nil
	}
	e.rescore()
	e.rebuild()
	e.keepSoon()
}

// scoringTask is one call of the scorer.
type scoringTask struct {
	system *system
	ref    *transcript.Transcript
}

// rescore scores every system against the reference as it stands, the active
// one first, and against the reference at opening where that is not known.
func (e *Editor) rescore() {
	e.scoring.cancel()
	e.scoring.stopped = false
	ref := e.doc.Ref()
	var tasks []scoringTask
	for i := range e.systems {
		s := e.systems[(e.active+i)%len(e.systems)]
		if len(ref.Segments) == 0 || hasOnlyTurns(s.Transcript) {
			s.Result = nil
			continue
		}
		tasks = append(tasks, scoringTask{s, ref})
		if s.baseline == nil && e.opened != ref && len(e.opened.Segments) > 0 {
			tasks = append(tasks, scoringTask{s, e.opened})
		}
	}
	if len(tasks) == 0 {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	e.courtesy.giveWay(ctx)
	e.scoring.run = &scoringRun{cancel: cancel, started: time.Now()}
	e.runTasks(ctx, e.scoring.run, tasks)
	e.showProgress(e.scoring.run)
}

func (e *Editor) runTasks(ctx context.Context, run *scoringRun, tasks []scoringTask) {
	task, hyp := tasks[0], tasks[0].system.Transcript
	opt, err := e.options()
	opt.Progress = func(done, total int) { run.permille.Store(int32(1000 * done / max(total, 1))) }
	working := e.host.Background(ctx)
	e.background(func() func() {
		var result *score.Result
		if err == nil {
			result, err = score.Score(working, task.ref, hyp, opt)
		}
		return func() {
			if e.scoring.run != run {
				return
			}
			if len(tasks) > 1 {
				e.runTasks(ctx, run, tasks[1:])
			} else {
				e.scoring.cancel()
			}
			e.scored(task, result, err)
		}
	})
}

func (e *Editor) scored(task scoringTask, result *score.Result, err error) {
	if err != nil {
		e.refuse(err)
	} else if task.ref == e.opened {
		task.system.baseline = new(result.Counts)
	}
	if task.ref == e.doc.Ref() {
		task.system.Result, task.system.scored = result, task.ref
		e.noteChanges(task.system)
		e.rebuild()
		e.reviewScored()
	}
}

// showProgress redraws now and then for as long as run goes on.
func (e *Editor) showProgress(run *scoringRun) {
	time.AfterFunc(patience, func() {
		e.host.Post(func() {
			if e.scoring.run == run {
				e.host.Changed()
				e.showProgress(run)
			}
		})
	})
}

func (e *Editor) stopScoring() {
	e.scoring.cancel()
	e.scoring.stopped = true
	e.say("Scoring was stopped.")
}
