package view

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

func scoreMenu() []command.Command {
	return command.Menu("Score", slices.Concat(scoreCommands(), textCommands(), modelCommands())...)
}

// setting makes a command that switches a setting on or off.
func setting(id, label string, field func(*project.Settings) *bool) command.Command {
	return command.New(id, label, "", nil, func(ws *workspace.Workspace) {
		ws.Settings.Change(func(s *project.Settings) { *field(s) = !*field(s) })
	}).Toggle(func(snap *workspace.Snapshot) bool { return *field(&snap.Docs.Settings) })
}

func toggleTies(ws *workspace.Workspace) {
	ties := score.NearestTies
	if ws.Docs.Settings.Ties == string(ties) {
		ties = score.ScliteTies
	}
	ws.Settings.Change(func(s *project.Settings) { s.Ties = string(ties) })
}

func scoreCommands() []command.Command {
	hasUEM := command.When(func(snap *workspace.Snapshot) bool { return snap.Docs.Settings.UEM != nil }, "no UEM is open")
	busy := command.When(func(snap *workspace.Snapshot) bool { return snap.Scoring.Running || snap.Scoring.Proving }, "nothing is being scored")
	hasWarnings := command.When(func(snap *workspace.Snapshot) bool { return len(snap.Docs.Warnings()) > 0 }, "there are no warnings")
	return []command.Command{
		command.New("next-metric", "Next metric", "*", nil, command.MetricChoice.Next),
		command.New("collar", "Set the collar…", "&", command.NeedCollar, func(ws *workspace.Workspace) { ws.Settings.PromptCollar() }),
		command.New("next-cost", "Next cost model", "$", command.NeedCostModel, command.CostChoice.Next),
		setting("case-sensitive", "Compare case-sensitively", func(s *project.Settings) *bool { return &s.CaseSensitive }),
		setting("literal", "Treat (uh) and th- as ordinary words", func(s *project.Settings) *bool { return &s.Literal }),
		command.New("nearest-ties", "Pair the nearest words where the counts are equal", "", nil, toggleTies).Toggle(func(snap *workspace.Snapshot) bool {
			return snap.Docs.Settings.Ties == string(score.NearestTies)
		}),
		command.New("clear-uem", "Close the UEM and score all time", "", hasUEM, func(ws *workspace.Workspace) {
			ws.Settings.Change(func(s *project.Settings) { s.UEM = nil })
		}),
		command.New("stop-scoring", "Stop scoring", "", busy, func(ws *workspace.Workspace) { ws.Scorer.Stop() }).Divide(),
		command.New("rescore", "Score again", "", command.NeedSystem, func(ws *workspace.Workspace) { ws.Scorer.Rescore() }),
		command.New("warnings", "Show the warnings", "!", hasWarnings, func(ws *workspace.Workspace) {
			ws.Dialogs.Ask("Warnings", wording.Paragraphs(ws.Docs.Warnings()), Answer{Label: "Close"})
		}),
	}
}

// textOptions makes a command for each value of a text setting. The first value is
// the default.
func textOptions(id, submenu string, names []string, labels map[string]string, field func(*project.Text) *string) (commands []command.Command) {
	for i, name := range names {
		value := name
		if i == 0 {
			value = ""
		}
		commands = append(commands, command.New(id+"-"+name, labels[name], "", nil, func(ws *workspace.Workspace) {
			err := ws.Settings.SetText(func(t *project.Text) { *field(t) = value })
			if err != nil {
				ws.Status.Refuse(err)
			}
		}).In(submenu).Toggle(func(snap *workspace.Snapshot) bool {
			now := *field(&snap.Docs.Settings.Text)
			return now == value || now == name
		}))
	}
	return commands
}

// textCommands returns the commands that choose how text is compared.
func textCommands() []command.Command {
	const normalise = "Normalise"
	commands := textOptions("unit", "Count", normalize.Units(), map[string]string{
		"word": "Words", "char": "Characters", "mixed": "Characters in CJK and Thai, words elsewhere",
	}, func(t *project.Text) *string { return &t.Unit })
	commands[0] = commands[0].Divide()
	commands = append(commands, textOptions("normalize", normalise, normalize.Levels(), map[string]string{
		"none": "Nothing", "basic": "Punctuation and tags", "english": "English: numbers, spellings and fillers too",
		"whisper": "As Whisper does for English", "whisper-basic": "As Whisper does for other languages", "chime8": "As CHiME-8 does",
	}, func(t *project.Text) *string { return &t.Normalize })...)
	hasRules := command.When(func(snap *workspace.Snapshot) bool { return snap.Docs.Settings.GLM != nil }, "no rules are open")
	return append(commands,
		setting("join-compounds", "Join compounds, as “white paper”", func(s *project.Settings) *bool { return &s.JoinCompounds }).In(normalise).Divide(),
		command.New("language", "Language for case…", "", nil,
			func(ws *workspace.Workspace) { ws.Settings.PromptLanguage() }).In(normalise),
		command.New("open-rules", "Open GLM rules…", "", nil,
			func(ws *workspace.Workspace) { ws.Opener.Pick(workspace.AsRules) }).In(normalise),
		command.New("close-rules", "Close the rules", "", hasRules, func(ws *workspace.Workspace) {
			ws.Settings.Change(func(s *project.Settings) { s.GLM = nil })
		}).In(normalise),
	)
}

// modelCommands returns the commands for the cost models.
func modelCommands() []command.Command {
	const options = "Cost model options"
	commands := []command.Command{
		command.New("next-change", "Next link that the cost model changed", "%", command.NeedChangedLinks,
			func(ws *workspace.Workspace) { ws.Costs.NextChange() }).Divide(),
		command.New("clear-changes", "Remove the marks from the changed links", "", command.NeedChangedLinks,
			func(ws *workspace.Workspace) { ws.Costs.ClearChanges() }),
		command.New("time-weight", "Time weight…", "", nil, func(ws *workspace.Workspace) { ws.Costs.PromptTimeWeight() }).In(options),
	}
	for i, name := range cost.Distances() {
		commands = append(commands, command.New("time-"+name, "Time distance: "+strings.ToUpper(name[:1])+name[1:], "", nil, func(ws *workspace.Workspace) {
			ws.Costs.SetTimeDistance(name)
		}).In(options).Toggle(func(snap *workspace.Snapshot) bool {
			return snap.Docs.Settings.TimeDistance == name || i == 0 && snap.Docs.Settings.TimeDistance == ""
		}))
	}
	hasLexicon := command.When(func(snap *workspace.Snapshot) bool { return snap.Docs.Settings.Lexicon.Text != "" }, "no lexicon is open")
	return append(commands,
		command.New("open-lexicon", "Open a lexicon…", "", nil,
			func(ws *workspace.Workspace) { ws.Opener.Pick(workspace.AsLexicon) }).In(options),
		command.New("close-lexicon", "Close the lexicon", "", hasLexicon,
			func(ws *workspace.Workspace) { ws.Costs.CloseLexicon() }).In(options),
		command.New("blend", "Blend models…", "", nil, func(ws *workspace.Workspace) { ws.Costs.PromptBlend() }).In(options),
	)
}
