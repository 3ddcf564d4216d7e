package forced

// This file handles the words that are not on the best path. Its functions take
// a sequence together with one Word for each word that the sequence yields.

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

const (
	// A guess gives each letter at most longestLetter, and tries to give each
	// word at least shortestGuess.
	longestLetter = 130 * transcript.Millisecond
	shortestGuess = 30 * transcript.Millisecond
)

func countWords(seq transcript.Sequence) (n int) {
	for range seq.Words() {
		n++
	}
	return n
}

func isPlaced(w Word) bool { return w.Duration() > 0 }

// byItem cuts words into those of each item.
func byItem(seq transcript.Sequence, words []Word) [][]Word {
	parts := make([][]Word, len(seq))
	for i := range seq {
		n := countWords(seq[i : i+1])
		parts[i], words = words[:n], words[n:]
	}
	return parts
}

// markUnspoken marks the words that the text itself allows to be left out.
func markUnspoken(seq transcript.Sequence, words []Word) {
	for i, part := range byItem(seq, words) {
		item := &seq[i]
		if !item.IsAlternation() && (wordform.IsTag(item.Text) || !isPlaced(part[0]) && (item.Optional || bare(item.Text) == "")) {
			part[0].Status = Unspoken
		}
		settled := slices.ContainsFunc(part, isPlaced) || slices.ContainsFunc(item.Alts, func(alt transcript.Sequence) bool { return len(alt) == 0 })
		for _, alt := range item.Alts {
			own := part[:countWords(alt)]
			part = part[len(own):]
			markUnspoken(alt, own)
			if settled && !slices.ContainsFunc(own, isPlaced) {
				for j := range own {
					own[j].Status = Unspoken
				}
			}
		}
	}
}

// guess gives a time in bounds to each word that has none. Words share the gap
// between their neighbours by their letters, and an alternative that was not
// said has the time of the one that was.
func guess(seq transcript.Sequence, words []Word, bounds transcript.Span) {
	parts := byItem(seq, words)
	spans := make([]transcript.Span, len(seq))
	for i, part := range parts {
		spans[i] = extent(part)
	}
	for from := 0; from < len(seq); from++ {
		to := from
		for to < len(seq) && spans[to].Duration() == 0 {
			to++
		}
		if to > from {
			spread(seq[from:to], spans[from:to], makeRoom(spans, from, to, bounds))
			from = to
		}
	}
	for i, part := range parts {
		if !seq[i].IsAlternation() {
			part[0].Span = spans[i]
		}
		for _, alt := range seq[i].Alts {
			own := part[:countWords(alt)]
			part = part[len(own):]
			for j := range own {
				own[j].Span = clamp(own[j].Span, spans[i])
			}
			guess(alt, own, spans[i])
		}
	}
}

func extent(words []Word) (span transcript.Span) {
	for _, w := range words {
		switch {
		case !isPlaced(w):
		case span.Duration() == 0:
			span = w.Span
		default:
			span = span.Union(w.Span)
		}
	}
	return span
}

func clamp(s, bounds transcript.Span) transcript.Span {
	return transcript.Span{Start: min(max(s.Start, bounds.Start), bounds.End), End: min(max(s.End, bounds.Start), bounds.End)}
}

// makeRoom returns the gap for the items from one index up to another. If that
// is too short, it takes up to a quarter of each neighbour.
func makeRoom(spans []transcript.Span, from, to int, gap transcript.Span) transcript.Span {
	if from > 0 {
		gap.Start = spans[from-1].End
	}
	if to < len(spans) {
		gap.End = spans[to].Start
	}
	share := max(transcript.Time(to-from)*shortestGuess-gap.Duration(), 0) / 2
	if from > 0 {
		gap.Start -= wholeMilliseconds(min(share, spans[from-1].Duration()/4))
		spans[from-1].End = gap.Start
	}
	if to < len(spans) {
		gap.End += wholeMilliseconds(min(share, spans[to].Duration()/4))
		spans[to].Start = gap.End
	}
	return gap
}

func spread(seq transcript.Sequence, spans []transcript.Span, gap transcript.Span) {
	weight := func(i int) float64 { return float64(seq[i].Characters() + 2) }
	var total, before float64
	for i := range seq {
		total += weight(i)
	}
	at := func(weight float64) transcript.Time {
		return gap.Start + transcript.Time(float64(gap.Duration())*weight/total)
	}
	for i := range seq {
		s := transcript.Span{Start: at(before), End: at(before + weight(i))}
		spare := max(s.Duration()-transcript.Time(weight(i))*longestLetter, 0) / 2
		spans[i] = clamp(transcript.Span{Start: wholeMilliseconds(s.Start + spare), End: wholeMilliseconds(s.End - spare)}, gap)
		before += weight(i)
	}
}

func wholeMilliseconds(t transcript.Time) transcript.Time { return t - t%transcript.Millisecond }
