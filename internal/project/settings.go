package project

import (
	"cmp"
	"errors"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Settings are the conventions under which a project is scored. The zero value
// is the command line's defaults.
type Settings struct {
	Metric string `json:"metric,omitempty"`
	// Collar is in seconds; nil means score.DefaultCollar.
	Collar        *float64 `json:"collar,omitempty"`
	Cost          string   `json:"cost,omitempty"`
	Ties          string   `json:"ties,omitempty"`
	CaseSensitive bool     `json:"case_sensitive,omitempty"`
	Literal       bool     `json:"literal,omitempty"`
	MaxOverlap    int      `json:"max_overlap,omitempty"`
	UEM           []Region `json:"uem,omitempty"`
	Text
	JoinCompounds bool      `json:"join_compounds,omitempty"`
	Keywords      *Keywords `json:"keywords,omitempty"`

	// These are for the cost models; see cost.Config.
	TimeWeight   *float64 `json:"time_weight,omitempty"`
	TimeDistance string   `json:"time_distance,omitempty"`
	Lexicon      Lexicon  `json:"lexicon,omitzero"`

	// These are for the diarization error.
	TurnCollar       transcript.Time `json:"turn_collar_us,omitempty"`
	TurnsSkipOverlap bool            `json:"turns_skip_overlap,omitempty"`
}

// Region is a line of a UEM file.
type Region struct {
	Recording string          `json:"recording"`
	Channel   string          `json:"channel"`
	Start     transcript.Time `json:"start_us"`
	End       transcript.Time `json:"end_us"`
}

// SetUEM limits scoring to the given regions.
func (s *Settings) SetUEM(regions []transcript.Region) {
	s.UEM = convert(regions, func(r transcript.Region) Region { return Region{r.Recording, r.Channel, r.Start, r.End} })
}

// CostName returns the name of the cost model.
func (s *Settings) CostName() string { return cmp.Or(s.Cost, "nist") }

func (s *Settings) metric() (score.Metric, transcript.Time, error) {
	metric, err := score.ParseMetric(s.Metric)
	switch {
	case s.Collar == nil:
		return metric, score.DefaultCollar, err
	case *s.Collar >= 0 && *s.Collar <= 1e9:
		return metric, transcript.Seconds(*s.Collar), err
	}
	return metric, 0, errors.New("the collar must be a number of seconds from 0 to 1e9")
}

// Options returns the settings as the scorer takes them.
func (s *Settings) Options() (score.Options, error) {
	model, err := s.Model(Data{})
	opt := score.Options{
		Cost: model, CaseSensitive: s.CaseSensitive, Literal: s.Literal, MaxOverlap: s.MaxOverlap, JoinCompounds: s.JoinCompounds, Recognition: true,
	}
	if err == nil {
		opt.Text, err = s.normalizer()
	}
	if err == nil {
		opt.Metric, opt.Collar, err = s.metric()
	}
	if err == nil {
		opt.Ties, err = score.ParseTies(s.Ties)
	}
	opt.UEM = s.regions()
	if slices.ContainsFunc(s.UEM, func(r Region) bool { return r.End < r.Start }) {
		return opt, errors.New("a scored region ends before it starts")
	}
	return opt, err
}

// TurnOptions returns the settings as the scorer of turns takes them.
func (s *Settings) TurnOptions() diarize.Options {
	return diarize.Options{Collar: s.TurnCollar, SkipOverlap: s.TurnsSkipOverlap, UEM: s.regions()}
}

func (s *Settings) regions() []transcript.Region {
	return convert(s.UEM, func(r Region) transcript.Region {
		return transcript.Region{Recording: r.Recording, Channel: r.Channel, Span: transcript.Span{Start: r.Start, End: r.End}}
	})
}
