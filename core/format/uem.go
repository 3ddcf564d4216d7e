package format

import (
	"io"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const uemLayout = "a UEM line is: recording channel start end"

// ReadUEM reads the regions to be scored. Every error is an *Error.
func ReadUEM(r io.Reader, name string) ([]transcript.Region, error) {
	data, err := readAll(r, name)
	if err != nil {
		return nil, err
	}
	in, err := newInput(data, name, Options{})
	if err != nil {
		return nil, err
	}
	var regions []transcript.Region
	for f := range in.rows() {
		if err := in.fieldCount(f, 4, 4, uemLayout); err != nil {
			return nil, err
		}
		span, err := in.startAndEnd(f[2:], uemLayout)
		if err != nil {
			return nil, err
		}
		regions = append(regions, transcript.Region{Recording: f[0], Channel: f[1], Span: span})
	}
	if len(regions) == 0 {
		return nil, &Error{File: name, Cause: "lists no region to score", Remedy: uemLayout}
	}
	return regions, nil
}
