package format

import (
	"html"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/dialogue"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

var (
	voicePattern = lazy.Regexp(`<v(?:\.[^\s>]*)?\s+([^>]*)>`)
	// stylePattern matches the tags of subtitles. Others, as <unk>, are words.
	stylePattern = lazy.Regexp(`(?is)<rt>.*?(?:</rt>|</ruby>|$)|</?(?:[ibucv]|font|ruby|lang)(?:[.\s][^>]*)?>|<[\d:.]{9,}>|\{\\[^}]*\}`)
	// leadPattern matches what may stand before a label.
	leadPattern = lazy.Regexp(`^(?:\s|</?(?:[ib]|font)[^>]*>|\{\\[^}]*\}|(?:&gt;){2}|&[lr]rm;|[\x{200e}\x{200f}])*`)
	// A dash starts a speaker's line. It may touch the word only in a cue of several such lines.
	dashPattern  = lazy.Regexp(`(?m)^\s*(?:-|–|>>)\s`)
	closeDash    = lazy.Regexp(`(?m)^\s*[-–]([^\d\s-])`)
	lineBreaks   = strings.NewReplacer("\r", "\n", "[br]", "\n", "<br>", "\n", "<br/>", "\n")
	highlighting = lazy.Regexp(`<(?:u|font color=[^>]*)>(?s:.*?)</(?:u|font)>`)
)

// isDirectionMark reports the invisible marks that set the direction of writing.
func isDirectionMark(r rune) bool {
	return r == 0x200e || r == 0x200f || r >= 0x202a && r <= 0x202e || r >= 0x2066 && r <= 0x2069
}

// untagged returns text without tags, escapes and direction marks.
func (r *cueReader) untagged(text string) string {
	text = stylePattern().ReplaceAllString(lineBreaks.Replace(text), "")
	if r.web {
		text = html.UnescapeString(text)
	}
	return strings.Join(strings.FieldsFunc(text, isDirectionMark), "")
}

// shown returns the words in a part of the file.
func (r *cueReader) shown(at stretch) string {
	text := r.untagged(r.text[at.from:at.to])
	if _, later, _ := strings.Cut(text, "\n"); closeDash().MatchString(later) {
		text = closeDash().ReplaceAllString(text, " $1")
	}
	return strings.Join(appendFields(nil, dashPattern().ReplaceAllString(text, " ")), " ")
}

// part is one speaker's part of a cue.
type part struct {
	*cue
	speaker string
	text    stretch
}

// splitAtVoices cuts the cues at WebVTT's voice tags.
func (r *cueReader) splitAtVoices(cues []cue) (parts []part) {
	for i := range cues {
		c := &cues[i]
		if len(c.lines) == 0 {
			continue
		}
		speaker, start, from := "", c.lines[0].from, c.lines[0].from
		add := func(to int) {
			text := strings.TrimSuffix(strings.TrimRightFunc(r.text[from:to], isSpace), "</v>")
			if text != "" || speaker != "" {
				parts = append(parts, part{c, speaker, stretch{from, from + len(text)}})
			}
		}
		for _, m := range voicePattern().FindAllStringSubmatchIndex(r.text[start:c.block.to], -1) {
			add(start + m[0])
			speaker, from = strings.TrimSpace(r.untagged(r.text[start+m[2]:start+m[3]])), start+m[1]
		}
		add(c.block.to)
	}
	return parts
}

// splitAtLabels cuts the parts that have no voice at the labels that start their lines.
func (r *cueReader) splitAtLabels(parts []part) (split []part) {
	var candidates []dialogue.Candidate
	starts := make([][]int, len(parts))
	for i, p := range parts {
		for _, line := range p.lines {
			if p.speaker == "" && line.from >= p.text.from && line.from < p.text.to {
				from := line.from + len(leadPattern().FindString(r.text[line.from:min(line.to, p.text.to)]))
				candidates = append(candidates, dialogue.Candidate{Text: r.text[from:min(line.to, p.text.to)], Opens: starts[i] == nil})
				starts[i] = append(starts[i], from)
			}
		}
	}
	labels := r.findLabels(candidates)
	if labels == nil {
		return parts
	}
	goesOn, speaker := dialogue.MarkChangesOnly(labels), ""
	for i, p := range parts {
		if goesOn && p.speaker == "" {
			p.speaker = speaker
		}
		for n, from := range starts[i] {
			if labels[n].Name == "" {
				continue
			}
			if n > 0 {
				split = append(split, part{p.cue, p.speaker, stretch{p.text.from, len(strings.TrimRightFunc(r.text[:from], isSpace))}})
			}
			speaker = strings.TrimSpace(r.untagged(labels[n].Name))
			p.speaker = speaker
			p.text.from = p.text.to - len(strings.TrimLeftFunc(r.text[from+labels[n].Len():p.text.to], isSpace))
		}
		split, labels = append(split, p), labels[len(starts[i]):]
	}
	return split
}

// findLabels returns the label of each line of timed text, or nil, and notes
// their style for a writer.
func (in *input) findLabels(lines []dialogue.Candidate) []dialogue.Label {
	labels := dialogue.FindLabels(lines, dialogue.InTimedText)
	if i := slices.IndexFunc(labels, func(l dialogue.Label) bool { return l.Name != "" }); i >= 0 {
		in.label = labels[i]
		if in.label.After == strings.TrimSpace(in.label.After) && in.label.Before != "[[" {
			in.label.After += " " // the text was on the next line
		}
	}
	return labels
}

// segments makes a segment of each part, or of each run of parts that show the
// same words with one after another highlighted.
func (r *cueReader) segments(parts []part) (segments []transcript.Segment) {
	texts := make([]string, len(parts))
	for i, p := range parts {
		texts[i] = r.shown(p.text)
	}
	for i := 0; i < len(parts); {
		p := parts[i]
		seg := transcript.Segment{Recording: stemOf(r.name), Speaker: p.speaker, Span: p.Span, Timed: true, Line: int32(p.line), Items: plainWords(texts[i])}
		n := r.timeHighlighted(&seg, parts[i:], texts[i:])
		i += n
		if seg.Items == nil && seg.Speaker == "" {
			continue
		}
		segments = append(segments, seg)
		r.note(&seg, p.text, stretch{p.block.from, parts[i-1].block.to})
		if n > 1 && len(r.units) > 0 {
			r.units[len(r.units)-1].whole = true
		}
	}
	return segments
}

// timeHighlighted gives the words of a segment the times of the cues in which
// they are highlighted, and returns how many parts those are. If the first part
// starts no such run, it changes nothing and returns 1.
func (r *cueReader) timeHighlighted(seg *transcript.Segment, parts []part, texts []string) int {
	if !highlighting().MatchString(r.text[parts[0].text.from:parts[0].text.to]) &&
		(len(parts) == 1 || !highlighting().MatchString(r.text[parts[1].text.from:parts[1].text.to])) {
		return 1
	}
	words, reached, steps, n := seg.Items.Clone(), -1, 0, 0
	for ; n < len(parts) && texts[n] == texts[0] && parts[n].speaker == parts[0].speaker && len(words) > 0; n++ {
		raw := r.text[parts[n].text.from:parts[n].text.to]
		m := highlighting().FindStringIndex(raw)
		if m == nil {
			continue
		}
		before := r.untagged(raw[:m[0]])
		if len(before) <= reached { // the same words are said again
			break
		}
		reached, steps = len(before), steps+1
		first := len(strings.Fields(before+"x")) - 1
		for k := first; k < min(len(strings.Fields(r.untagged(raw[:m[1]]))), len(words)); k++ {
			if !words[k].Timed {
				words[k].Span, words[k].Timed = parts[n].Span, true
			}
			words[k].Span = words[k].Union(parts[n].Span)
		}
	}
	if n < 2 || steps == 0 {
		return 1
	}
	seg.Items, seg.Span = words, seg.Union(parts[n-1].Span)
	return n
}
