package score

import (
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/align"
)

// Interim is the score of all groups while the search in some of them goes on.
type Interim struct {
	Counts
	// LowerBound is a cost that no alignment is below.
	LowerBound float64
	// Open is the number of groups whose search has not ended.
	Open int
}

// scoreGroups aligns each segment group by itself. For opt.Interim it first previews
// them all, and then searches again those whose preview was provisional.
func (l *layout) scoreGroups(result *Result, opt *Options) error {
	result.Groups = make([]Group, len(l.plans))
	inserted := make([][]float64, len(l.plans))
	first := *opt
	first.SkipProof = opt.SkipProof || opt.Interim != nil
	err := forEach(l.ctx, l.plans, &first, func(w *worker, i int) (err error) {
		inserted[i], err = w.score(l.ctx, l.plans[i], &result.Groups[i])
		return err
	})
	if err == nil && first.SkipProof != opt.SkipProof {
		err = l.finishGroups(result.Groups, inserted, opt)
	}
	if err == nil {
		result.tally(inserted, l.silence)
	}
	return err
}

// finishGroups replaces each provisional group by its final result.
func (l *layout) finishGroups(groups []Group, inserted [][]float64, opt *Options) error {
	var open []int
	var plans []*plan
	for i := range groups {
		if groups[i].provisional {
			open, plans = append(open, i), append(plans, l.plans[i])
		}
	}
	if len(open) == 0 {
		return nil
	}
	opt.Interim(interimOf(groups))
	var mu sync.Mutex
	return forEach(l.ctx, plans, opt, func(w *worker, n int) error {
		var g Group
		shares, err := w.score(l.ctx, plans[n], &g)
		if err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		groups[open[n]], inserted[open[n]] = g, shares
		opt.Interim(interimOf(groups))
		return nil
	})
}

func interimOf(groups []Group) (sum Interim) {
	for i := range groups {
		sum.Counts, sum.LowerBound = sum.Add(groups[i].Counts), sum.LowerBound+groups[i].LowerBound
		if groups[i].provisional {
			sum.Open++
		}
	}
	sum.Cost, sum.LowerBound = align.CostOf(sum.Cost).Float(), align.CostOf(sum.LowerBound).Float()
	return sum
}
