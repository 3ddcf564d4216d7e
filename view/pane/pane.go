// Package pane has the tabs beneath the timeline and the tables of the side panel.
// Each is one type, which owns its state. To add one, write its file and add a line
// to a list in New.
package pane

import (
	"github.com/crosstalk-asr/crosstalk/view/command"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/view/timeline"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// Pane is a tab or a side panel. It may also implement Commander, Chooser and Listener.
type Pane interface {
	// Name is its title.
	Name() string
}

// Tab is a pane beneath the timeline. It may also implement Optional.
type Tab interface {
	Pane
	// Update prepares the next Draw. It may change the tab's own state and start
	// background work. It is called only while the tab is shown.
	Update(ws *workspace.Workspace, c *ui.Context, body scene.Rect)
	// Draw fills body, and may put controls in bar. It changes nothing but c.
	Draw(c *ui.Canvas, bar, body scene.Rect)
}

// Panel is a pane of the side panel.
type Panel interface {
	Pane
	// Table returns the contents. It is called again when they may have changed.
	Table(c *ui.Context) *Table
}

// Optional is a tab that is offered only for some files.
type Optional interface {
	Offered(c *ui.Context) bool
}

// Commander is a pane that adds commands to the menus. See command.Table.Insert.
type Commander interface {
	Commands() []command.Command
}

// Chooser is a pane that shows a choice of its own among its controls.
type Chooser interface {
	Choice() command.Choice
}

// Listener is a pane that handles events, even while it is not shown.
type Listener interface {
	Handle(ws *workspace.Workspace, event workspace.Event)
}

// frameStarted is the event before each frame. A pane starts or stops background
// work there if the workspace's snapshot depends on it, or if it runs while the pane
// is hidden.
type frameStarted struct{}

// panelChosen is the event after the user has chosen a side panel.
type panelChosen struct{}

// Panes holds all tabs and side panels.
type Panes struct {
	Tabs TabBar
	Side SidePanel
}

// New returns the panes, with the first tab and the first panel shown. context gives
// the present state, for commands that need it.
func New(tl *timeline.Timeline, context func() *ui.Context) *Panes {
	p := &Panes{Tabs: TabBar{height: DefaultHeight, context: context}}
	p.Side = SidePanel{context: context, notify: p.Handle}
	bar := &p.Tabs
	compare := &comparePanel{bar: bar, side: &p.Side}
	p.Tabs.tabs = []Tab{
		&clipsTab{bar: bar},
		&latticeTab{bar: bar, tl: tl},
		&recogniserTab{bar: bar, tl: tl, density: defaultDensity},
		&matrixTab{bar: bar, tl: tl},
		&turnsTab{bar: bar, tl: tl},
		newCompareTab(compare),
		&costTab{bar: bar},
		&agreementTab{bar: bar},
		&soundAlikeTab{bar: bar, tl: tl},
		&replaceTab{bar: bar},
	}
	p.Side.panels = []Panel{
		reviewPanel{},
		speakerPanel{},
		&overlapPanel{side: &p.Side},
		&breakdownPanel{side: &p.Side},
		compare,
	}
	return p
}

func (p *Panes) all() (panes []Pane) {
	for _, tab := range p.Tabs.tabs {
		panes = append(panes, tab)
	}
	for _, panel := range p.Side.panels {
		panes = append(panes, panel)
	}
	return panes
}

// AddCommands inserts the commands of every pane into the command table.
func (p *Panes) AddCommands(commands *command.Table) {
	for _, pane := range p.all() {
		if commander, ok := pane.(Commander); ok {
			commands.Insert(commander.Commands()...)
		}
	}
}

// Choices returns the choice of the side panel, and those of the panes.
func (p *Panes) Choices() []command.Choice {
	choices := []command.Choice{p.Side.Choice()}
	for _, pane := range p.all() {
		if chooser, ok := pane.(Chooser); ok {
			choices = append(choices, chooser.Choice())
		}
	}
	return choices
}

// Handle passes an event to every pane that listens.
func (p *Panes) Handle(ws *workspace.Workspace, event workspace.Event) {
	p.Tabs.handle(event)
	p.Side.handle(event)
	for _, pane := range p.all() {
		if listener, ok := pane.(Listener); ok {
			listener.Handle(ws, event)
		}
	}
}

// StartFrame lets the panes start the background work for what is shown.
func (p *Panes) StartFrame(ws *workspace.Workspace) { p.Handle(ws, frameStarted{}) }
