package project

import (
	"errors"
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const (
	// maxID bounds the editor's tables, which are indexed by ID.
	maxID      = 1 << 25
	maxNesting = 64
	maxTime    = 1e11 * transcript.Second
)

// validate checks all that the scorer and the editor take for granted.
func validate(p *Project) error {
	ids := idSet{}
	for _, t := range append([]*transcript.Transcript{p.Reference}, p.Hypotheses...) {
		for i := range t.Segments {
			if err := ids.checkSegment(&t.Segments[i]); err != nil {
				return fmt.Errorf("segment %d of %s %w", i+1, t.Name, err)
			}
		}
	}
	for _, m := range p.Checked {
		if min(m.Ref, m.Hyp) < 0 || max(m.Ref, m.Hyp) > maxID {
			return errors.New("a review mark has an impossible id")
		}
	}
	if h := p.Place.Hypothesis; h < 0 || h >= max(1, len(p.Hypotheses)) {
		return errors.New("it shows a hypothesis that it does not hold")
	}
	_, err := p.Settings.Options()
	if k := p.Settings.Keywords; k != nil && err == nil {
		_, err = keyword.Parse(k.Text, k.Name)
	}
	return err
}

type idSet map[int32]bool

func (ids idSet) check(id int32, span transcript.Span) error {
	switch {
	case id <= 0 || id > maxID || ids[id]:
		return fmt.Errorf("has the impossible or repeated id %d", id)
	case span.End < span.Start || span.Start < -maxTime || span.End > maxTime:
		return errors.New("has an impossible time")
	}
	ids[id] = true
	return nil
}

func (ids idSet) checkSegment(s *transcript.Segment) error {
	if err := ids.check(s.ID, s.Span); err != nil {
		return err
	}
	if tooDeep(s.Items, maxNesting) {
		return errors.New("nests alternatives too deeply")
	}
	if s.Lattice != nil && !connected(s.Lattice) {
		return errors.New("has a lattice with a cycle or a dead end")
	}
	for w := range s.Words() {
		if w.Text == "" {
			return errors.New("has a word without text")
		}
		if err := ids.check(w.ID, w.Span); err != nil {
			return err
		}
	}
	return nil
}

func tooDeep(seq transcript.Sequence, limit int) bool {
	for i := range seq {
		for _, alt := range seq[i].Alts {
			if limit == 0 || tooDeep(alt, limit-1) {
				return true
			}
		}
	}
	return false
}

// connected reports whether l keeps the rules of transcript.Lattice.
func connected(l *transcript.Lattice) bool {
	n := len(l.Nodes)
	entered, left := make([]bool, n), make([]bool, n)
	previous := 0
	for _, a := range l.Arcs {
		if a.From < previous || a.To <= a.From || a.To >= n {
			return false
		}
		previous, left[a.From], entered[a.To] = a.From, true, true
	}
	for i := range n {
		if i > 0 && !entered[i] || i < n-1 && !left[i] {
			return false
		}
	}
	return n > 0
}
