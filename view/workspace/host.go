package workspace

import (
	"bytes"
	"context"
	"io"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
)

// Host is what a shell does for the workspace.
type Host interface {
	// Post runs f later on the editor's thread. Any goroutine may call it.
	Post(f func())
	// Changed asks for the scene and the chrome to be drawn again soon.
	Changed()

	// Speaker returns the sound device, or says why there is none.
	Speaker() (Speaker, error)
	// Background wraps the context of long work, so that a shell with only one
	// thread can handle events at the checkpoints of that work.
	Background(ctx context.Context) context.Context
	// Decoder returns the decoder of a text encoding, by its WHATWG name.
	Decoder(name string) (func([]byte) ([]byte, error), error)
	// Asset returns a file of package assets. It is called off the editor's thread.
	Asset(name string) ([]byte, error)
	// WordFinder returns the forced aligner. The browser fetches its code when it is first used.
	WordFinder() wordtimes.Finder

	// Pick asks the user for files and, unless they cancel, calls then.
	Pick(then func([]File))
	// PickFolder is Pick for one folder.
	PickFolder(then func(File))
	// Find returns the file or folder at a path that a project names, if it is there.
	// Any goroutine may call it.
	Find(path string) (File, bool)
	// Save writes a file.
	Save(Saving)
	// StoreHabits stores the user's settings, for the shell to load at its next start.
	StoreHabits(data []byte) error
	// Keep stores unsaved work where it will be found after a crash, or drops
	// what is stored if data is nil. It is called off the editor's thread, one
	// call at a time.
	Keep(data []byte) error
}

// Speaker plays one stream at a time.
type Speaker interface {
	Rate() int
	Play(*audio.Stream)
	Stop()
	// Position returns how many frames have been heard.
	Position() (frames int64, playing bool)
}

// Role says what a transcript is opened as.
type Role uint8

// The roles. With Guess, the editor decides from the files' names, or asks.
const (
	Guess Role = iota
	AsReference
	AsHypothesis
	// InOrder makes the first transcript the reference, as on a command line.
	InOrder
	// AsLexicon reads the file as a pronunciation lexicon.
	AsLexicon
	// AsRules reads the file as NIST GLM rules.
	AsRules
	// AsAudio takes only the audio of a folder, and not its transcripts.
	AsAudio
	// AsKeywords reads the file as a list of keywords.
	AsKeywords
)

// File is something to open: sound, a transcript, a UEM, a lexicon, a project or a folder.
type File struct {
	// Name is its name in messages.
	Name string
	// Path is its location, if the shell has a file system.
	Path string
	Role Role
	// Open is called off the editor's thread. If its result is also an audio.File,
	// a long recording is read from it as it is needed.
	Open func() (io.ReadCloser, error)
	// Fallback, if set, decodes sound that Go cannot.
	Fallback func() (*audio.Clip, error)
	// Folder is set for a folder. Open is then not used.
	Folder *Folder

	reading format.Options
	// sibling, if set, finds a file beside it.
	sibling func(name string) (File, bool)
}

// Memory returns a File that holds data.
func Memory(name string, data []byte) File {
	return File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }}
}

// Saving is a request to write a file.
type Saving struct {
	// Path is where to write. If it is empty, the shell asks, and offers Name.
	Path, Name string
	// Near is a file beside which the user is likely to save, or empty.
	Near string
	// Make returns the content for the path that was chosen, which is empty if
	// the shell has no file system. It may be called on any goroutine.
	Make func(path string) ([]byte, error)
	// Done is called on the editor's thread, unless the user cancels.
	Done func(path string, err error)
}
