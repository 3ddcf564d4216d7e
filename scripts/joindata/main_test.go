package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestJoinsNearSegmentsAndKeepsFarOnes(t *testing.T) {
	const other, far = "\x01\x02xy", "\x00\x41\x80\xc0\x00\x0b\x01c" // at 8192, whose second byte has the sign bit
	joined, err := joinData([]byte(header + other + "\x0b\x15\x03" + "\x00\x41\x01\x0b\x01a" + "\x00\x41\x04\x0b\x01b" + far))
	require.NoError(t, err)
	require.Equal(t, header+other+"\x0b\x12\x02"+"\x00\x41\x01\x0b\x04a\x00\x00b"+far, string(joined))

	_, err = joinData([]byte(header + "\x0b\x04\x01\x01\x01a")) // a passive segment
	require.ErrorIs(t, err, errLayout)
}
