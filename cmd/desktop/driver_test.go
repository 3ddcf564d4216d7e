//go:build linux

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
	"github.com/crosstalk-asr/crosstalk/internal/testing/tour"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// TestMain makes the test binary the app when it is started by a test. It then
// answers each line on its input with what the window shows. All input to the
// window itself comes through the X server.
func TestMain(m *testing.M) {
	if os.Getenv("CROSSTALK_TEST_WINDOW") == "" {
		os.Exit(m.Run())
	}
	tuneCollector()
	os.Exit(run(os.Stdout, os.Stderr, os.Args[1:], func(s *shell) {
		go func() {
			for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
				fyne.DoAndWait(func() { _ = json.NewEncoder(os.Stdout).Encode(screenOf(s)) })
			}
			os.Exit(1) // the test has gone
		}()
	}))
}

func screenOf(s *shell) tour.Screen {
	screen := tour.Screen{
		Rate: s.header.rate.Text, Was: s.header.was.Text, Counts: s.header.counts.Text, Status: s.chrome.Status, Detail: s.chrome.Detail,
	}
	if s.prompt.layer.Visible() {
		screen.Prompt = s.prompt.label.Text
	}
	if s.dialogs.isOnTop() {
		screen.Dialog = s.chrome.Dialog.Title
	} else if s.window.Canvas().Overlays().Top() != nil {
		screen.Dialog = "file dialog"
	}
	// Fyne's absolute positions leave out the menu bar.
	origin := s.app.Driver().AbsolutePositionForObject(s.sceneView)
	origin.Y = s.window.Canvas().Size().Height - footerHeight - s.sceneView.Size().Height
	for _, text := range s.sceneView.scene.Texts {
		text.X, text.Y = text.X+origin.X, text.Y+origin.Y
		screen.Texts = append(screen.Texts, text)
	}
	return screen
}

// xSession is an X server and a home folder.
type xSession struct {
	t    testing.TB
	env  []string
	home string
}

func newXSession(t testing.TB, sound string) *xSession {
	if testing.Short() {
		t.Skip("opens a real window")
	}
	testenv.Program(t, "xdotool")
	home := t.TempDir()
	return &xSession{t, append(os.Environ(), testenv.Display(t), "XDG_CONFIG_HOME="+home, "XDG_CACHE_HOME="+home,
		"FYNE_SCALE=1", "FYNE_DISABLE_DPI_DETECTION=1", "LANG=en_US.UTF-8", "LC_ALL=", sound,
		"DBUS_SESSION_BUS_ADDRESS=unix:path="+filepath.Join(home, "no-bus")), home}
}

func (d *xSession) xdotool(args ...string) string {
	command := exec.Command("xdotool", args...)
	command.Env = d.env
	out, err := command.CombinedOutput()
	require.NoError(d.t, err, string(out))
	return strings.TrimSpace(string(out))
}

// window is the app, running in an xSession.
type window struct {
	*xSession
	process *exec.Cmd
	id      string
	ask     io.Writer
	answers *json.Decoder
	exports int
}

func (d *xSession) open(args ...string) *window {
	self, err := os.Executable()
	require.NoError(d.t, err)
	w := &window{xSession: d, process: exec.Command(self, args...)}
	w.process.Env, w.process.Dir, w.process.Stderr = slices.Concat(d.env, []string{"CROSSTALK_TEST_WINDOW=1"}), d.home, os.Stderr
	w.ask, err = w.process.StdinPipe()
	require.NoError(d.t, err)
	out, err := w.process.StdoutPipe()
	require.NoError(d.t, err)
	w.answers = json.NewDecoder(out)
	require.NoError(d.t, w.process.Start())
	d.t.Cleanup(w.kill)
	w.await("the window", func(s tour.Screen) bool { return len(s.Texts) > 0 })
	w.id = d.xdotool("search", "--sync", "--onlyvisible", "--name", "Crosstalk")
	d.xdotool("windowfocus", "--sync", w.id)
	return w
}

func (w *window) kill() {
	_ = w.process.Process.Kill()
	_ = w.process.Wait()
}

func (w *window) await(what string, ready func(tour.Screen) bool) tour.Screen {
	w.t.Helper()
	return tour.Await(w.t, w, what, ready)
}

func (w *window) Look() (screen tour.Screen) {
	_, err := fmt.Fprintln(w.ask)
	require.NoError(w.t, err)
	require.NoError(w.t, w.answers.Decode(&screen))
	return screen
}

func (w *window) Key(name string) {
	if len(name) == 1 {
		w.Type(name)
		return
	}
	if modifier, key, ok := strings.Cut(name, "+"); ok {
		name = strings.ToLower(modifier + "+" + key)
	}
	w.xdotool("key", strings.NewReplacer("Enter", "Return", "enter", "Return").Replace(name))
}

func (w *window) Type(text string) { w.xdotool("type", "--", text) }

func (w *window) Drag(from, to scene.Point) {
	// Fyne takes one move a frame, so each step waits for a frame to pass.
	for i, p := range []scene.Point{from, {X: (from.X + to.X) / 2, Y: (from.Y + to.Y) / 2}, to} {
		w.xdotool("mousemove", "--window", w.id, fmt.Sprint(int(p.X)), fmt.Sprint(int(p.Y)))
		time.Sleep(60 * time.Millisecond)
		w.Look()
		if i == 0 {
			w.xdotool("mousedown", "1")
		}
	}
	w.xdotool("mouseup", "1")
}

// saveAs presses a key that asks where to save, and names a file at home.
func (w *window) saveAs(key, name string) string {
	w.Key(key)
	w.await("the save dialog", func(s tour.Screen) bool { return s.Dialog == "file dialog" })
	w.Type(name)
	w.Key("Enter")
	w.await("the file", func(s tour.Screen) bool { return strings.HasSuffix(s.Status, name+".") })
	return filepath.Join(w.home, name)
}

func (w *window) Export() string {
	w.exports++
	return w.saveAs("Ctrl+E", fmt.Sprintf("fixed%d.rttm", w.exports))
}
