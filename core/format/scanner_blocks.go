package format

import (
	"bytes"
	"errors"
	"io"
)

// blockReader cuts a stream into blocks of whole lines.
type blockReader struct {
	r io.Reader
	// rest holds what was read beyond the last block. lines and size measure what is before it.
	rest        []byte
	lines, size int
	atEnd       bool
}

// blockBytes is how much is read at once.
var blockBytes = 64 << 10

// mostBlockBytes limits a block, and so a line.
const mostBlockBytes = 32 << 20

var errLongLine = errors.New("a line is too long")

// next returns a block with a number of lines, unless the stream ends or the
// block is full before that.
func (b *blockReader) next(least int) (string, error) {
	lines := 0
	for lines < least && !b.atEnd && len(b.rest) < mostBlockBytes {
		at := len(b.rest)
		if err := b.readMore(); err != nil {
			return "", err
		}
		lines += bytes.Count(b.rest[at:], []byte{'\n'})
	}
	end := len(b.rest)
	switch {
	case end == 0:
		return "", io.EOF
	case !b.atEnd && lines == 0:
		return "", errLongLine
	case !b.atEnd:
		end = bytes.LastIndexByte(b.rest, '\n') + 1
	}
	text := string(b.rest[:end])
	b.rest, b.lines, b.size = append(b.rest[:0], b.rest[end:]...), b.lines+lines, b.size+end
	return text, nil
}

// readMore does not use io.ReadFull, whose error for a short stream is that of a damaged gzip file too.
func (b *blockReader) readMore() error {
	buffer := bytes.NewBuffer(b.rest)
	buffer.Grow(blockBytes + bytes.MinRead)
	n, err := buffer.ReadFrom(io.LimitReader(b.r, int64(blockBytes)))
	b.rest, b.atEnd = buffer.Bytes(), int(n) < blockBytes
	return err
}
