package align

import "slices"

// tariff is what makes a witness: the credits of each priced stream, and the weights
// of each link's knots if there are any.
type tariff struct {
	credits [][]Cost
	weights [][][2]Cost
}

// tariffs returns the prices as they become from a start all on the reference, with
// cycles, then as they are now, and then from a start all on the hypothesis. It
// leaves the bound at the last, and raises best's.
func (b *bound) tariffs(p *Problem, best *Alignment) []tariff {
	present := b.tariff()
	b.startOneSided(b.ref, p, best)
	first := b.tariff()
	if cycles := newCycles(b, p, best.Steps); len(cycles.links) > 0 {
		best.LowerBound = max(best.LowerBound, b.roundUp(cycles.raise(b.meanAlone()/3)))
		first = b.tariff()
		for _, l := range cycles.links {
			weights := make([][2]Cost, len(l.knots))
			for n, k := range l.knots {
				weights[n] = k.weight
			}
			first.weights = append(first.weights, weights)
		}
	}
	b.startOneSided(b.hyp, p, best)
	return []tariff{first, present, b.tariff()}
}

func (b *bound) tariff() (t tariff) {
	for _, s := range b.prices {
		t.credits = append(t.credits, slices.Clone(s.credit))
	}
	return t
}

// reverse makes a tariff that of the same chains read from their ends.
func (t tariff) reverse() {
	for _, credits := range t.credits {
		slices.Reverse(credits)
	}
	for _, weights := range t.weights {
		slices.Reverse(weights)
		for n, w := range weights {
			weights[n] = [2]Cost{w[1], w[0]}
		}
	}
}

// witnessesAt returns the bound at each tariff, and leaves it at the last. The steps
// are those that the tariffs were made from.
func (b *bound) witnessesAt(tariffs []tariff, p *Problem, steps []Step) (list []witness) {
	for _, t := range tariffs {
		for n, s := range b.prices {
			copy(s.credit, t.credits[n])
		}
		if t.weights == nil {
			b.value = b.evaluate()
			list = append(list, b.witness())
			continue
		}
		cycles := newCycles(b, p, steps)
		for n, l := range cycles.links {
			for k := range l.knots {
				l.knots[k].weight = t.weights[n][k]
			}
		}
		cycles.evaluate()
		list = append(list, cycles.witness())
	}
	return list
}

// startOneSided raises the bound again from prices at which only one side's
// words are dear.
func (b *bound) startOneSided(dear []priced, p *Problem, best *Alignment) {
	for _, s := range b.prices {
		copy(s.credit, s.alone)
		clear(s.drift)
	}
	for _, s := range dear {
		for k, alone := range s.alone {
			s.credit[k] = -alone * 2 / 3
		}
	}
	b.startAscent(forWitnesses)
	b.raise(best.Cost, b.meter.work+witnessSteps*p.cells()/4)
	best.LowerBound = max(best.LowerBound, b.roundUp(b.highest))
}
