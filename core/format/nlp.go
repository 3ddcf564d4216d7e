package format

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// nlp is Rev's format: a token on each line. The other ways to say its tagged
// entities are in a .norm.json beside it.
var nlp = codec{
	name: "nlp", extensions: []string{".nlp"}, read: readNLP,
	signed: func(in *input) bool { return strings.HasPrefix(strings.ToLower(in.head()), "token|") },
}

const nlpLayout = "an NLP file starts with token|speaker|ts|endTs|punctuation|case|tags"

var entityPattern = lazy.Regexp(`(\d+):[A-Z_]+`)

// nlpToken is a line. Its punctuation, which has a column of its own, is no word.
type nlpToken struct {
	words           transcript.Sequence
	speaker, entity string
}

func readNLP(in *input) ([]transcript.Segment, error) {
	tokens, err := in.nlpTokens()
	if err != nil {
		return nil, err
	}
	stem := stemOf(in.name)
	short, _, _ := strings.Cut(stem, ".")
	readings, err := in.nlpReadings(stem+".norm.json", short+".norm.json")
	if err != nil {
		return nil, err
	}
	var segments []transcript.Segment
	for len(tokens) > 0 {
		first, n := tokens[0], 1
		words := first.words
		for ; first.entity != "" && n < len(tokens) && tokens[n].entity == first.entity; n++ {
			words = append(words, tokens[n].words...)
		}
		if len(segments) == 0 || segments[len(segments)-1].Speaker != first.speaker {
			segments = append(segments, transcript.Segment{Recording: stem, Speaker: first.speaker, Line: words[0].Line})
		}
		seg := &segments[len(segments)-1]
		seg.Items, tokens = append(seg.Items, withReadings(words, readings[first.entity].Get("candidates").List())...), tokens[n:]
	}
	for i := range segments {
		seg := &segments[i]
		seg.Span, seg.Implied = seg.Items.Extent()
		if !seg.Implied {
			seg.Span = timing.NoSpan
		}
	}
	timing.Complete(segments)
	return segments, nil
}

func (in *input) nlpTokens() (tokens []nlpToken, err error) {
	var names []string
	for line := range in.lines() {
		cells := strings.Split(line, "|")
		if names == nil {
			names = strings.Split(strings.ToLower(line), "|")
			if names[0] != "token" {
				return nil, in.fail("the header is missing", nlpLayout)
			}
			continue
		}
		if err := in.fieldCount(cells, min(len(names), 4), len(names), nlpLayout); err != nil {
			return nil, err
		}
		get := func(name string) string { return table.Row{Cells: cells}.Get(slices.Index(names, name)) }
		t := nlpToken{words: timedAcross(cells[0], transcript.Span{}, in.line), speaker: get("speaker")}
		if m := entityPattern().FindStringSubmatch(get("tags")); m != nil {
			t.entity = m[1]
		}
		if get("ts") != "" && get("endts") != "" {
			span, err := in.startAndEnd([]string{get("ts"), get("endts")}, nlpLayout)
			t.words = timedAcross(cells[0], span, in.line)
			if err != nil {
				return nil, err
			}
		}
		for i := range t.words {
			t.words[i].Timed = get("ts") != "" && get("endts") != ""
			t.words[i].Confidence, t.words[i].HasConfidence = parseNumber(get("confidence"))
		}
		if t.words != nil {
			tokens = append(tokens, t)
		}
	}
	return tokens, nil
}

// nlpReadings returns the entities of the first of some files beside the input, or nil.
func (in *input) nlpReadings(names ...string) (map[string]*jsontree.Value, error) {
	file, err := in.companion(names...)
	if file == nil {
		return nil, err
	}
	values, err := file.values()
	if len(values) == 0 {
		return nil, err
	}
	entities := map[string]*jsontree.Value{}
	for i, id := range values[0].Keys {
		entities[id] = values[0].Items[i]
	}
	return entities, nil
}

// withReadings returns words, or an alternation of them and the candidates that differ.
func withReadings(words transcript.Sequence, candidates []*jsontree.Value) transcript.Sequence {
	alts := []transcript.Sequence{words}
	span, timed := words.Extent()
	for _, c := range candidates {
		said, _ := c.Get("verbalization").Words()
		alt := timedAcross(said, span, int(words[0].Line))
		for i := range alt {
			alt[i].Timed = timed
		}
		if !slices.ContainsFunc(alts, func(o transcript.Sequence) bool { return strings.EqualFold(plainText(o), plainText(alt)) }) {
			alts = append(alts, alt)
		}
	}
	if len(alts) == 1 {
		return words
	}
	return transcript.Sequence{{Word: transcript.Word{Line: words[0].Line}, Alts: alts}}
}
