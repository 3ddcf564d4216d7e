package score

import (
	"cmp"
	"slices"
	"sort"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// OverlapRegion is a stretch of overlapped words. A reference word is overlapped
// if it is spoken during a word of another speaker in its group.
type OverlapRegion struct {
	Recording, Channel string
	transcript.Span
	Speakers []string
	// Counts are those of its overlapped words, and of the insertions among them.
	Counts
}

// WordOverlap divides a result's counts by whether each word is overlapped.
// ByOverlap, in contrast, counts all words of a group with several speakers.
type WordOverlap struct {
	// Regions are in the order of the groups, and then of time.
	Regions          []OverlapRegion
	Overlapped, Rest Counts
	// Estimated reports that some words among several speakers have no times of their
	// own, and were given equal shares of their segments.
	Estimated bool
}

// regionGap is the longest pause within a region.
const regionGap = 300 * transcript.Millisecond

// WordOverlap finds the overlapped words.
func (r *Result) WordOverlap() WordOverlap {
	var o WordOverlap
	for i := range r.Groups {
		if g := &r.Groups[i]; g.Overlap > 1 && g.Utterance == "" && g.plan != nil {
			o.addGroup(g)
		} else {
			o.Rest = o.Rest.Add(g.Counts)
		}
	}
	return o
}

// timedStep is a step with a reference word, and the time of that word.
type timedStep struct {
	transcript.Span
	index        int
	stream       int16
	isOverlapped bool
}

// timedSteps returns the steps that have a reference word, in order of their starts.
func (o *WordOverlap) timedSteps(g *Group) (steps []timedStep) {
	guesses := map[*transcript.Word]transcript.Span{}
	for _, p := range g.plan.ref {
		for i := range p.items {
			for w := range p.items[i : i+1].Words() {
				if !w.Timed {
					guesses[w] = share(p.Span, i, i+1, len(p.items))
				}
			}
		}
	}
	for i, s := range g.Steps {
		if s.Ref == nil {
			continue
		}
		span, isGuess := guesses[s.Ref]
		if !isGuess {
			span = s.Ref.Span
		}
		steps, o.Estimated = append(steps, timedStep{Span: span, index: i, stream: s.RefStream}), o.Estimated || isGuess
	}
	sorting.Stable(steps, func(a, b timedStep) int { return cmp.Compare(a.Start, b.Start) })
	return steps
}

func (o *WordOverlap) addGroup(g *Group) {
	steps := o.timedSteps(g)
	for i := range steps {
		for j := i + 1; j < len(steps) && steps[j].Start < steps[i].End; j++ {
			if steps[j].stream != steps[i].stream && steps[j].Overlaps(steps[i].Span) {
				steps[i].isOverlapped, steps[j].isOverlapped = true, true
			}
		}
	}
	// regionOf holds the region of each step, counted from 1.
	var regions []OverlapRegion
	regionOf := make([]int, len(g.Steps))
	for _, s := range steps {
		if !s.isOverlapped {
			continue
		}
		if len(regions) == 0 || s.Start > regions[len(regions)-1].End+regionGap {
			regions = append(regions, OverlapRegion{Recording: g.Recording, Channel: g.Channel, Span: s.Span})
		}
		last := &regions[len(regions)-1]
		last.Span, regionOf[s.index] = last.Union(s.Span), len(regions)
		if name := g.RefStreams[s.stream]; !slices.Contains(last.Speakers, name) {
			last.Speakers = append(last.Speakers, name)
		}
	}
	for i, s := range g.Steps {
		if s.Ref == nil && s.Hyp.Timed {
			regionOf[i] = regionAt(regions, s.Hyp.Mid())
		} else if s.Ref == nil && i > 0 { // an insertion without a time goes with the step before it
			regionOf[i] = regionOf[i-1]
		}
		counts := Counts{Cost: s.Cost}
		counts.count(s.Kind)
		if n := regionOf[i]; n > 0 {
			regions[n-1].Counts, o.Overlapped = regions[n-1].Add(counts), o.Overlapped.Add(counts)
		} else {
			o.Rest = o.Rest.Add(counts)
		}
	}
	o.Regions = append(o.Regions, regions...)
}

// regionAt returns the region that holds a time, counted from 1, or else 0.
func regionAt(regions []OverlapRegion, t transcript.Time) int {
	n := sort.Search(len(regions), func(i int) bool { return regions[i].End > t })
	if n < len(regions) && regions[n].Start <= t {
		return n + 1
	}
	return 0
}
