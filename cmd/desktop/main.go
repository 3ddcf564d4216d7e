// Command desktop is the Fyne shell around the editor in package view. It is
// built as crosstalk-desktop.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/gctune"
	"github.com/crosstalk-asr/crosstalk/internal/logfilter"
	"github.com/crosstalk-asr/crosstalk/internal/version"
	"github.com/crosstalk-asr/crosstalk/view"
)

const usage = `Usage: crosstalk-desktop [FILE|FOLDER...]
       crosstalk-desktop --version

Shows how a recogniser's output differs from the reference, against the audio,
and lets you correct the reference. With no files it opens a synthetic demo.

The first transcript is the reference and the others are hypotheses. Audio, a
UEM and a saved .crosstalk project may stand anywhere. A manifest, or a
transcript with a folder of audio, opens as a table of clips.

Examples, after "crosstalk demo try && cd try":
  crosstalk-desktop demo.mp3 demo.ref.rttm demo.hyp.ctm
  crosstalk-desktop demo.ref.trn demo.hyp.trn demo.sure.trn
`

func main() {
	tuneCollector()
	logfilter.Install()
	os.Exit(run(os.Stdout, os.Stderr, os.Args[1:], func(*shell) {}))
}

func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		gctune.LimitWithin(100, 24<<20, 64<<20)
	}
}

// run opens the window and returns the exit code once it closes. ready is
// called before the first frame.
func run(stdout, stderr io.Writer, args []string, ready func(*shell)) int {
	var files []view.File
	for _, arg := range args {
		switch {
		case arg == "-h" || arg == "--help":
			fmt.Fprint(stdout, usage)
			return 0
		case arg == "-v" || arg == "--version":
			fmt.Fprintln(stdout, "crosstalk-desktop", version.String())
			return 0
		case strings.HasPrefix(arg, "-"):
			fmt.Fprintf(stderr, "crosstalk-desktop: unknown option %s\n\n%s", arg, usage)
			return 2
		}
		if err := checkFile(arg); err != nil {
			fmt.Fprintln(stderr, "crosstalk-desktop:", err)
			return 1
		}
		files = append(files, diskFile(arg, view.InOrder))
	}
	if err := checkDisplay(); err != nil {
		fmt.Fprintln(stderr, "crosstalk-desktop:", err)
		return 1
	}
	s := newShell(stderr)
	s.start(files)
	ready(s)
	s.window.ShowAndRun()
	return 0
}

func checkDisplay() error {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" || os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "" {
		return nil
	}
	return errors.New("there is no display to open a window on; run it in a desktop session, or use crosstalk score")
}
