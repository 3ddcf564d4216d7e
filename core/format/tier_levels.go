package format

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// classifyTiers gives each tier its speaker and its kind. One speaker's speech
// is often there several times, as utterances, words and phones, and must be
// read once. Names say which is which. So does ELAN's hierarchy, and where
// neither does, the way in which one tier divides another.
func classifyTiers(tiers []tier) {
	hasLetters := func(t tier) bool {
		return slices.ContainsFunc(t.intervals, func(i interval) bool { return strings.ContainsFunc(i.text, unicode.IsLetter) })
	}
	anyLetters := slices.ContainsFunc(tiers, hasLetters)
	for i := range tiers {
		t := &tiers[i]
		t.speaker, t.kind = parseTierName(t.name)
		t.speaker = cmp.Or(t.participant, t.speaker)
		isBookkeeping := anyLetters && !hasLetters(*t) && t.participant == "" && strings.Contains(t.name, "_")
		if t.kind == unnamedTier && (t.dependent || isBookkeeping) {
			t.kind = notSpeech
		}
	}
	for i := range tiers {
		if t, root := &tiers[i], rootOf(tiers, i); root != t && t.participant == "" {
			t.speaker = cmp.Or(root.speaker, t.speaker)
		}
	}
	if len(tiers) <= mostTiersToCompare {
		findLevels(tiers)
	}
}

const mostTiersToCompare = 64

// rootOf returns the tier at the top of the hierarchy above one.
func rootOf(tiers []tier, i int) *tier {
	for hops := 0; tiers[i].parent != "" && hops < maxNesting; hops++ {
		parent := slices.IndexFunc(tiers, func(t tier) bool { return t.name == tiers[i].parent })
		if parent < 0 {
			break
		}
		i = parent
	}
	return &tiers[i]
}

// findLevels looks for tiers that seem to be two speakers, but are two levels of
// one speaker's speech. No two speakers keep the same boundaries.
func findLevels(tiers []tier) {
	labelled := make([][]interval, len(tiers))
	order := make([]int, len(tiers))
	for i := range tiers {
		labelled[i] = slices.DeleteFunc(slices.Clone(tiers[i].intervals), func(i interval) bool { return !hasText(i) || isSilence(i) })
		order[i] = i
	}
	sorting.Stable(order, func(a, b int) int { return len(labelled[a]) - len(labelled[b]) })
	for n, f := range order {
		for _, c := range order[:n] {
			fine, coarse := &tiers[f], &tiers[c]
			if fine.kind == notSpeech || coarse.kind == notSpeech || fine.speaker == coarse.speaker || fine.participant != "" ||
				fine.kind != unnamedTier && coarse.kind != unnamedTier && fine.speaker != "" {
				continue
			}
			switch {
			case spellsOut(labelled[f], labelled[c]):
				fine.speaker, fine.kind = coarse.speaker, wordTier
			case !divides(labelled[f], labelled[c]):
			case fine.kind == unnamedTier:
				fine.speaker, fine.kind = coarse.speaker, notSpeech
			default:
				fine.speaker = coarse.speaker
			}
		}
	}
}

// spellsOut reports intervals that hold the words of longer ones, one by one.
func spellsOut(fine, coarse []interval) bool {
	if len(fine) <= len(coarse) {
		return false
	}
	bare := func(text string) string { return strings.ToLower(strings.TrimFunc(text, unicode.IsPunct)) }
	found := 0
	for _, word := range fine {
		at, _ := slices.BinarySearchFunc(coarse, word.Mid(), func(i interval, t transcript.Time) int { return cmp.Compare(i.End, t) })
		if at < len(coarse) && coarse[at].Start <= word.Mid() &&
			slices.ContainsFunc(strings.Fields(coarse[at].text), func(text string) bool { return bare(text) == bare(word.text) }) {
			found++
		}
	}
	return 10*found >= 8*len(fine)
}

// divides reports that nearly every one of the coarse intervals starts and ends where fine ones do.
func divides(fine, coarse []interval) bool {
	starts, ends := map[int64]bool{}, map[int64]bool{}
	for _, i := range fine {
		starts[roundToMillisecond(i.Start)], ends[roundToMillisecond(i.End)] = true, true
	}
	shared := 0
	for _, i := range coarse {
		if starts[roundToMillisecond(i.Start)] && ends[roundToMillisecond(i.End)] {
			shared++
		}
	}
	return 10*shared >= 9*len(coarse) && (shared >= 3 || shared > 0 && len(fine) >= 2*len(coarse) && !slices.ContainsFunc(fine, func(i interval) bool {
		return i.Start < coarse[0].Start || i.End > coarse[len(coarse)-1].End
	}))
}
