package align

// prospect bounds what a reference word can save by pairing with a word still to
// come in one hypothesis stream: best up to node until, and later after that.
// With NIST's costs, that is a match while one is left and then a substitution.
type prospect struct {
	best, later Cost
	until       int32
}

// noteProspects takes in the pairs of a hypothesis arc. The arcs come in order.
func noteProspects(prospects []prospect, pairs, deletions []Cost, insertion Cost, from int32) {
	for i, pair := range pairs {
		if w, saving := &prospects[i], deletions[i]+insertion-pair; saving >= w.best {
			*w = prospect{best: saving, until: from}
		} else {
			w.later = max(w.later, saving)
		}
	}
}

// worthOfNext returns the most that the next word of reference stream r can save
// from the present state on, or Forbidden if that is not known. It is never 0,
// so that two states cannot dominate each other.
func (s *search) worthOfNext(r int) Cost {
	i, most := s.at[r], Cost(1)
	if !s.ref[r].chain || s.Gaps != nil || i == s.ref[r].last() {
		return Forbidden
	}
	for h := range s.hyp {
		if w := &s.table(r, h).prospects[i]; s.hypAt(h) <= w.until {
			most = max(most, w.best)
		} else {
			most = max(most, w.later)
		}
	}
	return most
}

// pairsAtNoLoss reports whether the next word of stream r can do no better than
// to pair with arc k of hypothesis stream h, which then need not be inserted.
func (s *search) pairsAtNoLoss(r, h int, k int32) bool {
	i := s.at[r]
	return s.worths[r] < Forbidden && s.ref[r].alone[i]+s.hyp[h].alone[k]-s.table(r, h).pairs(k)[i] >= s.worths[r]
}

// dropDominated compares the states that differ by one reference word. The one
// behind can delete the word, and the one ahead loses at most its worth.
func (s *search) dropDominated(l *layer) {
	if len(l.states) < 2 || s.Gaps != nil {
		return
	}
	for n := range l.states {
		key, behind := l.key(n), &l.states[n]
		s.unpack(key, s.at)
		for r := range s.ref {
			if !s.ref[r].chain || s.at[r] == s.ref[r].last() {
				continue
			}
			word, step := s.fields[r].word, uint64(1)<<s.fields[r].shift
			s.probe = append(s.probe[:0], key...)
			s.probe[word] += step
			if at := *l.slot(s.probe); at > 0 {
				ahead := &l.states[at-1]
				if saved := behind.cost + s.ref[r].alone[s.at[r]] - ahead.cost; saved <= 0 {
					ahead.rank = Forbidden
				} else if saved >= s.worthOfNext(r) {
					behind.rank = Forbidden
				}
			}
		}
		s.meter.spend(stateWork / 4 * len(s.ref))
	}
	kept := 0
	for n := range l.states {
		if l.states[n].rank < Forbidden {
			l.moveState(n, kept)
			kept++
		}
	}
	l.states = l.states[:kept]
}
