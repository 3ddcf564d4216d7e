package keyword

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// mostReadings bounds the ways to say one keyword that are looked for.
const mostReadings = 256

// index holds each reading of some keywords, with a space after each token. It gives
// "" for the beginning of a longer reading.
type index map[string]string

// Matcher finds the keywords of a list in alignments. It is not safe for concurrent use.
type Matcher struct {
	list *List
	text *normalize.Normalizer
	fold func(string) string
	all  index
	// readings remembers those of each keyword.
	readings map[string][]string
}

// NewMatcher returns a Matcher for results that were scored with some options. It
// normalises the keywords as those did the text.
func NewMatcher(list *List, opt score.Options) *Matcher {
	m := &Matcher{list: list, text: opt.Text, fold: normalize.Fold, readings: map[string][]string{}}
	if m.text == nil {
		m.text, _ = normalize.New(normalize.Options{CaseSensitive: opt.CaseSensitive}) // these options are valid
	}
	if opt.CaseSensitive {
		m.fold = normalize.Compose
	}
	m.all = m.index(list.All)
	return m
}

// compared drops the punctuation around a token, so that a keyword is found at the end of
// a sentence in text that was not normalised.
func (m *Matcher) compared(token string) string {
	return m.fold(cmp.Or(strings.Trim(token, `.,?!;:"“”()`), token))
}

func (m *Matcher) readingsOf(keyword string) []string {
	readings, known := m.readings[keyword]
	if !known {
		readings = slices.DeleteFunc(m.extend([]string{""}, m.text.Tokens(keyword)), func(r string) bool { return r == "" })
		m.readings[keyword] = readings
	}
	return readings
}

// extend continues each of some readings with each path through tokens.
func (m *Matcher) extend(readings []string, tokens transcript.Sequence) []string {
	for i := range tokens {
		var longer []string
		for _, alt := range tokens[i].Alts {
			longer = append(longer, m.extend(readings, alt)...)
		}
		for n := 0; n < len(readings) && !tokens[i].IsAlternation(); n++ {
			longer = append(longer, readings[n])
			if readings[n] != "" || tokens[i].Text != transcript.Space {
				longer[n] += m.compared(tokens[i].Text) + " "
			}
		}
		readings = longer[:min(len(longer), mostReadings)]
	}
	return readings
}

// index lets the first of two keywords that read the same stand for both.
func (m *Matcher) index(keywords []string) index {
	x := make(index, len(keywords))
	for _, keyword := range keywords {
		for _, reading := range m.readingsOf(keyword) {
			for end, b := range []byte(reading) {
				if start := reading[:end+1]; b == ' ' && x[start] == "" {
					x[start] = ""
				}
			}
			if x[reading] == "" {
				x[reading] = strings.TrimSpace(keyword)
			}
		}
	}
	return x
}

// Occurrence is a keyword that was spoken, or one that only the hypothesis has.
type Occurrence struct {
	Keyword string
	// Steps indexes the group's steps that hold its words, and Wrong the errors that spoil it.
	Steps, Wrong []int
	Spoken       bool
}

// Find returns the keywords of a group. A phrase must be one speaker's.
func (m *Matcher) Find(g *score.Group) (found []Occurrence) {
	x := m.all
	if own := m.list.of(g); len(own) > 0 {
		x = m.index(slices.Concat(m.list.All, own))
	}
	if len(x) == 0 {
		return nil
	}
	for stream := range g.RefStreams {
		m.scan(x, g, func(s *score.Step) *transcript.Word { return wordOf(s.Ref, s.RefStream, stream) }, func(keyword string, steps []int) {
			found = append(found, Occurrence{keyword, steps, spoilers(g, steps), true})
		})
	}
	for stream := range g.HypStreams {
		m.scan(x, g, func(s *score.Step) *transcript.Word { return wordOf(s.Hyp, s.HypStream, stream) }, func(keyword string, steps []int) {
			if wrong := spoilers(g, steps); wrong != nil {
				found = append(found, Occurrence{keyword, steps, wrong, false})
			}
		})
	}
	return found
}

// spoilers returns the wrong words among some steps, and those that their speakers have
// between them on only one side.
func spoilers(g *score.Group, steps []int) (wrong []int) {
	first := g.Steps[steps[0]]
	for n := steps[0]; n <= steps[len(steps)-1]; n++ {
		s := g.Steps[n]
		own := slices.Contains(steps, n) || s.Kind == score.Insertion && s.HypStream == first.HypStream || s.Kind == score.Deletion && s.RefStream == first.RefStream
		if own && s.Kind != score.Correct && s.Kind != score.SpeakerError {
			wrong = append(wrong, n)
		}
	}
	return wrong
}

// Key is the same for two keywords that read the same, as the lists of two utterances may have them.
func (m *Matcher) Key(keyword string) string {
	if readings := m.readingsOf(keyword); len(readings) > 0 {
		return readings[0]
	}
	return ""
}

// of returns the keywords that only some groups have.
func (l *List) of(g *score.Group) []string {
	if own, ok := l.ByID[g.Utterance]; ok {
		return own
	}
	return l.ByID[g.Recording]
}

func wordOf(w *transcript.Word, its int16, wanted int) *transcript.Word {
	if int(its) != wanted {
		return nil
	}
	return w
}

// scan calls visit for each keyword among the words that word picks from the steps.
func (m *Matcher) scan(x index, g *score.Group, word func(*score.Step) *transcript.Word, visit func(keyword string, steps []int)) {
	steps, texts := make([]int, 0, len(g.Steps)), make([]string, 0, len(g.Steps))
	for i := range g.Steps {
		if w := word(&g.Steps[i]); w != nil {
			steps, texts = append(steps, i), append(texts, m.compared(w.Text))
		}
	}
	var reading []byte
	for start := range texts {
		reading = reading[:0]
		for end := start; end < len(texts); end++ {
			reading = append(append(reading, texts[end]...), ' ')
			keyword, goesOn := x[string(reading)]
			if !goesOn {
				break
			}
			if keyword != "" {
				visit(keyword, steps[start:end+1])
			}
		}
	}
}
