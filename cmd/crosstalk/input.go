package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/charset"
)

// stdinPath stands for standard input.
const stdinPath = "-"

// inputs reads what the arguments name.
type inputs struct {
	stdin io.Reader
	// reading holds the options that all transcripts are read with.
	reading format.Options
}

func newInputs(cmd *cobra.Command) inputs {
	in := inputs{stdin: cmd.InOrStdin()}
	if flag := cmd.Flags().Lookup("encoding"); flag != nil && flag.Changed {
		in.reading.Decode, _ = charset.Decoder(flag.Value.String()) // the flag has checked its value
	}
	flags := cmd.Flags() // a command that lacks one of these flags gets its zero value
	in.reading.Tier, _ = flags.GetString("tier")
	in.reading.IDColumn, _ = flags.GetString("id-column")
	in.reading.ReferenceColumn, _ = flags.GetString("ref-column")
	in.reading.HypothesisColumns, _ = flags.GetStringArray("hyp-column")
	in.reading.ByLine, _ = flags.GetBool("by-line")
	return in
}

// open returns a file's content and its name for messages.
func (in inputs) open(path string) (io.ReadCloser, string, error) {
	if path == stdinPath {
		return io.NopCloser(in.stdin), "stdin", nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, "", openError(path, err)
	}
	return f, path, nil
}

func openError(path string, err error) error {
	remedy := "check that it can be read"
	if errors.Is(err, fs.ErrNotExist) {
		remedy = "check the path"
	}
	return fmt.Errorf("%s: %w; %s", path, cmp.Or(errors.Unwrap(err), err), remedy)
}

func (in inputs) uem(path string) ([]transcript.Region, error) {
	r, name, err := in.open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	regions, err := format.ReadUEM(r, name)
	if err == nil && len(regions) == 0 {
		err = fmt.Errorf("%s: the UEM lists no regions; add some, or leave out --uem", name)
	}
	return regions, err
}

// transcript reads a file, a folder, or files listed with commas, as one transcript.
func (in inputs) transcript(path, formatName string) (*transcript.Transcript, error) {
	all, err := in.read(path, formatName, readOne)
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// fileReader reads one file, which may hold the texts of several sides.
type fileReader func(r io.Reader, name string, opt format.Options) ([]*transcript.Transcript, error)

func readOne(r io.Reader, name string, opt format.Options) ([]*transcript.Transcript, error) {
	t, err := format.Read(r, name, opt)
	return []*transcript.Transcript{t}, err
}

// read returns a transcript for each text that the files at path hold.
func (in inputs) read(path, formatName string, read fileReader) ([]*transcript.Transcript, error) {
	set, err := findFiles(path, formatName)
	if err != nil {
		return nil, err
	}
	files, err := in.readFiles(set, formatName, read)
	if err != nil {
		return nil, err
	}
	return set.joinTexts(files)
}

// readFiles returns the texts that each file holds.
func (in inputs) readFiles(set fileSet, formatName string, read fileReader) (files [][]*transcript.Transcript, err error) {
	files = make([][]*transcript.Transcript, len(set.paths))
	for i, path := range set.paths {
		files[i], err = in.file(path, formatName, read)
		if err != nil {
			return nil, err
		}
		if len(files[i]) != len(files[0]) {
			return nil, fmt.Errorf("%s: it holds %d texts, but %s holds %d; choose the columns with --hyp-column", path, len(files[i]), set.paths[0], len(files[0]))
		}
	}
	return files, nil
}

func (in inputs) file(path, formatName string, read fileReader) ([]*transcript.Transcript, error) {
	r, name, err := in.open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return read(r, name, in.options(path, formatName))
}

// options returns the options to read a file with.
func (in inputs) options(path, formatName string) format.Options {
	opt := in.reading
	opt.Format = formatName
	if path != stdinPath {
		opt.Beside = func(name string) (io.ReadCloser, bool) {
			f, err := os.Open(filepath.Join(filepath.Dir(path), name))
			return f, err == nil
		}
	}
	return opt
}

// fileHead returns the first bytes of a plain file. It leaves a pipe alone, since
// reading would use it up.
func fileHead(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	head := make([]byte, 4096)
	n, _ := io.ReadFull(f, head)
	return head[:n]
}
