package workspace

import (
	"cmp"
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Metric returns the chosen metric. The current score may still be that of another.
func (d *Documents) Metric() score.Metric {
	metric, _ := score.ParseMetric(d.Settings.Metric) // a project's settings have been checked
	return metric
}

// RateName returns the name of a metric's rate in the chosen unit, such as WER or
// CER.
func (d *Documents) RateName(m score.Metric) string {
	return score.Settings{Metric: m, TextSettings: score.TextSettings{Unit: d.Settings.Unit}}.RateName()
}

// Collar returns the collar in seconds, as text.
func (d *Documents) Collar() string {
	return strconv.FormatFloat(*cmp.Or(d.Settings.Collar, new(score.DefaultCollar.Seconds())), 'f', -1, 64)
}

// MetricName names the rate of the current score, or of the score to come.
func (d *Documents) MetricName() string {
	switch r := d.Result(); {
	case r == nil:
		return d.RateName(d.Metric())
	case r.Oracle:
		return "Oracle " + r.Settings.RateName()
	default:
		return r.Settings.RateName()
	}
}

func (d *Documents) writingStyle() review.Style {
	return review.Style{MatchCase: !d.Settings.CaseSensitive, Unit: d.Settings.Unit}
}

// Settings changes the settings of the score. Documents.Settings holds their values.
type Settings struct{ ws *Workspace }

// Change changes the settings and scores again.
func (st *Settings) Change(change func(*project.Settings)) {
	change(&st.ws.Docs.Settings)
	st.changed()
}

// changed scores everything again after a change of settings or files.
func (st *Settings) changed() {
	st.ws.Docs.setups++
	st.ws.Review.settingsChanged()
	st.ws.Scorer.setupChanged()
	st.ws.rebuild()
	st.ws.autosave.schedule()
}

// SetText changes how text is compared, unless the new settings are invalid.
func (st *Settings) SetText(change func(*project.Text)) error {
	settings := st.ws.Docs.Settings
	change(&settings.Text)
	_, err := settings.Options()
	if err == nil {
		st.ws.Docs.Settings = settings
		st.changed()
	}
	return err
}

// SetMetric chooses the metric.
func (st *Settings) SetMetric(m score.Metric) {
	st.ws.Docs.Settings.Metric = string(m)
	st.ws.Review.metricChanged()
	st.changed()
}

// PromptCollar asks for the collar of the time-constrained metrics.
func (st *Settings) PromptCollar() {
	st.ws.Prompts.Start("Collar", st.ws.Docs.Collar(), "How many seconds apart two aligned words may be.").Accept = func(text string) error {
		collar, err := wording.ParseClock(text)
		if err == nil {
			st.ws.Docs.Settings.Collar = new(collar.Seconds())
			st.changed()
		}
		return err
	}
}

// PromptLanguage asks for the language whose rules fold the case.
func (st *Settings) PromptLanguage() {
	st.ws.Prompts.Start("Language for case", st.ws.Docs.Settings.Language, "A code such as tr, or nothing for Unicode's default.").Accept = func(text string) error {
		return st.SetText(func(t *project.Text) { t.Language = text })
	}
}
