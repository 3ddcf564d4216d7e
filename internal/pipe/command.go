package pipe

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
)

// Command is a call of the command line.
type Command struct {
	Name      string   `json:"name"`
	Flags     []Flag   `json:"flags"`
	Arguments []string `json:"arguments"`
	// Folder is the caller's working directory, which may have changed since the program started.
	Folder string `json:"folder"`
}

// Flag is a flag, without its dashes, and one value or a list of them.
type Flag struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Runner runs a command and returns its exit code.
type Runner func(ctx context.Context, c Command, stdout, stderr io.Writer) int

// appendReply runs the command of a request. The reply has the exit code in one byte, and
// then the standard output.
func (run Runner) appendReply(ctx context.Context, reply, request []byte, stderr io.Writer) ([]byte, error) {
	var c Command
	if err := json.Unmarshal(request, &c); err != nil {
		return nil, fmt.Errorf("a request holds no command: %w", err)
	}
	err := os.Chdir(c.Folder)
	if err != nil {
		return nil, err
	}
	stdout := bytes.NewBuffer(append(reply, 0))
	code := run(ctx, c, stdout, stderr)
	_ = os.Chdir(string(os.PathSeparator)) // or the caller's folder could not be unmounted, nor removed on Windows
	stdout.Bytes()[len(reply)] = byte(code)
	return stdout.Bytes(), nil
}
