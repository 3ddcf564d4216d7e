// Joindata joins the data segments of a WebAssembly program, from standard input to
// standard output. Go's linker leaves out each short run of zeros, and so writes 100,000
// segments. Their addresses take 0.2 MB after compression, and the zeros almost nothing.
package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"log"
	"os"
	"slices"
)

func main() {
	program, err := io.ReadAll(os.Stdin)
	if err == nil {
		program, err = joinData(program)
	}
	if err == nil {
		_, err = os.Stdout.Write(program)
	}
	if err != nil {
		log.Fatal("joindata: ", err)
	}
}

// From the WebAssembly specification, "Binary Format".
const (
	header                        = "\x00asm\x01\x00\x00\x00"
	dataSection, dataCountSection = 11, 12
	// A segment is these bytes, its address, the byte endOfAddress, its length and its data.
	startOfSegment, endOfAddress = "\x00\x41", 0x0b
)

var errLayout = errors.New("the program is not laid out as Go's linker does it")

func joinData(program []byte) ([]byte, error) {
	rest, ok := bytes.CutPrefix(program, []byte(header))
	out := []byte(header)
	for ok && len(rest) > 0 && rest[0] != dataCountSection {
		id := rest[0]
		var section []byte
		section, rest, ok = cutVector(rest[1:])
		if ok && id == dataSection {
			section, ok = joinSegments(section)
		}
		out = appendVector(append(out, id), section)
	}
	if !ok || len(rest) > 0 {
		return nil, errLayout
	}
	return out, nil
}

// longestGap is the most zeros that are written out.
const longestGap = 1024

type segment struct {
	address int
	data    []byte
}

// readSegments returns the segments in the order of their addresses.
func readSegments(section []byte) (all []segment, ok bool) {
	for _, rest := cutNumber(section); len(rest) > 0; {
		var s segment
		rest, ok = bytes.CutPrefix(rest, []byte(startOfSegment))
		s.address, rest = cutNumber(rest)
		if !ok || len(rest) == 0 || rest[0] != endOfAddress {
			return nil, false
		}
		s.data, rest, ok = cutVector(rest[1:])
		all = append(all, s)
	}
	slices.SortFunc(all, func(a, b segment) int { return a.address - b.address })
	return all, ok
}

func joinSegments(section []byte) (joined []byte, ok bool) {
	segments, ok := readSegments(section)
	var all []segment
	end := 0
	for _, s := range segments {
		switch n := len(all) - 1; {
		case s.address < end:
			return nil, false
		case n >= 0 && s.address-end <= longestGap:
			all[n].data = append(append(all[n].data, make([]byte, s.address-end)...), s.data...)
		default:
			all = append(all, segment{s.address, slices.Clone(s.data)})
		}
		end = s.address + len(s.data)
	}
	joined = binary.AppendUvarint(nil, uint64(len(all)))
	for _, s := range all {
		joined = appendAddress(append(joined, startOfSegment...), s.address)
		joined = appendVector(append(joined, endOfAddress), s.data)
	}
	return joined, ok
}

// cutNumber reads a number in LEB128 that is not negative.
func cutNumber(data []byte) (int, []byte) {
	n, size := binary.Uvarint(data)
	return int(n), data[max(size, 0):]
}

func cutVector(data []byte) (vector, rest []byte, ok bool) {
	n, rest := cutNumber(data)
	if n > len(rest) {
		return nil, nil, false
	}
	return rest[:n], rest[n:], true
}

func appendVector(out, vector []byte) []byte {
	return append(binary.AppendUvarint(out, uint64(len(vector))), vector...)
}

// appendAddress writes signed LEB128, in which the last byte's bit 0x40 is the sign.
func appendAddress(out []byte, n int) []byte {
	for ; n >= 0x40; n >>= 7 {
		out = append(out, byte(n)|0x80)
	}
	return append(out, byte(n))
}
