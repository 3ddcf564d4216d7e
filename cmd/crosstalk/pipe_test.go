package main

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The tests of the Python package cover the requests that it makes.

func frame(kind byte, body string) string {
	return string(binary.LittleEndian.AppendUint64([]byte{kind}, uint64(len(body)))) + body
}

func TestPipeAlignsPairs(t *testing.T) {
	const lengths = "\x03\x00\x00\x00\x01\x00\x00\x00\x01\x00\x00\x00\x03\x00\x00\x00"
	stdout, _, code := call(t.Context(), frame('W', "\x02\x00\x00\x00"+lengths+"é bcéd e")+"w\xff\xff\xff\xff\xff\xff\xff\x7fcut short", "pipe")
	one := "\x01\x00\x00\x00\x00\x00\x00\x00"
	assert.Equal(t, frame('W', one+one+one+one+"CD\nIS\n"), stdout)
	assert.Equal(t, exitOK, code)
}

func TestPipeRefusesOtherRequests(t *testing.T) {
	for request, message := range map[string]string{
		frame('?', ""): "no request of the kind", frame('w', "a"): "lengths", frame('w', "many words"): "lengths",
		frame('w', "\x01\x00\x00\x00two long lengths"): "lengths",
	} {
		_, stderr, code := call(t.Context(), request, "pipe")
		assert.Contains(t, stderr, message)
		assert.Equal(t, exitBadInput, code)
	}
}
