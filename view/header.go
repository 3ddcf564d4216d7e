package view

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// Score is the header. Its parts are empty until there is a score.
type Score struct {
	// Rate reads like "WER 31.42%", and Was like "was 33.01%".
	Rate, Was string
	// Trend is below zero if the rate has fallen since opening, above if it has risen.
	Trend  int
	Counts string
}

func header(c *ui.Context) Score {
	if c.Docs.OnlyTurns() {
		return turnHeader(c)
	}
	r := c.Docs.Result()
	if r == nil && c.Scoring.Stopped {
		return Score{Was: "not scored"}
	} else if r == nil {
		return Score{}
	}
	s := Score{
		Rate:   c.Docs.MetricName() + " " + wording.Percent(r.Counts),
		Counts: fmt.Sprintf("C %d  S %d  D %d  I %d", r.Correct, r.Substitutions, r.Deletions, r.Insertions),
	}
	if r.Flexible != nil {
		s.Counts += fmt.Sprintf("  W %d", r.SpeakerErrors)
	}
	if plain := r.Recognition(); plain != nil {
		s.Counts += "  " + plain.Settings.RateName() + " " + wording.Percent(plain.Counts)
	} else {
		s.Counts += fmt.Sprintf("  cost %.8g", r.Cost)
	}
	if was, ok := c.Docs.Baseline(); ok {
		before, _ := was.Rate()
		now, _ := r.Rate()
		s.Was, s.Trend = "was "+wording.Percent(was.Counts), cmp.Compare(now, before)
	}
	if c.Scoring.Stopped {
		s.Was, s.Trend = "out of date", 0
	}
	return s
}

// turnHeader is the header for a system that has only turns.
func turnHeader(c *ui.Context) Score {
	r := c.Turns.Result
	if r == nil {
		return Score{}
	}
	s := Score{Rate: r.Metric() + " " + wording.Share(r.Rate()), Counts: "M " + wording.Share(r.Share(r.Miss)) + "  F " + wording.Share(r.Share(r.FalseAlarm))}
	if !r.Options.SpeechOnly {
		s.Counts += "  S " + wording.Share(r.Share(r.Confusion)) + "  JER " + wording.Share(r.JER())
	}
	return s
}

// conventions names the settings under which the score was made.
func conventions(c *ui.Context) string {
	if r := c.Turns.Result; r != nil && c.Docs.OnlyTurns() {
		return turnConventions(r)
	}
	r := c.Docs.Result()
	if r == nil {
		return ""
	}
	parts := []string{wording.Count(r.RefWords, unitNoun(c))}
	if n := len(r.ByRecording); n > 1 {
		parts[0] += " in " + wording.Count(n, "recording")
	}
	parts = append(parts, map[bool]string{false: "case folded", true: "case-sensitive"}[c.Docs.Settings.CaseSensitive])
	parts = append(parts, textConventions(c)...)
	if c.Docs.Settings.Literal {
		parts = append(parts, "literal")
	}
	if c.Docs.Settings.UEM != nil {
		parts = append(parts, "UEM")
	}
	if r.Oracle {
		parts = append(parts, "oracle path of the lattice")
	}
	switch {
	case !r.Exact:
		parts = append(parts, fmt.Sprintf("not exact; lower bound %.8g", r.LowerBound))
	case r.PlacedCuts:
		parts = append(parts, "exact for the chosen cut points")
	default:
		parts = append(parts, "exact")
	}
	return strings.Join(parts, " · ")
}

func turnConventions(s *workspace.TurnScore) string {
	collar, overlap, region := "no collar", "with overlap", "all time"
	if s.Options.Collar > 0 {
		collar = fmt.Sprintf("collar ±%g s", s.Options.Collar.Seconds())
	}
	if s.Options.SkipOverlap {
		overlap = "without overlap"
	}
	if len(s.Options.UEM) > 0 {
		region = "UEM"
	}
	return wording.Count(len(s.Channels), "channel") + " · " + collar + " · " + overlap + " · " + region
}

// textConventions names the normalisation in use.
func textConventions(c *ui.Context) (parts []string) {
	t := c.Docs.Settings.Text
	if t.Normalize != "" && t.Normalize != normalize.Levels()[0] {
		parts = append(parts, t.Normalize)
	}
	if c.Docs.Settings.JoinCompounds {
		parts = append(parts, "compounds joined")
	}
	if t.GLM != nil {
		parts = append(parts, wording.BaseName(t.GLM.Name))
	}
	if t.Language != "" {
		parts = append(parts, t.Language)
	}
	return parts
}

// unitNoun is what the score counts.
func unitNoun(c *ui.Context) string {
	switch c.Docs.Settings.Unit {
	case "char":
		return "character"
	case "mixed":
		return "unit"
	}
	return "word"
}
