package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// stdinPath stands for standard input.
const stdinPath = "-"

// inputs reads what the arguments name.
type inputs struct{ stdin io.Reader }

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

// transcripts reads a reference and then hypotheses, several at once. Of
// several errors it returns that of the earliest argument.
func (in inputs) transcripts(paths []string, refFormat, hypFormat string) ([]*transcript.Transcript, error) {
	all, errs := make([]*transcript.Transcript, len(paths)), make([]error, len(paths))
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		opt := format.Options{Format: hypFormat}
		if i == 0 {
			opt.Format = refFormat
		}
		readers.Go(func() error {
			if info, err := os.Stat(path); path != stdinPath && err == nil && info.IsDir() {
				all[i], errs[i] = in.folder(path, opt)
			} else {
				all[i], errs[i] = in.file(path, opt)
			}
			return errs[i]
		})
	}
	if readers.Wait() != nil {
		return nil, cmp.Or(errs...)
	}
	return all, nil
}

func (in inputs) file(path string, opt format.Options) (*transcript.Transcript, error) {
	r, name, err := in.open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return format.Read(r, name, opt)
}

// folder reads the transcripts in a folder as one.
func (in inputs) folder(dir string, opt format.Options) (*transcript.Transcript, error) {
	paths, err := transcriptFiles(dir, strings.ToLower(opt.Format))
	if err != nil {
		return nil, err
	}
	all := &transcript.Transcript{Name: dir}
	type stream struct{ recording, channel, utterance, speaker string }
	source := map[stream]string{}
	for _, path := range paths {
		t, err := in.file(path, opt)
		if err != nil {
			return nil, err
		}
		for i := range t.Segments {
			seg := &t.Segments[i]
			key := stream{seg.Recording, seg.Channel, seg.Utterance, seg.Speaker}
			if other := source[key]; other != "" && other != path && !seg.Ignore {
				return nil, fmt.Errorf("%s:%d: %s is also in %s, so its words would count twice; keep one side's files alone in a folder",
					path, seg.Line, strings.TrimSpace(cmp.Or(seg.Utterance, seg.Recording)+" "+seg.Speaker), other)
			}
			source[key] = path
		}
		all.Segments, all.Warnings = append(all.Segments, t.Segments...), append(all.Warnings, t.Warnings...)
	}
	return all, nil
}

// transcriptFiles lists the files of a folder whose extension is that of the
// wanted format or, if none is wanted, of the one format that is there.
func transcriptFiles(dir, wanted string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, openError(dir, err)
	}
	var paths, formats []string
	for _, entry := range entries {
		kind := format.ForPath(entry.Name())
		if kind != "" && kind == cmp.Or(wanted, kind) && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			paths, formats = append(paths, filepath.Join(dir, entry.Name())), append(formats, kind)
		}
	}
	slices.Sort(formats)
	switch formats = slices.Compact(formats); len(formats) {
	case 0:
		return nil, fmt.Errorf("%s: the folder holds no file with the extension of a transcript (%s); name the files themselves",
			dir, cmp.Or(wanted, strings.Join(format.Readable(), ", ")))
	case 1:
		return paths, nil
	}
	return nil, fmt.Errorf("%s: the folder holds several formats (%s); choose one with --ref-format or --hyp-format", dir, strings.Join(formats, ", "))
}
