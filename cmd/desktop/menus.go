package main

import (
	"fyne.io/fyne/v2"

	"github.com/crosstalk-asr/crosstalk/view"
)

// menus is the menu bar, made from the command table.
type menus struct {
	bar   *fyne.MainMenu
	shell *shell
	// items is in the table's order.
	items []*fyne.MenuItem
}

func newMenus(s *shell) *menus {
	m := &menus{shell: s, bar: fyne.NewMainMenu()}
	var menu *fyne.Menu
	for _, c := range s.editor.Commands() {
		if menu == nil || menu.Label != c.Menu {
			menu = fyne.NewMenu(c.Menu)
			m.bar.Items = append(m.bar.Items, menu)
		}
		if c.Divide {
			menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
		}
		item := fyne.NewMenuItem(c.Label, func() { s.act(func() { s.editor.Do(c.ID) }) })
		if len(c.Keys) > 0 {
			item.Shortcut = keyHint(c.KeyLabel)
		}
		parent := submenu(menu, c.Submenu)
		parent.Items, m.items = append(parent.Items, item), append(m.items, item)
	}
	file := m.bar.Items[0]
	file.Items = append(file.Items, fyne.NewMenuItemSeparator(),
		&fyne.MenuItem{Label: "Quit", IsQuit: true, Shortcut: keyHint("Ctrl+Q"), Action: s.quit})
	s.window.SetMainMenu(m.bar)
	return m
}

// submenu returns the submenu of that name at the end of menu, or menu itself
// if the name is empty.
func submenu(menu *fyne.Menu, name string) *fyne.Menu {
	if name == "" {
		return menu
	}
	if n := len(menu.Items); n == 0 || menu.Items[n-1].Label != name {
		menu.Items = append(menu.Items, &fyne.MenuItem{Label: name, ChildMenu: fyne.NewMenu(name)})
	}
	return menu.Items[len(menu.Items)-1].ChildMenu
}

func (m *menus) update(commands []view.Command) {
	changed := false
	for i, c := range commands {
		if item := m.items[i]; item.Disabled == c.Enabled || item.Checked != c.On {
			item.Disabled, item.Checked, changed = !c.Enabled, c.On, true
		}
	}
	if changed {
		m.bar.Refresh()
	}
}
