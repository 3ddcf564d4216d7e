package dialogue

import (
	"regexp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
)

// Label is a speaker's name at the start of a line, with the signs around it.
// The zero value stands for a line without one.
type Label struct {
	Name string
	// Before and After are the signs and spaces around the name.
	Before, After string
}

// Len returns the number of bytes that the label takes.
func (l Label) Len() int { return len(l.Before) + len(l.Name) + len(l.After) }

// For writes the label with another name.
func (l Label) For(name string) string { return l.Before + name + l.After }

// Bracketed is the label that Crosstalk writes, as WhisperX does. It needs no
// evidence to be read.
var Bracketed = Label{Before: "[", After: "]: "}

// labelStyle is a way to write labels. Its pattern captures what comes before
// the name, the name, and what comes after it.
type labelStyle struct {
	pattern func() *regexp.Regexp
	// evident reports that nothing but a label is written in this way.
	evident bool
}

var labelStyles = []labelStyle{
	{compile(`^(\[\[)([^\[\]]+)(\]\]:?\s*)`), true},
	{compile(`^(\[)([^\]]+)(\]:\s*)`), true},
	{compile(`^([\[(<])((?i:speaker|spk)[ _]?[\w?]{1,3})([\])>]:?\s*)`), true},
	{compile(`^()(SPEAKER_\d+|(?i:speaker) (?:\d{1,2}|[A-Z]))(\s*$|\t\s*| [-–] )`), true},
	{compile(`^((?:[-–>]+\s*)?\**)([^\s:：*\[][^:：*\t]{0,80}?)(\**\s?(?::\**(?:\s+|$)|：\s*))`), false},
	{compile(`^()(\pL[\pL\d _]{0,20})(:)\pL`), false},
	{compile(`^()([QA])(\.\s+)`), false},
	{compile(`^(\[)([^\]]+)(\]\s+)\S`), false},
	{compile(`^()(\pL[\pL. ]{0,30})(\t\s*)\S`), false},
}

// compile makes a pattern in which \s also matches the no-break spaces that Word
// and web pages have.
func compile(pattern string) func() *regexp.Regexp {
	return lazy.Regexp(strings.NewReplacer(`[^\s`, `[^\s\p{Zs}`, `\s`, `[\s\p{Zs}]`).Replace(pattern))
}

// Candidate is a line that may start with a label.
type Candidate struct {
	Text string
	// Opens marks the first line of a paragraph, a cue or a turn.
	Opens bool
}

// Prior says how likely labels are, before the lines have been looked at.
type Prior int

// The priors.
const (
	// InProse is for text that shows no other structure.
	InProse Prior = iota
	// InTimedText is for subtitles and text with time stamps.
	InTimedText
	// Certain is for text that the user has declared to be a dialogue.
	Certain
)

// FindLabels returns the label of each line, or nil if there is no evidence
// that the lines have labels. A file has one style of label: the commonest.
func FindLabels(lines []Candidate, prior Prior) []Label {
	var best []Label
	most := 0
	for _, style := range labelStyles {
		labels := make([]Label, len(lines))
		for i, line := range lines {
			if m := style.pattern().FindStringSubmatch(line.Text); m != nil && (style.evident || mayBeName(m[2])) {
				labels[i] = Label{Name: m[2], Before: m[1], After: m[3]}
			}
		}
		if style.evident && prior == InProse && mayBeProse(labels) {
			continue
		}
		if !style.evident && prior != Certain && !keepNames(labels, lines, prior) {
			continue
		}
		if n := tally(labels, lines).labels; n > most {
			best, most = labels, n
		}
	}
	return best
}

// mayBeProse reports labels of an evident style that prose has too: footnotes, as
// in "[1]: see above", or one line that happens to be "speaker 2".
func mayBeProse(labels []Label) bool {
	names := slices.DeleteFunc(slices.Clone(labels), func(l Label) bool { return !mayBeName(l.Name) })
	return len(names) == 0 || len(names) == 1 && names[0].Before == "" && strings.HasPrefix(names[0].Name, "speaker ")
}

// evidence counts what speaks for a set of labels.
type evidence struct {
	labels int
	uses   map[string]int
	// numbered, roles and fullNames count labels by the kind of their name, and
	// again those whose name comes more than once.
	numbered, roles, fullNames, again int
	// regulars counts the names that come more than once, and changes the changes of name.
	regulars, changes int
	// share is the share of the opening lines that have a label.
	share float64
}

func tally(labels []Label, lines []Candidate) evidence {
	e := evidence{uses: map[string]int{}}
	opening, opened, last := 0, 0, ""
	for i, l := range labels {
		opening += one(lines[i].Opens)
		if l.Name == "" {
			continue
		}
		opened += one(lines[i].Opens)
		e.labels++
		e.uses[l.Name]++
		e.changes += one(last != "" && last != l.Name)
		last = l.Name
	}
	for name, n := range e.uses {
		e.numbered += n * one(IsNumberedSpeaker(name))
		e.roles += n * one(isRole(name))
		e.fullNames += n * one(strings.Contains(name, " ") && name != strings.ToUpper(name))
		e.again += n * one(n > 1)
		e.regulars += one(n > 1)
	}
	e.share = float64(opened) / float64(max(opening, 1))
	return e
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// keepNames clears the labels that are more likely words, and reports whether
// the others are evidence enough.
func keepNames(labels []Label, lines []Candidate, prior Prior) bool {
	all := tally(labels, lines)
	// In a meeting's subtitles most cues have a name, written as its owner likes.
	if prior == InTimedText && all.share >= 0.5 && all.labels >= 3 && 2*all.again >= all.labels {
		for i, l := range labels {
			if (!lines[i].Opens || all.share < 0.9) && all.uses[l.Name] < 2 && !IsName(l.Name) {
				labels[i] = Label{}
			}
		}
		return true
	}
	for i, l := range labels {
		oneWord := !strings.Contains(l.Name, " ") && strings.ToUpper(l.Name) != l.Name
		if !IsName(l.Name) && !isRole(l.Name) && (!oneWord || all.uses[l.Name] < 2 && all.share < 1) {
			labels[i] = Label{}
		}
	}
	e := tally(labels, lines)
	switch {
	case e.numbered > 0 && 2*e.numbered >= e.labels:
		return true
	case e.regulars >= 2 && e.changes >= 3: // two speakers take turns
		return true
	case e.labels < 2 || e.share < 0.5:
		return false
	}
	return 2*e.again >= e.labels && (len(e.uses) > 1 || e.share >= 0.8) || 2*e.roles > e.labels ||
		e.share == 1 && (prior == InTimedText || e.fullNames == e.labels)
}

// MarkChangesOnly reports labels that stand only where the speaker changes, so
// that the text between them goes on with the last speaker.
func MarkChangesOnly(labels []Label) bool {
	last := ""
	for _, l := range labels {
		if l.Name == "" {
			continue
		}
		if l.Name == last || l.Before == Bracketed.Before && strings.HasPrefix(l.After, "]:") {
			return false
		}
		last = l.Name
	}
	return true
}
