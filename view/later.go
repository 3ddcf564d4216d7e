package view

import (
	"context"
	"sync/atomic"
	"time"
)

// pause is how long work that can wait lets the editor show what came before.
const pause = 30 * time.Millisecond

// courtesy holds back work that can wait for as long as scoring is under way,
// so that nothing comes between an edit and its score.
type courtesy struct {
	scoring atomic.Pointer[context.Context]
}

// giveWay holds such work back until ctx is done.
func (c *courtesy) giveWay(ctx context.Context) { c.scoring.Store(&ctx) }

// patient is a context whose Err waits for scoring to end.
type patient struct {
	context.Context
	*courtesy
}

func (p patient) Err() error {
	for ctx := p.scoring.Load(); ctx != nil && (*ctx).Err() == nil; ctx = p.scoring.Load() {
		select {
		case <-(*ctx).Done():
		case <-p.Done():
			return p.Context.Err()
		}
	}
	return p.Context.Err()
}

// derived is a value that is worked out in the background from what a key stands
// for. The last value stays until the next is ready.
type derived[K comparable, V any] struct {
	value V
	err   error
	// of is the key that value and err belong to, and wanted the one last asked for.
	of, wanted K
	cancel     context.CancelFunc
}

// want starts on the value for key, unless that is at hand or under way. It
// calls compute off the editor's thread, and then arrived on it.
func (d *derived[K, V]) want(e *Editor, key K, compute func(context.Context) (V, error), arrived func()) {
	if key == d.wanted {
		return
	}
	if d.stop(); key == d.of {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	d.wanted, d.cancel = key, cancel
	working := patient{e.host.Background(ctx), &e.courtesy}
	e.background(func() func() {
		var value V
		time.Sleep(pause)
		err := working.Err()
		if err == nil {
			value, err = compute(working)
		}
		return func() {
			if ctx.Err() == nil {
				d.value, d.err, d.of = value, err, key
				d.stop()
				arrived()
			}
		}
	})
}

// stop gives up what is under way.
func (d *derived[K, V]) stop() {
	if d.cancel != nil {
		d.cancel()
	}
	d.wanted, d.cancel = d.of, nil
}

// derive starts the background work for what is on show.
func (e *Editor) derive() {
	e.wantSpeech()
	e.wantTurns()
	e.wantComparison()
}

// forgetDerived drops what was derived from other work.
func (e *Editor) forgetDerived() {
	e.turns.stop()
	e.comparing.stop()
	e.turns, e.comparing, e.detection.fill = turnState{}, comparing{}, false
}
