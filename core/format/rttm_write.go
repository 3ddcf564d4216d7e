package format

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

func fitRTTM(out *output, seg *transcript.Segment) (bool, error) {
	if err := out.needTimes(seg); err != nil {
		return false, err
	}
	out.fitPlace(seg)
	if seg.Ignore {
		seg.Speaker = "" // NOSCORE holds for the whole channel.
	} else if seg.Speaker != "" {
		seg.Speaker = out.fitName(seg, seg.Speaker, "speaker", "")
	}
	out.dropLabels(seg)
	out.timeWords(seg)
	for i := range seg.Items {
		if item := &seg.Items[i]; item.IsAlternation() {
			packAlternation(out, seg, seg.Items[i:i+1])
		} else if isPackedAlternation(item.String()) {
			out.disarm(seg, &item.Word)
		}
	}
	return true, nil
}

// packAlternation reduces the one item of items to what a single line holds.
func packAlternation(out *output, seg *transcript.Segment, items transcript.Sequence) {
	model := lexemeOf(&items[0])
	for w := range items.Words() {
		if strings.Contains(w.Text, "_") {
			out.warn(seg, `cannot hold "_" within an alternation; it became "＿"`)
			w.Text = strings.ReplaceAll(w.Text, "_", "＿")
		}
	}
	out.fitMarkup(seg, items)
	before := describe(items)
	shareLexeme(items, model)
	if describe(items) != before {
		out.warn(seg, "holds one time and one confidence for a whole alternation, which its words now share")
	}
}

// lexemeOf returns the time, confidence and line of an item as a whole.
func lexemeOf(item *transcript.Item) transcript.Word {
	if !item.IsAlternation() {
		return item.Word
	}
	model := transcript.Word{Timed: true, Line: item.Line}
	model.Span, _ = item.Extent()
	for w := range (transcript.Sequence{*item}).Words() {
		model.Confidence, model.HasConfidence = w.Confidence, w.HasConfidence
		if model.Line == 0 {
			model.Line = w.Line
		}
		break
	}
	return model
}

func recordsRTTM(seg *transcript.Segment) []record {
	var records []record
	add := func(kind, text, subtype string, w transcript.Word) {
		speaker := seg.Speaker
		if speaker == "" {
			speaker = notApplicable
		}
		records = append(records, newRecord(seg, w.Start, newRow(w.Line, kind, seg.Recording, seg.Channel, w.Start.String(),
			w.Duration().String(), text, subtype, speaker, confidenceField(&w, notApplicable), notApplicable)))
	}
	if whole := (transcript.Word{Span: seg.Span, Line: seg.Line}); seg.Ignore {
		add("NOSCORE", notApplicable, notApplicable, whole)
	} else if !seg.Implied {
		add("SPEAKER", notApplicable, notApplicable, whole)
	}
	for i := range seg.Items {
		add("LEXEME", strings.Join(appendMarkup(nil, seg.Items[i:i+1]), "_"), "lex", lexemeOf(&seg.Items[i]))
	}
	return records
}

// restyleRTTM keeps the number of fields, the lookahead, a segment's
// confidence, and a word's subtype while that still suits the word.
func restyleRTTM(old, changed []string) []string {
	if len(old) < 9 || !strings.EqualFold(old[0], changed[0]) {
		return changed
	}
	changed = slices.Concat(changed[:9], old[9:])
	var w transcript.Word
	setText(&w, changed[5])
	switch {
	case changed[0] != "LEXEME":
		changed[5], changed[6], changed[8] = old[5], old[6], old[8]
	case !isOptionalSubtype(old[6]):
		changed[6] = old[6]
	case w.Optional && w.Text == old[5]:
		changed[5], changed[6] = old[5], old[6]
	}
	return keepSpelling(3, 4, 8)(old, changed)
}
