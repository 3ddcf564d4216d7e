package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// eaf is ELAN's annotation format.
var eaf = codec{
	name: "eaf", extensions: []string{".eaf"}, signed: hasRoot("ANNOTATION_DOCUMENT"), read: readEAF, fit: fitDocument,
	document: &document{render: renderEAF, spell: escapeXML, wordTimes: true},
}

const eafRemedy = "open it in ELAN and save it again"

// eafAnnotation has two time slots, or else refers to another annotation.
type eafAnnotation struct {
	interval
	first, last, parent string
}

type eafReader struct {
	*input
	// slots finds each time slot in times, where an unaligned one is negative.
	slots map[string]int
	times []transcript.Time

	tiers       []tier
	annotations [][]*eafAnnotation
	byID        map[string]*eafAnnotation
	// value is the annotation whose text is being read.
	current, value *eafAnnotation
}

func readEAF(in *input) ([]transcript.Segment, error) {
	r := eafReader{input: in, slots: map[string]int{}, byID: map[string]*eafAnnotation{}}
	if err := in.walkXML(r.visit); err != nil {
		return nil, err
	}
	r.alignSlots()
	for n := range r.tiers {
		if err := r.resolve(n); err != nil {
			return nil, err
		}
	}
	return in.readTiers(r.tiers)
}

func (r *eafReader) visit(e *xmlEvent) error {
	switch e.name {
	case "HEADER":
		if units := e.get("TIME_UNITS"); units != "" && units != "milliseconds" {
			return r.fail("its times are in "+quote(units), eafRemedy)
		}
	case "TIME_SLOT":
		ms, err := strconv.ParseUint(e.get("TIME_VALUE"), 10, 40)
		if r.slots[e.get("TIME_SLOT_ID")] = len(r.times); e.get("TIME_VALUE") == "" {
			r.times = append(r.times, -1)
		} else if r.times = append(r.times, transcript.Time(ms)*transcript.Millisecond); err != nil {
			return r.fail("the time "+quote(e.get("TIME_VALUE"))+" is not a number of milliseconds", eafRemedy)
		}
	case "TIER":
		r.tiers = append(r.tiers, tier{name: e.get("TIER_ID"), participant: e.get("PARTICIPANT"), dependent: e.get("PARENT_REF") != ""})
		r.annotations = append(r.annotations, nil)
	case "ALIGNABLE_ANNOTATION", "REF_ANNOTATION":
		r.current = &eafAnnotation{interval{line: r.line}, e.get("TIME_SLOT_REF1"), e.get("TIME_SLOT_REF2"), e.get("ANNOTATION_REF")}
		if r.byID[e.get("ANNOTATION_ID")] = r.current; len(r.tiers) > 0 {
			r.annotations[len(r.tiers)-1] = append(r.annotations[len(r.tiers)-1], r.current)
		}
	case "ANNOTATION_VALUE":
		if r.value = r.current; r.value != nil {
			r.value.at = stretch{e.at.to, e.at.to}
		}
	case "/ANNOTATION_VALUE":
		r.value = nil
	case "":
		if r.value != nil {
			r.value.text, r.value.at.to = r.value.text+e.text, e.at.to
		}
	}
	return nil
}

// alignSlots spaces the slots that have no time evenly between those that have.
func (r *eafReader) alignSlots() {
	var last transcript.Time
	for i, next := 0, 0; i < len(r.times); i++ {
		for next = max(next, i); next < len(r.times) && r.times[next] < 0; {
			next++
		}
		if r.times[i] < 0 {
			if r.times[i] = last; next < len(r.times) {
				r.times[i] += max(0, r.times[next]-last) / transcript.Time(next-i+1)
			}
		}
		last = r.times[i]
	}
}

// resolve gives a tier its intervals. An annotation that refers to another has
// that one's time. A tier that divides its parent without times is left empty.
func (r *eafReader) resolve(n int) error {
	var intervals []interval
	for _, a := range r.annotations[n] {
		timed := a
		for hops := 0; timed != nil && timed.parent != "" && hops < maxNesting; hops++ {
			timed = r.byID[timed.parent]
		}
		if r.line = a.line; timed == nil {
			return r.fail("the annotation refers to one that is not there", eafRemedy)
		}
		first, okFirst := r.slots[timed.first]
		last, okLast := r.slots[timed.last]
		if !okFirst || !okLast {
			return r.fail("the annotation names a time slot that is not there", eafRemedy)
		}
		a.Span = transcript.Span{Start: r.times[first], End: r.times[last]}
		if _, kind := r.tiers[n].classify(); a.parent != "" && kind == wordTier {
			return nil
		}
		intervals = append(intervals, a.interval)
	}
	r.tiers[n].intervals = intervals
	return nil
}

func renderEAF(out *output, records []transcript.Segment, source *input) string {
	if source != nil {
		out.warn(nil, "keeps only the tiers of speech when it is laid out anew, and no link to the media; do not replace the original")
	}
	tiers := tiersOf(records)
	var times []int64
	for _, t := range tiers {
		for _, i := range t.intervals {
			times = append(times, roundToMillisecond(i.Start), roundToMillisecond(i.End))
		}
	}
	// Slots are listed in order of time, and no two annotations share one.
	order := make([]int, len(times))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(times[a] - times[b]) })
	var b strings.Builder
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT AUTHOR="" DATE="1970-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">
    <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds"/>
    <TIME_ORDER>
`)
	for _, slot := range order {
		fmt.Fprintf(&b, "        <TIME_SLOT TIME_SLOT_ID=\"ts%d\" TIME_VALUE=\"%d\"/>\n", slot+1, times[slot])
	}
	b.WriteString("    </TIME_ORDER>\n")
	id := 0
	for _, t := range tiers {
		fmt.Fprintf(&b, "    <TIER LINGUISTIC_TYPE_REF=\"speech\" PARTICIPANT=\"%s\" TIER_ID=\"%s\">\n", escapeXML(t.participant), escapeXML(t.name))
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
	b.WriteString("    <LINGUISTIC_TYPE GRAPHIC_REFERENCES=\"false\" LINGUISTIC_TYPE_ID=\"speech\" TIME_ALIGNABLE=\"true\"/>\n</ANNOTATION_DOCUMENT>\n")
	return b.String()
}
