package evidence

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// listen aligns the reference with the sound, and adds the candidates that the sound alone gives.
func (s *Set) listen(ctx context.Context) error {
	if s.align == nil {
		return nil
	}
	s.sounds = make([]spoken, len(s.ref.Segments))
	for _, own := range s.ref.recordings() {
		sounds, err := s.hear(ctx, own, nil)
		if err != nil {
			return err
		}
		for n, i := range own {
			s.sounds[i] = sounds[n]
		}
		s.findOverlaps(own)
		for _, i := range own {
			s.proposeFromSound(i, &s.sounds[i])
		}
		err = s.listenBetween(ctx, own)
		if err != nil {
			return err
		}
	}
	return nil
}

// listenToSuggestions aligns the reference with all the given candidates applied, and compares the two fits.
func (s *Set) listenToSuggestions(ctx context.Context, candidates []*Candidate) error {
	if s.align == nil {
		return nil
	}
	bySegment := map[int][]*Candidate{}
	for _, c := range sorting.Sorted(slices.Values(candidates), func(a, b *Candidate) int { return int(a.from - b.from) }) {
		if s.holdsWholeWords(c) && len(s.sounds[c.Segment].words) > 0 {
			bySegment[c.Segment] = append(bySegment[c.Segment], c)
		}
	}
	for _, own := range s.ref.recordings() {
		if !slices.ContainsFunc(own, func(i int) bool { return bySegment[i] != nil }) {
			continue
		}
		sounds, err := s.hear(ctx, own, bySegment)
		if err != nil {
			return err
		}
		for n, i := range own {
			compare(bySegment[i], &s.sounds[i], &sounds[n])
		}
	}
	return nil
}

// TimeOf returns the time that forced alignment has found for a candidate.
func (s *Set) TimeOf(c *Candidate) (span transcript.Span, ok bool) {
	if c.Unwritten.Duration() > 0 {
		return c.Unwritten, true
	}
	if s.sounds == nil || c.Apart || len(s.sounds[c.Segment].words) == 0 {
		return span, false
	}
	return s.sounds[c.Segment].span(c.Start.Item, c.EndItem()), true
}

// findOverlaps sets the overlaps of the segments of one recording.
func (s *Set) findOverlaps(indices []int) {
	timed := slices.DeleteFunc(slices.Clone(indices), func(i int) bool { return !s.ref.Segments[i].Timed || s.ref.Segments[i].Approximate })
	sorting.Sort(timed, func(a, b int) int { return cmp.Compare(s.ref.Segments[a].Start, s.ref.Segments[b].Start) })
	for n, i := range timed {
		a := &s.ref.Segments[i]
		for _, k := range timed[n+1:] {
			b := &s.ref.Segments[k]
			if b.Start >= a.End {
				break
			}
			if a.Channel == b.Channel && a.Speaker != b.Speaker {
				both := transcript.Span{Start: b.Start, End: min(a.End, b.End)}
				s.sounds[i].overlaps, s.sounds[k].overlaps = append(s.sounds[i].overlaps, both), append(s.sounds[k].overlaps, both)
			}
		}
	}
}

// recordings returns the segments with words of each recording or clip.
func (r *reference) recordings() (all [][]int) {
	index := map[string]int{}
	for i := range r.Segments {
		s := &r.Segments[i]
		name := cmp.Or(s.Recording, s.Utterance)
		if s.Ignore || len(s.Items) == 0 {
			continue
		}
		if _, ok := index[name]; !ok {
			index[name], all = len(all), append(all, nil)
		}
		all[index[name]] = append(all[index[name]], i)
	}
	return all
}

func (s *Set) holdsWholeWords(c *Candidate) bool {
	units := s.ref.units
	return !c.Apart && c.Start.Byte == 0 && (c.to == 0 || units[c.to].word == nil || units[c.to].word != units[c.to-1].word)
}

func withCandidates(s transcript.Segment, candidates []*Candidate) transcript.Segment {
	s.Items = slices.Clone(s.Items)
	for _, c := range slices.Backward(candidates) {
		heard := make(transcript.Sequence, len(c.Heard))
		for i, w := range c.Heard {
			heard[i].Text = strings.ToLower(w.Text)
		}
		s.Items = slices.Replace(s.Items, c.Start.Item, c.EndItem(), heard...)
	}
	return s
}

// hear aligns some segments, with their candidates applied. One that cannot be aligned gets no words.
func (s *Set) hear(ctx context.Context, indices []int, applied map[int][]*Candidate) ([]spoken, error) {
	segments, all := make([]transcript.Segment, len(indices)), make([]spoken, len(indices))
	for n, i := range indices {
		segments[n] = withCandidates(s.ref.Segments[i], applied[i])
	}
	results, err := s.align(ctx, segments)
	if err != nil {
		return nil, err
	}
	// A short clip counts as if it had some words of clean speech too.
	costs, paces := slices.Repeat([]float64{usualCost}, 3), slices.Repeat([]float64{8}, 3)
	for n, r := range results {
		rest := r.Words
		for i := 0; i < len(segments[n].Items) && r.Err == nil && len(rest) > 0; i++ {
			item, w := &segments[n].Items[i], rest[0]
			rest = rest[len(slices.Collect(segments[n].Items[i:i+1].Words())):]
			if item.IsAlternation() {
				w.Status = forced.Unspoken
			}
			if isPlaced(&w) && frames(&w) > 0 {
				costs, paces = append(costs, w.Cost/frames(&w)), append(paces, frames(&w)/s.phones(item.Text))
			}
			all[n].words = append(all[n].words, w)
		}
	}
	slices.Sort(costs)
	slices.Sort(paces)
	for n := range all {
		all[n].usual, all[n].pace = costs[len(costs)/2], paces[len(paces)/2]
	}
	return all, nil
}

func (s *Set) phones(word string) float64 {
	return float64(max(1, len(s.terms.lookUp(s.terms.termOf(word)).phones)))
}

// compare measures how both readings of a segment's candidates fit.
func compare(candidates []*Candidate, before, after *spoken) {
	shift := 0
	for _, c := range candidates {
		from, to := c.Start.Item, c.EndItem()
		newFrom, newTo := from+shift, from+shift+len(c.Heard)
		shift = newTo - to
		if newTo > len(after.words) || before.isOverlapped(from, to) {
			continue
		}
		v, better := &c.Values, math.Asinh((before.cost(from, to)-after.cost(newFrom, newTo))/20)
		v.set(HasSound, 1)
		v.set(FitsBetter, better)
		v.set(FitsBetterIfPoor, better*float64(v[Disagreement]))
		v.set(FitsPoorly, before.worst(from, to))
		v.set(NewFitsPoorly, after.worst(newFrom, newTo))
	}
}
