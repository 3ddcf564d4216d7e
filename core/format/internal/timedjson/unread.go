package timedjson

import (
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
)

// field is one that the reader has no use for, with its values in the first records.
type field struct {
	name   string
	line   int
	values []*jsontree.Value
}

// otherFields returns the fields of some records that were not read.
func (rr *recordReader) otherFields(records []record) (fields []field) {
	const sample, most = 200, 50
	known := slices.Concat(textNames, wordListNames, innerNames, speakerNames, channelNames, confidenceNames, recordingNames, []string{"id", "type"})
	for _, r := range records[:min(len(records), sample)] {
		if !r.source.Is(jsontree.Object) {
			continue
		}
		times := rr.timeFields(r.source)
		for i, name := range r.source.Keys {
			isTime := r.Span != timing.NoSpan && slices.Contains([]int{times.Start.Index, times.End.Index, times.Duration.Index}, i)
			if isTime || r.source.Items[i] == nil || slices.Contains(known, timing.Fold(name)) {
				continue
			}
			at := slices.IndexFunc(fields, func(f field) bool { return f.name == name })
			if at < 0 && len(fields) < most {
				at, fields = len(fields), append(fields, field{name: name, line: r.line})
			}
			if at >= 0 {
				fields[at].values = append(fields[at].values, r.source.Items[i])
			}
		}
	}
	return fields
}

var (
	speakerLike = lazy.Regexp(`speak|spk|talk|voice|person|actor|author|user|^name$|^sid$`)
	timeLike    = lazy.Regexp(`start|begin|time|stamp|offset|onset|^end|end$`)
	// aboutText matches the fields whose values repeat without naming a speaker.
	aboutText = lazy.Regexp(`lang|locale|sentiment|emotion|status|kind|case|tag|pos$|model|confiden|count`)
)

// mayBeSpeaker goes by the name, or by a few short values that take turns.
func (f *field) mayBeSpeaker() bool {
	name, distinct := timing.Fold(f.name), map[string]bool{}
	for _, v := range f.values {
		if !v.Is(jsontree.String) && !speakerLike().MatchString(name) || len(strings.Fields(v.Text)) > 4 {
			return false
		}
		distinct[v.Text] = true
	}
	return !aboutText().MatchString(name) && len(distinct) > 1 && (speakerLike().MatchString(name) || len(distinct) < len(f.values))
}

// mayBeTime goes by the name, or by numbers that rise but do not merely count.
func (f *field) mayBeTime() bool {
	if len(f.values) < 2 {
		return false
	}
	counts, last := true, 0.0
	for i, v := range f.values {
		n, err := strconv.ParseFloat(strings.ReplaceAll(v.Str()+v.First().Str(), ":", ""), 64)
		if err != nil || i > 0 && n <= last {
			return timeLike().MatchString(timing.Fold(f.name))
		}
		counts, last = counts && (i == 0 || n == last+1), n
	}
	return !counts || timeLike().MatchString(timing.Fold(f.name))
}

// account refuses JSON of an unknown maker that may have speakers or times which
// were not found. It notes the other fields and lists that were not read.
func (rr *recordReader) account(chosen list, lists []list, notes *diag.Notes) error {
	var words []record
	for _, r := range chosen.records[:min(len(chosen.records), 50)] {
		words = append(words, r.words...)
	}
	var unread []string
	for _, f := range slices.Concat(rr.otherFields(chosen.records), rr.otherFields(words)) {
		switch {
		case !chosen.speakers && f.mayBeSpeaker():
			return &diag.Fault{Line: f.line, Cause: "the field " + diag.Quote(f.name) + " may name the speakers, but Crosstalk does not know it",
				Remedy: `rename it to "speaker", or remove it`}
		case chosen.detail == 0 && f.mayBeTime():
			return &diag.Fault{Line: f.line, Cause: "the field " + diag.Quote(f.name) + " may hold times, but Crosstalk does not know it",
				Remedy: `give the times as "start" and "end" in seconds, or remove it`}
		case slices.ContainsFunc(f.values, func(v *jsontree.Value) bool { return countLetters(v.Str()) > 0 && v.Is(jsontree.String) }):
			unread = append(unread, f.name)
		}
	}
	for _, l := range lists {
		if l.letters > 0 && !strings.HasPrefix(l.path, chosen.path) && !strings.HasPrefix(chosen.path, l.path) {
			unread = append(unread, strings.Trim(l.path, "."))
		}
	}
	slices.Sort(unread)
	notes.SkipNamed("field", slices.Compact(unread))
	return nil
}
