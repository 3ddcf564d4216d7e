package stats

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// CompareResults is Compare for systems that were scored against one reference
// with the same options. A sentence is an utterance or, with times, a segment
// group.
func CompareResults(ctx context.Context, results []*score.Result, opt CompareOptions) ([]Pair, error) {
	return compareAll(ctx, len(results), opt, func(a, b int) (x, y *System, err error) {
		if err := cmp.Or(checkpoint.Reach(ctx), checkPair(results[a], results[b], opt.AllowMissing)); err != nil {
			return nil, nil, err
		}
		blocks := blocksOf(results[a], results[b])
		return systemOf(results[a], blocks, 0), systemOf(results[b], blocks, 1), nil
	})
}

func checkPair(a, b *score.Result, allowMissing bool) error {
	if a.Settings.ByID != b.Settings.ByID {
		return fmt.Errorf("of %s and %s, one is paired with the reference by utterance id and the other by time; give both in the same format", a.Name, b.Name)
	}
	if allowMissing {
		return nil
	}
	answered := func(r *score.Result) (ids []string) {
		for i := range r.Groups {
			if g := &r.Groups[i]; len(g.HypStreams) > 0 {
				ids = append(ids, cmp.Or(g.Utterance, g.Recording))
			}
		}
		return ids
	}
	unit := "recording"
	if a.Settings.ByID {
		unit = "utterance"
	}
	return sameIDs(unit, a.Name, b.Name, answered(a), answered(b))
}

// block is a sentence: the groups that two systems have in the same place.
type block struct {
	groups [2][]*score.Group
	// first is the earliest group, and end the latest end.
	first *score.Group
	end   transcript.Time
	// spoken reports that the reference has words here.
	spoken bool
}

// blocksOf joins groups that overlap, for where the reference has only word
// times, each system's words have a say in its groups. What either inserts in
// one pause makes one sentence.
func blocksOf(a, b *score.Result) []block {
	type placed struct {
		*score.Group
		side, place int
	}
	var all []placed
	places := map[[3]string]int{}
	for side, r := range []*score.Result{a, b} {
		for i := range r.Groups {
			g := &r.Groups[i]
			key := [3]string{g.Recording, g.Channel, g.Utterance}
			if _, ok := places[key]; !ok {
				places[key] = len(places)
			}
			all = append(all, placed{g, side, places[key]})
		}
	}
	sorting.Stable(all, func(x, y placed) int { return cmp.Or(x.place-y.place, cmp.Compare(x.Start, y.Start)) })
	var blocks []block
	for i, g := range all {
		n := len(blocks) - 1
		if i == 0 || g.place != all[i-1].place || !blocks[n].takes(g.Group) {
			n, blocks = n+1, append(blocks, block{first: g.Group, end: g.End})
		}
		bl := &blocks[n]
		bl.groups[g.side], bl.end, bl.spoken = append(bl.groups[g.side], g.Group), max(bl.end, g.End), bl.spoken || g.Overlap > 0
	}
	return blocks
}

func (b *block) takes(g *score.Group) bool {
	return g.Start < b.end || g.Start == b.first.Start || !b.spoken && g.Overlap == 0
}

func (b *block) steps(side int) []Step {
	var steps []Step
	for _, g := range b.groups[side] {
		steps = slices.Grow(steps, len(g.Steps))
		for _, s := range g.Steps {
			step := Step{Kind: s.Kind}
			if s.Ref != nil {
				step.Word, step.Stream = s.Ref.Text, g.RefStreams[s.RefStream]
			}
			steps = append(steps, step)
		}
	}
	return steps
}

func systemOf(r *score.Result, blocks []block, side int) *System {
	s := &System{Name: r.Name, Sentences: make([]Sentence, len(blocks))}
	for i := range blocks {
		g := blocks[i].first
		s.Sentences[i] = Sentence{strconv.Itoa(i), cmp.Or(g.Recording, IDPrefix(g.Utterance)), blocks[i].steps(side)}
	}
	if SpeakersOf(r) == NamedSpeakers {
		s.Speakers = r.BySpeaker
	}
	return s
}

// IDPrefix returns the speaker in an utterance's id, as sclite reads it with
// -i rm or spu_id.
func IDPrefix(id string) string {
	speaker, _, found := strings.Cut(id, "-")
	if !found {
		speaker, _, _ = strings.Cut(id, "_")
	}
	return speaker
}

// Speakers says what CompareResults takes for the speakers.
type Speakers uint8

// The reference's speakers count if it names any. Otherwise its recordings do,
// or the start of each utterance's id, up to a hyphen or else an underscore.
const (
	NamedSpeakers Speakers = iota
	Recordings
	IDPrefixes
)

// SpeakersOf returns what stands for the speakers of r.
func SpeakersOf(r *score.Result) Speakers {
	switch {
	case slices.ContainsFunc(r.BySpeaker, func(row score.SpeakerRow) bool { return row.Speaker != "" }):
		return NamedSpeakers
	case slices.ContainsFunc(r.ByRecording, func(row score.RecordingRow) bool { return row.Recording != "" }):
		return Recordings
	}
	return IDPrefixes
}

// Difference is a segment in which two systems do not make the same errors.
type Difference struct {
	Recording, Utterance string
	// A and B are the wrong steps of each system.
	A, B []score.Step
}

// Differences lists the segments of the matched-pairs test in which the systems
// differ, by recording and then in order. A buffer of zero means 2.
func Differences(ctx context.Context, a, b *score.Result, buffer int) ([]Difference, error) {
	buffer = CompareOptions{Buffer: buffer}.WithDefaults().Buffer
	var all []Difference
	for n, bl := range blocksOf(a, b) {
		if n%64 == 0 && checkpoint.Reach(ctx) != nil {
			return nil, ctx.Err()
		}
		for _, s := range appendSegments(nil, n, bl.steps(0), bl.steps(1), buffer) {
			d := Difference{bl.first.Recording, bl.first.Utterance, bl.wrong(0, s.a), bl.wrong(1, s.b)}
			if !slices.EqualFunc(d.A, d.B, sameStep) {
				all = append(all, d)
			}
		}
	}
	return all, nil
}

// wrong returns the errors among a range of a side's steps.
func (b *block) wrong(side int, within [2]int) (steps []score.Step) {
	from, to := within[0], within[1]
	for _, g := range b.groups[side] {
		n := len(g.Steps)
		for _, s := range g.Steps[max(0, min(from, n)):max(0, min(to, n))] {
			if s.Kind != score.Correct {
				steps = append(steps, s)
			}
		}
		from, to = from-n, to-n
	}
	return steps
}

func sameStep(a, b score.Step) bool {
	same := func(x, y *transcript.Word) bool {
		return x == y || x != nil && y != nil && strings.EqualFold(x.Text, y.Text)
	}
	return same(a.Ref, b.Ref) && same(a.Hyp, b.Hyp)
}
