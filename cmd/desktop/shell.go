package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/crosstalk-asr/crosstalk/audio/play"
	"github.com/crosstalk-asr/crosstalk/internal/assets"
	"github.com/crosstalk-asr/crosstalk/internal/charset"
	"github.com/crosstalk-asr/crosstalk/internal/recovery"
	"github.com/crosstalk-asr/crosstalk/view"
	"github.com/crosstalk-asr/crosstalk/view/scene"
	"github.com/crosstalk-asr/crosstalk/web"
)

const appID = "io.github.crosstalk-asr.crosstalk"

// shell is the window, and the editor's Host.
type shell struct {
	app    fyne.App
	window fyne.Window
	stderr io.Writer
	editor *view.Editor
	ruler  *scene.Ruler
	store  *recovery.Store

	sceneView *sceneView
	header    *header
	panel     *panel
	footer    *footer
	prompt    *promptBox
	dialogs   *dialogs
	menus     *menus

	fileDialogs fileDialogs

	// chrome is what the widgets show.
	chrome view.Chrome
	// stale reports that a refresh is due.
	stale bool
}

func newShell(stderr io.Writer) *shell {
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: "Crosstalk", Migrations: map[string]bool{"fyneDo": true}})
	s := &shell{app: app.NewWithID(appID), stderr: stderr, store: recovery.New(filepath.Join(configFolder(), "recovery"))}
	s.app.SetIcon(fyne.NewStaticResource("icon.svg", web.Icon))
	s.window = s.app.NewWindow("Crosstalk")
	s.ruler = scene.NewRuler(s.Measure)
	s.stale = true // until there are widgets to refresh
	s.editor = view.New(s)
	s.loadHabits()
	dark := s.app.Preferences().BoolWithFallback("dark", s.app.Settings().ThemeVariant() == theme.VariantDark)
	s.editor.SetDark(dark)
	s.chrome.Dark = dark
	s.app.Settings().SetTheme(newPaletteTheme(dark))

	s.sceneView, s.header, s.panel, s.footer = newSceneView(s), newHeader(s), newPanel(s), newFooter(s)
	s.prompt, s.dialogs, s.menus = newPromptBox(s), &dialogs{shell: s}, newMenus(s)
	s.fileDialogs.shell = s
	s.window.SetPadded(false)
	s.window.SetContent(container.New(frame{s},
		s.header.box, s.footer.box, s.panel.box, container.NewStack(s.sceneView, s.prompt.layer),
		widget.NewSeparator(), widget.NewSeparator(), widget.NewSeparator()))
	s.window.Resize(fyne.NewSize(1360, 800))
	s.window.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) { s.dropped(uris) })
	s.window.SetCloseIntercept(s.quit)
	s.listenForKeys()
	s.app.Lifecycle().SetOnStarted(s.refresh)
	return s
}

// start opens the files or the demo, and offers any work that a crash left.
func (s *shell) start(files []view.File) {
	if len(files) == 0 {
		s.editor.OpenDemo()
	}
	s.editor.Open(files)
	slot := s.store.Abandoned()
	if slot == nil {
		return
	}
	body := "Crosstalk closed with unsaved work on " + slot.Written.Format("2 January at 15:04") + "."
	s.editor.Ask("Restore unsaved work?", body,
		view.Answer{Label: "Restore", Then: func() {
			s.editor.Recover([]view.File{diskFile(slot.Path, view.Guess)}, func() { s.store.Adopt(slot) })
		}},
		view.Answer{Label: "Discard it", Then: func() { s.report(slot.Discard()) }},
		view.Answer{Label: "Not now", Then: slot.Release})
}

func (s *shell) quit() {
	s.editor.Confirm(func() {
		s.report(s.store.Close())
		s.app.Quit()
	})
}

func (s *shell) report(err error) {
	if err != nil {
		fmt.Fprintln(s.stderr, "crosstalk-desktop:", err)
	}
}

// refresh brings every widget up to date with the editor.
func (s *shell) refresh() {
	s.stale = false
	s.sceneView.update()
	c := s.editor.Chrome()
	if c.Dark != s.chrome.Dark {
		s.app.Settings().SetTheme(newPaletteTheme(c.Dark))
		s.app.Preferences().SetBool("dark", c.Dark)
	}
	if c.Title != s.chrome.Title {
		s.window.SetTitle(c.Title)
	}
	folded := c.SideHidden != s.chrome.SideHidden
	s.chrome = c
	if folded {
		s.window.Content().Refresh()
	}
	s.header.update(c)
	s.panel.update(c.Panel)
	s.footer.update()
	s.prompt.update(c.Prompt)
	s.dialogs.update(c.Dialog)
	s.menus.update(s.editor.Commands())
}

// act runs what a control does, and gives the keyboard back to the editor.
func (s *shell) act(do func()) {
	do()
	s.refresh()
	s.takeFocus()
}

func (s *shell) takeFocus() {
	switch c := s.window.Canvas(); {
	case c.Overlays().Top() != nil:
	case s.chrome.Prompt != nil:
		c.Focus(s.prompt.entry)
	default:
		c.Focus(s.sceneView)
	}
}

func (s *shell) palette() scene.Palette { return newPaletteTheme(s.chrome.Dark).palette }

// Post implements view.Host.
func (s *shell) Post(f func()) { fyne.Do(f) }

// Changed implements view.Host.
func (s *shell) Changed() {
	if s.stale {
		return
	}
	s.stale = true
	go fyne.Do(func() {
		if s.stale {
			s.refresh()
		}
	})
}

// Measure implements view.Host.
func (s *shell) Measure(text string, font scene.Font) float32 {
	return fyne.MeasureText(text, font.Size, fyne.TextStyle{Bold: font.Bold}).Width
}

// Speaker implements view.Host.
func (s *shell) Speaker() (view.Speaker, error) {
	device, err := play.Open()
	if err != nil {
		return nil, err
	}
	return device, nil
}

// Background implements view.Host.
func (s *shell) Background(ctx context.Context) context.Context { return ctx }

// Decoder implements view.Host.
func (s *shell) Decoder(name string) (func([]byte) ([]byte, error), error) {
	return charset.Decoder(name)
}

// Asset implements view.Host.
func (s *shell) Asset(name string) ([]byte, error) { return assets.Read(name) }

// Keep implements view.Host.
func (s *shell) Keep(data []byte) error { return s.store.Keep(data) }
