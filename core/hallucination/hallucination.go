// Package hallucination finds the stretches of a hypothesis that a recogniser has
// probably made up: long runs of inserted words, and phrases that repeat in a loop.
// It reads a result, and changes no count.
package hallucination

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// These are in words.
const (
	// leastWrong is the least number of insertions in a run, and of errors in a loop.
	leastWrong = 5
	// longestPhrase is the longest that is looked for in a loop.
	longestPhrase = 30
	// quoted is how much of a stretch its Text holds.
	quoted = 10
)

const leastRepeats = 3

// wordLength is roughly the number of tokens in a word.
func wordLength(unit string) int {
	switch unit {
	case "char":
		return 4
	case "mixed":
		return 2
	}
	return 1
}

// Stretch is a likely hallucination.
type Stretch struct {
	Recording, Utterance string
	// Speaker is the hypothesis's. It is empty for an utterance that has only one.
	Speaker string
	// Span is that of its words or else of their groups. It means nothing unless Timed is set.
	transcript.Span
	Timed bool
	// Index is the place of its first word among the speaker's in the recording or the utterance, from 0.
	Index int
	// Length counts its words, and Errors those that are wrong.
	Length, Errors int
	// Repeats is how often the phrase of a loop stands. It is zero for a run of insertions.
	Repeats int
	// Text is the phrase of a loop, or the start of a run.
	Text string
	// Words are those of the result's steps.
	Words []*transcript.Word
}

// heard is a hypothesis word with its step.
type heard struct {
	*transcript.Word
	group *score.Group
	kind  score.Kind
}

func (h heard) wrong() bool { return h.kind == score.Substitution || h.kind == score.Insertion }

// Find returns a result's likely hallucinations, by recording and speaker and then in order.
// Under cpWER and tcpWER it finds only loops, since the words of a wrong speaker are insertions too.
func Find(r *score.Result) (found []Stretch) {
	d := detector{scale: wordLength(r.Settings.Unit), runs: r.Settings.Metric != score.CPWER && r.Settings.Metric != score.TCPWER}
	for groups := r.Groups; len(groups) > 0; {
		first, n, wrong := &groups[0], 0, 0
		var speakers []string
		for ; n < len(groups) && groups[n].Utterance == first.Utterance && groups[n].Recording == first.Recording && groups[n].Channel == first.Channel; n++ {
			wrong += groups[n].Substitutions + groups[n].Insertions
		}
		for i := 0; i < n && wrong >= leastWrong*d.scale; i++ {
			for _, speaker := range groups[i].HypStreams {
				if !slices.Contains(speakers, speaker) {
					speakers = append(speakers, speaker)
					d.load(groups[:n], speaker)
					found = d.appendStretches(found, speaker)
				}
			}
		}
		groups = groups[n:]
	}
	return found
}

// Possible is a quick test for a caller that has no alignment. It is false only if an
// utterance with these counts and these hypothesis tokens has no hallucination.
func Possible(c score.Counts, unit string, tokens func() []int32) bool {
	scale := wordLength(unit)
	if c.Insertions >= leastWrong*scale || c.Substitutions+c.Insertions < leastWrong*scale {
		return c.Insertions >= leastWrong*scale
	}
	words := tokens()
	for i := range words {
		if l := loopAt(words, i, longestPhrase*scale); l.end-l.start >= leastWrong*scale {
			return true
		}
	}
	return false
}

// loop is a range of words in which each equals the one a period before it.
type loop struct{ start, end, period int }

// loopAt returns the longest loop in which word i comes again, or the zero loop.
func loopAt[T comparable](words []T, i, longest int) (best loop) {
	for period := 1; period <= longest && i+period < len(words) && leastRepeats*period <= len(words); period++ {
		if words[i] != words[i+period] {
			continue
		}
		l := loop{i, i + period, period}
		for l.start > 0 && words[l.start-1] == words[l.start-1+period] {
			l.start--
		}
		for l.end < len(words) && words[l.end] == words[l.end-period] {
			l.end++
		}
		if l.end-l.start >= leastRepeats*period && l.end-l.start > best.end-best.start {
			best = l
		}
	}
	return best
}

// detector looks at the words of one speaker at a time.
type detector struct {
	scale int
	runs  bool
	words []heard
	texts []string
	// marked has the words of all stretches.
	marked []bool
}

func (d *detector) load(groups []score.Group, speaker string) {
	d.words, d.texts = d.words[:0], d.texts[:0]
	for i := range groups {
		g := &groups[i]
		stream := int16(slices.Index(g.HypStreams, speaker))
		for n := range g.Steps {
			if s := &g.Steps[n]; s.Hyp != nil && s.HypStream == stream {
				d.words, d.texts = append(d.words, heard{s.Hyp, g, s.Kind}), append(d.texts, s.Hyp.Text)
			}
		}
	}
	d.marked = append(d.marked[:0], make([]bool, len(d.words))...)
}

// markIfMostly marks a range if enough of its words, and more than half, pass a test.
func (d *detector) markIfMostly(start, end int, test func(heard) bool) (marked bool) {
	n := count(d.words[start:end], test)
	if n < leastWrong*d.scale || 2*n <= end-start {
		return false
	}
	for i := start; i < end; i++ {
		d.marked[i] = true
	}
	return true
}

func count(words []heard, test func(heard) bool) (n int) {
	for _, w := range words {
		if test(w) {
			n++
		}
	}
	return n
}

func (d *detector) markLoops() (loops []loop) {
	for i := 0; i < len(d.words); i++ {
		if !d.words[i].wrong() {
			continue
		}
		l := loopAt(d.texts, i, longestPhrase*d.scale)
		marked := d.markIfMostly(l.start, l.end, heard.wrong)
		if marked {
			loops = append(loops, l)
		}
		i = max(i, l.end-1)
	}
	return loops
}

// markRuns lets a run hold substitutions too, since an alignment pairs an invented word
// with any reference word that is left over.
func (d *detector) markRuns() {
	for start, end := 0, 0; start < len(d.words); start = end + 1 {
		for end = start; end < len(d.words) && d.words[end].wrong(); {
			end++
			if end < len(d.words) && apart(d.words[end-1], d.words[end]) {
				d.markIfMostly(start, end, heard.inserted)
				start = end
			}
		}
		d.markIfMostly(start, end, heard.inserted)
	}
}

func (h heard) inserted() bool { return h.kind == score.Insertion }

// apart reports a long pause between two words. Scattered insertions are not a run.
func apart(a, b heard) bool {
	const pause = 5 * transcript.Second
	return b.group.Start-a.group.End > pause || a.Timed && b.Timed && b.Start-a.End > pause
}

func (d *detector) appendStretches(found []Stretch, speaker string) []Stretch {
	loops := d.markLoops()
	if d.runs {
		d.markRuns()
	}
	for start := 0; start < len(d.words); start++ {
		if !d.marked[start] {
			continue
		}
		end := start + 1
		for end < len(d.words) && d.marked[end] {
			end++
		}
		s, quote := newStretch(d.words[start:end]), d.words[start:end]
		for ; len(loops) > 0 && loops[0].start < end; loops = loops[1:] {
			if l := loops[0]; (l.end-l.start)/l.period > s.Repeats {
				s.Repeats, quote = (l.end-l.start)/l.period, d.words[l.start:][:l.period]
			}
		}
		s.Index, s.Text = start, d.quote(quote)
		if s.Utterance == "" || len(quote[0].group.HypStreams) > 1 {
			s.Speaker = speaker
		}
		found, start = append(found, s), end
	}
	return found
}

func newStretch(words []heard) Stretch {
	first, last := words[0], words[len(words)-1]
	g := first.group
	s := Stretch{
		Recording: g.Recording, Utterance: g.Utterance, Span: g.Union(last.group.Span), Timed: g.Utterance == "",
		Length: len(words), Errors: count(words, heard.wrong),
	}
	if first.Timed && last.Timed {
		s.Span, s.Timed = first.Union(last.Span), true
	}
	for _, w := range words {
		s.Words = append(s.Words, w.Word)
	}
	return s
}

// quote writes the first of some tokens as they were compared.
func (d *detector) quote(words []heard) string {
	var text strings.Builder
	for i, w := range words {
		if i == quoted*d.scale {
			return text.String() + " …"
		}
		if i > 0 && (d.scale == 1 || w.From != words[i-1].From) {
			text.WriteByte(' ')
		}
		if w.Text != transcript.Space {
			text.WriteString(w.Text)
		}
	}
	return text.String()
}

// mostListed bounds the memory of a Summary.
const mostListed = 1000

// Summary counts any number of stretches, and lists the largest.
type Summary struct {
	Count, Errors int
	listed        []Stretch
}

// Add counts stretches. It does not keep their Words.
func (s *Summary) Add(stretches ...Stretch) {
	for _, stretch := range stretches {
		stretch.Words = nil
		s.Count, s.Errors, s.listed = s.Count+1, s.Errors+stretch.Errors, append(s.listed, stretch)
		if len(s.listed) == 2*mostListed {
			s.listed = s.Largest()
		}
	}
}

// Largest returns up to 1000 stretches, those with the most errors first.
func (s *Summary) Largest() []Stretch {
	sorted := sorting.SortedStable(slices.Values(s.listed), func(a, b Stretch) int { return cmp.Compare(b.Errors, a.Errors) })
	return sorted[:min(len(sorted), mostListed)]
}
