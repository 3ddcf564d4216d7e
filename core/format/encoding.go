package format

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"
)

// maxBytes limits a file, before and after decompression.
const maxBytes = 256 << 20

// ErrTooLarge is what an *Error is, for errors.Is, if the file is too large to be read whole.
var ErrTooLarge = fmt.Errorf("holds more than the limit of %d MiB", maxBytes>>20)

// readAll reads a file whole, in one allocation if it can tell its size.
func readAll(r io.Reader, name string) ([]byte, error) {
	var size int64
	switch r := r.(type) {
	case interface{ Len() int }:
		size = int64(r.Len())
	case fs.File:
		if info, err := r.Stat(); err == nil {
			size = info.Size()
		}
	}
	var buf bytes.Buffer
	if size <= maxBytes {
		buf.Grow(int(max(size, 0)) + bytes.MinRead)
		if _, err := buf.ReadFrom(io.LimitReader(r, maxBytes+1)); err != nil {
			return nil, unreadable(name, err)
		}
	}
	if size > maxBytes || buf.Len() > maxBytes {
		return nil, &Error{File: name, Cause: ErrTooLarge.Error(), Remedy: "split it by recording"}
	}
	return buf.Bytes(), nil
}

func unreadable(name string, err error) error {
	return &Error{File: name, Cause: "cannot be read: " + err.Error(), Remedy: "check that it is a file, and a complete one"}
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// gunzip returns data as it is unless it is gzipped.
func gunzip(data []byte, name string) ([]byte, error) {
	if !isGzip(data) {
		return data, nil
	}
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, &Error{File: name, Cause: "the gzip header is damaged", Remedy: "copy or compress the file again"}
	}
	return readAll(r, name)
}

// encoding is a way to store text. Decoding and then encoding gives the same
// bytes, since a byte-order mark stays in the text.
type encoding int

const (
	utf8Text encoding = iota
	utf16Little
	utf16Big
	windows1252
)

func (e encoding) isUTF16() bool { return e == utf16Little || e == utf16Big }

const byteOrderMark = "\ufeff"

// sniffEncoding goes by the byte-order mark, else by the zero bytes that
// spaces and digits have in UTF-16, else by whether the data is valid UTF-8.
func sniffEncoding(data []byte) encoding {
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), zeros[1] > len(head)/16+4*zeros[0]:
		return utf16Little
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(head)/16+4*zeros[1]:
		return utf16Big
	case utf8.Valid(data):
		return utf8Text
	}
	return windows1252
}

// strayByte returns the place of the first bad byte in data that is mostly
// UTF-8, or marked as such, and -1 for data in another encoding.
func strayByte(data []byte) int {
	first, good, bad := -1, 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			bad++
			if bad == 1 {
				first = i
			}
		}
		i += size
	}
	if good < bad && !bytes.HasPrefix(data, []byte(byteOrderMark)) {
		return -1
	}
	return first
}

func (e encoding) decode(data []byte) (string, error) {
	switch e {
	case utf8Text:
		return unsafe.String(unsafe.SliceData(data), len(data)), nil // nothing changes a transcript's source
	case windows1252:
		var text strings.Builder
		for _, b := range data {
			text.WriteRune(fromWindows1252(b))
		}
		return text.String(), nil
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = e.order().Uint16(data[2*i:])
	}
	text := string(utf16.Decode(units))
	if again, _ := e.encode(text); !bytes.Equal(again, data) {
		return "", errors.New("its UTF-16 is damaged or cut short")
	}
	return text, nil
}

// windows1252Signs holds the characters of the bytes 0x80 to 0x9f. Every other byte is its
// own code point, and Windows takes the five unassigned ones so too. x/text's charmap
// would bring all its encodings into the browser's download.
var windows1252Signs = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

func fromWindows1252(b byte) rune {
	if b >= 0x80 && b <= 0x9f {
		return windows1252Signs[b-0x80]
	}
	return rune(b)
}

// encode reports false if the encoding lacks one of the characters.
func (e encoding) encode(text string) ([]byte, bool) {
	switch e {
	case utf8Text:
		return []byte(text), true
	case windows1252:
		data := make([]byte, 0, len(text))
		for _, r := range text {
			b := byte(r)
			if i := slices.Index(windows1252Signs, r); i >= 0 {
				b = byte(0x80 + i)
			}
			if fromWindows1252(b) != r {
				return nil, false
			}
			data = append(data, b)
		}
		// Bytes that pass for UTF-8 would be read as that.
		return data, string(data) == text || !utf8.Valid(data) && strayByte(data) < 0
	}
	units := utf16.Encode([]rune(text))
	data := make([]byte, 2*len(units))
	for i, u := range units {
		e.order().PutUint16(data[2*i:], u)
	}
	return data, true
}

func (e encoding) order() binary.ByteOrder {
	if e == utf16Big {
		return binary.BigEndian
	}
	return binary.LittleEndian
}
