package consensus

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
)

// voice is one transcript's version of a stream.
type voice struct {
	// transcript is the index of its transcript.
	transcript int
	segs       []*transcript.Segment
	words      []word
}

// word is a word with the index of its segment in its voice.
type word struct {
	*transcript.Word
	segment int
}

func idOf(s *transcript.Segment) string {
	if s.Timed {
		return cmp.Or(s.Recording, s.Utterance)
	}
	return cmp.Or(s.Utterance, s.Recording)
}

// version is one transcript's segments of a recording or an utterance.
type version struct {
	transcript int
	segs       []*transcript.Segment
}

// gather returns the streams to align, each with the voices that have it.
func (r *Result) gather(all []*transcript.Transcript, workers bool) (streams [][]voice, err error) {
	var order []string
	versions := map[string][]version{}
	for k, t := range all {
		var renamed map[string]string
		if !workers {
			renamed = r.rename(all[0], t)
		}
		for i := range t.Segments {
			seg := &t.Segments[i]
			if seg.Lattice != nil {
				return nil, fmt.Errorf("%s is a lattice; give a transcript of one path through it", t.Name)
			}
			id := normalize.Fold(cmp.Or(renamed[idOf(seg)], idOf(seg)))
			own := versions[id]
			if own == nil {
				order = append(order, id)
			}
			if own == nil || own[len(own)-1].transcript != k {
				own = append(own, version{transcript: k})
			}
			own[len(own)-1].segs, versions[id] = append(own[len(own)-1].segs, seg), own
		}
	}
	present := make([][]version, len(order))
	for i, id := range order {
		present[i] = versions[id]
	}
	if !slices.ContainsFunc(present, func(v []version) bool { return len(v) > 1 }) {
		return nil, fmt.Errorf("no two of the transcripts have a recording or an utterance in common (there are %s); give them the same ids", ids.FirstFew(lackedBy(-1, present)))
	}
	if workers {
		sortByLine(present)
	}
	for k := 0; k < len(all) && !workers; k++ {
		if lacked := lackedBy(k, present); len(lacked) > 0 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s lacks %d of the recordings or utterances, and has no vote on them: %s", all[k].Name, len(lacked), ids.FirstFew(lacked)))
		}
	}
	for _, own := range present {
		streams = append(streams, divide(own)...)
	}
	return streams, nil
}

// lackedBy returns the ids of which a transcript has no version.
func lackedBy(transcript int, present [][]version) (lacked []string) {
	for _, own := range present {
		if !slices.ContainsFunc(own, func(v version) bool { return v.transcript == transcript }) {
			lacked = append(lacked, idOf(own[0].segs[0]))
		}
	}
	return lacked
}

// sortByLine restores the order of a table.
func sortByLine(present [][]version) {
	byLine := func(a, b version) int { return cmp.Compare(a.segs[0].Line, b.segs[0].Line) }
	for _, own := range present {
		slices.SortStableFunc(own, byLine)
	}
	slices.SortStableFunc(present, func(a, b []version) int { return byLine(a[0], b[0]) })
}

// rename returns the first transcript's id for each of t's, if the two have none
// in common but plainly go together.
func (r *Result) rename(first, t *transcript.Transcript) map[string]string {
	known, own := idsIn(first), idsIn(t)
	folded := map[string]bool{}
	for _, id := range known {
		folded[normalize.Fold(id)] = true
	}
	if slices.ContainsFunc(own, func(id string) bool { return folded[normalize.Fold(id)] }) {
		return nil
	}
	renamed := map[string]string{}
	var pairs []string
	for id, i := range ids.Partners(known, own) {
		renamed[id], pairs = known[i], append(pairs, known[i]+" with "+id)
	}
	// Plain texts have no ids but their files' names.
	slices.Sort(pairs)
	if pairs != nil && (len(own) > 1 || first.Source.Format != "txt" || t.Source.Format != "txt") {
		r.Warnings = append(r.Warnings, fmt.Sprintf("paired ids that differ in %s: %s", t.Name, ids.FirstFew(pairs)))
	}
	return renamed
}

func idsIn(t *transcript.Transcript) []string {
	set := map[string]bool{}
	for i := range t.Segments {
		set[idOf(&t.Segments[i])] = true
	}
	return slices.Sorted(maps.Keys(set))
}

// divide splits the versions of a recording by channel and speaker, as far as
// all of them use the same names.
func divide(versions []version) (streams [][]voice) {
	names := func(segs []*transcript.Segment, nameOf func(*transcript.Segment) string) []string {
		set := map[string]bool{}
		for _, s := range segs {
			if !s.Ignore {
				set[nameOf(s)] = true
			}
		}
		return slices.Sorted(maps.Keys(set))
	}
	nameOf := func(*transcript.Segment) string { return "" }
	for _, finer := range []func(*transcript.Segment) string{
		func(s *transcript.Segment) string { return s.Channel },
		func(s *transcript.Segment) string { return s.Speaker },
	} {
		first, coarser := names(versions[0].segs, finer), nameOf
		if !slices.ContainsFunc(versions, func(v version) bool { return !slices.Equal(names(v.segs, finer), first) }) {
			nameOf = func(s *transcript.Segment) string { return coarser(s) + "\n" + finer(s) }
		}
	}
	var all []*transcript.Segment
	for _, v := range versions {
		all = append(all, v.segs...)
	}
	for _, name := range names(all, nameOf) {
		var voices []voice
		for _, v := range versions {
			own := slices.DeleteFunc(slices.Clone(v.segs), func(s *transcript.Segment) bool { return s.Ignore || nameOf(s) != name })
			if len(own) > 0 {
				voices = append(voices, newVoice(v.transcript, own))
			}
		}
		streams = append(streams, voices)
	}
	return streams
}

// newVoice lays words end to end: by their own times if all have them, and
// otherwise by their segments'.
func newVoice(index int, segs []*transcript.Segment) voice {
	slices.SortStableFunc(segs, func(a, b *transcript.Segment) int { return cmp.Compare(a.Start, b.Start) })
	v := voice{transcript: index, segs: segs}
	for n, seg := range segs {
		v.add(seg.Items, n)
	}
	if !slices.ContainsFunc(v.words, func(w word) bool { return !w.Timed }) {
		slices.SortStableFunc(v.words, func(a, b word) int { return cmp.Compare(a.Start, b.Start) })
	}
	return v
}

// add takes the first choice of each alternation.
func (v *voice) add(items transcript.Sequence, segment int) {
	for i := range items {
		if it := &items[i]; it.IsAlternation() {
			v.add(it.Alts[0], segment)
		} else {
			v.words = append(v.words, word{&it.Word, segment})
		}
	}
}
