package format

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timedjson"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const labelStudio = "label-studio"

// makerCodecs returns a format for each maker of JSON with timed words or segments.
func makerCodecs() (all []*codec) {
	for _, m := range append([]*timedjson.Maker{timedjson.Unknown}, timedjson.Makers...) {
		all = append(all, &codec{name: m.Name, label: m.Title, extensions: []string{".json"}, read: func(in *input) ([]transcript.Segment, error) {
			records, err := in.records()
			if err != nil {
				return nil, err
			}
			return m.Read(timedjson.File{Records: records, Recording: stemOf(in.name), Hypothesis: in.opt.Hypothesis}, &in.notes)
		}})
	}
	return all
}

// readWithPredictions reads both sides of Label Studio's JSON, if it has them.
func (in *input) readWithPredictions(c *codec) ([]text, error) {
	texts, err := in.readTexts(c, table.Reference)
	if records, _ := in.records(); err != nil || !timedjson.HasPredictions(records) {
		return texts, err
	}
	in.notes.Unread = nil
	heard, err := in.readTexts(c, table.Systems)
	return append(texts, heard...), err
}

// values returns the file's top-level values: one, or one a line.
func (in *input) values() (values []*jsontree.Value, err error) {
	if in.json == nil {
		in.json, err = jsontree.Parse(in.text)
	}
	return in.json, in.locate(err)
}

// records returns the items of a top-level list, or the values of the lines. An
// object that maps ids to texts or to results gives a record for each id.
func (in *input) records() ([]*jsontree.Value, error) {
	values, err := in.values()
	if len(values) != 1 || !mapsIDs(values[0]) {
		return jsontree.Records(values), err
	}
	records := make([]*jsontree.Value, len(values[0].Keys))
	for i, v := range values[0].Items {
		r := &jsontree.Value{Kind: jsontree.Object, Line: v.Line}
		r.Set("audio", &jsontree.Value{Text: values[0].Keys[i], Line: v.Line})
		if _, isText := v.Words(); isText {
			r.Set("text", v)
		} else if v.Is(jsontree.List) {
			r.Set("segments", v)
		}
		for k, key := range v.Keys {
			r.Set(key, v.Items[k])
		}
		records[i] = r
	}
	return records, nil
}

// mapsIDs reports an object whose names are ids, and whose values are all of one kind.
func mapsIDs(v *jsontree.Value) bool {
	if !v.Is(jsontree.Object) || len(v.Keys) == 0 || v.Items[0] == nil || v.Items[0].Is(jsontree.Number) || v.Items[0].Is(jsontree.Boolean) ||
		slices.ContainsFunc(v.Items, func(item *jsontree.Value) bool { return !item.Is(v.Items[0].Kind) }) {
		return false
	}
	keys := v.Keys[:min(len(v.Keys), sampleLines)]
	if !slices.ContainsFunc(keys, func(key string) bool { return idKind(key) == notAnID || !strings.ContainsAny(key, "0123456789.") }) {
		return true
	}
	first := v.Items[0]
	_, isText := first.Words()
	isRecord := table.KnownNames(first.Keys) > 0 && !slices.ContainsFunc(v.Items, func(item *jsontree.Value) bool { return !slices.Equal(item.Keys, first.Keys) })
	return len(keys) > 1 && table.KnownNames(keys) == 0 && v.Get("error", "message", "status", "version") == nil && (isText || isRecord)
}

var jsonStart = lazy.Regexp(`^(\[\s*)*\{\s*"[^"\n]*"\s*:|^\[\s*\]\s*$`)

// detectJSON tells the formats in JSON apart by their fields. It returns nil
// for what is not JSON.
func detectJSON(in *input) (*codec, error) {
	if !jsonStart().MatchString(in.head()) && in.extension() != ".json" && in.extension() != ".jsonl" {
		return nil, nil
	}
	records, err := in.records()
	if err != nil || len(records) == 0 {
		return &segLST, err
	}
	first := records[0]
	_, hasWords := first.Get("words").Words()
	maker := timedjson.MakerOf(records)
	switch {
	case first.Get("audiofilepath") != nil && (maker == nil || first.Get("text", "predtext") != nil):
		return &manifest, nil
	case maker != nil:
		return named(maker.Name), nil
	case hasWords && first.Get("sessionid", "starttime") != nil, first.Get("sessionid") != nil && first.Get("words", "text") == nil && isFlat(first):
		return &segLST, nil
	case isRow(first, len(records)):
		return &jsonTable, nil
	}
	return named(timedjson.Unknown.Name), nil
}

// isFlat reports an object that holds no list of objects, nor an object with one.
func isFlat(v *jsontree.Value) bool {
	return v.Is(jsontree.Object) && !slices.ContainsFunc(v.Items, func(item *jsontree.Value) bool {
		return item.First().Is(jsontree.Object) || item.First().Is(jsontree.List) || item.Is(jsontree.Object) && !isFlat(item)
	})
}

// isRow reports a record that is a row of a table rather than a timed segment or
// a recogniser's whole result.
func isRow(v *jsontree.Value, records int) bool {
	if !isFlat(v) || table.HoldsSides(v.Keys) {
		return table.HoldsSides(v.Keys) && (records > 1 || isFlat(v))
	}
	id := table.IDName(v.Keys)
	if timing.FindFields(v.Keys).Start.Index >= 0 {
		return id != "" && id != "id"
	}
	// One result with the id of its job is named after its file.
	return id != "" && (id != "id" || records > 1 && v.Get("speaker") == nil || !v.Get("id").Is(jsontree.Number) && v.Get("status", "language") == nil)
}

func jsonString(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSpace(b.String())
}
