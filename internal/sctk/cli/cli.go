// Package cli holds what the stand-ins for SCTK's programs share: their way of
// taking flags, their streams and their files.
package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/crosstalk-asr/crosstalk/internal/atomicfile"
)

// Env is a program's name and streams.
type Env struct {
	Name           string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Warnf writes a warning to standard error.
func (e Env) Warnf(format string, args ...any) {
	fmt.Fprintf(e.Stderr, "%s: warning: %s\n", e.Name, fmt.Sprintf(format, args...))
}

// Warn writes each warning to standard error.
func (e Env) Warn(warnings []string) {
	for _, w := range warnings {
		e.Warnf("%s", w)
	}
}

// ReadFile returns the bytes of a file, or of standard input for "-".
func (e Env) ReadFile(path string) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(e.Stdin)
	}
	data, err := os.ReadFile(path)
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return nil, fmt.Errorf("%s: %w; check that it is a file that you can read", path, pathErr.Err)
	}
	return data, err
}

// Report writes a report to a file, or to standard output if path is empty.
// The report's function need not check its writes.
func (e Env) Report(path string, write func(io.Writer)) error {
	if path == "" {
		w := bufio.NewWriter(e.Stdout)
		write(w)
		return w.Flush()
	}
	var text bytes.Buffer
	write(&text)
	return atomicfile.Write(path, text.Bytes())
}

// UsageError says that a program was called wrongly, not that its input is bad.
type UsageError struct{ error }

// Usagef returns a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }
