package format

import (
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
)

// Error tells where a file is at fault, why, and what to do about it.
type Error struct {
	// File is empty for text that came from no file.
	File string
	// Line counts from 1, and is zero if the fault lies in no one line.
	Line          int
	Cause, Remedy string
}

// Error gives "file:line: cause; remedy".
func (e *Error) Error() string {
	text := e.Cause
	if e.Remedy != "" {
		text += "; " + e.Remedy
	}
	switch {
	case e.File == "":
		return text
	case e.Line == 0:
		return e.File + ": " + text
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, text)
}

// Is reports whether target names the error's cause.
func (e *Error) Is(target error) bool { return target.Error() == e.Cause }

// quote cites a piece of a file in a message.
func quote(text string) string { return diag.Quote(text) }
