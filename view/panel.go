package view

import "github.com/crosstalk-asr/crosstalk/view/scene"

// Panel is the side panel: tabs, some controls and a table. Rows gives the
// table's rows, of which there may be thousands.
type Panel struct {
	Tabs Control
	// Heading says what the table is. Progress, from 0 to 1, goes with it unless negative.
	Heading  string
	Progress float64
	// Above and Below hold rows of controls.
	Above, Below [][]Control
	Columns      []Column
	Count        int
	// Selected is the index of a row, or -1.
	Selected int
	// Notes reports that rows have a second line.
	Notes bool
	// Revision changes whenever the rows may have.
	Revision int
}

// Column is a column of the panel's table.
type Column struct {
	Title string
	// Width is zero for the column that takes the remaining room.
	Width float32
	Right bool
}

// Row is a row of the panel's table.
type Row struct {
	// Badge is a letter to show on Hue before the cells; Kind names it in full.
	Badge, Kind string
	Hue         scene.Color
	Cells       []string
	Note        string
	// Done marks a row that has been checked.
	Done bool
}

type panelState struct {
	tab int
	// row has the keyboard's focus in a table other than the review list.
	row      int
	revision int
	// cached is the table of the tab on show, as of builtAt.
	cached  *table
	builtAt int
}

// table is the content of a tab.
type table struct {
	Panel
	row func(index int) Row
	// open leads to the instances of a row.
	open func(index int)
}

type panelTab struct {
	name  string
	build func(*Editor) *table
}

func panelTabs() []panelTab {
	return []panelTab{
		{"Review", (*Editor).reviewTable},
		{"Speakers", (*Editor).speakerTable},
		{"Overlap", (*Editor).overlapTable},
		{"Confusions", (*Editor).confusionTable},
		{panelCompare, (*Editor).compareTable},
	}
}

func (e *Editor) panelChoice() choice {
	tabs := panelTabs()
	return among("Panel", upTo(len(tabs)), e.panel.tab, func(i int) string { return tabs[i].name }, func(i int) {
		e.panel.tab, e.panel.row = i, -1
		e.followPanel()
		e.panel.revision++
	})
}

func (e *Editor) table() *table {
	if p := &e.panel; p.cached == nil || p.builtAt != p.revision {
		p.cached, p.builtAt = panelTabs()[p.tab].build(e), p.revision
	}
	return e.panel.cached
}

func (e *Editor) sidePanel() Panel {
	p := e.table().Panel
	p.Tabs, p.Revision, p.Selected = e.picker(choicePanel), e.panel.revision, min(e.panel.row, p.Count-1)
	if e.panel.tab == 0 {
		p.Selected = e.currentItem()
		p.Below = [][]Control{{
			e.button("previous-error", "‹"), e.button("take", "Take  t"), e.button("keep", "Keep  k"),
			e.button("both", "Both  b"), e.button("next-error", "›"),
		}}
	}
	return p
}

// Rows returns those of the panel's rows from one index up to another that exist.
func (e *Editor) Rows(from, to int) []Row {
	t := e.table()
	var rows []Row
	for i := max(from, 0); i < min(to, t.Count); i++ {
		rows = append(rows, t.row(i))
	}
	return rows
}

// OpenRow acts on a click on a row of the panel.
func (e *Editor) OpenRow(index int) {
	defer e.host.Changed()
	if !e.settlePrompt() {
		return
	}
	if t := e.table(); index >= 0 && index < t.Count {
		t.open(index)
	}
}

func (e *Editor) stepRow(by int) {
	if e.panel.tab == 0 {
		e.stepError(by)
		return
	}
	e.panel.row = max(0, min(e.panel.row+by, e.table().Count-1))
}
