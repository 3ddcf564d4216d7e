package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

var rttm = codec{
	name: "rttm", extensions: []string{".rttm"}, timed: true,
	matches: matchesRTTM, read: readRTTM, fit: fitRTTM, records: recordsRTTM, restyle: restyleRTTM, preface: prefaceRTTM,
}

const (
	rttmLayout = "an RTTM line is: type recording channel start duration word subtype speaker confidence [lookahead], " +
		"with <NA> for no value and no spaces within a field"
	notApplicable = "<NA>"
)

var rttmTypes = []string{"LEXEME", "SPEAKER", "NOSCORE", "SPKR-INFO", "SEGMENT", "NO_RT_METADATA", "NORTMETADATA",
	"NON-LEX", "NON-SPEECH", "FILLER", "EDIT", "IP", "SU", "CB", "A/P"}

func matchesRTTM(f []string) bool {
	return len(f) >= 5 && slices.Contains(rttmTypes, strings.ToUpper(f[0])) &&
		(f[3] == notApplicable || isTime(strings.TrimSuffix(f[3], "*")))
}

// isOptionalSubtype reports whether asclite lets a kind of word be left out.
func isOptionalSubtype(subtype string) bool {
	return slices.Contains([]string{"fp", "frag", "un-lex", "for-lex"}, strings.ToLower(subtype))
}

type rttmReader struct {
	*input
	words    *timedWords
	segments []transcript.Segment
	// latest is each speaker's last SPEAKER line so far, as an index plus one.
	latest map[stream]int32
	// estimated holds the SPEAKER lines whose times have stars. One that just
	// spans its words says no more than they do.
	estimated map[int32]bool
}

func readRTTM(in *input) ([]transcript.Segment, error) {
	r := rttmReader{input: in, words: newTimedWords(strings.Count(in.text, "LEXEME ")), latest: map[stream]int32{}, estimated: map[int32]bool{}}
	r.segments = make([]transcript.Segment, 0, min(strings.Count(in.text, "SPEAKER "), in.mostRows()))
	for f := range in.rows() {
		switch kind := strings.ToUpper(f[0]); {
		case kind == "LEXEME" || kind == "SPEAKER" || kind == "NOSCORE":
			if err := r.row(kind, f); err != nil {
				return nil, err
			}
		case !slices.Contains(rttmTypes, kind):
			return nil, in.fail(fmt.Sprintf("%s is no RTTM type", quote(f[0])), "start the line with SPEAKER, LEXEME or another of NIST's types")
		}
	}
	r.findSegments()
	segments := r.words.deal(r.segments)
	for i := range segments {
		seg := &segments[i]
		if extent, ok := seg.Items.Extent(); ok && r.estimated[seg.Line] && extent == seg.Span {
			seg.Implied = true
		}
	}
	return segments, nil
}

func (r *rttmReader) row(kind string, f []string) error {
	least := 8
	if kind == "NOSCORE" {
		least = 5
	}
	if err := r.fieldCount(f, least, 10, rttmLayout); err != nil {
		return err
	}
	// A star marks a time that was estimated.
	span, err := r.startAndDuration([]string{strings.TrimSuffix(f[3], "*"), strings.TrimSuffix(f[4], "*")}, rttmLayout)
	if err != nil {
		return err
	}
	s := stream{recording: f[1], channel: f[2]}
	if len(f) > 7 && !strings.EqualFold(f[7], notApplicable) {
		s.speaker = f[7]
	}
	model := transcript.Word{Span: span, Timed: true, Line: int32(r.line)}
	if len(f) > 8 {
		if err := r.confidence(&model, f[8], rttmLayout); err != nil {
			return err
		}
	}
	if kind == "LEXEME" {
		return r.lexeme(s, f[5], f[6], model)
	}
	r.segments = append(r.segments, transcript.Segment{Recording: s.recording, Channel: s.channel, Speaker: s.speaker,
		Span: span, Timed: true, Ignore: kind == "NOSCORE", Line: model.Line})
	if kind == "SPEAKER" {
		r.latest[s] = int32(len(r.segments))
		if strings.HasSuffix(f[3], "*") && strings.HasSuffix(f[4], "*") {
			r.estimated[model.Line] = true
		}
	}
	return nil
}

// lexeme reads a word, or an alternation with "_" for its spaces.
func (r *rttmReader) lexeme(s stream, text, subtype string, model transcript.Word) error {
	if strings.EqualFold(subtype, "other") {
		r.warn(`lexemes of subtype "other" were skipped, as asclite skips them`)
		return nil
	}
	model.Optional = isOptionalSubtype(subtype)
	item := transcript.Item{Word: model}
	switch {
	case text == nullWord:
		return nil
	case isPackedAlternation(text):
		items, err := r.parseWords(appendFields(nil, strings.ReplaceAll(text, "_", " ")))
		if err != nil {
			return err
		}
		if len(items) != 1 || !items[0].IsAlternation() {
			return r.fail(quote(text)+" is not one alternation", "give each word or alternation a line of its own")
		}
		shareLexeme(items, model)
		item = items[0]
	default:
		setText(&item.Word, text)
	}
	r.words.add(s, &item, r.latest[s]-1)
	return nil
}

func isPackedAlternation(text string) bool {
	return strings.HasPrefix(text, "{_") && strings.HasSuffix(text, "_}")
}

// shareLexeme gives the words of an alternation what their line says of them
// all. The items of each alternative get equal shares of its time.
func shareLexeme(items transcript.Sequence, model transcript.Word) {
	for i := range items {
		item, share := &items[i], model
		share.Span = timing.Share(model.Span, i, len(items))
		for _, alt := range item.Alts {
			shareLexeme(alt, share)
		}
		item.Line = model.Line
		if !item.IsAlternation() {
			share.Text, share.Fragment, share.Optional = item.Text, item.Fragment, item.Optional || model.Optional
			item.Word = share
		}
	}
}

// findSegments puts each word in a segment of its speaker: the one that it
// follows in the file if that holds its midpoint, else any that does, else one
// that it overlaps, else none.
func (r *rttmReader) findSegments() {
	if len(r.words.entries) == 0 {
		return
	}
	// Per stream, the segments in order of start, without those inside another.
	outer := map[stream][]int32{}
	order := make([]int32, len(r.segments))
	for i := range order {
		order[i] = int32(i)
	}
	sorting.Stable(order, func(a, b int32) int { return cmp.Compare(r.segments[a].Start, r.segments[b].Start) })
	for _, i := range order {
		seg := &r.segments[i]
		list := outer[streamOf(seg)]
		if !seg.Ignore && (len(list) == 0 || seg.End > r.segments[list[len(list)-1]].End) {
			outer[streamOf(seg)] = append(list, i)
		}
	}
	for i := range r.words.entries {
		e := &r.words.entries[i]
		e.segment = r.segmentFor(e, outer[r.words.streams[e.stream]])
	}
}

func (r *rttmReader) segmentFor(e *entry, outer []int32) int32 {
	mid := e.Mid()
	next, _ := slices.BinarySearchFunc(outer, mid+1, func(i int32, t transcript.Time) int { return cmp.Compare(r.segments[i].Start, t) })
	candidates := [3]int32{e.segment, noSegment, noSegment}
	copy(candidates[1:], outer[max(next-1, 0):])
	for _, i := range candidates {
		if i != noSegment && r.segments[i].Start <= mid && mid <= r.segments[i].End {
			return i
		}
	}
	for _, i := range candidates {
		if i != noSegment && r.segments[i].Overlaps(e.Span) {
			return i
		}
	}
	return noSegment
}
