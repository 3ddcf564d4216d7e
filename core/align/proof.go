package align

const (
	// A proof that cannot be finished stops at this fraction of its budget.
	hopelessShare = 16
	// A witness's prices get at most witnessSteps steps, and its cycles cycleSteps.
	witnessSteps, cycleSteps = 2000, 1200
)

// forWitnesses is patient, since a sweep costs far more than the prices.
var forWitnesses = schedule{patience: 30, leastPace: 0.005}

// prove closes the gap that the beams have left, if the budget allows. It sweeps
// every state under a ceiling, which starts at the lower bound. A sweep that finds
// nothing raises the bound above its ceiling, and one that finds an alignment has
// found the best.
func (s *search) prove(best Alignment, budget int64, a *Aligner) Alignment {
	end, soon := s.meter.work+budget, s.meter.work+budget/hopelessShare
	if witnessSteps*s.cells()/4 > budget/hopelessShare {
		return a.polish(s.Problem, best, best.LowerBound, soon)
	}
	// The ceiling rises by two thirds of a word's cost alone: 2, with NIST's costs.
	third := s.meanAlone() / 3
	rise := max(2*third/s.grain, 1) * s.grain
	polished := s.meter.work
	s.callWitnesses(&best, third, &a.arena)
	for swept := 10 * s.cells(); best.LowerBound < best.Cost && s.meter.err == nil; {
		until := end
		if !affords(end-s.meter.work, swept, (best.Cost-best.LowerBound)/rise) {
			if until = soon; !affords(soon-s.meter.work, swept, 1) {
				return a.polish(s.Problem, best, best.LowerBound, soon)
			}
		}
		best = a.polish(s.Problem, best, best.LowerBound, s.meter.work+min((s.meter.work-polished)/4, budget/hopelessShare))
		// The last two rises are taken at once, since the second seldom finds anything.
		ceiling := best.LowerBound + rise - s.grain
		if ceiling+rise >= s.below(best) {
			ceiling = s.below(best)
		}
		polished = s.meter.work
		missed, finished := s.sweep(every, ceiling, until, &best)
		if swept = max(swept, s.meter.work-polished); !finished {
			break
		}
		best.LowerBound = min(max(best.LowerBound, missed), best.Cost)
	}
	return best
}

// affords reports whether the work left may be enough to raise the ceiling so many
// times. Each rise makes a sweep at least two and a half times as long.
func affords(left, swept int64, rises Cost) bool {
	for ; rises > 0 && swept <= left; rises-- {
		swept = swept*5/2 + 1
	}
	return swept <= left
}

func (b *bound) meanAlone() Cost {
	var total, arcs Cost
	for _, s := range b.prices {
		for _, alone := range s.alone {
			total, arcs = total+alone, arcs+1
		}
	}
	return total / max(arcs, 1)
}
