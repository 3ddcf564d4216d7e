package score

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// forEach runs do for each plan, on as many workers as opt allows.
func forEach(ctx context.Context, plans []*plan, opt *Options, do func(*worker, int) error) error {
	order := make([]int, len(plans))
	for i := range order {
		order[i] = i
	}
	// The hardest go first, so that no core is left alone with one at the end.
	sorting.Sort(order, func(a, b int) int { return cmp.Or(len(plans[b].ref)-len(plans[a].ref), a-b) })

	var (
		next   atomic.Int64
		mu     sync.Mutex
		done   int
		failed error
	)
	const perPlan = 100
	advance := func(parts int, err error) bool {
		mu.Lock()
		defer mu.Unlock()
		failed = cmp.Or(failed, err)
		done += parts
		if failed == nil && opt.Progress != nil {
			opt.Progress(done, perPlan*len(plans))
		}
		return failed == nil
	}
	run := func() {
		w := newWorker(opt)
		defer w.release()
		told := 0
		w.aligner.Progress = func(share float64) {
			if parts := int(share*(perPlan-1)) - told; parts > 0 {
				told += parts
				advance(parts, nil)
			}
		}
		defer func() { w.aligner.Progress = nil }()
		for n := next.Add(1); n <= int64(len(order)); n = next.Add(1) {
			err := cmp.Or(do(w, order[n-1]), checkpoint.Reach(ctx))
			goOn := advance(perPlan-told, err)
			if !goOn {
				return
			}
			told = 0
		}
	}
	var others sync.WaitGroup
	for range min(cmp.Or(max(opt.Workers, 0), runtime.GOMAXPROCS(0)), len(plans)) - 1 {
		others.Go(run)
	}
	run()
	others.Wait()
	return failed
}
