package format

import (
	"slices"
	"strings"
)

// IsCompanion reports whether a file only adds to a transcript beside it, as
// Kaldi's segments and utt2spk and Rev's .norm.json do.
func IsCompanion(file string) bool {
	name := strings.ToLower(baseName(file))
	return slices.Contains([]string{"segments", "utt2spk", "spk2utt", "wav.scp"}, name) || strings.HasSuffix(name, ".norm.json")
}

func refuseCompanion(in *input) error {
	if !IsCompanion(in.name) {
		return nil
	}
	owner := "the file named text"
	if in.extension() == ".json" {
		owner = "the .nlp file"
	}
	return &Error{File: in.name, Cause: "holds no transcript of its own", Remedy: "open " + owner + " beside it, which takes it in"}
}

// companion returns the first of some files that lies beside the input, or nil.
func (in *input) companion(names ...string) (*input, error) {
	for _, name := range names {
		if in.opt.Beside == nil {
			break
		}
		r, ok := in.opt.Beside(name)
		if !ok {
			continue
		}
		defer r.Close()
		name = in.name[:strings.LastIndexAny(in.name, `/\`)+1] + name
		data, err := readAll(r, name)
		if err != nil {
			return nil, err
		}
		return newInput(data, name, in.opt)
	}
	return nil, nil
}
