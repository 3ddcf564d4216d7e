package timedjson

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// each visits the records and their words.
func each(records []record, visit func(r, parent *record)) {
	for i := range records {
		r := &records[i]
		visit(r, r)
		for j := range r.words {
			visit(&r.words[j], r)
		}
	}
}

// assignSpeakers gives each timed record and word the speaker of the turn that
// it overlaps most, or else of the nearest.
func assignSpeakers(records, turns []record) {
	byRecording := map[string][]record{}
	sorting.Stable(turns, func(a, b record) int { return cmp.Compare(a.Start, b.Start) })
	for _, t := range turns {
		byRecording[t.recording] = append(byRecording[t.recording], t)
	}
	each(records, func(r, parent *record) {
		own := byRecording[parent.recording]
		if !timing.Known(r.Span) || own == nil {
			return
		}
		const neighbours = 8
		at, _ := slices.BinarySearchFunc(own, r.Mid(), func(t record, at transcript.Time) int { return cmp.Compare(t.Start, at) })
		overlap := func(t record) transcript.Time { return min(t.End, r.End) - max(t.Start, r.Start) }
		near := own[max(at-neighbours, 0):min(at+neighbours, len(own))]
		r.speaker = slices.MaxFunc(near, func(a, b record) int { return cmp.Compare(overlap(a), overlap(b)) }).speaker
	})
}

// nameSpeakers puts names in the place of speakers' ids, if the file lists them.
func nameSpeakers(records []record, listed *jsontree.Value) {
	names, taken := map[string]string{}, map[string]bool{}
	for _, s := range listed.List() {
		name := s.Get("name").Str()
		if name == "" || taken[name] {
			return
		}
		names[s.Get("id", "spkid", "speakerid", "speaker").Str()], taken[name] = name, true
	}
	delete(names, "")
	each(records, func(r, _ *record) { r.speaker = cmp.Or(names[r.speaker], r.speaker) })
}

// speakersByChannel makes a speaker of each channel, if there are several. A
// recogniser numbers the speakers of each channel anew, so those get its name too.
func speakersByChannel(records []record, renumbered bool) {
	channels := map[string]bool{}
	each(records, func(r, parent *record) {
		r.channel = cmp.Or(r.channel, parent.channel)
		channels[r.channel] = true
	})
	delete(channels, "")
	if len(channels) < 2 {
		return
	}
	each(records, func(r, parent *record) {
		switch {
		case r.channel == "" || r.speaker == "" && parent.speaker != "":
		case r.speaker == "":
			r.speaker = "channel " + r.channel
		case renumbered:
			r.speaker = "channel " + r.channel + " speaker " + r.speaker
		}
	})
}
