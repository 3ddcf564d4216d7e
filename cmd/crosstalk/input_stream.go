package main

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"sync/atomic"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/corpus"
)

// streamedFiles opens the files of a stream, and tells how much of them has been read.
type streamedFiles struct {
	in       inputs
	size     int64
	read     atomic.Int64
	progress func(done, total int)
}

// source returns the files of an argument. They must be plain files, which can be read again.
func (s *streamedFiles) source(argument, formatName string, scan func(io.Reader, string, format.Options) (*format.Scanner, error)) (corpus.Source, error) {
	set, err := findFiles(argument, formatName)
	if err != nil || argument == stdinPath || isProject(argument) {
		return corpus.Source{}, mustReadWhole("if one is a project or standard input")
	}
	for _, path := range set.paths {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return corpus.Source{}, mustReadWhole("if one is a pipe")
		}
		s.size += info.Size()
	}
	return corpus.Source{Paths: set.paths, Join: set.joinTexts, Open: func(path string) (*format.Scanner, io.Closer, error) {
		file, _, err := s.in.open(path)
		if err != nil {
			return nil, nil, err
		}
		scanner, err := scan(progressReader{file, s}, path, s.in.options(path, formatName))
		if err != nil {
			file.Close()
		}
		return scanner, file, err
	}}, nil
}

type progressReader struct {
	io.Reader
	files *streamedFiles
}

func (r progressReader) Read(data []byte) (int, error) {
	n, err := r.Reader.Read(data)
	if s := r.files; s.progress != nil {
		s.progress(int(s.read.Add(int64(n))>>10), int(s.size>>10))
	}
	return n, err
}

// unpackedSize returns the size of a plain file or, if it is gzipped, the size that its end states.
func unpackedSize(path string) uint64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	size := uint64(info.Size())
	if !bytes.HasPrefix(fileHead(path), []byte{0x1f, 0x8b}) {
		return size
	}
	file, err := os.Open(path)
	if err != nil {
		return size
	}
	defer file.Close()
	var stated [4]byte
	_, _ = file.ReadAt(stated[:], info.Size()-4) // zero will do
	const usualRatio = 10                        // the end of a file that was cut short is no size
	return min(uint64(binary.LittleEndian.Uint32(stated[:])), usualRatio*size)
}
