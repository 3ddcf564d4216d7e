package asclite

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/cli"
)

// pairing is a recording, a channel, a reference speaker and a system's.
type pairing [4]string

func pairingOf(names ...string) (p pairing) {
	for i := range p {
		p[i] = strings.ToLower(names[i])
	}
	return p
}

// readMapping returns the pairs that a file of md-eval -M calls mapped.
func readMapping(env cli.Env, path string) (map[pairing]bool, error) {
	data, err := env.ReadFile(path)
	if err != nil {
		return nil, err
	}
	partners, rows := map[pairing]bool{}, csv.NewReader(bytes.NewReader(data))
	for line := 1; ; line++ {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return partners, nil
		}
		if err != nil || len(row) != 6 {
			return nil, &format.Error{File: path, Line: line, Cause: "the line does not have six fields", Remedy: "give the file that md-eval -M writes"}
		}
		if row[4] == "mapped" {
			partners[pairingOf(row...)] = true
		}
	}
}

// misattributes reports whether speakers are scored and those of two words are not partners.
func (j *job) misattributes(ref, hyp *token) bool {
	return j.mapping != "" && !j.partners[pairingOf(ref.Recording, ref.Channel, ref.speaker, hyp.speaker)]
}
