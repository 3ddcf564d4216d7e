package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// audacity is a label track: start, end and text, parted by tabs.
var audacity = codec{name: "audacity", signed: isAudacity, read: readAudacity, fit: fitDocument, document: audacityDocument()}

const audacityLayout = "an Audacity label is: start, end and text, parted by tabs"

func audacityDocument() *document {
	doc := blocks("", func(_ int, seg *transcript.Segment) string {
		return fmt.Sprintf("%.6f\t%.6f\t%s", seg.Start.Seconds(), seg.End.Seconds(), labelled(seg))
	}, "\n", "\n").spelt(func(words string) string { return words })
	doc.wordTimes = true
	return doc
}

func isAudacity(in *input) bool {
	lines, labels := in.firstLines(20), 0
	for _, line := range lines {
		f := appendFields(nil, line)
		if len(f) >= 2 && isTime(f[0]) && isTime(f[1]) && strings.ContainsAny(f[0], ".,") && strings.ContainsAny(f[1], ".,") || f[0] == `\` {
			labels++
		}
	}
	return 2*labels > len(lines)
}

func readAudacity(in *input) ([]transcript.Segment, error) {
	var segments []transcript.Segment
	for i, line := range in.placedLines() {
		in.line = i + 1
		f := appendFields(nil, line.text)
		if len(f) == 0 || f[0] == `\` { // the frequencies of a spectral selection
			continue
		}
		if err := in.fieldCount(f, 2, math.MaxInt, audacityLayout); err != nil {
			return nil, err
		}
		span, err := in.startAndEnd(f, audacityLayout)
		if err != nil {
			return nil, err
		}
		_, rest, _ := strings.Cut(in.text[line.from:line.to], f[0])
		_, rest, _ = strings.Cut(rest, f[1])
		seg := transcript.Segment{Recording: stemOf(in.name), Span: span, Timed: true, Line: int32(in.line)}
		text := strings.TrimLeftFunc(rest, isSpace)
		if m := speakerPattern.FindStringSubmatch(text); m != nil {
			seg.Speaker, text = m[1], text[len(m[0]):]
		}
		seg.Items = plainWords(text)
		segments = append(segments, seg)
		if in.note(&seg, stretch{line.to - len(text), line.to}, line.stretch); rest == "" && len(in.units) > 0 {
			in.units[len(in.units)-1].lead = "\t"
		}
	}
	if areWords(segments) {
		return asWords(segments), nil
	}
	return segments, nil
}

// areWords reports labels that time single words rather than utterances.
func areWords(segments []transcript.Segment) bool {
	single := 0
	for i := range segments {
		if len(segments[i].Items) == 1 && segments[i].Duration() < 2*transcript.Second {
			single++
		}
	}
	return single >= 8 && 20*single >= 19*len(segments)
}

// asWords gives each segment's time to its words, and gathers them in implied segments.
func asWords(segments []transcript.Segment) []transcript.Segment {
	words := newTimedWords(len(segments))
	for i := range segments {
		seg := &segments[i]
		for _, item := range timedAcross(plainText(seg.Items), seg.Span, int(seg.Line)) {
			words.add(streamOf(seg), &item, noSegment)
		}
	}
	return words.deal(nil)
}

// timit is TIMIT's .phn, .wrd and .txt: a first and a last sample at 16 kHz, and a label.
var timit = codec{name: "timit", extensions: []string{".phn", ".wrd"}, matches: matchesTIMIT, read: readTIMIT}

const timitLayout = "a TIMIT line is: first-sample last-sample label"

func matchesTIMIT(f []string) bool {
	return len(f) >= 3 && isDigits(f[0]) && isDigits(f[1]) && len(f[1]) >= max(3, len(f[0])) && !isTime(f[2])
}

// ticks reads a start and an end that count in some fraction of a second.
func (in *input) ticks(f []string, perSecond float64, layout string) (span transcript.Span, err error) {
	for _, field := range f[:2] {
		n, err := strconv.ParseUint(field, 10, 48)
		if err != nil {
			return span, in.fail(quote(field)+" is not a whole number", layout)
		}
		span.Start, span.End = span.End, transcript.Seconds(float64(n)/perSecond)
	}
	if span.End < span.Start {
		err = in.fail(fmt.Sprintf("the end %s is before the start %s", f[1], f[0]), "correct the times")
	}
	return span, err
}

func readTIMIT(in *input) ([]transcript.Segment, error) {
	var segments []transcript.Segment
	sentence := false
	for f := range in.rows() {
		if err := in.fieldCount(f, 3, math.MaxInt, timitLayout); err != nil {
			return nil, err
		}
		span, err := in.ticks(f, 16000, timitLayout)
		if err != nil {
			return nil, err
		}
		sentence = sentence || len(f) > 3
		segments = append(segments, transcript.Segment{
			Recording: stemOf(in.name), Span: span, Timed: true, Items: plainWords(strings.Join(f[2:], " ")), Line: int32(in.line),
		})
	}
	if sentence {
		return segments, nil
	}
	return asWords(segments), nil
}
