package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// The types of the tiers that are written. Remarks are tiers that had a parent.
const (
	eafSpeech  = "speech"
	eafRemarks = "remarks on speech"
)

func renderEAF(out *output, records []transcript.Segment, source *input) string {
	tiers, media := tiersOf(records), ""
	var origin transcript.Time
	if source != nil {
		out.warn(nil, "loses the hierarchy and the vocabularies of the original when it is laid out anew; keep that file")
		if old, err := parseEAF(source); err == nil {
			read, _ := source.chooseTiers(old.tiers)
			keepNames(tiers, read)
			tiers, media = append(tiers, old.unreadTiers(read, tiers)...), old.mediaLinks(true)
			origin = old.origin()
			if len(records) > 0 && records[0].Start < origin {
				out.warn(nil, "holds no times before the TIME_ORIGIN of its media, so that was removed")
				origin, media = 0, old.mediaLinks(false)
			}
		}
	}
	var times []int64
	for _, t := range tiers {
		for _, i := range t.intervals {
			times = append(times, roundToMillisecond(i.Start-origin), roundToMillisecond(i.End-origin))
		}
	}
	// Slots are listed in order of time, and no two annotations share one.
	order := make([]int, len(times))
	for i := range order {
		order[i] = i
	}
	sorting.Stable(order, func(a, b int) int { return int(times[a] - times[b]) })
	var b strings.Builder
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT AUTHOR="" DATE="1970-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">
    <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">
` + media + `    </HEADER>
    <TIME_ORDER>
`)
	for _, slot := range order {
		fmt.Fprintf(&b, "        <TIME_SLOT TIME_SLOT_ID=\"ts%d\" TIME_VALUE=\"%d\"/>\n", slot+1, times[slot])
	}
	b.WriteString("    </TIME_ORDER>\n")
	id := 0
	for _, t := range tiers {
		kind := eafSpeech
		if t.dependent {
			kind = eafRemarks
		}
		fmt.Fprintf(&b, "    <TIER LINGUISTIC_TYPE_REF=\"%s\" PARTICIPANT=\"%s\" TIER_ID=\"%s\">\n", kind, escapeXML(t.participant), escapeXML(t.name))
		for _, i := range t.intervals {
			id++
			fmt.Fprintf(&b, `        <ANNOTATION>
            <ALIGNABLE_ANNOTATION ANNOTATION_ID="a%d" TIME_SLOT_REF1="ts%d" TIME_SLOT_REF2="ts%d">
                <ANNOTATION_VALUE>%s</ANNOTATION_VALUE>
            </ALIGNABLE_ANNOTATION>
        </ANNOTATION>
`, id, 2*id-1, 2*id, escapeXML(i.text))
		}
		b.WriteString("    </TIER>\n")
	}
	for _, kind := range []string{eafSpeech, eafRemarks} {
		fmt.Fprintf(&b, "    <LINGUISTIC_TYPE GRAPHIC_REFERENCES=\"false\" LINGUISTIC_TYPE_ID=\"%s\" TIME_ALIGNABLE=\"true\"/>\n", kind)
	}
	return b.String() + "</ANNOTATION_DOCUMENT>\n"
}

// unreadTiers returns the tiers that were not read as speech, under names that
// differ from those of the others. Annotations that share their time are joined.
func (r *eafReader) unreadTiers(read []*tier, others []tier) (unread []tier) {
	for i, t := range r.tiers {
		if slices.Contains(read, &r.tiers[i]) || len(t.intervals) == 0 {
			continue
		}
		if slices.ContainsFunc(others, func(o tier) bool { return o.name == t.name }) {
			t.name, t.dependent = t.name+" (old)", true
		}
		t.dependent = t.dependent || t.kind == notSpeech
		t.intervals = nil
		for _, next := range r.tiers[i].intervals {
			if n := len(t.intervals) - 1; n >= 0 && t.intervals[n].Span == next.Span {
				t.intervals[n].text += " " + next.text
			} else {
				t.intervals = append(t.intervals, next)
			}
		}
		unread = append(unread, t)
	}
	return unread
}

func (r *eafReader) mediaLinks(withOrigin bool) string {
	var b strings.Builder
	for _, e := range r.media {
		b.WriteString("        <MEDIA_DESCRIPTOR")
		for _, name := range []string{"MEDIA_URL", "RELATIVE_MEDIA_URL", "MIME_TYPE", "TIME_ORIGIN", "EXTRACTED_FROM"} {
			if value := e.get(name); value != "" && (withOrigin || name != "TIME_ORIGIN") {
				fmt.Fprintf(&b, ` %s="%s"`, name, escapeXML(value))
			}
		}
		b.WriteString("/>\n")
	}
	return b.String()
}
