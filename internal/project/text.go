package project

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
)

// Text says how words become the tokens that are compared; see normalize.Options.
type Text struct {
	Normalize   string `json:"normalize,omitempty"`
	Unit        string `json:"unit,omitempty"`
	Language    string `json:"language,omitempty"`
	GLM         *Rules `json:"glm,omitempty"`
	CountSpaces bool   `json:"count_spaces,omitempty"`
}

// Rules is a GLM file, kept whole so that a project needs no other file.
type Rules struct {
	Name string `json:"name"`
	Data []byte `json:"data_base64"`
}

// ReadRules reads and checks a GLM file.
func ReadRules(_ context.Context, r io.Reader, name string) (*Rules, error) {
	var data bytes.Buffer
	if _, err := normalize.ReadGLM(io.TeeReader(r, &data), name); err != nil {
		return nil, err
	}
	return &Rules{name, data.Bytes()}, nil
}

// normalizer returns nil if no text is rewritten.
func (s *Settings) normalizer() (n *normalize.Normalizer, err error) {
	if s.Text == (Text{}) {
		return nil, nil
	}
	opt := normalize.Options{
		Level: s.Normalize, Unit: s.Unit, CountSpaces: s.CountSpaces, Language: s.Language, Literal: s.Literal, CaseSensitive: s.CaseSensitive,
	}
	if s.GLM != nil {
		opt.GLM, err = normalize.ReadGLM(bytes.NewReader(s.GLM.Data), s.GLM.Name)
		if err != nil {
			return nil, fmt.Errorf("the rules: %w", err)
		}
	}
	return normalize.New(opt)
}

// IsEnglish reports whether the language is English, or is not given.
func (t Text) IsEnglish() bool {
	language, _, _ := strings.Cut(strings.ToLower(t.Language), "-")
	return language == "" || language == "en"
}
