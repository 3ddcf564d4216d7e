// Package ids pairs the ids of recordings or utterances that two files spell
// differently, and lists ids in messages.
package ids

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
)

// Partners is for two sides that have no id in common. It returns the index in
// ref of each id of hyp that has a partner there. Lone ids are partners. So are
// ids that were made from file names and are the same up to their first points,
// as "a.ref" and "a.whisper", or of which one is the other and a suffix, as "a"
// and "a_mix". Each must have only one such partner.
func Partners(ref, hyp []string) map[string]int {
	if len(ref) == 1 && len(hyp) == 1 {
		return map[string]int{hyp[0]: 0}
	}
	whole, cut := map[string][]int{}, map[string][]int{}
	for i, id := range ref {
		whole[stem(id)] = append(whole[stem(id)], i)
		for _, part := range withoutSuffixes(stem(id)) {
			cut[part] = append(cut[part], i)
		}
	}
	partners, claims := map[string]int{}, map[int]int{}
	for _, id := range hyp {
		found := slices.Concat(cut[stem(id)], whole[stem(id)])
		for _, part := range withoutSuffixes(stem(id)) {
			found = append(found, whole[part]...)
		}
		if len(found) == 1 {
			partners[id] = found[0]
			claims[found[0]]++
		}
	}
	for id, partner := range partners {
		if claims[partner] > 1 {
			delete(partners, id)
		}
	}
	return partners
}

func stem(id string) string {
	short, _, _ := strings.Cut(normalize.Fold(id), ".")
	return short
}

// withoutSuffixes returns what is left of a stem without each of its suffixes.
func withoutSuffixes(stem string) (all []string) {
	for i, c := range stem {
		if i > 0 && (c == '_' || c == '-' || c == ' ') {
			all = append(all, stem[:i])
		}
	}
	return all
}
