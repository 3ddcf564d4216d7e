package dialogue

import (
	"regexp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// A stamp is a time or a range of times, with or without brackets. A number of
// seconds counts only in a range.
const (
	clock   = `\d{1,3}:\d{1,2}:\d{1,2}(?:[.,]\d{1,6}|[:;]\d\d)?|\d{1,3}:\d\d(?:[.,]\d{1,6})?`
	seconds = `\d+\.\d+s?`
	dash    = `\s*(?:-{1,2}>|[-–—→])\s*`
	stamp   = `(?P<open>[\[(]\s*)?(?:(?P<start>` + clock + `)(?:` + dash + `(?P<end>` + clock + `))?(?:\s?[AP]M)?|` +
		`(?P<start>` + seconds + `)` + dash + `(?P<end>` + seconds + `))(?:\s*[\])])?`
)

var (
	// stampFirst is "[00:01 --> 00:03] text", or a stamp on a line of its own.
	stampFirst = compile(`^\**` + stamp + `(?:\**\s*[-–:|]?\s+|:?\**$)`)
	// nameFirst is "Ana  0:03", "Speaker 1 (00:03):" or "[Ana] 10:02:15", with or without text after it.
	nameFirst = compile(`^[\[*]*(?P<name>[^\s\d\[(*][^\t:\[\]*]{0,80}?)[\]*]*(?P<gap>(?:[:,]\**|\s[-–|])?\s+)` +
		stamp + `(?:[:*]*\s+|[:*]*$)`)
	// Inline matches a stamp within a text. One that follows a remark, as in
	// "[inaudible 00:01:23]", is the first group.
	Inline = compile(`[\[({]\s*(?:` + clock + `)\s*[\])}]|#\d\d:\d\d:\d\d[-.]\d#|\[[\pL ]+?( \d\d:\d\d:\d\d)\]`)
)

// header is the start of a line that has a stamp.
type header struct {
	// length is the number of bytes before the text. The ranges count from the start of the line.
	length           int
	name, start, end Range
	// evident reports that ordinary text has no such lines.
	evident bool
}

// matchHeader returns the header that a line starts with, or nil.
func matchHeader(pattern *regexp.Regexp, line string) *header {
	if !strings.ContainsAny(line, ":.") {
		return nil
	}
	m := pattern.FindStringSubmatchIndex(line)
	if m == nil {
		return nil
	}
	groups := map[string]Range{}
	for i, name := range pattern.SubexpNames() {
		if m[2*i] >= 0 {
			groups[name] = Range{m[2*i], m[2*i+1]}
		}
	}
	h := &header{length: m[1], name: groups["name"], start: groups["start"], end: groups["end"]}
	start, name, gap := h.start.Of(line), h.name.Of(line), groups["gap"].Of(line)
	marked := groups["open"].To > 0
	if pattern == stampFirst() {
		h.evident = marked || strings.Contains(line[:h.length], ">") || strings.Count(start, ":") > 1
		if !h.evident && !strings.Contains(start, ":") { // "1.5-2.5 metres"
			return nil
		}
		return h
	}
	spaced := strings.Contains(strings.ReplaceAll(gap, "\u00a0", " "), "  ") || strings.Contains(gap, "\t")
	h.evident = spaced || line[0] == '[' || IsNumberedSpeaker(name) || strings.Count(start, ":") > 1 ||
		marked && strings.HasSuffix(strings.TrimRight(line[:h.length], " \t*"), ":")
	switch {
	case !IsName(name) && (!mayBeName(name) || !spaced && line[0] != '['):
		return nil
	case h.length < len(line) && !marked && !spaced: // "Monday 10:30 suits me"
		return nil
	}
	return h
}

// findHeaders returns the header of each line, or nil if there is no evidence
// that the lines have time stamps. A stamp without a name may stand among those
// that have one.
func findHeaders(lines []Line, prior Prior) []*header {
	named, bare := make([]*header, len(lines)), make([]*header, len(lines))
	balance := 0
	for i, line := range lines {
		bare[i] = matchHeader(stampFirst(), line.Text)
		if bare[i] == nil {
			named[i] = matchHeader(nameFirst(), line.Text)
		}
		balance += 20*one(named[i] != nil) - one(bare[i] != nil)
	}
	for i, h := range bare {
		if h != nil && (h.evident || h.length == len(lines[i].Text)) {
			named[i] = h
		}
	}
	choices := [][]*header{bare, named}
	if balance > 0 && countNamed(named) > 1 || countHeaders(bare) == 0 {
		choices = [][]*header{named, bare}
	}
	for _, headers := range choices {
		keepEvident(headers, lines)
		if prior == Certain && countHeaders(headers) > 0 || areStamps(headers, lines) {
			return headers
		}
	}
	return nil
}

func countHeaders(headers []*header) (n int) {
	for _, h := range headers {
		n += one(h != nil)
	}
	return n
}

func countNamed(headers []*header) (n int) {
	for _, h := range headers {
		n += one(h != nil && h.name.To > 0)
	}
	return n
}

// keepEvident clears the doubtful headers of a file in which most are not. They
// are speech that starts with a time, as in "10:30 suits me".
func keepEvident(headers []*header, lines []Line) {
	doubtful := func(i int) bool {
		h := headers[i]
		return h != nil && !h.evident && (h.length < len(lines[i].Text) || h.name.To > 0)
	}
	n := 0
	for i := range headers {
		n += one(doubtful(i))
	}
	if 2*n > countHeaders(headers) {
		return
	}
	for i := range headers {
		if doubtful(i) {
			headers[i] = nil
		}
	}
}

// areStamps weighs the evidence that some headers are those of a transcript:
// they begin near the top, and their times rise.
func areStamps(headers []*header, lines []Line) bool {
	const mostTitleLines = 15
	var times []transcript.Time
	var first *header
	evident, alone, falls, above := 0, 0, 0, 0
	for i, h := range headers {
		if h == nil {
			above += one(first == nil)
			continue
		}
		t, _ := parseClock(h.start.Of(lines[i].Text))
		if first == nil {
			first = h
		} else if t < times[len(times)-1] {
			falls++
		}
		times = append(times, t)
		evident += one(h.evident)
		alone += one(h.length == len(lines[i].Text))
	}
	switch n := len(times); {
	case n == 0 || above > mostTitleLines || 4*falls > n && first.end.To == 0:
		return false
	case n == 1:
		return first.evident && above == 0 && (first.end.To > 0 || times[0] < transcript.Minute)
	case 2*evident > n:
		return above <= 2*n+2
	case 2*alone > n:
		// An agenda has its times alone on their lines too, but they end in 0 or 5.
		uneven := slices.ContainsFunc(times, func(t transcript.Time) bool { return t%(5*transcript.Second) != 0 })
		return above <= 2*n && (times[0] < transcript.Minute || n >= 10 || n >= 3 && uneven && falls == 0)
	}
	return 10*len(times) >= 8*len(lines) && (times[0] < transcript.Minute || len(times) >= 10)
}

// parseClock reads a stamp's time. Frames at its end are left out, since their
// rate is not known; the time is then not exact.
func parseClock(text string) (t transcript.Time, exact bool) {
	text, exact = strings.ReplaceAll(text, ";", ":"), true
	if strings.Count(text, ":") == 3 {
		text, exact = text[:strings.LastIndexByte(text, ':')], false
	}
	t, ok := timing.Parse(text, timing.Seconds)
	if !ok {
		return timing.Unknown, false
	}
	return t, exact
}
