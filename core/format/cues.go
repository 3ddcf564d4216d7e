package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/dialogue"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// srt, vtt and sbv are subtitles: SubRip, WebVTT and YouTube's SubViewer.
var (
	srt = codec{
		name: "srt", extensions: []string{".srt"}, signed: isSRT, read: readCues, fit: fitDocument,
		document: blocks("", srtBlock, "\n\n", "\n").spelt(func(words string) string { return words }),
	}
	vtt = codec{
		name: "vtt", label: "WebVTT", extensions: []string{".vtt"}, read: readCues, fit: fitDocument, signed: isVTT,
		document: blocks("WEBVTT\n\n", vttBlock, "\n\n", "\n").spelt(vttEscapes.Replace),
	}
	sbv = codec{
		name: "sbv", extensions: []string{".sbv"}, read: readCues, fit: fitDocument, signed: isSBV,
		document: blocks("", sbvBlock, "\n\n", "\n").spelt(func(words string) string { return words }),
	}
)

const cueLayout = "a cue's times are written as 00:01:02,500 --> 00:01:04,000"

var (
	arrowTiming  = lazy.Regexp(`^\s*(\S+?)\s*-->\s*(\S+)`)
	sbvTiming    = lazy.Regexp(`^(\d+:\d\d:\d\d\.\d+),(\d+:\d\d:\d\d\.\d+)$`)
	brokenTiming = lazy.Regexp(`^\d+:\d\d[:.,]\d\S*\s*-+\s*>?\s*(\d+:\d\d\S*)?$|^\d+:\d\d:\d\d\.\d+,\S*$`)
)

func isVTT(in *input) bool { return strings.HasPrefix(in.head(), "WEBVTT") }

func isSBV(in *input) bool { return slices.ContainsFunc(in.firstLines(1), sbvTiming().MatchString) }

// isSRT leaves cues without numbers to be a dialogue if each has a line for its
// speaker, as Teams wrote them, or if the text stands beside the times.
func isSRT(in *input) bool {
	for n, line := range in.firstLines(2) {
		m := arrowTiming().FindStringSubmatch(line)
		if m == nil || !strings.Contains(m[1], ":") || isVTT(in) || m[1][0] == '[' || m[1][0] == '(' {
			continue
		}
		return in.extension() == ".srt" || n == 1 && isDigits(in.firstLines(1)[0]) ||
			!slices.ContainsFunc(in.sampleTurns(), func(t dialogue.Turn) bool { return t.Speaker != "" || len(t.Body) > 0 && t.Body[0].Number == t.Line })
	}
	return false
}

// cue is a time and the lines that are shown in it.
type cue struct {
	transcript.Span
	line  int
	block stretch
	lines []stretch
}

// cueReader goes by the lines of times, so stray or missing blank lines do no harm.
type cueReader struct {
	*input
	all     []textLine
	pattern *regexp.Regexp
	web     bool
	// unpadded is for Teams' older times; see timing.IsUnpadded.
	unpadded bool
}

func readCues(in *input) ([]transcript.Segment, error) {
	r := cueReader{input: in, all: in.placedLines(), pattern: arrowTiming(), web: isVTT(in)}
	if isSBV(in) {
		r.pattern = sbvTiming()
	}
	timings, err := r.findTimings()
	if err != nil {
		return nil, err
	}
	cues := make([]cue, len(timings))
	for n, at := range timings {
		end := len(r.all)
		if n+1 < len(timings) {
			end = r.cueStart(timings[n+1])
		}
		if cues[n], err = r.cue(at, max(end, at+1)); err != nil {
			return nil, err
		}
	}
	if len(timings) > 0 && !r.web {
		r.skipLines(0, r.cueStart(timings[0]), "the lines before the first cue")
	}
	r.dropRolledLines(cues)
	segments := r.segments(r.splitAtLabels(r.splitAtVoices(cues)))
	if line := timing.Restart(segments); line > 0 {
		in.notes.Warn(line, backwardsWarning)
	}
	return segments, nil
}

// findTimings returns the indexes of the lines that hold times.
func (r *cueReader) findTimings() (timings []int, err error) {
	for i, line := range r.all {
		r.line = i + 1
		var m []string
		if strings.ContainsAny(line.text, ">:") && (!r.web || !strings.HasPrefix(line.text, "NOTE")) {
			m = r.pattern.FindStringSubmatch(line.text)
		}
		if m != nil {
			timings, r.unpadded = append(timings, i), r.unpadded || timing.IsUnpadded(m[1])
		} else if brokenTiming().MatchString(line.text) {
			return nil, r.fail(quote(line.text)+" is not a start and an end", cueLayout)
		}
	}
	r.line = 1
	if len(timings) == 0 && !r.web && strings.TrimFunc(r.text, isSpace) != "" {
		return nil, r.fail("there are no cues", cueLayout)
	}
	return timings, nil
}

func (r *cueReader) skipLines(from, to int, what string) {
	for i := from; i < to; i++ {
		if r.all[i].text != "" {
			r.notes.Skip(i+1, what, r.all[i].text)
		}
	}
}

// cueStart returns the first line of the cue that has its times at a line: the
// line of its number or its name, if it has one.
func (r *cueReader) cueStart(timing int) int {
	before := timing - 1
	if !r.web && before > 0 && r.all[before].text == "" && isDigits(r.all[before-1].text) && (before == 1 || r.all[before-2].text == "") {
		before-- // a file with a blank line after every line
	}
	if before < 0 || r.pattern == sbvTiming() {
		return timing
	}
	name := r.all[before].text
	if isDigits(name) || r.web && name != "" && before > 0 && r.all[before-1].text == "" {
		return before
	}
	return timing
}

// cue reads the cue that has its times at one line and ends before another.
func (r *cueReader) cue(at, end int) (c cue, err error) {
	r.line = at + 1
	m := r.pattern.FindStringSubmatch(r.all[at].text)
	if r.unpadded {
		m[1], m[2] = timing.PadMilliseconds(m[1]), timing.PadMilliseconds(m[2])
	}
	c = cue{line: r.line, block: stretch{r.all[r.cueStart(at)].from, r.all[at].to}}
	c.Span, err = r.spanOf(m[1], m[2], cueLayout)
	for i := at + 1; i < end; i++ {
		text := r.all[i].text
		if r.web && r.all[i-1].text == "" && (strings.HasPrefix(text, "NOTE") || text == "STYLE" || text == "REGION") {
			r.skipLines(i, end, "notes and styles")
			break
		}
		if text != "" {
			c.lines, c.block.to = append(c.lines, r.all[i].stretch), r.all[i].to
		}
	}
	return c, err
}

// dropRolledLines is for rolling captions, which show each line again above the
// next. YouTube's are known by their tags, and others by that pattern.
func (r *cueReader) dropRolledLines(cues []cue) {
	var repeats []*cue
	rolled, last := 0, ""
	for i := range cues {
		c := &cues[i]
		if len(c.lines) == 0 {
			continue
		}
		first, final := r.shown(c.lines[0]), r.shown(c.lines[len(c.lines)-1])
		if first == last {
			repeats = append(repeats, c)
			if final != first {
				rolled++
			}
		}
		last = final
	}
	if r.web && strings.Contains(r.text, "><c>") || rolled >= 2 && 3*rolled >= len(cues) {
		for _, c := range repeats {
			r.notes.Skip(c.line, "lines that rolling captions show again", r.shown(c.lines[0]))
			c.lines = c.lines[1:]
		}
	}
}
