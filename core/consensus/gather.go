package consensus

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// voice is one transcript's version of a stream.
type voice struct {
	segs  []*transcript.Segment
	words []word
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

// gather returns the streams to align, each with the voices that have it.
func (r *Result) gather(all []*transcript.Transcript) (streams [][]voice, err error) {
	var ids []string
	versions := map[string][][]*transcript.Segment{}
	for k, t := range all {
		for i := range t.Segments {
			seg := &t.Segments[i]
			if seg.Lattice != nil {
				return nil, fmt.Errorf("%s is a lattice; give a transcript of one path through it", t.Name)
			}
			id := normalize.Fold(idOf(seg))
			if versions[id] == nil {
				ids, versions[id] = append(ids, idOf(seg)), make([][]*transcript.Segment, len(all))
			}
			versions[id][k] = append(versions[id][k], seg)
		}
	}
	lacks, shared := make([][]string, len(all)), false
	for _, id := range ids {
		var present [][]*transcript.Segment
		for k, segs := range versions[normalize.Fold(id)] {
			if segs == nil {
				lacks[k] = append(lacks[k], id)
			} else {
				present = append(present, segs)
			}
		}
		streams, shared = append(streams, divide(present)...), shared || len(present) > 1
	}
	if !shared {
		return nil, fmt.Errorf("no two of the transcripts have a recording or an utterance in common (there are %s); give them the same ids", firstFew(ids))
	}
	for k, ids := range lacks {
		if len(ids) > 0 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s lacks %d of the ids, and has no vote there: %s", all[k].Name, len(ids), firstFew(ids)))
		}
	}
	return streams, nil
}

func firstFew(ids []string) string {
	const shown = 5
	if len(ids) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(ids[:shown], ", "), len(ids)-shown)
	}
	return strings.Join(ids, ", ")
}

// divide parts the versions of a recording by channel and speaker, as far as
// all of them use the same names.
func divide(versions [][]*transcript.Segment) (streams [][]voice) {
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
		first, coarser := names(versions[0], finer), nameOf
		if !slices.ContainsFunc(versions, func(v []*transcript.Segment) bool { return !slices.Equal(names(v, finer), first) }) {
			nameOf = func(s *transcript.Segment) string { return coarser(s) + "\n" + finer(s) }
		}
	}
	for _, name := range names(slices.Concat(versions...), nameOf) {
		var voices []voice
		for _, segs := range versions {
			own := slices.DeleteFunc(slices.Clone(segs), func(s *transcript.Segment) bool { return s.Ignore || nameOf(s) != name })
			if len(own) > 0 {
				voices = append(voices, newVoice(own))
			}
		}
		streams = append(streams, voices)
	}
	return streams
}

// newVoice lays words end to end: by their own times if all have them, and
// otherwise by their segments'.
func newVoice(segs []*transcript.Segment) voice {
	slices.SortStableFunc(segs, func(a, b *transcript.Segment) int { return cmp.Compare(a.Start, b.Start) })
	v := voice{segs: segs}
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
