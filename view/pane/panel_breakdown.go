package pane

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/breakdown"
	"github.com/crosstalk-asr/crosstalk/core/hallucination"
	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// breakdownPanel says which errors matter: the commonest, those on keywords, the likely
// hallucinations, or those of each value of a column. It computes only while it is shown.
type breakdownPanel struct {
	side       *SidePanel
	topic      topic
	confusions confusionTable
	analysis   *workspace.Derived[analysisKey, *analysis]
	// columns names those of the reference, as last found.
	columns []string
}

// topic is one of the panel's tables.
type topic struct{ name, column string }

var (
	confusionTopic     = topic{name: "Confusions"}
	hallucinationTopic = topic{name: "Likely hallucinations"}
	keywordTopic       = topic{name: "Keywords"}
)

func columnTopic(column string) topic { return topic{"By " + column, column} }

type analysisKey struct {
	topic
	result   *score.Result
	keywords *project.Keywords
}

// analysis holds the columns of the reference, and what its topic needs.
type analysis struct {
	analysisKey
	reference *breakdown.Reference

	hallucinations []hallucination.Stretch
	listed         *keyword.Result
	by             *breakdown.Column
	table          breakdown.Table
	total          *breakdown.Interval
}

func (*breakdownPanel) Name() string { return "Breakdown" }

func (p *breakdownPanel) Commands() []command.Command {
	const submenu = "Keywords"
	hasKeywords := command.When(func(snap *workspace.Snapshot) bool { return snap.Docs.Settings.Keywords != nil }, "no keywords are open")
	return []command.Command{
		command.New("open-keywords", "Open a list of keywords…", "", nil,
			func(ws *workspace.Workspace) { ws.Opener.Pick(workspace.AsKeywords) }).In(submenu).After("close-rules"),
		command.New("filter-keywords", "List the errors on keywords", "", command.All(command.NeedSystem, hasKeywords),
			func(ws *workspace.Workspace) { ws.Review.ShowKeyword("") }).In(submenu),
		command.New("close-keywords", "Close the keywords", "", hasKeywords, func(ws *workspace.Workspace) {
			ws.Settings.Change(func(s *project.Settings) { s.Keywords = nil })
		}).In(submenu),
	}
}

func (p *breakdownPanel) Choice() command.Choice {
	return command.Choice{ID: "breakdown", Options: func(*workspace.Snapshot) command.Options {
		topics := []topic{confusionTopic, hallucinationTopic, keywordTopic}
		for _, column := range p.columns {
			topics = append(topics, columnTopic(column))
		}
		return command.Among("Table", topics, p.topic, func(t topic) string { return t.name }, func(ws *workspace.Workspace, t topic) {
			p.topic = t
			p.side.show(ws, p)
		})
	}}
}

func (p *breakdownPanel) Handle(ws *workspace.Workspace, event workspace.Event) {
	switch event.(type) {
	case workspace.Opened:
		if p.analysis != nil {
			p.analysis.Stop()
		}
		*p = breakdownPanel{side: p.side, topic: confusionTopic, analysis: &workspace.Derived[analysisKey, *analysis]{}}
	case workspace.KeywordsOpened:
		p.topic = keywordTopic
		p.side.show(ws, p)
	case frameStarted:
		p.startAnalysis(ws)
	}
}

func (p *breakdownPanel) startAnalysis(ws *workspace.Workspace) {
	if p.side.current() != p || ws.Docs.Result() == nil || ws.Scorer.State().Running {
		p.analysis.Stop()
		return
	}
	a, settings := &analysis{analysisKey: analysisKey{p.topic, ws.Docs.Result(), ws.Docs.Settings.Keywords}}, ws.Docs.Settings
	ref := ws.Docs.Ref()
	if p.topic == confusionTopic && p.columns != nil {
		return // that table is made at once
	}
	p.analysis.Want(&ws.Jobs, a.analysisKey, func(ctx context.Context) (*analysis, error) { return a, a.compute(ctx, ref, settings) }, func() {
		if a.reference != nil {
			p.columns = columnNames(a.reference)
		}
		p.side.invalidate()
	})
}

// columnNames puts the columns that are seldom wanted last.
func columnNames(r *breakdown.Reference) []string {
	names := []string{}
	for _, minor := range []bool{false, true} {
		for _, c := range r.Columns {
			if c.Minor == minor && !slices.Contains(names, c.Name) {
				names = append(names, c.Name)
			}
		}
	}
	return names
}

func (a *analysis) compute(ctx context.Context, ref *transcript.Transcript, settings project.Settings) (err error) {
	a.reference, err = breakdown.Describe(ref, nil)
	switch {
	case err != nil || a.topic == confusionTopic:
	case a.topic == hallucinationTopic:
		a.hallucinations = hallucination.Find(a.result)
		sorting.Stable(a.hallucinations, func(x, y hallucination.Stretch) int { return y.Errors - x.Errors })
	case a.topic != keywordTopic:
		err = a.divide(ctx)
	case a.keywords != nil:
		var matcher *keyword.Matcher
		matcher, err = settings.Matcher()
		if err == nil {
			a.listed, err = matcher.Score(a.result)
		}
	}
	return err
}

func (a *analysis) divide(ctx context.Context) (err error) {
	a.by, err = a.reference.Column(a.column)
	if err == nil {
		a.table, err = a.reference.By(ctx, a.by, a.result, &stats.CompareOptions{})
	}
	if err == nil {
		a.total, err = a.reference.Total(ctx, a.result, stats.CompareOptions{})
	}
	return err
}

func (p *breakdownPanel) Table(c *ui.Context) (t *Table) {
	say := func(heading string) *Table {
		return &Table{Contents: Contents{Heading: heading, Progress: -1, Columns: []Column{{}}}}
	}
	switch a := p.analysis.Value; {
	case p.topic == confusionTopic:
		t = p.confusions.Table(c)
	case c.Docs.Result() == nil:
		t = say("There is no score yet.")
	case p.topic == keywordTopic && c.Docs.Settings.Keywords == nil:
		t = say("No keywords are open.")
		t.Above = [][]command.Control{{c.Button("open-keywords", "Open a list of words and phrases…")}}
	case a == nil || a.topic != p.topic || a.keywords != c.Docs.Settings.Keywords:
		t = say("Counting…")
	case p.analysis.Err != nil:
		t = say(wording.Sentence(p.analysis.Err.Error()))
	case p.topic == hallucinationTopic:
		t = a.hallucinationTable(c)
	case p.topic == keywordTopic:
		t = a.keywordTable(c)
	default:
		t = a.columnTable()
	}
	t.Above = append([][]command.Control{{c.Picker(p.Choice())}}, t.Above...)
	return t
}
