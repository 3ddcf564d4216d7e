package wordform

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
)

// CommonWords reads the list of common English words, which has no names and no rare
// spellings. asset returns a file of package assets.
func CommonWords(asset func(name string) ([]byte, error)) (map[string]bool, error) {
	text, err := unzip(asset("common-words.txt.gz"))
	if err != nil {
		return nil, fmt.Errorf("the list of common words cannot be loaded: %w", err)
	}
	list := make(map[string]bool, bytes.Count(text, []byte("\n")))
	for word := range strings.FieldsSeq(string(text)) {
		list[word] = true
	}
	return list, nil
}

func unzip(data []byte, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
