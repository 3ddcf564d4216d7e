// Package cmudict embeds the CMU Pronouncing Dictionary of American English,
// which adds 0.9 MB to a program. Its BSD licence is in
// internal/assets/data/cmudict.LICENSE.txt.
package cmudict

import (
	"bytes"
	"context"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/lexicon"
	"github.com/crosstalk-asr/crosstalk/internal/assets"
)

var load = sync.OnceValues(func() (*lexicon.Lexicon, error) {
	data, err := assets.Read("cmudict.txt.gz")
	if err != nil {
		return nil, err
	}
	return lexicon.Read(context.Background(), bytes.NewReader(data), "CMUdict")
})

// Load returns the dictionary, which is read at the first call.
func Load() (*lexicon.Lexicon, error) { return load() }
