package view

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// addCommands fills the command table, menu by menu. The panes add their own commands.
func (e *Editor) addCommands() {
	e.commands.Add(slices.Concat(
		fileMenu(e.exportPicture), editMenu(&e.layout), segmentMenu(), reviewMenu(), playMenu(e.timeline),
		goMenu(&e.layout), e.viewMenu(), scoreMenu(),
		helpMenu(&e.commands),
	)...)
	e.panes.AddCommands(&e.commands)
}

func (e *Editor) exportPicture(ws *workspace.Workspace) {
	ws.Exporter.File(ws.Docs.Title()+".svg", e.Scene(e.last.size.X, e.last.size.Y).SVG(), nil)
}
