package project

import (
	"bytes"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// sample sets every field that a project has, somewhere.
func sample() *Project {
	span := transcript.Span{Start: 1, End: 2_000_001}
	word := func(id int32, text string) transcript.Word {
		return transcript.Word{
			ID: id, Line: 3, Text: text, Span: span, Timed: true, Confidence: 0.25, HasConfidence: true, Optional: true, Fragment: true,
		}
	}
	return &Project{
		Reference: &transcript.Transcript{
			Name: "ref.stm", Warnings: []string{"doubt"}, Unread: []string{"a title"},
			Source: transcript.Source{Format: "stm", Tier: "words", Column: "text", Data: []byte("\xff\xfe;\x00")},
			Segments: []transcript.Segment{{
				ID: 1, Line: 2, Recording: "m", Channel: "1", Speaker: "A", Utterance: "u", Labels: []string{"o"},
				Span: span, Timed: true, Implied: true, Approximate: true, Ignore: true,
				Items: transcript.Sequence{{Word: word(2, "你-")}, {Alts: []transcript.Sequence{{{Word: word(3, "<b>")}}, nil}}},
			}},
		},
		Hypotheses: []*transcript.Transcript{{
			Name: "hyp.slf", Source: transcript.Source{Format: "slf", Data: []byte("text\r\n")},
			Segments: []transcript.Segment{{ID: 4, Lattice: &transcript.Lattice{
				Nodes: []transcript.Time{0, 5, 9}, Arcs: []transcript.Arc{{From: 0, To: 1}, {From: 1, To: 2, Word: word(5, "w")}},
			}}},
		}, {Name: "empty.ctm"}},
		Audio: []Audio{{"m", "../m.wav"}},
		Settings: Settings{
			Cost: "levenshtein", Ties: "nearest", CaseSensitive: true, Literal: true, MaxOverlap: 3,
			Text:          Text{"basic", "char", "tr", &Rules{"r.glm", []byte("a => b")}, true},
			UEM:           []Region{{"m", "1", 1, 9}},
			JoinCompounds: true, Keywords: &Keywords{"names.txt", "new york\n"},
			Metric: "tcpwer", Collar: new(2.5),
			TurnCollar: 250_000, TurnsSkipOverlap: true,
			TimeWeight: new(0.5), TimeDistance: "chebyshev", Lexicon: Lexicon{"own.dict", "a ah\n"},
		},
		Checked: []Mark{{Ref: 2, Hyp: 5, Part: 1}, {Recording: "m", At: 3, What: "speech on 1"}, {Clip: "u", What: "excluded"}},
		Changes: []Change{{"change", "m", "u", "A", span, "a", "b"}},
		Place:   Place{"m", 1, 7},
		Clips:   &Clips{true, "..", []string{"../wav"}, map[string][]byte{"wav.scp": []byte("m m.wav\n")}, ClipTable{"u", "open", "wer>5", "wer1", true}},
	}
}

// noteFields records for each field reached from v whether it is ever set.
func noteFields(v reflect.Value, set map[string]bool) {
	switch v.Kind() {
	case reflect.Pointer:
		noteFields(v.Elem(), set)
	case reflect.Slice:
		for i := range v.Len() {
			noteFields(v.Index(i), set)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			name := v.Type().Name() + "." + field.Name
			set[name] = set[name] || !value.IsZero()
			noteFields(value, set)
		}
	default:
	}
}

func TestEveryFieldIsSaved(t *testing.T) {
	set := map[string]bool{}
	noteFields(reflect.ValueOf(sample()), set)
	delete(set, "Word.From") // only tokens have these, and they are never saved
	delete(set, "Word.Part")
	delete(set, "Word.Joined")
	for name, ok := range set {
		require.True(t, ok, "set %s in sample, and save it", name)
	}
	data, err := sample().Marshal()
	require.NoError(t, err)
	require.True(t, Detect("renamed.json", data))
	again, err := Read(bytes.NewReader(data), "p")
	require.NoError(t, err)
	require.Equal(t, sample(), again)
}

// The files in testdata were saved by released versions and must never be changed.
func TestEveryVersionOpensWhole(t *testing.T) {
	for v := 1; v <= version; v++ {
		data, err := os.ReadFile(fmt.Sprintf("testdata/version%d.crosstalk", v))
		require.NoError(t, err)
		p, err := Read(bytes.NewReader(data), "p")
		require.NoError(t, err)
		again, err := p.Marshal()
		require.NoError(t, err)
		require.JSONEq(t, string(data), strings.Replace(string(again), versionField(version), versionField(v), 1))
		require.Equal(t, sample().Reference.Segments[0].Items, p.Reference.Segments[0].Items)
	}
}

func versionField(v int) string { return fmt.Sprintf(`"crosstalk_project":%d`, v) }

func TestRefusals(t *testing.T) {
	data, err := sample().Marshal()
	require.NoError(t, err)
	for _, c := range [][3]string{
		{versionField(version), versionField(version + 1), "newer Crosstalk"},
		{versionField(version), `"other":1`, "not a Crosstalk project"},
		{`"checked"`, `"checkt"`, "unknown field"},
		{`"id":3`, `"id":2`, "repeated id 2"},
		{`"id":3`, `"id":2000000000`, "impossible"},
		{`"text":"w"`, `"text":"w","us":[9,1],"id":5},{"from":1,"to":0`, "cycle"},
		{`"text":"你-",`, ``, "without text"},
		{`"levenshtein"`, `"lucky"`, "lucky"},
		{`"hypothesis":1`, `"hypothesis":2`, "does not hold"},
		{`"place"`, "\n\n?", "p:3: the project is damaged"},
	} {
		require.Contains(t, string(data), c[0])
		_, err := Read(strings.NewReader(strings.Replace(string(data), c[0], c[1], 1)), "p")
		require.ErrorContains(t, err, c[2])
	}
	for n := range len(data) - 1 {
		_, err := Read(bytes.NewReader(data[:n]), "p")
		require.ErrorContains(t, err, "damaged")
	}
}

func FuzzRead(f *testing.F) {
	data, err := sample().Marshal()
	require.NoError(f, err)
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(bytes.NewReader(data), "p")
		if err != nil {
			return
		}
		saved, err := p.Marshal()
		require.NoError(t, err)
		_, err = Read(bytes.NewReader(saved), "p")
		require.NoError(t, err)
	})
}
