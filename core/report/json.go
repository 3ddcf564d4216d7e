package report

import (
	"encoding/json"
	"io"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// schema rises only when a field changes its meaning or goes away.
const schema = 1

type jsonReport struct {
	Schema   int              `json:"schema"`
	Settings jsonSettings     `json:"settings"`
	Inputs   []format.Summary `json:"inputs,omitempty"`
	Warnings []string         `json:"warnings"`
	Systems  []jsonSystem     `json:"systems"`
}

type jsonSettings struct {
	Reference     string     `json:"reference"`
	Metric        string     `json:"metric"`
	Collar        *float64   `json:"collar,omitempty"`
	Cost          string     `json:"cost"`
	Ties          score.Ties `json:"ties"`
	CaseSensitive bool       `json:"case_sensitive"`
	Literal       bool       `json:"literal"`
	MaxOverlap    int        `json:"max_overlap"`
	UEM           bool       `json:"uem"`
	Unit          string     `json:"unit"`
	CountSpaces   bool       `json:"count_spaces,omitempty"`
	Normalize     string     `json:"normalize"`
	Language      string     `json:"language,omitempty"`
	GLM           string     `json:"glm,omitempty"`
	JoinCompounds bool       `json:"join_compounds,omitempty"`
}

type jsonCounts struct {
	RefWords      int      `json:"ref_words"`
	Correct       int      `json:"correct"`
	Substitutions int      `json:"substitutions"`
	Deletions     int      `json:"deletions"`
	Insertions    float64  `json:"insertions"`
	SpeakerErrors *int     `json:"speaker_errors,omitempty"`
	Errors        float64  `json:"errors"`
	ErrorRate     *float64 `json:"error_rate"`
	Cost          *float64 `json:"cost,omitempty"`
}

type jsonSystem struct {
	Name string `json:"name"`
	jsonCounts
	Exact         bool             `json:"exact"`
	LowerBound    float64          `json:"lower_bound"`
	InexactGroups int              `json:"inexact_groups"`
	PairedBy      string           `json:"paired_by"`
	Oracle        bool             `json:"oracle"`
	PlacedCuts    bool             `json:"placed_cuts"`
	ByOverlap     []jsonOverlap    `json:"by_overlap"`
	WordOverlap   *jsonWordOverlap `json:"word_overlap,omitempty"`
	BySpeaker     []jsonSpeaker    `json:"by_speaker"`
	ByRecording   []jsonRecording  `json:"by_recording"`
	Groups        []jsonGroup      `json:"groups,omitzero"`
	jsonModel
	jsonMetric
	jsonAnalysis
}

type jsonOverlap struct {
	Speakers       int      `json:"speakers"`
	Groups         int      `json:"groups"`
	Duration       float64  `json:"duration"`
	CumulativeTime *float64 `json:"cumulative_time"`
	jsonCounts
}

type jsonSpeaker struct {
	Speaker string `json:"speaker"`
	jsonCounts
}

type jsonRecording struct {
	Recording string `json:"recording"`
	jsonCounts
}

type jsonGroup struct {
	Recording string   `json:"recording"`
	Channel   string   `json:"channel"`
	Utterance string   `json:"utterance,omitempty"`
	Start     *float64 `json:"start"`
	End       *float64 `json:"end"`
	Speakers  int      `json:"speakers"`
	jsonCounts
	Exact      bool       `json:"exact"`
	LowerBound float64    `json:"lower_bound"`
	Steps      []jsonStep `json:"steps,omitzero"`
}

type jsonStep struct {
	Kind string    `json:"kind"`
	Cost float64   `json:"cost"`
	Ref  *jsonWord `json:"ref"`
	Hyp  *jsonWord `json:"hyp"`
}

type jsonWord struct {
	Word string `json:"word"`
	// Token is what was compared, if normalisation made it.
	Token   string   `json:"token,omitempty"`
	Speaker string   `json:"speaker,omitempty"`
	Start   *float64 `json:"start,omitempty"`
	End     *float64 `json:"end,omitempty"`
}

// WriteJSON writes the report as one object. docs/scoring.md lists its fields.
func (r *Report) WriteJSON(w io.Writer) error { return encodeJSON(w, r.json()) }

func (r *Report) json() jsonReport {
	out := jsonReport{Schema: schema, Inputs: r.Inputs, Warnings: r.AllWarnings(), Systems: []jsonSystem{}}
	for i, result := range r.Systems {
		s := result.Settings
		out.Settings = jsonSettings{r.Reference, string(s.Metric), orNull(s.Collar.Seconds(), s.Metric.HasCollar()), s.Cost, s.Ties, s.CaseSensitive, s.Literal, s.MaxOverlap, s.UEM, s.Unit, s.CountSpaces, s.Normalize, s.Language, s.GLM, s.JoinCompounds}
		out.Systems = append(out.Systems, r.system(result))
		out.Systems[i].jsonAnalysis = r.analysis(i).json(result)
	}
	r.addModels(&out)
	return out
}

func encodeJSON(w io.Writer, out any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(out)
}

func (r *Report) system(result *score.Result) jsonSystem {
	s := jsonSystem{
		Name: result.Name, jsonCounts: countsJSON(result, result.Counts), jsonMetric: metricJSON(result),
		Exact: result.Exact, LowerBound: result.LowerBound, InexactGroups: inexactGroups(result),
		PairedBy: "time", Oracle: result.Oracle, PlacedCuts: result.PlacedCuts,
		WordOverlap: wordOverlapJSON(result), ByOverlap: []jsonOverlap{}, BySpeaker: []jsonSpeaker{}, ByRecording: []jsonRecording{},
	}
	if result.Settings.ByID {
		s.PairedBy = "id"
	}
	shares := cumulativeShares(result.ByOverlap)
	for i, row := range result.ByOverlap {
		s.ByOverlap = append(s.ByOverlap, jsonOverlap{row.Speakers, row.Groups, row.Duration.Seconds(), nil, countsJSON(result, row.Counts)})
		if shares != nil {
			s.ByOverlap[i].CumulativeTime = &shares[i]
		}
	}
	for _, row := range result.BySpeaker {
		counts := jsonCounts{row.RefWords, row.Correct, row.Substitutions, row.Deletions, row.Insertions,
			speakerErrorsJSON(result, row.SpeakerErrors), row.Errors(), orNull(row.Rate()), nil}
		s.BySpeaker = append(s.BySpeaker, jsonSpeaker{row.Speaker, counts})
	}
	for _, row := range result.ByRecording {
		s.ByRecording = append(s.ByRecording, jsonRecording{row.Recording, countsJSON(result, row.Counts)})
	}
	if r.Groups || r.Align {
		s.Groups = make([]jsonGroup, len(result.Groups))
		for i := range s.Groups {
			s.Groups[i] = r.group(result, &result.Groups[i])
		}
	}
	return s
}

func (r *Report) group(result *score.Result, g *score.Group) jsonGroup {
	timed := g.Utterance == ""
	out := jsonGroup{
		Recording: g.Recording, Channel: g.Channel, Utterance: g.Utterance,
		Start: orNull(g.Start.Seconds(), timed), End: orNull(g.End.Seconds(), timed),
		Speakers: g.Overlap, jsonCounts: countsJSON(result, g.Counts), Exact: g.Exact, LowerBound: g.LowerBound,
	}
	if r.Align {
		out.Steps = make([]jsonStep, len(g.Steps))
		for i, s := range g.Steps {
			out.Steps[i] = jsonStep{letter(s.Kind), s.Cost, wordJSON(s.Ref, g.RefStreams, s.RefStream), wordJSON(s.Hyp, g.HypStreams, s.HypStream)}
		}
	}
	return out
}

func wordJSON(w *transcript.Word, speakers []string, stream int16) *jsonWord {
	if w == nil {
		return nil
	}
	typed, token := w, ""
	if w.From != nil {
		typed, token = w.From, w.Text
	}
	return &jsonWord{typed.String(), token, speakers[stream], orNull(w.Start.Seconds(), w.Timed), orNull(w.End.Seconds(), w.Timed)}
}

func countsJSON(result *score.Result, c score.Counts) jsonCounts {
	return jsonCounts{c.RefWords, c.Correct, c.Substitutions, c.Deletions, float64(c.Insertions),
		speakerErrorsJSON(result, c.SpeakerErrors), float64(c.Errors()), orNull(c.Rate()), &c.Cost}
}

func orNull(x float64, ok bool) *float64 {
	if !ok {
		return nil
	}
	return &x
}
