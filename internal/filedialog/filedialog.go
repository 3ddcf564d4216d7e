// Package filedialog shows the system's own file dialogs: the desktop portal's on
// Linux and the BSDs, the common dialogs on Windows, and AppleScript's on macOS.
package filedialog

// Kind is what a dialog asks for.
type Kind int

// The kinds.
const (
	// Files is one or more files to open.
	Files Kind = iota
	Folder
	// Save is a file to write. The dialog confirms a file that exists, and does not touch it.
	Save
)

// Request describes a dialog.
type Request struct {
	Kind Kind
	// Folder is where the dialog starts, and Name is the file name that it suggests for Save.
	Folder, Name string
	// Parent is the window that owns the dialog, under X11 or Windows, or zero.
	Parent uintptr
}

func (r Request) title() string { return [...]string{"Open files", "Open a folder", "Save as"}[r.Kind] }

// Ask waits for the user, and returns the chosen paths, or none if they cancel. An
// error means that the system has no such dialog. Call it off the window's thread.
func Ask(r Request) ([]string, error) { return ask(r) }
