package align

// merger improves a run of steps by parting the speakers into two teams and
// merging the teams again in the best way. A team's reference words keep their
// present order, as do its hypothesis words, and the two stay near their present
// alignment. But the teams may shift against each other at will, and any word
// may change partners.
type merger struct {
	teams [2]team
	// across[n] holds what is saved by pairing team n's hypothesis words with the
	// other's reference words: [hypothesis word][reference word].
	across [2][]Cost
	// saved is the most that can be saved from each two places on.
	saved []Cost
	pairs []Cost
}

// maxMerged caps the product of the bands, by narrowing them.
const maxMerged = 2 << 20

// noise changes what each pair saves by up to a thousandth, which chooses among
// equals. Hot noise changes a match by up to a quarter either way, so that a merge
// may give up a little for the sake of a later one.
type noise struct {
	seed uint64
	hot  bool
}

// saving returns what a pair saves, given the cost of its two words alone.
func (n noise) saving(ref, hyp int32, pair, apart Cost) Cost {
	saving := apart - pair
	hash := (n.seed + uint64(hyp)<<32 + uint64(ref)) * golden
	draw := Cost((hash ^ hash>>29) * golden >> 54) // below 1024
	if n.hot && saving > pair {
		return saving + saving>>11*(draw-512)
	}
	return saving + max(saving, 0)>>20*draw
}

// savings appends what pairing hyp saves with each of a team's reference words
// from first up to end.
func (m *merger) savings(out []Cost, costs Costs, hyp int32, t *team, first, end int, noise noise) []Cost {
	m.pairs = resized(m.pairs, end-first)
	costs.Pair(hyp, t.ref[first:end], m.pairs)
	insertion := costs.Insert(hyp)
	for k, pair := range m.pairs {
		out = append(out, noise.saving(t.ref[first+k].Word, hyp, pair, insertion+t.deletions[first+k]))
	}
	return out
}

// merge returns the best steps for the teams' words, and the work.
func (m *merger) merge(costs Costs, margin, reach int, noise noise) (merged Alignment, work int) {
	for reach > 0 && m.teams[0].size(margin, reach)*m.teams[1].size(margin, reach) > maxMerged {
		reach /= 2
	}
	for n := range m.teams {
		t, other := &m.teams[n], &m.teams[1-n]
		first, last := t.band(margin, reach)
		t.layOut(first, last, func(i, j int) Cost {
			var one [1]Cost
			return m.savings(one[:0], costs, t.hyp[j].Word, t, i, i+1, noise)[0]
		})
		m.across[n] = m.across[n][:0]
		for _, arc := range t.hyp {
			m.across[n] = append(m.savings(m.across[n], costs, arc.Word, other, 0, len(other.ref), noise), 0)
		}
		m.across[n] = append(m.across[n], make([]Cost, len(other.ref)+1)...)
		work += 2*len(m.across[n]) + 20*len(t.places)
	}
	m.fill()
	return m.trace(costs), work + len(m.saved)
}

func (m *merger) row(a int32) []Cost {
	width := len(m.teams[1].places) + 1
	return m.saved[int(a)*width:][:width]
}

// crossing returns what is saved by pairing the next hypothesis word of team n,
// at place own, with the next reference word of the other team.
func (m *merger) crossing(n int, own, other *place) Cost {
	return m.across[n][int(own.hyp)*(len(m.teams[1-n].ref)+1)+int(other.ref)]
}

func (m *merger) fill() {
	as, bs := m.teams[0].places, m.teams[1].places
	m.saved = resized(m.saved, (len(as)+1)*(len(bs)+1))
	fill(m.row(int32(len(as))), -Forbidden)
	for i := len(as) - 1; i >= 0; i-- {
		a := &as[i]
		row, pastRef, pastHyp, pastBoth := m.row(int32(i)), m.row(a.pastRef), m.row(a.pastHyp), m.row(a.pastBoth)
		row[len(bs)] = -Forbidden
		for k := len(bs) - 1; k >= 0; k-- {
			b := &bs[k]
			if i == len(as)-1 && k == len(bs)-1 {
				row[k] = 0
				continue
			}
			row[k] = max(
				pastRef[k], pastHyp[k], pastBoth[k]+a.saving,
				pastHyp[b.pastRef]+m.crossing(0, a, b), pastRef[b.pastHyp]+m.crossing(1, b, a),
				row[b.pastBoth]+b.saving, row[b.pastRef], row[b.pastHyp])
		}
	}
}

func (m *merger) trace(costs Costs) (out Alignment) {
	x, y := &m.teams[0], &m.teams[1]
	for i, k := int32(0), int32(0); int(i+k) < len(x.places)+len(y.places)-2; {
		a, b := &x.places[i], &y.places[k]
		var s Step
		switch m.row(i)[k] {
		case m.row(a.pastBoth)[k] + a.saving:
			s.Ref, s.Hyp, i = x.ref[a.ref].Word, x.hyp[a.hyp].Word, a.pastBoth
		case m.row(i)[b.pastBoth] + b.saving:
			s.Ref, s.Hyp, k = y.ref[b.ref].Word, y.hyp[b.hyp].Word, b.pastBoth
		case m.row(a.pastHyp)[b.pastRef] + m.crossing(0, a, b):
			s.Ref, s.Hyp, i, k = y.ref[b.ref].Word, x.hyp[a.hyp].Word, a.pastHyp, b.pastRef
		case m.row(a.pastRef)[b.pastHyp] + m.crossing(1, b, a):
			s.Ref, s.Hyp, i, k = x.ref[a.ref].Word, y.hyp[b.hyp].Word, a.pastRef, b.pastHyp
		case m.row(a.pastRef)[k]:
			s.Ref, i = x.ref[a.ref].Word, a.pastRef
		case m.row(a.pastHyp)[k]:
			s.Hyp, i = x.hyp[a.hyp].Word, a.pastHyp
		case m.row(i)[b.pastRef]:
			s.Ref, k = y.ref[b.ref].Word, b.pastRef
		default:
			s.Hyp, k = y.hyp[b.hyp].Word, b.pastHyp
		}
		out.add(m.priced(s, costs))
	}
	return out
}

func (m *merger) priced(s Step, costs Costs) Step {
	switch {
	case s.Hyp == Null:
		s.Cost = costs.Delete(s.Ref)
	case s.Ref == Null:
		s.Cost = costs.Insert(s.Hyp)
	default:
		m.pairs = resized(m.pairs, 1)
		costs.Pair(s.Hyp, []Arc{{Word: s.Ref}}, m.pairs)
		s.Cost = m.pairs[0]
	}
	return s
}
