package score

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
)

// matching pairs the bundles of two sides.
type matching struct {
	// hyp holds the partner of each reference bundle, or nil.
	hyp              [][]*transcript.Segment
	refOnly, hypOnly []string
	// renamed lists the pairs whose names differ by more than case.
	renamed []string
}

// match pairs equal ids, and then those that differ only in case. If that pairs
// nothing, a lone bundle on each side pairs whatever it is called, and others
// pair as partner says: it returns the index in ref for a hypothesis's id, or -1.
func match(ref, hyp []bundle, partner func(id string) int) matching {
	m := matching{hyp: make([][]*transcript.Segment, len(ref))}
	left := hyp
	for _, key := range []func(string) string{func(id string) string { return id }, normalize.Fold} {
		if len(left) == 0 {
			break
		}
		free := make(map[string]int, len(ref))
		for i, r := range ref {
			if m.hyp[i] == nil {
				free[key(r.id)] = i + 1
			}
		}
		left = m.take(ref, left, func(id string) int { return free[key(id)] - 1 })
	}
	if len(ref) == 1 && len(hyp) == 1 {
		partner = func(string) int { return 0 }
	}
	if len(left) == len(hyp) && len(hyp) > 0 {
		left = m.take(ref, left, partner)
	}
	m.finish(ref, left)
	return m
}

// take gives bundles to their partners, and returns those that have none.
func (m *matching) take(ref, hyp []bundle, partner func(id string) int) (left []bundle) {
	for _, h := range hyp {
		i := partner(h.id)
		if i < 0 {
			left = append(left, h)
			continue
		}
		m.hyp[i] = append(m.hyp[i], h.segs...)
		if r := ref[i].id; r != h.id && r != "" && h.id != "" && normalize.Fold(r) != normalize.Fold(h.id) {
			m.renamed = append(m.renamed, r+" with "+h.id)
		}
	}
	return left
}

func (m *matching) finish(ref, left []bundle) {
	for i, r := range ref {
		if m.hyp[i] == nil {
			m.refOnly = append(m.refOnly, cmp.Or(r.id, `""`))
		}
	}
	for _, h := range left {
		m.hypOnly = append(m.hypOnly, cmp.Or(h.id, `""`))
	}
}

// byStem finds partners as ids.Partners does, once one is asked for.
func byStem(ref, hyp []bundle) func(id string) int {
	partners := sync.OnceValue(func() map[string]int { return ids.Partners(idsOf(ref), idsOf(hyp)) })
	return func(id string) int {
		if i, ok := partners()[id]; ok {
			return i
		}
		return -1
	}
}

func idsOf(bundles []bundle) (all []string) {
	for _, b := range bundles {
		all = append(all, b.id)
	}
	return all
}

// matchChannels is match for channels, which are counted from A, from 1 or from
// 0. Where the two sides count differently and there is only one way to take
// them, they pair by their places.
func matchChannels(ref, hyp []bundle) matching {
	named := match(ref, hyp, func(string) int { return -1 })
	if len(named.hypOnly) == 0 {
		return named
	}
	var ways [][]int
	for _, refPlaces := range channelPlaces(ref) {
		for _, hypPlaces := range channelPlaces(hyp) {
			way := make([]int, len(hyp))
			for i, place := range hypPlaces {
				way[i] = slices.Index(refPlaces, place)
			}
			if !slices.Contains(way, -1) && !slices.ContainsFunc(ways, func(o []int) bool { return slices.Equal(o, way) }) {
				ways = append(ways, way)
			}
		}
	}
	if len(ways) != 1 {
		return named
	}
	m := matching{hyp: make([][]*transcript.Segment, len(ref))}
	m.finish(ref, m.take(ref, hyp, func(id string) int {
		return ways[0][slices.IndexFunc(hyp, func(b bundle) bool { return b.id == id })]
	}))
	return m
}

// channelPlaces returns each way to read the names as places that count from
// zero. Names that start with 1 and go on to 2 are not taken to lack a 0.
func channelPlaces(channels []bundle) [][]int {
	var letters, numbers, fromOne []int
	for _, c := range channels {
		if n, err := strconv.Atoi(c.id); err == nil && n >= 0 {
			numbers, fromOne = append(numbers, n), append(fromOne, n-1)
		} else if name := strings.ToUpper(c.id); len(name) == 1 && name[0] >= 'A' && name[0] <= 'Z' {
			letters = append(letters, int(name[0]-'A'))
		}
	}
	switch {
	case len(letters) == len(channels):
		return [][]int{letters}
	case len(numbers) < len(channels):
		return nil
	case slices.Contains(numbers, 0):
		return [][]int{numbers}
	case len(numbers) > 1:
		return [][]int{fromOne}
	}
	return [][]int{numbers, fromOne}
}
